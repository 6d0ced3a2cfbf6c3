//! UTF-16 that went through something which took it for 8-bit text.

use super::{More, Pending, window};
use crate::codec::{Decoded, Wide};

/// Whether `bytes` start with a UTF-16LE BOM that was read as 1252, or as UTF-8, and saved as UTF-8.
pub fn has_garbled_bom(bytes: &[u8], more: More) -> Pending<bool> {
    for bom in ["ÿþ".as_bytes(), "\u{FFFD}\u{FFFD}".as_bytes()] {
        if bytes[0] == bom[0] && matches!(window(bytes, bom.len() + 2, more)?.strip_prefix(bom), Some([1..=0x7F, 0])) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// If LF-to-CRLF translation put a CR before the 0x0A byte at `at`: where that character starts.
/// In the other half of a unit the same two bytes are right, in Malayalam.
pub fn char_start(bytes: &[u8], at: usize, wide: Wide) -> Option<usize> {
    let cr = at.checked_sub(1).filter(|&cr| bytes[cr] == b'\r')?;
    if wide.unit_len() != 2 || (cr % 2 == 1) != wide.is_big_endian() {
        return None;
    }
    let unit = cr - cr % 2;
    let is_high_surrogate = |&start: &usize| matches!(wide.first_unit(&bytes[start..]), Some(0xD800..0xDC00));
    Some(unit.checked_sub(2).filter(is_high_surrogate).unwrap_or(unit))
}

/// The first character, read past a stray CR if it has one.
pub fn first_char(bytes: &[u8], wide: Wide) -> Decoded {
    let head = &bytes[..bytes.len().min(5)];
    let Some(at) = memchr::memchr_iter(b'\n', head).find(|&at| char_start(head, at, wide) == Some(0)) else {
        return wide.first_char(bytes);
    };
    match wide.first_char(&[&head[..at - 1], &head[at..]].concat()) {
        Decoded::Char(c, len) => Decoded::Char(c, len + 1),
        fault => fault,
    }
}
