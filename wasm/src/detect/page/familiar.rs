//! Recognises lines as being in the page that a stream has settled on, without pricing them.
//!
//! Pricing a line takes microseconds, and this takes nanoseconds. It looks at two kinds of place:
//!
//! - A byte that is no everyday letter of the language must stand in a setting that suits it. A setting is the
//!   sort of its two neighbours, such as a digit and a space.
//! - In a script other than Latin, another page may use the very same bytes. So the first characters of
//!   each line must be likely ones.
//!
//! The model says which letters are likely, so new text needs little learning. A sign may be another page's
//! letter, so each of its few settings is priced once.

use super::candidates::Candidate;
use crate::codec::{Codec, Decoded, decode_char, utf8};
use crate::detect::scan::{Block, HighBytes};
use crate::model::symbols::{Kind, Symbol};
use crate::model::{self, BIT, Cost};

/// A pair's score is this less its cost in bits, and at least 1. So 0 is free to mean "not looked up yet".
const TOP_SCORE: u32 = 24;
/// A letter that costs no more than this is an everyday one.
const EVERYDAY_LETTER: Cost = 10 * BIT;
/// One that costs no more than this is still the language's own, where it stands in a word.
const OWN_LETTER: Cost = 13 * BIT;
/// The least average score of a line's first pairs, by the bytes of a character. Real text has three more.
const LIKELY: [u32; 2] = [17, 10];
/// How many bytes open a line. If they are not clearly likely, more are weighed.
const OPENING_LEN: usize = 8;
const LONG_OPENING_LEN: usize = 48;
/// One character is often UTF-8 by chance, and the next may come only after a long link.
const UTF8_LOOK_LEN: usize = 256;

/// What stands beside a byte.
#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Space,
    Small,
    Capital,
    Digit,
    AsciiSign,
    Sign,
    /// A letter of another script than Latin, or part of a double-byte character.
    Script,
}

/// One bit for each pair of sorts.
type Settings = u64;

fn setting(before: Sort, after: Sort) -> Settings {
    1 << (8 * before as u32 + after as u32)
}

/// What is known of one page in one stream.
pub struct Familiar {
    /// The page.
    pub page: Candidate,
    /// The column of the language.
    pub language: usize,
    codec: Codec,
    is_latin: bool,
    everyday: HighBytes,
    /// The bytes that need no look: the everyday ones that are not contested.
    plain: HighBytes,
    /// The bytes that another page, which has read the stream alike so far, reads differently.
    contested: HighBytes,
    sorts: [Sort; 256],
    /// Those in which each byte above ASCII is known to stand.
    settings: [Settings; 128],
    /// Those in which the first character above ASCII of a line is known to stand.
    opening_settings: Settings,
    /// By pair of bytes. In a double-byte page a pair is a character.
    scores: Box<[u8; 0x10000]>,
}

/// Whether a BOM may start with this pair.
#[inline(always)]
fn starts_bom(pair: u16) -> bool {
    matches!(pair, 0xBBEF | 0xFEFF | 0xFFFE)
}

/// A rare language's letters are mostly a common one's in another page: Icelandic ð, ý and þ are Turkish ğ, ı and ş.
fn is_rare(language: usize) -> bool {
    model::LANGUAGES[language].rarity >= 5
}

impl Familiar {
    /// For text in the language in this column.
    pub fn new(page: Candidate, language: usize) -> Self {
        let codec = page.codec();
        let (mut everyday, mut is_latin) = (HighBytes::ALL, false);
        if let Codec::Single(table) = codec {
            let is_everyday = |c: char| model::letter_cost(language, c).is_some_and(|cost| cost <= EVERYDAY_LETTER);
            let letter = |byte: u8| table.char(byte).filter(|&c| is_everyday(c));
            is_latin = (0x80..=0xFF).filter_map(letter).all(|c| !('\u{370}'..'\u{1E00}').contains(&c));
            // A Latin capital is rare, and often another page's small letter. The last three may start a BOM.
            let needs_look = |byte, c| Symbol::of(c).kind == Kind::Upper || matches!(byte, 0xEF | 0xFE | 0xFF);
            everyday = HighBytes::such_that(|byte| letter(byte).is_some_and(|c| !(is_latin && needs_look(byte, c))));
            if is_latin && is_rare(language) {
                everyday = HighBytes::NONE;
            }
        }
        let sorts = std::array::from_fn(|byte| match decode_char(codec, &[byte as u8]) {
            Decoded::Char(c, _) if c <= ' ' => Sort::Space,
            Decoded::Char('0'..='9', _) => Sort::Digit,
            Decoded::Char(c, _) if !c.is_alphabetic() => [Sort::Sign, Sort::AsciiSign][usize::from(c.is_ascii())],
            Decoded::Char(c, _) if is_latin || c.is_ascii() => {
                [Sort::Small, Sort::Capital][usize::from(c.is_uppercase())]
            }
            _ => Sort::Script,
        });
        Self {
            page,
            language,
            codec,
            is_latin,
            everyday,
            plain: everyday,
            contested: HighBytes::NONE,
            sorts,
            settings: [0; _],
            opening_settings: setting(Sort::Space, Sort::Script) | setting(Sort::AsciiSign, Sort::Script),
            scores: vec![0; 0x10000].try_into().expect("the length is as declared"),
        }
    }

    /// A line with one of these bytes is never familiar, since it may be what tells two pages apart.
    pub fn contest(&mut self, bytes: HighBytes) {
        (self.contested, self.plain) = (bytes, self.everyday.without(bytes));
    }

    /// Whether `bytes` have such a byte.
    pub fn is_contested(&self, bytes: &[u8]) -> bool {
        bytes.iter().any(|&byte| !byte.is_ascii() && self.contested.has(byte))
    }

    /// The place of the first byte of `bytes` that is not familiar, or their length. `before` is the byte in front
    /// of them, and `is_opening` says that their first line has had only ASCII so far.
    #[inline(never)]
    pub fn familiar_len(&mut self, before: u8, bytes: &[u8], mut is_opening: bool) -> usize {
        let (scan, opening_mask) = (Block::scanner(self.plain), if self.is_latin { 0 } else { u64::MAX });
        let mut padded: [u8; Block::LEN + OPENING_LEN];
        for start in (0..bytes.len()).step_by(Block::LEN) {
            let rest = &bytes[start..];
            let ahead = match rest.first_chunk() {
                Some(ahead) => ahead,
                None => {
                    padded = [0; _];
                    padded[..rest.len()].copy_from_slice(rest);
                    &padded
                }
            };
            let Block { high, line_feeds, odd } = scan(ahead);
            // A line feed sends a carry through the ASCII after it, which stops at the first byte that is not.
            let (sum, carry) = (!high).carrying_add(line_feeds, is_opening);
            let openings = sum & high & opening_mask;
            is_opening = carry;
            let mut places = odd | openings;
            while places != 0 {
                let at = places.trailing_zeros() as usize & 63;
                let word = u64::from_le_bytes(*ahead[at..].first_chunk().expect("there is room after a block"));
                let previous = (start + at).checked_sub(1).map_or(before, |at| bytes[at]);
                let opens = |this: &mut Self| {
                    this.opening_settings & this.opening_setting(previous, word.to_le_bytes()) != 0
                        && (this.opens_clearly(word) || this.opens_well(&rest[at..]))
                };
                let fits = (odd >> at & 1 == 0 || self.fits(previous, word as u16))
                    && (openings >> at & 1 == 0 || opens(self));
                if !fits {
                    return start + at;
                }
                places &= places - 1;
            }
        }
        bytes.len()
    }

    /// Whether the first eight bytes of a line, from its first above ASCII on, leave no doubt.
    #[inline(always)]
    fn opens_clearly(&self, word: u64) -> bool {
        const ONES: u64 = u64::MAX / 0xFF;
        let score = |word: u64, at: u32| u32::from(self.scores[usize::from((word >> (8 * at)) as u16)]);
        // What follows the line may not have arrived yet, so it must not count.
        let until = |stops: u64| word & (stops ^ stops.wrapping_sub(1));
        if let Codec::Single(_) = self.codec {
            let others = word ^ (ONES * u64::from(b'\n'));
            let word = until(others.wrapping_sub(ONES) & !others & (ONES << 7));
            (0..7).map(|at| score(word, at)).sum::<u32>() >= 7 * (LIKELY[0] + 1) && !starts_bom(word as u16)
        } else {
            let word = until(!word & 0x0080_0080_0080_0080);
            // No UTF-8 has a second byte outside this range, and a line in it needs the longer look.
            let may_be_utf8 = word as u16 & 0xC0C0 == 0x80C0 && (word >> 16) as u16 & 0xC0C0 != 0xC0C0;
            let sum = (0..4).map(|index| score(word, 2 * index)).sum::<u32>();
            sum >= 4 * LIKELY[1] + 2 && !may_be_utf8 && !starts_bom(word as u16)
        }
    }

    /// The pairs with which the first line of `bytes` opens.
    fn opening<'a>(&self, bytes: &'a [u8]) -> impl Iterator<Item = [u8; 2]> + use<'a> {
        let (codec, mut rest) = (self.codec, &bytes[..bytes.len().min(LONG_OPENING_LEN)]);
        let pairs = std::iter::from_fn(move || {
            let pair = *rest.first_chunk::<2>().filter(|pair| pair[0] != b'\n')?;
            let is_one_char = matches!(codec, Codec::Multi(page) if page.is_lead(pair[0]));
            rest = &rest[1 + usize::from(is_one_char)..];
            Some(pair)
        });
        pairs.filter(move |pair| !pair[0].is_ascii() || matches!(codec, Codec::Single(_)) && !pair[1].is_ascii())
    }

    #[inline(never)]
    fn opens_well(&mut self, bytes: &[u8]) -> bool {
        let line = crate::text::lines(&bytes[..bytes.len().min(UTF8_LOOK_LEN)]).next().unwrap_or_default();
        // The quick look has pairs of ASCII too, and it must be as good from the first time on.
        let word = std::array::from_fn::<u8, OPENING_LEN, _>(|at| line.get(at).copied().unwrap_or(0));
        for pair in word.windows(2).map(|pair| [pair[0], pair[1]]).chain(word.map(|byte| [byte, 0])) {
            self.score(pair);
        }
        let likely = self.likely() as i32;
        let excess: i32 = self.opening(line).map(|pair| self.score(pair) as i32 - likely).sum();
        // In UTF-8, `ô` is the common Chinese character 么.
        let is_other = || {
            starts_bom(u16::from_le_bytes([word[0], word[1]]))
                || !matches!(utf8::first_char(line), Decoded::Invalid(_)) && utf8::is_valid_so_far(line)
        };
        self.opens_clearly(u64::from_le_bytes(word)) || (excess >= 0 && line.len() > 1 && !is_other())
    }

    #[inline(always)]
    fn setting(&self, before: u8, after: u8) -> Settings {
        setting(self.sorts[usize::from(before)], self.sorts[usize::from(after)])
    }

    #[inline(always)]
    fn opening_setting(&self, before: u8, line: [u8; OPENING_LEN]) -> Settings {
        self.setting(before, line[if matches!(self.codec, Codec::Single(_)) || line[1] == b'\n' { 1 } else { 2 }])
    }

    /// Whether the first byte of `pair` suits its setting.
    #[inline(always)]
    fn fits(&mut self, before: u8, pair: u16) -> bool {
        let [byte, after] = pair.to_le_bytes();
        let is_known = self.settings[usize::from(byte & 0x7F)] & self.setting(before, after) != 0;
        // One script's rare letter may be another's common one, and then stands before any other.
        let has_neighbour = self.sorts[usize::from(byte)] != Sort::Script || self.score([byte, after]) > 1;
        (is_known || self.admit_letter(before, byte, after))
            && has_neighbour
            && !self.contested.has(byte)
            && !starts_bom(pair)
    }

    /// Takes `byte` as known in this setting, if it is a letter of the language that stands in a word.
    #[cold]
    #[inline(never)]
    fn admit_letter(&mut self, before: u8, byte: u8, after: u8) -> bool {
        let Decoded::Char(c, _) = decode_char(self.codec, &[byte]) else { return false };
        let [left, own, right] = [before, byte, after].map(|byte| self.sorts[usize::from(byte)]);
        let is_like = |other: Sort| other == own || self.is_latin && matches!(other, Sort::Small | Sort::Capital);
        let fits = (is_like(left) || is_like(right))
            && !(self.is_latin && is_rare(self.language))
            && (left, own) != (Sort::Small, Sort::Capital)
            && model::letter_cost(self.language, c).is_some_and(|cost| cost <= OWN_LETTER);
        self.settings[usize::from(byte & 0x7F)] |= if fits { setting(left, right) } else { 0 };
        fits
    }

    fn likely(&self) -> u32 {
        LIKELY[usize::from(!self.page.is_single_byte())]
    }

    #[inline(always)]
    fn score(&mut self, pair: [u8; 2]) -> u32 {
        let index = usize::from(u16::from_le_bytes(pair));
        if self.scores[index] == 0 {
            self.scores[index] = self.look_up(pair) as u8;
        }
        self.scores[index].into()
    }

    #[cold]
    #[inline(never)]
    fn look_up(&self, [first, second]: [u8; 2]) -> u32 {
        let cost = match (self.codec, decode_char(self.codec, &[first, second])) {
            (Codec::Single(_), _) if (first | second).is_ascii() => return self.likely() + 1,
            (Codec::Single(page), Decoded::Char(c, _)) => {
                // KOI8 and 1251 have each other's small letters as capitals.
                let capital = |next: char| if Symbol::of(next).kind == Kind::Upper { 2 * BIT } else { 0 };
                let cost = |next| Some(model::pair_cost(self.language, c, next)? + capital(next));
                page.char(second).and_then(cost)
            }
            _ if first.is_ascii() => return self.likely() + 1,
            // Half-width katakana is left out, since 932 makes that of every other East Asian page.
            (_, Decoded::Char(c, 2)) if Symbol::of(c).is_letter() => model::backoff_cost(self.language, c),
            (_, Decoded::Char(c, 2)) => Some(model::char_cost(' ', c)),
            _ => None,
        };
        cost.map_or(1, |cost| TOP_SCORE.saturating_sub((cost / BIT) as u32).max(1))
    }

    /// Takes note that `part` is in this page, so that what made it unfamiliar no longer speaks against it.
    pub fn learn(&mut self, before: u8, part: &[u8]) {
        let byte_at = |at: usize| part.get(at).copied().unwrap_or(0);
        self.opening_settings |= self.opening_setting(before, std::array::from_fn(byte_at));
        if !self.is_latin && !self.opens_well(part) {
            for pair in self.opening(part) {
                self.scores[usize::from(u16::from_le_bytes(pair))] = self.score(pair).max(self.likely()) as u8;
            }
        }
        for (at, &byte) in part.iter().enumerate().filter(|(_, byte)| !byte.is_ascii()) {
            self.settings[usize::from(byte & 0x7F)] |=
                self.setting(at.checked_sub(1).map_or(before, byte_at), byte_at(at + 1));
            if !self.is_latin && !self.everyday.has(byte) {
                let pair = [byte, byte_at(at + 1)];
                self.scores[usize::from(u16::from_le_bytes(pair))] = self.score(pair).max(2) as u8;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::buffer::Buffer;
    use crate::codec::{Encoding, encode};
    use crate::model::LANGUAGES;

    fn familiar(page: u16, tag: &str) -> Familiar {
        Familiar::new(Candidate::of(Encoding(page)).unwrap(), LANGUAGES.iter().position(|it| it.tag == tag).unwrap())
    }

    fn in_page(text: &str, page: u16) -> Vec<u8> {
        let mut bytes = Buffer::default();
        assert_eq!(encode(Encoding(page).codec(), text.as_bytes(), &mut bytes), text.len());
        bytes.to_vec()
    }

    fn knows(familiar: &mut Familiar, text: &str, page: u16) -> bool {
        let bytes = in_page(text, page);
        familiar.familiar_len(b'\n', &bytes, true) == bytes.len()
    }

    #[test]
    fn a_line_that_was_never_seen_is_familiar_in_its_own_page_only() {
        let mut russian = familiar(1251, "ru");
        let line = "Погода сегодня хорошая\n";
        assert_eq!([1251, 866, 20866, 65001].map(|page| knows(&mut russian, line, page)), [true, false, false, false]);
        assert!(!knows(&mut russian, "ο καιρος ειναι καλος\n", 1253));
        assert!(!knows(&mut russian, "הקובץ לא נמצא בתיקייה.\n", 1255));
    }

    #[test]
    fn a_sign_is_familiar_only_in_a_setting_that_it_was_seen_in() {
        let mut german = familiar(1252, "de");
        german.learn(b' ', &in_page("„Datei“\n", 1252));
        assert!(knows(&mut german, "Über „Ordner“\n", 1252));
        assert!(!knows(&mut german, "Es läuft\n", 850));
    }

    #[test]
    fn a_russian_letter_is_not_familiar_in_a_latin_word() {
        assert!(!knows(&mut familiar(1251, "ru"), "Tryck på valfri tangent\n", 1252));
    }

    #[test]
    fn each_line_of_a_block_is_looked_at() {
        let lines = [in_page(&"Файл не найден\n\nok\n".repeat(9), 1251), in_page("файл не найден\n", 20866)];
        assert_eq!(familiar(1251, "ru").familiar_len(b'\n', &lines.concat(), true), lines[0].len());
    }

    #[test]
    fn one_east_asian_page_is_not_familiar_as_another_although_every_byte_is_valid() {
        let mut chinese = familiar(936, "zh-Hans");
        assert!(knows(&mut chinese, "文件已经保存在这个位置。\n", 936));
        assert!(!knows(&mut chinese, "파일이 이미 저장되어 있습니다.\n", 949));
        assert!(!knows(&mut chinese, "指定されたファイルが見つかりません。\n", 51932));
        assert!(!knows(&mut familiar(932, "ja"), "系统找不到指定的文件。\n", 936));
    }

    #[test]
    fn a_priced_line_teaches_its_letters_but_not_a_contested_byte() {
        let mut german = familiar(1252, "de");
        assert!(!knows(&mut german, "Þórður\n", 1252));
        german.learn(b' ', &in_page("Þórður\n", 1252));
        assert!(knows(&mut german, " Þórður\n", 1252));
        german.contest(HighBytes::such_that(|byte| byte == 0xF0));
        assert!(!knows(&mut german, " Þórður\n", 1252));
    }
}
