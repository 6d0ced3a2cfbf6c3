//! The price of a line in each page that might have written it.
//!
//! A glance at single characters drops the hopeless pages. The rest are priced word by word. Only the
//! words that are not ASCII differ from page to page; the others say something of the language.

use std::ops::Range;
use std::sync::OnceLock;

use super::candidates::{Candidate, Candidates};
use crate::codec::{Codec, Decoded, ascii_len, decode_char, decode_lossy, utf8};
use crate::model::shape::Class;
use crate::model::symbols::{Kind, Symbol};
use crate::model::{self, BIT, Cost, Costs, ENGLISH, mix};
use crate::prices::{
    ASCII_EVIDENCE, ENGLISH_EVIDENCE, FAULT, MIXED_LINE, MOST_ODDNESS, ODD_BYTE, ODD_WORD, VALID_UTF8,
};

/// What an ASCII character costs in a word that is no language, and at a glance.
const ASCII_BYTE: Cost = 5 * BIT;
/// What a byte above ASCII costs at most, on average, in text that the model knows only poorly.
const PLAUSIBLE_BYTE: Cost = 8 * BIT;
/// A page is not priced in full if it is this much worse than the best at a glance.
const HOPELESS: Cost = 26 * BIT;
/// How many bytes the glance takes in.
const GLANCE_LEN: usize = 24;
/// How many words of a line are priced, of those that are ASCII and of the others.
const MOST_WORDS: usize = 12;
/// The signs on either side of a word that are priced with it.
const SETTING_LEN: usize = 2;
/// More bytes than this add nothing to `VALID_UTF8`.
const MOST_UTF8_BYTES: usize = 8;

/// A line as one page reads it.
#[derive(Clone)]
pub struct PageReading {
    /// The page.
    pub page: Candidate,
    /// Equal for readings that give the same text.
    pub text: u64,
    /// Of that text, in each language.
    pub costs: Costs,
    /// How much more its words cost than plausible ones of their length. Negative for real text.
    pub strain: Cost,
    /// Its words that are valid UTF-8 are read as that.
    pub is_mixed: bool,
}

/// Where the words of `line` are that have a byte above ASCII. They start and end alike in every page.
pub fn words(line: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let first = Some(end + ascii_len(&line[end..])).filter(|&first| first < line.len())?;
        let start = first - line[end..first].iter().rev().take_while(|byte| byte.is_ascii_alphabetic()).count();
        let start = start + usize::from(start < first && ends_in_open_escape(&line[..start]));
        // After a byte above ASCII, a digit or anything from `@` on may be the rest of a character.
        let goes_on = |&at: &usize| match line[at] {
            b'A'..=b'Z' | b'a'..=b'z' | 0x80.. => true,
            b'0'..=b'9' | b'@'..=b'~' => !line[at - 1].is_ascii(),
            _ => false,
        };
        end = first + 1 + (first + 1..line.len()).take_while(goes_on).count();
        Some(start..end)
    })
}

/// Each of the `words`, and the same with the signs or the number beside it.
fn words_in_settings(line: &[u8]) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
    let is_sign = |byte: &&u8| byte.is_ascii_graphic() && !byte.is_ascii_alphabetic();
    let mut last_end = 0;
    words(line).map(move |word| {
        let before = match &line[std::mem::replace(&mut last_end, word.end)..word.start] {
            [.., b'0'..=b'9', b' '] => 2,
            between => between.iter().rev().take(SETTING_LEN).take_while(is_sign).count(),
        };
        let after = line[word.end..].iter().take(SETTING_LEN).take_while(is_sign).count();
        (word.clone(), word.start - before..word.end + after)
    })
}

/// Whether the next letter is the end of a colour code, and so no part of a word.
fn ends_in_open_escape(bytes: &[u8]) -> bool {
    let parameters = bytes.iter().rev().take_while(|byte| matches!(byte, b'0'..=b';')).count();
    bytes[..bytes.len() - parameters].ends_with(b"\x1B[")
}

/// Whether all of `bytes` are UTF-8.
pub fn is_utf8(bytes: &[u8]) -> bool {
    !matches!(utf8::first_char(&bytes[ascii_len(bytes)..]), Decoded::Invalid(_))
        && utf8::valid_prefix(bytes).len() == bytes.len()
}

/// A hash that stands for `word`.
pub fn hash(word: &[u8]) -> u64 {
    word.iter().fold(1, |hash, &byte| mix(hash, byte.into()))
}

/// What the ASCII words of `text` say of its language. Paths, numbers and code say nothing.
#[inline(never)]
pub fn ascii_evidence(text: &[u8]) -> Costs {
    let mut costs = Costs::ZERO;
    let is_prose = |word: &&[u8]| word.is_ascii() && model::is_prose(word);
    for word in text.split(|&byte| byte <= b' ').filter(is_prose).take(MOST_WORDS) {
        model::with_word_costs(word.iter().map(|&byte| byte as char), |word| costs += word);
    }
    // English turns up in every locale, so it is weak evidence against another language.
    let english = std::mem::replace(&mut costs.0[ENGLISH], Cost::MAX);
    costs.0[ENGLISH] = english.max(costs.least() - ENGLISH_EVIDENCE.get());
    costs.relative().at_most(ASCII_EVIDENCE.get())
}

/// Prices `line` in each of `pages`. A word that is among those `heard` is no new evidence; the others are added.
/// `may_go_on` says that the line may have been cut inside a character.
#[inline(never)]
pub fn price(line: &[u8], may_go_on: bool, pages: Candidates, heard: &mut Vec<u64>) -> Vec<PageReading> {
    let costs = ascii_evidence(line);
    let blank = |page| PageReading { page, text: 0, costs, strain: 0, is_mixed: false };
    let mut readings: Vec<_> = pages.iter().map(blank).collect();
    let is_valid = if may_go_on { utf8::is_valid_so_far(line) } else { is_utf8(line) };
    if !is_valid && words(line).any(|word| is_utf8(&line[word])) {
        let mixed = |page| PageReading { costs: costs.plus(MIXED_LINE.get()), is_mixed: true, ..blank(page) };
        readings.extend(pages.iter().filter(|&page| page != Candidate::UTF8).map(mixed));
    }
    let (mut priced, mut spellings) = (0, Spellings::default());
    for (word, Range { start, end }) in words_in_settings(line) {
        let key = hash(&line[word.clone()]);
        let is_new = !heard.contains(&key);
        let is_priced = is_new && priced < MOST_WORDS;
        heard.extend(is_new.then_some(key));
        priced += usize::from(is_priced);
        if is_new {
            spellings.add(&line[start..end], may_go_on && end == line.len(), is_priced, &mut readings);
        }
    }
    if is_valid && let Some(reading) = readings.iter_mut().find(|reading| reading.page == Candidate::UTF8) {
        let count = line.iter().filter(|byte| !byte.is_ascii()).take(MOST_UTF8_BYTES).count();
        reading.costs = reading.costs.plus(-(count as Cost) * VALID_UTF8.get());
    }
    for mixed in readings.split_off(pages.iter().count()) {
        let plain = readings.iter_mut().find(|plain| plain.page == mixed.page).expect("each page has one");
        let language = plain.costs.cheapest();
        if mixed.costs.0[language] < plain.costs.0[language] {
            *plain = mixed;
        }
    }
    readings
}

/// How much cheaper than in `page` and `language` the words of `line` could well be in any other.
#[inline(never)]
pub fn room_to_gain(line: &[u8], page: Candidate, language: usize) -> Cost {
    let mut spellings = Spellings::default();
    let gain = |(_, word): (_, Range<usize>)| {
        let usual_cost = |byte: &u8| match byte {
            b'A'..=b'Z' | b'a'..=b'z' => ASCII_BYTE - BIT,
            0x80.. if !page.is_single_byte() => ASCII_BYTE + BIT,
            _ => ASCII_BYTE,
        };
        let usual = ASCII_BYTE + line[word.clone()].iter().map(usual_cost).sum::<Cost>();
        spellings.decode(page.codec(), &line[word], true);
        model::with_word_costs(spellings.chars.iter().copied(), |costs| costs.0[language] - usual).max(0)
    };
    words_in_settings(line).take(MOST_WORDS).map(gain).sum()
}

/// The ways in which the pages read one word. Many read it alike, and each way is priced once.
#[derive(Default)]
struct Spellings {
    chars: Vec<char>,
    /// With their costs and their strain.
    known: Vec<(u64, Costs, Cost)>,
}

impl Spellings {
    /// Adds `word` to the text of each reading and, if it `is_priced`, to its costs.
    #[inline(never)]
    fn add(&mut self, word: &[u8], may_go_on: bool, is_priced: bool, readings: &mut [PageReading]) {
        self.known.clear();
        let is_valid = is_utf8(word);
        for reading in readings {
            let codec = if reading.is_mixed && is_valid { Codec::Utf8 } else { reading.page.codec() };
            self.decode(codec, word, may_go_on);
            let hash = model::word_hash(self.chars.iter().copied());
            reading.text = mix(reading.text, hash);
            if !is_priced {
                continue;
            }
            let index = self.known.iter().position(|known| known.0 == hash).unwrap_or_else(|| {
                let (costs, strain) = word_price(word, &self.chars);
                self.known.push((hash, costs, strain));
                self.known.len() - 1
            });
            reading.costs += &self.known[index].1;
            reading.strain += self.known[index].2;
        }
    }

    fn decode(&mut self, codec: Codec, mut word: &[u8], may_go_on: bool) {
        self.chars.clear();
        while !word.is_empty() {
            let (c, len) = match decode_char(codec, word) {
                Decoded::Char(c, len) => (c, len),
                Decoded::Invalid(len) => (char::REPLACEMENT_CHARACTER, len),
                Decoded::Incomplete if may_go_on => return,
                Decoded::Incomplete => (char::REPLACEMENT_CHARACTER, word.len()),
            };
            self.chars.push(c);
            word = &word[len..];
        }
    }
}

/// The costs and the strain of `chars`, which some page makes of `bytes`.
///
/// Every real text has words that are no language, and the model finds those so unlikely that another page's
/// nonsense can look far better. So what a word costs beyond the price of random bytes counts only a quarter,
/// up to a limit.
#[inline(never)]
fn word_price(bytes: &[u8], chars: &[char]) -> (Costs, Cost) {
    let high = bytes.iter().filter(|byte| !byte.is_ascii()).count() as Cost;
    let ascii = (bytes.len() as Cost - high) * ASCII_BYTE;
    let as_odd = ODD_WORD.get() + high * ODD_BYTE.get() + ascii;
    let most = MOST_ODDNESS.get();
    let is_fault = |&&c: &&char| Symbol::of(c).class == Class::NO_TEXT && !matches!(c, '\u{E000}'..='\u{F7FF}');
    let faults = chars.iter().filter(is_fault).count() as Cost * FAULT.get();
    model::with_word_costs(chars.iter().copied(), |costs| {
        let softened = Costs(costs.0.map(|cost| cost.min(as_odd + ((cost - as_odd) >> 2).min(most)) + faults));
        let ascii_signs = chars.iter().filter(|c| c.is_ascii() && !c.is_ascii_alphabetic()).count() as Cost;
        let strain = costs.least() - high * PLAUSIBLE_BYTE - ascii - (1 + ascii_signs) * ASCII_BYTE;
        // A picture made of signs is no language in any page.
        (softened, if chars.iter().any(|&c| Symbol::of(c).is_letter()) { strain } else { strain.min(0) })
    })
}

/// The pages that have a chance, by the price of the line's first characters taken one by one.
#[inline(never)]
pub fn promising(line: &[u8]) -> Candidates {
    /// What each byte above ASCII costs in each single-byte page.
    static BYTE_COSTS: [OnceLock<[i16; Candidate::COUNT]>; 128] = [const { OnceLock::new() }; 128];
    let start = ascii_len(line);
    let glance = &line[start..line.len().min(start + GLANCE_LEN)];
    let mut costs = [0; Candidate::COUNT];
    for (at, &byte) in glance.iter().enumerate() {
        // A rule is one piece of evidence, however long it is.
        if byte.is_ascii() || glance[..at].ends_with(&[byte]) {
            costs = costs.map(|cost| cost + ASCII_BYTE as i16);
            continue;
        }
        let of_byte = BYTE_COSTS[usize::from(byte & 0x7F)].get_or_init(|| {
            Candidate::each(|page| if page.is_single_byte() { glance_cost(page.codec(), &[byte]) as i16 } else { 0 })
        });
        costs.iter_mut().zip(of_byte).for_each(|(sum, cost)| *sum += cost);
    }
    let cost = Candidate::each(|page| match page.is_single_byte() {
        true => costs[page.index()].into(),
        false => glance_cost(page.codec(), glance),
    });
    // Multi-byte readings have fewer characters, so they set no bar for single-byte ones.
    let least = |only_single: bool| {
        let peers = Candidate::all().filter(|page| !only_single || page.is_single_byte());
        peers.map(|page| cost[page.index()]).min().unwrap_or(0)
    };
    let bars = [least(false) + 2 * HOPELESS, least(true) + HOPELESS];
    Candidates::such_that(|page| cost[page.index()] <= bars[usize::from(page.is_single_byte())])
}

fn glance_cost(codec: Codec, bytes: &[u8]) -> Cost {
    let mut last = ' ';
    let cost = |c: char| match std::mem::replace(&mut last, c) {
        previous if c.is_ascii() || c == previous => ASCII_BYTE,
        // The parts of a frame are rare one by one, but come together.
        _ if Symbol::of(c).kind == Kind::Drawing => PLAUSIBLE_BYTE,
        previous => model::char_cost(previous, c),
    };
    decode_lossy(codec, bytes).map(cost).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::Encoding;

    fn reading(line: &[u8], page: u16) -> PageReading {
        price(line, false, Candidate::of(Encoding(page)).into_iter().collect(), &mut Vec::new()).remove(0)
    }

    #[test]
    fn a_word_keeps_what_may_be_the_second_byte_of_a_character() {
        assert_eq!(words(b"x = \x95\\\x8E\xA6; f\xFCr").collect::<Vec<_>>(), [4..8, 10..13]);
    }

    #[test]
    fn a_word_that_comes_again_is_no_new_evidence() {
        assert_eq!(reading(b"f\xFCr f\xFCr f\xFCr", 1252).costs.0, reading(b"f\xFCr", 1252).costs.0);
    }

    #[test]
    fn words_in_utf8_are_read_as_that_among_those_of_a_page() {
        assert!(reading(b"K\xF6ln, sch\xC3\xB6ne Gr\xC3\xB6\xC3\x9Fe", 1252).is_mixed);
        assert!(!reading(b"Pam\xD8\x9C byla \xA3sp\xD8\xE7n\xD8 ulo\xA7ena", 852).is_mixed);
    }

    #[test]
    fn nonsense_strains_and_neither_a_word_nor_a_rule_does() {
        let lines: [&[u8]; 3] = [b"\xED\xE0\xE9\xE4\xE5\xED", &[0x97; 12], b"\xFC\xDA\xF9\xDD\xE9\xFB\xDC\xFA"];
        assert_eq!(lines.map(|line| reading(line, 1251).strain > 0), [false, false, true]);
    }
}
