//! Looks encodings up in the generated table, and makes each one's codec on first use.

use std::sync::OnceLock;

use super::single_byte::UpperHalf;
use super::table::ROWS;
use super::{MultiByte, SingleByte, Wide, web};

/// An encoding, known by its Windows code page number.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Encoding(pub u16);

/// The code and the tables that convert one encoding.
#[derive(Clone, Copy)]
pub enum Codec {
    /// UTF-8, which needs only to be validated.
    Utf8,
    /// UTF-16 or UTF-32.
    Wide(Wide),
    /// A page with one byte for each character.
    Single(&'static SingleByte),
    /// An East Asian page.
    Multi(&'static MultiByte),
    /// The one encoding with shift state. A stream of it needs a [`super::Decoder`] or [`super::Encoder`].
    Iso2022Jp,
}

/// What a codec is made from.
pub(super) enum Source {
    Utf8,
    Wide(Wide),
    /// With the private-use character that Windows gives to the page's first unassigned byte.
    Single(UpperHalf, Option<char>),
    Multi(&'static web::Page),
    Iso2022Jp,
}

pub(super) struct Row {
    pub number: u16,
    pub source: Source,
}

impl Encoding {
    /// UTF-8.
    pub const UTF8: Self = Self(65001);
    /// ASCII, in which no byte above 0x7F is a character.
    pub const ASCII: Self = Self(20127);
    /// ISO 8859-1, in which each byte is the character of that number.
    pub const LATIN1: Self = Self(28591);
    /// ISO-2022-JP, which is known by its escape sequences and so is not among the `CANDIDATES`.
    pub const ISO_2022_JP: Self = Self(50220);

    /// The encoding with this number, if there is a codec for it.
    pub fn from_number(number: u16) -> Option<Self> {
        Self(number).row_index().map(|_| Self(number))
    }

    /// Every encoding that has a codec, by rising number.
    pub fn all() -> impl Iterator<Item = Self> {
        ROWS.iter().map(|row| Self(row.number))
    }

    fn row_index(self) -> Option<usize> {
        ROWS.binary_search_by_key(&self.0, |row| row.number).ok()
    }

    /// Panics for a number that `from_number` refuses.
    #[inline]
    pub fn codec(self) -> Codec {
        if self == Self::UTF8 {
            return Codec::Utf8;
        }
        self.find_codec().expect("numbers from outside go through from_number")
    }

    pub(super) fn find_codec(self) -> Option<Codec> {
        static CODECS: [OnceLock<Codec>; ROWS.len()] = [const { OnceLock::new() }; ROWS.len()];
        let index = self.row_index()?;
        Some(*CODECS[index].get_or_init(|| match &ROWS[index].source {
            Source::Utf8 => Codec::Utf8,
            Source::Iso2022Jp => Codec::Iso2022Jp,
            Source::Wide(wide) => Codec::Wide(*wide),
            Source::Single(half, private) => Codec::Single(Box::leak(Box::new(SingleByte::new(half, *private)))),
            Source::Multi(web) => Codec::Multi(Box::leak(Box::new(MultiByte::new(self.0, web)))),
        }))
    }

    /// The byte order mark, which is empty for an encoding that has none.
    #[inline]
    pub fn bom(self) -> &'static [u8] {
        super::table::bom(self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::buffer::Buffer;
    use crate::codec::{CANDIDATES, encode_char};

    #[test]
    fn a_bom_is_u_feff_in_its_encoding() {
        for encoding in Encoding::all() {
            let mut encoded = Buffer::default();
            encode_char(encoding.codec(), '\u{FEFF}', &mut encoded);
            assert_eq!(encoding.bom(), &*encoded, "{encoding:?}");
        }
    }

    #[test]
    fn every_candidate_has_a_codec_and_utf8_is_first() {
        assert_eq!(CANDIDATES[0], Encoding::UTF8);
        assert!(CANDIDATES.iter().all(|&candidate| Encoding::from_number(candidate.0) == Some(candidate)));
        assert_eq!(Encoding::from_number(1), None);
    }
}
