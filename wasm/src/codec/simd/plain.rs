//! The kernels' twins, which go a character at a time. They do what the kernels leave, they do
//! everything where there is no SIMD, and the tests hold the kernels to them.

use super::{CodeTable, PageTable, PairTable};

/// Calls `step` with the rest of the input and of the room until it gives up. It returns the bytes
/// that it read and wrote.
#[inline(always)]
fn each_char(from: &[u8], to: &mut [u8], step: impl Fn(&[u8], &mut [u8]) -> Option<(usize, usize)>) -> (usize, usize) {
    let (mut read, mut written) = (0, 0);
    while let Some((more_read, more_written)) = step(&from[read..], &mut to[written..]) {
        (read, written) = (read + more_read, written + more_written);
    }
    (read, written)
}

#[inline(always)]
fn store_byte(byte: u8, to: &mut [u8]) -> usize {
    to[0] = byte;
    1
}

/// The first character of valid UTF-8, which may be cut short at its end, and its length.
#[inline(always)]
fn first_char(text: &[u8]) -> Option<(char, usize)> {
    let &lead = text.first()?;
    if lead.is_ascii() {
        return Some((lead.into(), 1));
    }
    let len = lead.leading_ones() as usize;
    let add_bits = |code: u32, byte: &u8| code << 6 | u32::from(byte & 0x3F);
    Some((char::from_u32(text.get(1..len)?.iter().fold(u32::from(lead) & (0x7F >> len), add_bits))?, len))
}

pub fn page_to_utf8(from: &[u8], to: &mut [u8], page: &PageTable) -> (usize, usize) {
    each_char(from, to, |from, to| match page.packed[usize::from(*from.first()?)].store(to, 0) {
        0 => None,
        len => Some((1, len)),
    })
}

pub fn pairs_to_utf8(from: &[u8], to: &mut [u8], table: &PairTable) -> (usize, usize) {
    each_char(from, to, |from, to| match *from.first()? {
        byte @ ..0x80 => Some((1, store_byte(byte, to))),
        byte => match table.single(byte) {
            Some(c) => Some((1, c.encode_utf8(to).len())),
            None => Some((2, table.known_pair(*from.first_chunk()?)?.encode_utf8(to).len())),
        },
    })
}

pub fn utf8_to_codes(from: &[u8], to: &mut [u8], table: &CodeTable) -> (usize, usize) {
    each_char(from, to, |from, to| {
        let (c, len) = first_char(from)?;
        let code = if c.is_ascii() { c as u16 } else { table.code(c)? };
        if let Ok(byte) = u8::try_from(code) {
            return Some((len, store_byte(byte, to)));
        }
        to[..2].copy_from_slice(&code.to_be_bytes());
        Some((len, 2))
    })
}

pub fn utf16_to_utf8(from: &[u8], to: &mut [u8], big_endian: bool) -> (usize, usize) {
    let unit = |bytes: &[u8; 2]| if big_endian { u16::from_be_bytes(*bytes) } else { u16::from_le_bytes(*bytes) };
    each_char(from, to, |from, to| {
        let c = char::decode_utf16(from.as_chunks().0.iter().map(unit)).next()?.ok()?;
        Some((2 * c.len_utf16(), c.encode_utf8(to).len()))
    })
}

pub fn utf8_to_utf16(from: &[u8], to: &mut [u8], big_endian: bool) -> (usize, usize) {
    each_char(from, to, |from, to| {
        let (c, len) = first_char(from)?;
        for (index, unit) in c.encode_utf16(&mut [0; 2]).iter().enumerate() {
            to[2 * index..][..2].copy_from_slice(&if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() });
        }
        Some((len, 2 * c.len_utf16()))
    })
}

/// Converts up to the first unit that is no character. UTF-32 is too rare to have a kernel.
pub fn utf32_to_utf8(from: &[u8], to: &mut [u8], big_endian: bool) -> (usize, usize) {
    each_char(from, to, |from, to| {
        let unit = u32::from_le_bytes(*from.first_chunk()?);
        Some((4, char::from_u32(if big_endian { unit.swap_bytes() } else { unit })?.encode_utf8(to).len()))
    })
}

/// Converts valid UTF-8.
pub fn utf8_to_utf32(from: &[u8], to: &mut [u8], big_endian: bool) -> (usize, usize) {
    each_char(from, to, |from, to| {
        let (c, len) = first_char(from)?;
        to[..4].copy_from_slice(&if big_endian { u32::from(c).to_be_bytes() } else { u32::from(c).to_le_bytes() });
        Some((len, 4))
    })
}
