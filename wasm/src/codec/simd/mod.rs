//! The loops that run for every byte, in WASM SIMD.
//!
//! A kernel works on whole blocks. It stops where it is unsure, or near the end of its input, and
//! says how far it got. Its twin in `plain` goes on from there, so the functions here always do the
//! whole job. Nothing here knows about encodings; a codec hands in a table.
//!
//! Deno's V8 checks the bounds of every access to WASM memory in code, at two or three instructions
//! each, so the kernels count loads and stores more than arithmetic.
//!
//! Each conversion returns the bytes that it read and wrote. `to` must have room for the longest
//! possible output and `OVERSHOOT` more.

mod code_tables;
mod packed;
mod page_table;
mod plain;
#[cfg(all(test, target_feature = "simd128"))]
mod test_host;
#[cfg(test)]
mod tests;
#[cfg(target_feature = "simd128")]
mod wasm;
#[cfg(target_feature = "simd128")]
use wasm as blocks;

/// Without WASM SIMD, as under a native `cargo test`, the plain code does everything.
#[cfg(not(target_feature = "simd128"))]
mod blocks {
    pub use super::plain::{page_to_utf8, pairs_to_utf8, utf8_to_codes, utf8_to_utf16, utf16_to_utf8};

    pub fn ascii_len(_: &[u8]) -> usize {
        0
    }
    pub fn len_before(_: &[u8], _: u8) -> usize {
        0
    }
    pub fn copy_printable(_: &[u8], _: &mut [u8]) -> usize {
        0
    }
    pub fn valid_utf8_len(_: &[u8]) -> usize {
        0
    }
}

pub use blocks::valid_utf8_len;
pub use code_tables::{CodeTable, PairTable};
pub use page_table::PageTable;
pub use plain::{utf8_to_utf32, utf32_to_utf8};
#[cfg(target_feature = "simd128")]
pub use wasm::{load, splats8, splats16};

/// How far past its real output a kernel may write.
pub const OVERSHOOT: usize = 128;

/// How much the plain code takes when a kernel has stopped, before the kernel gets another turn.
const PLAIN_TURN: usize = 64;
/// The most bytes that a character has in any encoding.
const LONGEST_CHAR: usize = 4;

type Conversion<T> = fn(&[u8], &mut [u8], T) -> (usize, usize);

#[inline(always)]
fn in_turns<T: Copy>(
    from: &[u8],
    to: &mut [u8],
    with: T,
    kernel: Conversion<T>,
    twin: Conversion<T>,
) -> (usize, usize) {
    let (mut read, mut written) = (0, 0);
    loop {
        let by_kernel = kernel(&from[read..], &mut to[written..], with);
        (read, written) = (read + by_kernel.0, written + by_kernel.1);
        let by_twin = twin(&from[read..from.len().min(read + PLAIN_TURN)], &mut to[written..], with);
        (read, written) = (read + by_twin.0, written + by_twin.1);
        if by_twin.0 + LONGEST_CHAR <= PLAIN_TURN {
            return (read, written);
        }
    }
}

/// Converts a single-byte page up to the first byte that has no character.
pub fn page_to_utf8(from: &[u8], to: &mut [u8], page: &PageTable) -> (usize, usize) {
    in_turns(from, to, page, blocks::page_to_utf8, plain::page_to_utf8)
}

/// Converts a double-byte page up to the first code that the table lacks.
pub fn pairs_to_utf8(from: &[u8], to: &mut [u8], table: &PairTable) -> (usize, usize) {
    in_turns(from, to, table, blocks::pairs_to_utf8, plain::pairs_to_utf8)
}

/// Converts valid UTF-8 up to the first character that the table lacks.
pub fn utf8_to_codes(from: &[u8], to: &mut [u8], table: &CodeTable) -> (usize, usize) {
    in_turns(from, to, table, blocks::utf8_to_codes, plain::utf8_to_codes)
}

/// Converts up to the first surrogate that lacks its partner.
pub fn utf16_to_utf8(from: &[u8], to: &mut [u8], big_endian: bool) -> (usize, usize) {
    in_turns(from, to, big_endian, blocks::utf16_to_utf8, plain::utf16_to_utf8)
}

/// Converts valid UTF-8.
pub fn utf8_to_utf16(from: &[u8], to: &mut [u8], big_endian: bool) -> (usize, usize) {
    in_turns(from, to, big_endian, blocks::utf8_to_utf16, plain::utf8_to_utf16)
}

/// The length of the ASCII run at the start of `bytes`.
#[inline(always)]
pub fn ascii_len(bytes: &[u8]) -> usize {
    let len = blocks::ascii_len(bytes);
    len + bytes[len..].iter().take_while(|byte| byte.is_ascii()).count()
}

/// The length of what comes before the first `stop`. Quicker than memchr to set up, for short lines.
#[inline(always)]
pub fn len_before(bytes: &[u8], stop: u8) -> usize {
    let len = blocks::len_before(bytes, stop);
    len + bytes[len..].iter().take_while(|&&byte| byte != stop).count()
}

/// False for the bytes that start a control character in UTF-8. U+00A0 to U+00BF share theirs.
#[inline(always)]
pub fn is_printable(byte: u8) -> bool {
    !matches!(byte, ..b' ' | 0x7F | 0xC2)
}

/// Copies the run of `is_printable` bytes at the start of `from`, and returns its length.
#[inline(always)]
pub fn copy_printable(from: &[u8], to: &mut [u8]) -> usize {
    let mut len = blocks::copy_printable(from, to);
    while let Some(&byte) = from.get(len).filter(|&&byte| is_printable(byte)) {
        to[len] = byte;
        len += 1;
    }
    len
}
