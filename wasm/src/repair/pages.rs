//! The encodings that programs misread text with, and the way from their text back to the bytes.

use std::sync::OnceLock;

use super::Misreading;
use super::prices::{FOREIGN_READER, LEGACY_LAYER, UTF8_LAYER};
use crate::buffer::Buffer;
use crate::codec::{self, Codec, Encoding};
use crate::model::{self, Costs, Hints};

/// The pages that are tried as readers. Of those that explain a text alike, the earlier is named.
const READERS: [u16; 38] = [
    1252, 28591, 437, 850, 1251, 866, 1250, 852, 936, 932, 10000, 949, 950, 1200, 1253, 1254, 20866, 1257, 1255, 1256,
    857, 874, 1258, 28592, 737, 775, 720, 862, 858, 28605, 855, 860, 861, 863, 864, 865, 869, 1201,
];
/// The first so many are behind most misreadings.
const COMMON_READERS: usize = 13;

/// How unlikely `chain` is for text in each language.
pub fn prior(chain: &[Misreading], hints: &Hints) -> Costs {
    let mut costs = Costs::ZERO;
    for layer in chain {
        // Any machine may read any text, and the commoner its page, the likelier that is.
        let rank = READERS.iter().position(|&number| number == layer.read_as.0).unwrap_or(0);
        let rarity = model::log2(1 + rank as u64) + if rank < COMMON_READERS { 0 } else { FOREIGN_READER };
        costs += &hints.page_priors(layer.read_as.0).at_most(FOREIGN_READER);
        costs = costs.plus(if hints.favours(layer.read_as.0) { -FOREIGN_READER } else { rarity });
        costs += &match layer.written {
            // Any two bytes are some character of UTF-16, so there the structure of UTF-8 shows nothing.
            _ if Page::new(layer.read_as).is_wide() => Costs::ZERO.plus(2 * LEGACY_LAYER),
            _ if !layer.is_legacy() => Costs::ZERO.plus(UTF8_LAYER),
            written => hints.page_priors(written.0).plus(LEGACY_LAYER),
        };
    }
    costs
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
        static PAGES: OnceLock<[Page; READERS.len()]> = OnceLock::new();
        PAGES.get_or_init(|| READERS.map(|number| Self::new(Encoding(number)))).iter().copied()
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
        READERS[..COMMON_READERS].contains(&self.encoding.0)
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

    /// Whether it is UTF-16.
    pub fn is_wide(self) -> bool {
        matches!(self.codec, Codec::Wide(_))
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
            // The codec is quick with all but the few characters that only a misreading gives.
            let len = if self.is_wide() { 0 } else { codec::encode(self.codec, text.as_bytes(), bytes) };
            if len == 0 && !self.unread_char(c, bytes) {
                return false;
            }
            text = &text[len.max(c.len_utf8())..];
        }
        true
    }

    /// The other two bytes that the page also reads as `c`, if it has two codes for it.
    pub fn second_code(self, c: char) -> Option<[u8; 2]> {
        /// 932 has some characters once from NEC and once from IBM, and 950 has some frames twice.
        const LEADS: [(u16, &[u8]); 2] = [(932, &[0x87, 0xED, 0xEE]), (950, &[0xA2, 0xF9])];
        static TABLES: [OnceLock<Vec<Option<[u8; 2]>>>; LEADS.len()] = [const { OnceLock::new() }; LEADS.len()];
        let index = LEADS.iter().position(|(number, _)| *number == self.encoding.0)?;
        let table = TABLES[index].get_or_init(|| {
            let mut table = vec![None; 0x10000];
            for code in LEADS[index].1.iter().flat_map(|&lead| (0x40..=0xFE).map(move |trail| [lead, trail])) {
                let (c, mut usual) = (codec::decode_lossy(self.codec, &code).next().unwrap_or('?'), Buffer::default());
                table[c as usize] = (self.unread_char(c, &mut usual) && usual[..] != code).then_some(code);
            }
            table
        });
        *table.get(c as usize)?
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
