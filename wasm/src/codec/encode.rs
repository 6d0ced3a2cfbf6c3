//! From UTF-8 to any encoding.

use super::{Codec, Decoded, decode_char, iso_2022_jp, simd};
use crate::buffer::Buffer;

/// Appends `c`. Returns false, and writes nothing, if the encoding lacks `c`.
#[inline]
pub fn encode_char(codec: Codec, c: char, out: &mut Buffer) -> bool {
    match codec {
        Codec::Utf8 => out.push_char(c),
        Codec::Wide(wide) => wide.push_char(c, out),
        Codec::Single(page) => return page.byte(c).map(|byte| out.extend(&[byte])).is_some(),
        Codec::Multi(page) => return page.push_char(c, out),
        Codec::Iso2022Jp => return encode(codec, c.encode_utf8(&mut [0; 4]).as_bytes(), out) > 0,
    }
    true
}

/// Appends valid UTF-8 `text` up to the first character that the encoding lacks. Returns the bytes read.
/// ISO-2022-JP starts and ends in ASCII at each call.
pub fn encode(codec: Codec, text: &[u8], out: &mut Buffer) -> usize {
    if let Codec::Iso2022Jp = codec {
        let mut encoder = iso_2022_jp::Encoder::default();
        let read = encoder.encode(text, out);
        encoder.finish(out);
        return read;
    }
    let mut read = 0;
    // What an encoding lacks comes in runs, and to find the next here is cheaper than to start a kernel for it.
    while let Decoded::Char(c, len) = decode_char(Codec::Utf8, &text[read..])
        && encode_char(codec, c, out)
    {
        read += len;
        read += encode_in_bulk(codec, &text[read..], out);
    }
    read
}

/// Converts as much as the kernels can, which may be nothing.
#[inline]
fn encode_in_bulk(codec: Codec, text: &[u8], out: &mut Buffer) -> usize {
    // No page needs more bytes than UTF-8, save for codes that its table leaves to `encode_char`.
    let widest = if let Codec::Wide(wide) = codec { wide.unit_len() } else { 1 };
    let to = out.room(text.len() * widest + simd::OVERSHOOT);
    let (read, written) = match codec {
        Codec::Utf8 => {
            to[..text.len()].copy_from_slice(text);
            (text.len(), text.len())
        }
        Codec::Wide(wide) if wide.unit_len() == 2 => simd::utf8_to_utf16(text, to, wide.is_big_endian()),
        Codec::Wide(wide) => simd::utf8_to_utf32(text, to, wide.is_big_endian()),
        Codec::Single(page) => simd::utf8_to_codes(text, to, page.code_table()),
        Codec::Multi(page) => simd::utf8_to_codes(text, to, page.code_table()),
        Codec::Iso2022Jp => (0, 0),
    };
    out.commit(written);
    read
}
