//! From UTF-8 to any encoding.

use super::{Codec, Decoded, iso_2022_jp, simd, utf8};
use crate::buffer::Buffer;

/// Returns false, and writes nothing, if the encoding lacks `c`.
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
pub fn encode(codec: Codec, text: &[u8], out: &mut Buffer) -> usize {
    if let Codec::Iso2022Jp = codec {
        let mut encoder = iso_2022_jp::Encoder::default();
        let read = encoder.encode(text, out);
        encoder.finish(out);
        return read;
    }
    let mut read = 0;
    while read < text.len() {
        read += encode_in_bulk(codec, &text[read..], out);
        match super::decode_char(Codec::Utf8, &text[read..]) {
            Decoded::Char(c, len) if encode_char(codec, c, out) => read += len,
            _ => break,
        }
    }
    read
}

/// Converts as much as the kernels can, which may be nothing.
#[inline]
fn encode_in_bulk(codec: Codec, text: &[u8], out: &mut Buffer) -> usize {
    let (read, written) = match codec {
        Codec::Utf8 => {
            out.extend(text);
            return text.len();
        }
        Codec::Wide(wide) if wide.unit_len() == 2 => {
            let to = out.room(text.len() * 2 + simd::OVERSHOOT);
            simd::utf8_to_utf16(text, to, wide.is_big_endian())
        }
        Codec::Single(_) | Codec::Multi(_) if utf8::sequence_len(text[0]) == 1 => {
            let len = simd::copy_ascii(text, out.room(text.len() + simd::OVERSHOOT));
            (len, len)
        }
        _ => (0, 0),
    };
    out.commit(written);
    read
}
