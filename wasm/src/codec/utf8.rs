//! Small helpers for UTF-8 held as bytes.

use super::{Decoded, simd};

/// Whether `byte` can only stand inside a character.
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The length of the sequence that `byte` starts, or 0 if it starts none.
pub fn sequence_len(byte: u8) -> usize {
    match byte {
        0x00..=0x7F => 1,
        0xC2..=0xDF => 2,
        0xE0..=0xEF => 3,
        0xF0..=0xF4 => 4,
        _ => 0,
    }
}

/// What stands at the start of `bytes`, which must not be empty. A fault covers the longest start of a
/// valid character, as the Unicode standard recommends.
pub fn first_char(bytes: &[u8]) -> Decoded {
    let lead = bytes[0];
    let len = sequence_len(lead);
    let mut allowed = match lead {
        _ if len == 0 => return Decoded::Invalid(1),
        _ if len == 1 => return Decoded::Char(lead as char, 1),
        0xE0 => 0xA0..=0xBF,
        0xED => 0x80..=0x9F,
        0xF0 => 0x90..=0xBF,
        0xF4 => 0x80..=0x8F,
        _ => 0x80..=0xBF,
    };
    let mut value = u32::from(lead) & (0x7F >> len);
    for at in 1..len {
        match bytes.get(at) {
            None => return Decoded::Incomplete,
            Some(byte) if allowed.contains(byte) => value = value << 6 | u32::from(byte & 0x3F),
            Some(_) => return Decoded::Invalid(at),
        }
        allowed = 0x80..=0xBF;
    }
    Decoded::from_scalar(value, len)
}

/// The length of the longest prefix that is valid and has no BOM in it.
pub fn len_before_fault_or_bom(bytes: &[u8]) -> usize {
    let (sure, valid) = valid_lens(bytes);
    let unsure = &bytes[sure..valid];
    sure + memchr::memchr_iter(0xEF, unsure)
        .find(|&at| unsure[at..].starts_with("\u{FEFF}".as_bytes()))
        .unwrap_or(unsure.len())
}

/// How far the quick kernel vouches for `bytes`, and how far they are valid. The general validator
/// takes three times as long under V8, so it gets only what the kernel leaves.
fn valid_lens(bytes: &[u8]) -> (usize, usize) {
    let sure = floor_boundary(bytes, simd::valid_utf8_len(bytes));
    (sure, sure + simdutf8::compat::from_utf8(&bytes[sure..]).map_or_else(|error| error.valid_up_to(), str::len))
}

/// The longest prefix that is valid UTF-8.
pub fn valid_prefix(bytes: &[u8]) -> &str {
    let (_, len) = valid_lens(bytes);
    // SAFETY: the first `len` bytes have just been validated, in two parts that meet between characters.
    unsafe { std::str::from_utf8_unchecked(&bytes[..len]) }
}

/// Whether `bytes` is valid, save for a last character that is cut short.
pub fn is_valid_so_far(bytes: &[u8]) -> bool {
    let rest = &bytes[valid_prefix(bytes).len()..];
    rest.is_empty() || first_char(rest) == Decoded::Incomplete
}

/// The last character boundary at or before `at`.
pub fn floor_boundary(text: &[u8], at: usize) -> usize {
    if at >= text.len() {
        return text.len();
    }
    (at.saturating_sub(3)..=at).rev().find(|&i| !is_continuation(text[i])).unwrap_or(at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fault_covers_the_longest_start_of_a_character() {
        assert_eq!(first_char(b"\xE2\x82x"), Decoded::Invalid(2));
        assert_eq!(first_char(b"\xE0\x80\x80"), Decoded::Invalid(1), "overlong");
        assert_eq!(first_char(b"\xED\xA0\x80"), Decoded::Invalid(1), "a surrogate");
        assert_eq!(first_char(b"\xE2\x82"), Decoded::Incomplete);
    }

    #[test]
    fn a_last_character_may_be_cut_short() {
        assert!(is_valid_so_far(b"a\xE2\x82") && !is_valid_so_far(b"a\xE2x"));
        assert_eq!([1, 3, 4, 9].map(|at| floor_boundary("a€b".as_bytes(), at)), [1, 1, 4, 5]);
    }
}
