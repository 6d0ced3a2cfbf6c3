//! UTF-16 and UTF-32.

use super::{Decoded, Encoding, table};
use crate::buffer::Buffer;

/// An encoding whose units are wider than a byte.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Wide {
    /// UTF-16, little-endian, which Windows calls Unicode.
    Utf16Le,
    /// UTF-16, big-endian.
    Utf16Be,
    /// UTF-32, little-endian.
    Utf32Le,
    /// UTF-32, big-endian.
    Utf32Be,
}

impl Wide {
    /// All four, in the order of their declaration.
    pub const ALL: [Self; 4] = [Self::Utf16Le, Self::Utf16Be, Self::Utf32Le, Self::Utf32Be];

    /// `None` for an 8-bit encoding.
    pub fn of(encoding: Encoding) -> Option<Self> {
        Self::ALL.into_iter().find(|wide| wide.encoding() == encoding)
    }

    /// The same encoding, by its number.
    pub fn encoding(self) -> Encoding {
        Encoding(table::wide_number(self))
    }

    /// The same width in the other byte order.
    pub fn swapped(self) -> Self {
        Self::ALL[self as usize ^ 1]
    }

    /// The byte order mark.
    pub fn bom(self) -> &'static [u8] {
        self.encoding().bom()
    }

    /// The bytes in a unit: 2 or 4.
    pub fn unit_len(self) -> usize {
        table::unit_len(self)
    }

    /// Whether a unit starts with its most significant byte.
    pub fn is_big_endian(self) -> bool {
        matches!(self, Self::Utf16Be | Self::Utf32Be)
    }

    /// `None` if `bytes` is shorter than a unit.
    pub fn first_unit(self, bytes: &[u8]) -> Option<u32> {
        Some(match self {
            Self::Utf16Le => u16::from_le_bytes(*bytes.first_chunk()?).into(),
            Self::Utf16Be => u16::from_be_bytes(*bytes.first_chunk()?).into(),
            Self::Utf32Le => u32::from_le_bytes(*bytes.first_chunk()?),
            Self::Utf32Be => u32::from_be_bytes(*bytes.first_chunk()?),
        })
    }

    /// What stands at the start of `bytes`. A surrogate without its partner is invalid.
    pub fn first_char(self, bytes: &[u8]) -> Decoded {
        let Some(unit) = self.first_unit(bytes) else { return Decoded::Incomplete };
        if self.unit_len() == 4 || !(0xD800..0xDC00).contains(&unit) {
            return Decoded::from_scalar(unit, self.unit_len());
        }
        match self.first_unit(&bytes[2..]) {
            None => Decoded::Incomplete,
            Some(low @ 0xDC00..0xE000) => Decoded::from_scalar(0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00), 4),
            Some(_) => Decoded::Invalid(2),
        }
    }

    /// Where the line ends, if the 0x0A byte at `at` is part of a line feed.
    pub fn line_end_at(self, bytes: &[u8], at: usize) -> Option<usize> {
        let start = at - at % self.unit_len();
        (self.first_unit(&bytes[start..]) == Some(0x0A)).then_some(start + self.unit_len())
    }

    /// Appends `c` in this encoding.
    pub fn push_char(self, c: char, out: &mut Buffer) {
        match self {
            Self::Utf32Le => out.extend(&u32::from(c).to_le_bytes()),
            Self::Utf32Be => out.extend(&u32::from(c).to_be_bytes()),
            Self::Utf16Le | Self::Utf16Be => {
                for unit in c.encode_utf16(&mut [0; 2]) {
                    let big = self.is_big_endian();
                    out.extend(&if big { unit.to_be_bytes() } else { unit.to_le_bytes() });
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_surrogate_needs_its_partner() {
        assert_eq!(Wide::Utf16Le.first_char(b"\x3D\xD8\x00\xDE"), Decoded::Char('😀', 4));
        assert_eq!(Wide::Utf16Le.first_char(b"\x3D\xD8\x00"), Decoded::Incomplete);
        assert_eq!(Wide::Utf16Le.first_char(b"\x3D\xD8a\x00"), Decoded::Invalid(2));
        assert_eq!(Wide::Utf32Be.first_char(b"\0\0\xD8\x3D"), Decoded::Invalid(4));
    }

    #[test]
    fn a_line_feed_byte_inside_another_character_ends_no_line() {
        // 上 is U+4E0A.
        let bytes = b"\x0A\x4E\x0A\x00";
        assert_eq!([0, 2].map(|at| Wide::Utf16Le.line_end_at(bytes, at)), [None, Some(4)]);
    }
}
