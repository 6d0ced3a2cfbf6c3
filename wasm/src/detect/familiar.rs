//! Recognises a line as being in a page that the stream has shown, without scoring it.
//!
//! Scoring takes tens of microseconds, and this takes tens of nanoseconds. Each pair of bytes has a
//! weight: below zero if the stream's language often has it in this page, and far above if it never
//! does. A line is familiar once its weights add up to clear evidence, or if it ends with none
//! against it. A line in another page or language soon has pairs that speak against it.
//!
//! The weights come from the model when a pair is first met, so new text needs no learning. Only a
//! line that was scored, and was in this page after all, teaches its odd pairs.

use super::candidates::{Candidate, Candidates};
use super::scan::{HighBytes, high_bits, line_feed_bits};
use crate::codec::{Codec, Decoded, ascii_len, decode_char, utf8};
use crate::model::{self, BIT, mix};

const MOST_PAGES: usize = 4;
/// Only a page that has shown this many lines can be told from another by its pairs alone.
const MATURE_LINES: u32 = 48;

/// Not looked up yet. It is the highest weight, so looking a pair up never turns a line down.
const UNPRICED: i8 = 17;
/// A pair that the language does not have.
const STRANGE: i8 = 16;
/// A pair of letters that the language has.
const USUAL: i8 = -1;
/// A strange pair that the stream has had all the same.
const LEARNT: i8 = 0;
/// This much speaks for the rest of a line in a single-byte page.
const ENOUGH_PAIRS: i32 = -12;
/// A double-byte character weighs what it costs, less this. Real text averages 11 bits, and the
/// bytes of another double-byte page give 16.
const NEUTRAL_BITS: i32 = 13;
/// This much speaks for the rest of a line in a double-byte page.
const ENOUGH_CHARACTERS: i32 = -22;
/// One space between characters is usual only in Korean, whose bytes are all common Chinese ones.
const LONE_SPACE: i32 = 3;
/// How many lines are remembered that were scored, and could teach nothing.
const MOST_EXCUSED: usize = 256;

/// What is known of one page in one stream.
pub struct Familiar {
    /// The page.
    pub candidate: Candidate,
    /// The pages that read all of `seen` alike.
    pub twins: Candidates,
    /// A line with any other non-ASCII byte is always scored: it may be what tells twins apart.
    pub seen: HighBytes,
    codec: Codec,
    language: usize,
    lines: u32,
    weights: Box<[i8; 0x10000]>,
    /// By byte: the length of the character that it starts, in a double-byte page.
    steps: [u8; 256],
    /// The hashes of those lines. Logs repeat themselves, and scoring them again would say the same.
    excused: Vec<u64>,
}

#[inline(always)]
fn index(first: u8, second: u8) -> usize {
    u16::from_le_bytes([first, second]).into()
}

fn hash(bytes: &[u8]) -> u64 {
    bytes.iter().fold(1, |hash, &byte| mix(hash, byte.into()))
}

impl Familiar {
    fn new(candidate: Candidate, language: usize) -> Self {
        let mut weights = vec![UNPRICED; 0x10000];
        weights.chunks_mut(256).take(0x80).for_each(|row| row[..0x80].fill(0));
        let codec = candidate.encoding().codec();
        let step = |byte| 1 + u8::from(decode_char(codec, &[byte as u8]) == Decoded::Incomplete);
        Self {
            candidate,
            twins: Candidates::ALL,
            seen: HighBytes::default(),
            codec,
            language,
            lines: 0,
            weights: weights.try_into().expect("the length is as declared"),
            steps: std::array::from_fn(step),
            excused: Vec::new(),
        }
    }

    /// Whether each character is one byte.
    pub fn is_single_byte(&self) -> bool {
        matches!(self.codec, Codec::Single(_))
    }

    /// Whether the part that is the first `len` of `bytes` is familiar, given that it has only `seen`
    /// bytes. It starts with a non-ASCII one, and `before` is the ASCII byte in front of that.
    #[inline(always)]
    pub fn knows(&mut self, before: u8, bytes: &[u8], len: usize) -> bool {
        self.weighs_well(before, bytes, len) || self.knows_once_priced(before, &bytes[..len])
    }

    #[cold]
    #[inline(never)]
    fn knows_once_priced(&mut self, before: u8, part: &[u8]) -> bool {
        self.weigh_pairs(before, part, STRANGE);
        self.weighs_well(before, part, part.len())
    }

    #[inline(always)]
    fn weighs_well(&self, before: u8, bytes: &[u8], len: usize) -> bool {
        match self.is_single_byte() {
            true => self.has_usual_pairs(before, bytes, len),
            false => self.has_usual_characters(&bytes[..len]),
        }
    }

    /// Looks only at the pairs that have a non-ASCII byte. The bytes past `len` just spare it a copy.
    #[inline(always)]
    fn has_usual_pairs(&self, before: u8, bytes: &[u8], len: usize) -> bool {
        let (mut at, mut sum) = (0, i32::from(self.weights[index(before, bytes[0])]));
        while at + 1 < len {
            let mut padded;
            let block = match bytes[at..].first_chunk::<65>() {
                Some(block) => block,
                None => {
                    padded = [0; 65];
                    padded[..len - at].copy_from_slice(&bytes[at..len]);
                    &padded
                }
            };
            let high = high_bits(block);
            let mut pairs = (high | high >> 1) & !(u64::MAX << (len - at - 1).min(63));
            while pairs != 0 {
                let first = pairs.trailing_zeros() as usize & 63;
                sum += i32::from(self.weights[index(block[first], block[first + 1])]);
                if sum <= ENOUGH_PAIRS {
                    return true;
                }
                pairs &= pairs - 1;
            }
            at += 63;
        }
        len > 1 && sum <= 0
    }

    /// A quicker `knows` for a part in a single-byte page that ends in `block`, with a line feed. If that is
    /// familiar, returns how much of the block comes before the next non-ASCII byte.
    #[inline(always)]
    pub fn pass_short_line(&self, before: u8, block: &[u8; 65]) -> Option<usize> {
        let (high, ends) = (high_bits(block), line_feed_bits(block));
        if ends == 0 {
            return None;
        }
        let in_line = !ends & (ends - 1);
        let (mut pairs, mut sum) = ((high | high >> 1) & in_line, i32::from(self.weights[index(before, block[0])]));
        while pairs != 0 && sum > ENOUGH_PAIRS {
            let first = pairs.trailing_zeros() as usize & 63;
            sum += i32::from(self.weights[index(block[first], block[first + 1])]);
            pairs &= pairs - 1;
        }
        (sum <= 0).then_some((high & !in_line).trailing_zeros() as usize)
    }

    #[inline(always)]
    fn has_usual_characters(&self, part: &[u8]) -> bool {
        let (mut at, mut sum) = (0, 0);
        while let Some(&[first, second]) = part.get(at..).and_then(<[u8]>::first_chunk) {
            if first < 0x80 {
                sum +=
                    if first == b' ' && second >= 0x80 && !model::has_spaces(self.language) { LONE_SPACE } else { 0 };
                at += ascii_len(&part[at..]);
                continue;
            }
            sum += i32::from(self.weights[index(first, second)]);
            if sum <= ENOUGH_CHARACTERS {
                return true;
            }
            at += usize::from(self.steps[usize::from(first)]);
        }
        // In UTF-8, `ô` is the common Chinese character 么.
        sum <= 0 && part[at..].is_ascii() && !may_be_utf8(part)
    }

    /// Gives each pair of `part` its weight, or `most` if that is less.
    fn weigh_pairs(&mut self, before: u8, part: &[u8], most: i8) {
        let mut at = 0;
        let mut pair = Some([before, part[0]]).filter(|_| self.is_single_byte());
        loop {
            if let Some([first, second]) = pair {
                let known = self.weights[index(first, second)];
                let weight = if known == UNPRICED { self.weight_of(first, second) } else { known };
                self.weights[index(first, second)] = weight.min(most);
            }
            pair = part.get(at..).and_then(<[u8]>::first_chunk).copied();
            let Some([first, _]) = pair else { return };
            at += usize::from(self.steps[usize::from(first)]);
        }
    }

    fn weight_of(&self, first: u8, second: u8) -> i8 {
        let char_of = |bytes: &[u8]| match decode_char(self.codec, bytes) {
            Decoded::Char(c, _) => Some(c),
            _ => None,
        };
        match (char_of(&[first, second]), char_of(&[second])) {
            (Some(a), Some(b)) if self.is_single_byte() && model::has_pair(self.language, a, b) => USUAL,
            (Some(c), _) if !self.is_single_byte() && c.is_ascii() => 0,
            (Some(c), _) if !self.is_single_byte() && model::has_character(self.language, c) => {
                (model::char_cost(' ', c) / BIT - NEUTRAL_BITS).clamp(-4, STRANGE.into()) as i8
            }
            _ => STRANGE,
        }
    }

    /// Whether this very part was scored before, and found to be in this page.
    pub fn has_excused(&self, part: &[u8]) -> bool {
        !self.excused.is_empty() && self.excused.contains(&hash(part))
    }

    /// Takes note that `part` was scored and is in this page. Its pairs are learnt only if that `is_clear`.
    pub fn learn(&mut self, before: u8, part: &[u8], is_clear: bool) {
        if is_clear {
            self.lines = self.lines.saturating_add(1);
            self.seen.extend(part);
            self.weigh_pairs(before, part, LEARNT);
        }
        if !is_clear || !self.weighs_well(before, part, part.len()) {
            self.excused.drain(..(self.excused.len() + 1).saturating_sub(MOST_EXCUSED));
            self.excused.push(hash(part));
        }
    }
}

fn may_be_utf8(part: &[u8]) -> bool {
    !matches!(utf8::first_char(part), Decoded::Invalid(_)) && utf8::is_valid_so_far(part)
}

/// The pages of a stream. The one that was last learnt from comes last.
#[derive(Default)]
pub struct FamiliarPages(Vec<Familiar>);

impl FamiliarPages {
    /// The page among `agreeing` that the stream has shown, or else a new one for `candidate` and `language`.
    pub fn entry(&mut self, candidate: Candidate, agreeing: Candidates, language: usize) -> &mut Familiar {
        let known = self.0.iter().rposition(|familiar| agreeing.has(familiar.candidate));
        let mut familiar = known.map_or_else(|| Familiar::new(candidate, language), |index| self.0.remove(index));
        familiar.twins = familiar.twins & agreeing;
        self.0.drain(..(self.0.len() + 1).saturating_sub(MOST_PAGES));
        self.0.push(familiar);
        self.0.last_mut().expect("one was just added")
    }

    /// The latest that passes `test`.
    pub fn find(&mut self, test: impl Fn(Candidate) -> bool) -> Option<&mut Familiar> {
        self.0.iter_mut().rev().find(|familiar| test(familiar.candidate))
    }

    /// Empty until the stream has shown a page for long enough.
    pub fn mature(&mut self) -> impl Iterator<Item = &mut Familiar> {
        self.0.iter_mut().filter(|familiar| familiar.lines >= MATURE_LINES)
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
        familiar.knows(b' ', &bytes, bytes.len())
    }

    #[test]
    fn a_line_that_was_never_seen_is_familiar_in_its_own_page_only() {
        let mut russian = familiar(1251, "ru");
        let line = "Погода сегодня хорошая\n";
        assert_eq!([1251, 866, 20866].map(|page| knows(&mut russian, line, page)), [true, false, false]);
        assert!(!knows(&mut russian, "ο καιρος ειναι καλος\n", 1253));
    }

    #[test]
    fn a_short_line_gets_the_same_answer_the_quick_way() {
        let mut russian = familiar(1251, "ru");
        for (line, page) in [("Файл не найден\n", 1251), ("я\n", 1251), ("Файл не найден\n", 20866)]
        {
            let is_known = knows(&mut russian, line, page);
            let block = in_page(&format!("{line}ok {}", "ж".repeat(64)), page);
            let passed = russian.pass_short_line(b' ', block.first_chunk().unwrap());
            assert_eq!(passed, is_known.then_some(line.chars().count() + "ok ".len()));
        }
    }

    #[test]
    fn korean_is_not_familiar_as_chinese_although_every_byte_is_valid() {
        let mut chinese = familiar(936, "zh-Hans");
        assert!(knows(&mut chinese, "文件已经保存在这个位置。\n", 936));
        assert!(!knows(&mut chinese, "파일이 이미 저장되어 있습니다.\n", 949));
    }

    #[test]
    fn a_clear_verdict_teaches_its_pairs_and_a_doubtful_one_only_excuses_its_line() {
        let (mut german, name) = (familiar(1252, "de"), in_page("Ñandú\n", 1252));
        german.learn(b' ', &name, false);
        assert!(german.has_excused(&name) && !knows(&mut german, "Ñandú\n", 1252));
        german.learn(b' ', &name, true);
        assert!(knows(&mut german, "Ñandú\n", 1252));
    }
}
