//! Characters that a detected encoding lacks, but that programs write into it all the same.
//!
//! A line is recognised by how it starts, so one of these may come later in it.

use crate::codec::{Decoded, Encoding, MultiByte, decode_char, utf8};

/// An encoding that has all of this one's characters and more.
pub fn superset_of(encoding: Encoding) -> Option<Encoding> {
    (encoding == Encoding(936)).then_some(MultiByte::GB18030)
}

/// Such a character at the front of `bytes`, with its length and the encoding that it is in.
pub fn first_char(bytes: &[u8], encoding: Encoding) -> Option<(char, usize, Encoding)> {
    if encoding == Encoding::UTF8 {
        return surrogate_pair(bytes).map(|c| (c, 6, encoding));
    }
    let superset = superset_of(encoding)?;
    let Decoded::Char(c, len) = decode_char(superset.codec(), bytes) else { return None };
    Some((c, len, superset))
}

/// Java and some databases write an emoji as its two UTF-16 surrogates, each encoded by itself (CESU-8).
fn surrogate_pair(bytes: &[u8]) -> Option<char> {
    let &[0xED, a @ 0xA0..=0xAF, b @ 0x80..=0xBF, 0xED, c @ 0xB0..=0xBF, d @ 0x80..=0xBF] = bytes.first_chunk()? else {
        return None;
    };
    let ten_bits = |high: u8, low: u8| u32::from(high & 0x0F) << 6 | u32::from(low & 0x3F);
    char::from_u32(0x10000 + (ten_bits(a, b) << 10) + ten_bits(c, d))
}

/// Whether `bytes` would be valid UTF-8 but for such pairs, of which they have at least one.
pub fn is_cesu8(mut bytes: &[u8]) -> bool {
    let mut has_pair = false;
    loop {
        bytes = &bytes[utf8::valid_prefix(bytes).len()..];
        if surrogate_pair(bytes).is_none() {
            return has_pair && bytes.is_empty();
        }
        (has_pair, bytes) = (true, &bytes[6..]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GRIN: &[u8] = b"\xED\xA0\xBD\xED\xB8\x80";

    #[test]
    fn two_encoded_surrogates_are_one_character_and_one_alone_is_none() {
        assert_eq!(first_char(GRIN, Encoding::UTF8), Some(('😀', 6, Encoding::UTF8)));
        assert!(is_cesu8(&["für ".as_bytes(), GRIN].concat()));
        assert!(!is_cesu8(&GRIN[..3]));
    }

    #[test]
    fn a_four_byte_code_in_936_is_gb18030() {
        assert_eq!(first_char(b"\x95\x32\x82\x36", Encoding(936)), Some(('𠀀', 4, MultiByte::GB18030)));
    }
}
