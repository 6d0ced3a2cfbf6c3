//! Byte order marks, which may stand at the start of any line.

use super::{More, Pending, Step, Width, holes, line_ends};
use crate::codec::{Encoding, Wide};

/// The encoding whose BOM marks text of this width.
pub fn encoding_of(width: Width) -> Encoding {
    width.map_or(Encoding::UTF8, Wide::encoding)
}

/// The width that a BOM at the front names, if there is one.
pub fn leading(bytes: &[u8], more: More) -> Pending<Option<Width>> {
    use Wide::{Utf16Be, Utf16Le, Utf32Be, Utf32Le};
    for width in [Some(Utf32Le), Some(Utf32Be), Some(Utf16Le), Some(Utf16Be), None] {
        let bom = encoding_of(width).bom();
        if let Some(text) = bytes.strip_prefix(bom) {
            // The BOM of UTF-32LE is also that of UTF-16LE with a NUL after it.
            let is_utf32 = |text| line_ends::may_be_utf32(text, Utf32Le, more).map_err(|_| Step::Wait(bytes.len() + 1));
            if width != Some(Utf32Le) || (is_utf32(text)? && holes::leading_nuls(text) < holes::SHORTEST) {
                return Ok(Some(width));
            }
        } else if more != More::Ended && bom.starts_with(bytes) {
            return Err(Step::Wait(bytes.len() + 1));
        }
    }
    Ok(None)
}

/// In the middle of a line, a UTF-16 BOM is believed only with an ASCII character after it.
pub fn starts_utf16_in_line(bytes: &[u8]) -> bool {
    let first_unit = |wide: Wide| wide.first_unit(bytes.strip_prefix(wide.bom())?);
    [Wide::Utf16Le, Wide::Utf16Be].into_iter().any(|wide| matches!(first_unit(wide), Some(0x01..=0x7F)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_follows_tells_the_two_little_endian_boms_apart() {
        assert_eq!(leading(b"\xFF\xFE\0\0o\0\0\0k\0\0\0", More::Ended), Ok(Some(Some(Wide::Utf32Le))));
        assert_eq!(leading(b"\xFF\xFE\0\0o\0k\0", More::Ended), Ok(Some(Some(Wide::Utf16Le))));
    }

    #[test]
    fn half_a_bom_waits_for_the_rest() {
        assert_eq!(leading(b"\xEF\xBB", More::Paused), Err(Step::Wait(3)));
        assert_eq!(leading(b"\xEF\xBB", More::Ended), Ok(None));
    }
}
