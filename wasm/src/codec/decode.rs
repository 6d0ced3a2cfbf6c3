//! From any encoding to UTF-8.

use super::{Codec, Decoded, iso_2022_jp, simd, utf8};
use crate::buffer::Buffer;

/// The first character of `bytes`. ISO-2022-JP is read in its first set, ASCII; see [`super::Decoder`].
#[inline]
pub fn decode_char(codec: Codec, bytes: &[u8]) -> Decoded {
    let Some(&first) = bytes.first() else { return Decoded::Incomplete };
    match codec {
        Codec::Utf8 => utf8::first_char(bytes),
        Codec::Wide(wide) => wide.first_char(bytes),
        Codec::Single(page) => page.char(first).map_or(Decoded::Invalid(1), |c| Decoded::Char(c, 1)),
        Codec::Multi(page) => page.first_char(bytes),
        Codec::Iso2022Jp if first.is_ascii() => Decoded::Char(first.into(), 1),
        Codec::Iso2022Jp => Decoded::Invalid(1),
    }
}

/// The characters of `bytes`, with U+FFFD for each fault. A last character cut short is left out.
pub fn decode_lossy(codec: Codec, mut bytes: &[u8]) -> impl Iterator<Item = char> {
    std::iter::from_fn(move || {
        let (c, len) = match decode_char(codec, bytes) {
            Decoded::Char(c, len) => (c, len),
            Decoded::Invalid(len) => (char::REPLACEMENT_CHARACTER, len),
            Decoded::Incomplete => return None,
        };
        bytes = &bytes[len..];
        Some(c)
    })
}

/// Appends the text of `bytes` up to the first fault or unfinished character. Returns the bytes read.
/// ISO-2022-JP starts in ASCII at each call.
#[inline(never)]
pub fn decode(codec: Codec, bytes: &[u8], out: &mut Buffer) -> usize {
    if let Codec::Iso2022Jp = codec {
        return iso_2022_jp::Decoder::default().decode(bytes, out);
    }
    let mut read = 0;
    // Faults come in runs, and to find the next one here is cheaper than to start a kernel for it.
    while let Decoded::Char(c, len) = decode_char(codec, &bytes[read..]) {
        out.push_char(c);
        read += len;
        read += decode_in_bulk(codec, &bytes[read..], out);
    }
    read
}

/// Converts as much as the kernels can, which may be nothing.
fn decode_in_bulk(codec: Codec, from: &[u8], out: &mut Buffer) -> usize {
    if let Codec::Utf8 = codec {
        let valid = utf8::valid_prefix(from);
        out.extend(valid.as_bytes());
        return valid.len();
    }
    let to = out.room(from.len() * 3 + simd::OVERSHOOT);
    let (read, written) = match codec {
        Codec::Wide(wide) if wide.unit_len() == 2 => simd::utf16_to_utf8(from, to, wide.is_big_endian()),
        Codec::Wide(wide) => simd::utf32_to_utf8(from, to, wide.is_big_endian()),
        Codec::Single(page) => simd::page_to_utf8(from, to, page.page_table()),
        Codec::Multi(page) => simd::pairs_to_utf8(from, to, page.pair_table()),
        Codec::Utf8 | Codec::Iso2022Jp => (0, 0),
    };
    out.commit(written);
    read
}
