//! Conversion between every supported encoding and UTF-8.
//!
//! [`decode`] and [`encode`] convert as much as they can and stop before a fault, which is the
//! caller's to handle. Each lets a kernel take whole blocks, takes one character with plain code
//! wherever the kernel stops, and calls the kernel again.

mod decode;
mod decoded;
mod encode;
mod encoding;
mod iso_2022_jp;
mod multi_byte;
mod simd;
mod single_byte;
mod stream;
#[rustfmt::skip]
mod table;
pub mod utf8;
mod wide;

pub use decode::{decode, decode_char, decode_lossy};
pub use decoded::{Decoded, Progress};
pub use encode::{encode, encode_char};
pub use encoding::{Codec, Encoding};
pub use multi_byte::MultiByte;
pub use simd::{OVERSHOOT, ascii_len, copy_printable, is_printable, len_before};
#[cfg(target_feature = "simd128")]
pub use simd::{load, splats8, splats16};
pub use single_byte::SingleByte;
pub use stream::{Decoder, Encoder};
pub use table::CANDIDATES;
pub use wide::Wide;

/// What to do with a byte that cannot be decoded or a character that cannot be encoded.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum OnError {
    /// Write `\xNN` for a byte and `\u{N}` for a character, so that nothing is lost.
    #[default]
    Escape,
    /// Write U+FFFD for a byte and `?` for a character.
    Replace,
    /// Stop.
    Strict,
}
