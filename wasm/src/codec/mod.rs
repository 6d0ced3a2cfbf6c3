//! Conversion between every supported encoding and UTF-8.
//!
//! [`decode`] and [`encode`] convert as much as they can and stop before a fault, which is the
//! caller's to handle. Each takes one character by the codec's full rules, lets the loops in `simd`
//! take all that their tables know, and starts again. A stream that comes in pieces goes through a
//! [`Decoder`] or an [`Encoder`], which also keep the state of ISO-2022-JP.
//!
//! The list of encodings is in src/text/encodings/table.ts, from which `table` is generated.

mod decode;
mod decoded;
mod encode;
mod encoding;
mod iso_2022_jp;
mod lookalikes;
mod multi_byte;
mod page_writer;
mod simd;
mod single_byte;
pub mod speller;
mod stream;
#[rustfmt::skip]
mod table;
pub mod utf8;
mod web;
mod wide;

pub use decode::{decode, decode_char, decode_lossy};
pub use decoded::{Decoded, Progress};
pub use encode::{encode, encode_char};
pub use encoding::{Codec, Encoding};
pub use multi_byte::MultiByte;
pub use page_writer::{Fallback, PageWriter};
pub use simd::{OVERSHOOT, ascii_len, copy_printable, is_printable, len_before};
#[cfg(target_feature = "simd128")]
pub use simd::{load, splats8, splats16};
pub use single_byte::SingleByte;
pub use stream::{Decoder, Encoder};
pub use table::CANDIDATES;
pub use wide::Wide;

/// What to do with a byte that cannot be decoded.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum OnError {
    /// Write `\xNN`, so that nothing is lost.
    #[default]
    Escape,
    /// Write U+FFFD.
    Replace,
    /// Leave it out.
    Drop,
    /// Stop.
    Strict,
}
