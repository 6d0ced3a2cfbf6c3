//! What the end of a line says about its width.
//!
//! PowerShell decodes a program's UTF-16 as 8-bit text, cuts it into lines and saves those with line
//! ends of its own. Saved as UTF-8, that starts just like UTF-16, and saved as UTF-16 just like UTF-32.
//! Only the line end gives it away, being narrower than the letters. Such text is read as what it is,
//! NULs and all, so that no character is invented and `--repair` can undo the damage.

use super::{More, Pending, Step};
use crate::codec::{Wide, utf8};

/// How far a line end is looked for.
const LONGEST_LOOK: usize = 4096;

/// A UTF-16 CRLF after PowerShell has taken each of its two controls for a line end.
pub const DOUBLED: &[u8] = b"\r\n\0\r\n\0";

/// The start of `bytes`, through the first 0x0A byte and five more. With that byte's place, if any.
fn first_line(bytes: &[u8], more: More) -> Pending<(&[u8], Option<usize>)> {
    let at = memchr::memchr(b'\n', &bytes[..bytes.len().min(LONGEST_LOOK)]);
    match bytes.get(..at.map_or(LONGEST_LOOK, |at| at + 6)) {
        None if more == More::Coming => Err(Step::Wait(bytes.len() + 1)),
        line => Ok((line.unwrap_or(bytes), at)),
    }
}

/// Whether the first line ends in an 8-bit CRLF. If `may_be_mangled`, that may also be UTF-16 whose LF
/// was translated, which the detector mends, so it takes more proof.
pub fn ends_narrow(bytes: &[u8], may_be_mangled: bool, more: More) -> Pending<bool> {
    let (look, Some(at)) = first_line(bytes, more)? else { return Ok(false) };
    let Some(line) = look[..at].strip_suffix(b"\r") else { return Ok(false) };
    if look[line.len()..].starts_with(DOUBLED) || line == b"\0" {
        return Ok(true);
    }
    if may_be_mangled {
        let is_big_endian = line.starts_with(b"\0") && line.ends_with(b"\0\r\0");
        return Ok(!line.is_ascii() && utf8::valid_prefix(line).len() == line.len()
            || look.get(at + 1) != Some(&0) && line.ends_with(b"\0") && !is_big_endian);
    }
    // Each Malayalam character has a 0x0D byte, so there the two bytes can be halves of wide units.
    Ok(line.ends_with(b"\0") || memchr::memchr_iter(b'\r', line).count() < 2)
}

/// Unicode has nothing in planes 4 to 13.
pub fn is_unassigned(code: u32) -> bool {
    matches!(code, 0x3_4000..0xE_0000 | 0xE_01F0..0xF_0000 | 0x11_0000..)
}

/// Whether the first line can be UTF-32. It cannot if it ends in a 16-bit line end, or starts with
/// a number that is no character.
pub fn may_be_utf32(bytes: &[u8], wide: Wide, more: More) -> Pending<bool> {
    let (look, _) = first_line(bytes, more)?;
    let units = look.chunks_exact(4).filter_map(|unit| wide.first_unit(unit)).skip_while(|&unit| unit == 0);
    let has_narrower_end =
        |unit: u32| [unit >> 16, unit & 0xFFFF].iter().any(|half| matches!(half, 0x0A | 0x0D | 0x0A00 | 0x0D00));
    let mut line = units.take_while(|&unit| unit != 0x0A).enumerate();
    Ok(!line.any(|(index, unit)| is_unassigned(unit) && (index == 0 || has_narrower_end(unit))))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_narrow(bytes: &[u8], may_be_mangled: bool) -> bool {
        ends_narrow(bytes, may_be_mangled, More::Ended).unwrap()
    }

    fn utf16(text: &str) -> Vec<u8> {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    }

    #[test]
    fn wide_letters_with_narrow_line_ends_are_narrow() {
        for may_be_mangled in [false, true] {
            assert!(is_narrow(b"o\0k\0\r\n\0\r\n\0", may_be_mangled));
            assert!(is_narrow(b"\0\r\n", may_be_mangled));
        }
    }

    #[test]
    fn real_utf16_is_not_even_in_malayalam() {
        for text in ["ok\r\n", "ok\n", "不上\r\n", "നന്ദി\n"] {
            assert!(!is_narrow(&utf16(text), false), "{text}");
        }
    }

    #[test]
    fn translated_utf16_is_left_for_mending() {
        assert!(!is_narrow(b"o\0k\0\r\0\r\n\0", true));
        assert!(!is_narrow(b"\0o\0k\0\r\0\r\n\x4E\x00", true));
    }

    #[test]
    fn utf16_with_nuls_between_its_letters_is_not_utf32() {
        assert!(!may_be_utf32(&utf16("o\0k\0\r\n"), Wide::Utf32Le, More::Ended).unwrap());
        assert!(may_be_utf32(&utf16("o\0k\0\r\0\n\0"), Wide::Utf32Le, More::Ended).unwrap());
    }
}
