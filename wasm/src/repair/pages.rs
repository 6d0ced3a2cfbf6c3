//! The encodings that programs misread text with, and the way from their text back to the bytes.

use std::sync::OnceLock;

use crate::buffer::Buffer;
use crate::codec::{self, Codec, Encoding};
use crate::model::{BIT, Cost};

/// Each page with how rare it is in a misreading, in bits. Of pages that explain a text alike, the
/// earlier is named.
const RARITIES: [(u16, Cost); 38] = [
    (1252, 0),
    (28591, 1),
    (437, 1),
    (850, 1),
    (1251, 2),
    (866, 2),
    (1250, 2),
    (852, 2),
    (936, 2),
    (932, 2),
    (10000, 3),
    (949, 3),
    (950, 3),
    (1200, 4),
    (1253, 4),
    (1254, 4),
    (20866, 4),
    (1257, 5),
    (1255, 5),
    (1256, 5),
    (857, 5),
    (874, 6),
    (1258, 6),
    (28592, 6),
    (737, 6),
    (775, 6),
    (720, 7),
    (862, 7),
    (858, 8),
    (28605, 8),
    (855, 8),
    (860, 8),
    (861, 8),
    (863, 8),
    (864, 8),
    (865, 8),
    (869, 8),
    (1201, 8),
];

/// The rarity of an encoding that is not listed.
const RAREST: Cost = 8 * BIT;
/// Pages up to this rarity are believed on less evidence.
const COMMON: Cost = 3 * BIT;

/// A page that reads bytes in pairs has too many characters to wait for, and no near twin. After this
/// many lines it is taken as known.
pub const PROVING_LINES: u32 = 4;

/// How rare it is for `encoding` to be on either side of a misreading.
pub fn rarity(encoding: Encoding) -> Cost {
    RARITIES.iter().find(|(number, _)| *number == encoding.0).map_or(RAREST, |(_, bits)| bits * BIT)
}

/// Whether an East Asian page or UTF-16 can have given `text`. It is worth asking, because the tables of
/// those pages take time to build.
pub fn has_east_asian(text: &str) -> bool {
    text.chars().any(|c| matches!(c, '\u{2E80}'..='\u{FFEF}'))
}

/// One bit for each of [`Page::all`].
pub type PageSet = u64;

/// An encoding that text may have been misread as.
#[derive(Clone, Copy)]
pub struct Page {
    /// Its number.
    pub encoding: Encoding,
    /// Its tables.
    pub codec: Codec,
}

impl Page {
    /// Any encoding that has a codec.
    pub fn new(encoding: Encoding) -> Self {
        Self { encoding, codec: encoding.codec() }
    }

    /// All that are tried, the commonest first.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        static PAGES: OnceLock<[Page; RARITIES.len()]> = OnceLock::new();
        PAGES.get_or_init(|| RARITIES.map(|(number, _)| Self::new(Encoding(number)))).iter().copied()
    }

    /// Those worth trying on `text`.
    pub fn all_for(text: &str) -> impl Iterator<Item = Self> + use<> {
        let has_east_asian = has_east_asian(text);
        Self::all().filter(move |page| has_east_asian || page.is_single_byte())
    }

    /// Those for which `is_in` holds.
    pub fn set_of(is_in: impl Fn(Self) -> bool) -> PageSet {
        Self::all().enumerate().fold(0, |set, (index, page)| set | PageSet::from(is_in(page)) << index)
    }

    /// Those in `set`.
    pub fn members(set: PageSet) -> impl Iterator<Item = Self> {
        let all = Self::all().enumerate().take_while(move |(index, _)| set >> index != 0);
        all.filter(move |(index, _)| set >> index & 1 == 1).map(|(_, page)| page)
    }

    /// Whether it is among the pages behind most misreadings.
    pub fn is_common(self) -> bool {
        rarity(self.encoding) <= COMMON
    }

    /// Whether it is 1252 or Latin-1, which are behind nearly all misreadings on the web.
    pub fn is_western(self) -> bool {
        matches!(self.encoding, Encoding(1252) | Encoding::LATIN1)
    }

    /// Whether each of its characters is one byte.
    pub fn is_single_byte(self) -> bool {
        matches!(self.codec, Codec::Single(_))
    }

    /// Whether it is an East Asian page, which reads bytes in pairs.
    pub fn is_double_byte(self) -> bool {
        matches!(self.codec, Codec::Multi(_))
    }

    /// The byte behind `c` in a single-byte page. A Windows page also takes C1 controls, and Latin-1 for
    /// the bytes that it lacks, because many decoders fill its gaps that way.
    #[inline]
    pub fn byte(self, c: char) -> Option<u8> {
        let Codec::Single(table) = self.codec else { return None };
        let is_spare = |&byte: &u8| c.is_control() || table.char(byte).is_none_or(|own| own >= '\u{E000}');
        let as_latin1 =
            || u8::try_from(c).ok().filter(|_| matches!(self.encoding.0, 874 | 1250..=1258)).filter(is_spare);
        table.byte(c).or_else(as_latin1)
    }

    /// The character of `byte` in a single-byte page.
    pub fn char(self, byte: u8) -> Option<char> {
        let Codec::Single(table) = self.codec else { return None };
        table.char(byte)
    }

    /// Appends the bytes that the page read as `c`. False if it never gives `c`.
    #[inline]
    pub fn unread_char(self, c: char, bytes: &mut Buffer) -> bool {
        match self.codec {
            // Text that was read as UTF-16 has no ASCII, so any that is there was added later.
            _ if c.is_ascii() => bytes.extend(&[c as u8]),
            Codec::Single(_) => return self.byte(c).map(|byte| bytes.extend(&[byte])).is_some(),
            codec => return c != char::REPLACEMENT_CHARACTER && codec::encode_char(codec, c, bytes),
        }
        true
    }

    /// Appends the bytes that the page read as `text`. False if it lacks a character.
    pub fn unread(self, mut text: &str, bytes: &mut Buffer) -> bool {
        while let Some(c) = text.chars().next() {
            let len = if c.is_ascii() { codec::ascii_len(text.as_bytes()) } else { c.len_utf8() };
            if c.is_ascii() {
                bytes.extend(&text.as_bytes()[..len]);
            } else if !self.unread_char(c, bytes) {
                return false;
            }
            text = &text[len..];
        }
        true
    }

    /// The other two bytes that the page also reads as `c`, if it has two codes for it.
    pub fn twin(self, c: char) -> Option<[u8; 2]> {
        /// 932 has some characters once from NEC and once from IBM, and 950 has some frames twice.
        const LEADS: [(u16, &[u8]); 2] = [(932, &[0x87, 0xED, 0xEE]), (950, &[0xA2, 0xF9])];
        type Twins = Vec<(char, [u8; 2])>;
        static TWINS: [OnceLock<Twins>; LEADS.len()] = [const { OnceLock::new() }; LEADS.len()];
        let index = LEADS.iter().position(|(number, _)| *number == self.encoding.0)?;
        let twins = TWINS[index].get_or_init(|| {
            let codes = LEADS[index].1.iter().flat_map(|&lead| (0x40..=0xFE).map(move |trail| [lead, trail]));
            let twin = |code: [u8; 2]| {
                let (c, mut usual) = (codec::decode_lossy(self.codec, &code).next()?, Buffer::default());
                (self.unread_char(c, &mut usual) && usual[..] != code).then_some((c, code))
            };
            let mut twins = Twins::new();
            for twin in codes.filter_map(twin) {
                twins.insert(twins.partition_point(|other| *other < twin), twin);
            }
            twins
        });
        twins.binary_search_by_key(&c, |(c, _)| *c).ok().map(|found| twins[found].1)
    }

    /// Whether `c` is what a decoder puts for bytes that it cannot read. Windows puts a middle dot in
    /// 932 and a question mark elsewhere; that one only its neighbours can tell from a real one.
    pub fn is_stand_in(self, c: char) -> bool {
        c == char::REPLACEMENT_CHARACTER || (c == '・' && self.encoding == Encoding(932))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn unread(page: u16, text: &str) -> Option<Vec<u8>> {
        let mut bytes = Buffer::default();
        Page::new(Encoding(page)).unread(text, &mut bytes).then(|| bytes.to_vec())
    }

    #[test]
    fn a_windows_page_takes_controls_and_a_dos_page_does_not() {
        assert_eq!(unread(1252, "â\u{80}™"), Some("’".into()));
        assert_eq!(unread(850, "â\u{80}"), None);
    }

    #[test]
    fn utf16_gives_two_bytes_a_character_but_keeps_ascii() {
        assert_eq!(unread(1200, "桔\u{2065}\n"), Some("The \n".into()));
    }
}
