//! Finds UTF-8 in text that was read as a single-byte page.
//!
//! Each character that was UTF-8 shows as a sequence: a lead and one to three continuations. Bytes that
//! show as nothing get dropped, and a no-break space becomes a space, so a sequence may have several
//! readings. A byte that a decoder replaced with `?` or U+FFFD is not guessed.

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::is_private;
use crate::codec::{Decoded, utf8};
use crate::model;
use crate::repair::pages::{Page, PageSet};

/// Characters of a garbled text that stand for one character.
pub struct Sequence {
    /// In bytes of the garbled text.
    pub range: Range<usize>,
    /// What may have stood there, and whether the space that ends the range is a real one.
    pub readings: Vec<(char, bool)>,
    /// No byte had to be guessed.
    pub is_intact: bool,
}

impl Sequence {
    /// Its first reading.
    pub fn char(&self) -> char {
        self.readings[0].0
    }
}

/// The pages in which a lead and a continuation stand side by side near the offset `at`.
pub fn pages_near(text: &str, at: usize) -> PageSet {
    let start = text[..at].char_indices().rev().take(3).last().map_or(at, |(start, _)| start);
    let (mut found, mut last_leads) = (0, 0);
    for c in text[start..].chars().take(6) {
        let [leads, continues] = roles(c);
        found |= std::mem::replace(&mut last_leads, leads) & continues;
    }
    found
}

/// The pages in which `c` leads a sequence, and those in which it continues one.
fn roles(c: char) -> [PageSet; 2] {
    /// No page has this bit, so it can say that an entry is filled.
    const IS_KNOWN: PageSet = 1 << 63;
    static KNOWN: [[AtomicU64; 2]; 0x2600] = [const { [const { AtomicU64::new(0) }; 2] }; 0x2600];
    let is_stand_in = matches!(c, ' ' | '?' | char::REPLACEMENT_CHARACTER);
    let work_out = || {
        let leads = Page::set_of(|page| page.byte(c).is_some_and(|byte| utf8::sequence_len(byte) > 1));
        [
            leads,
            Page::set_of(|page| page.byte(c).is_some_and(utf8::is_continuation) || (is_stand_in && page.is_western())),
        ]
    };
    let Some([leads, continues]) = KNOWN.get(c as usize) else {
        return if c < '\u{F800}' { [0; 2] } else { work_out() };
    };
    if leads.load(Acquire) == 0 {
        let roles = work_out();
        continues.store(roles[1], Relaxed);
        leads.store(roles[0] | IS_KNOWN, Release);
    }
    [leads.load(Relaxed), continues.load(Relaxed)]
}

/// The sequences in `text`. Without `may_guess`, only those that have all their bytes.
pub fn find(page: Page, text: &str, may_guess: bool) -> Vec<Sequence> {
    let mut all: Vec<Sequence> = Vec::new();
    for (at, c) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
        let last_end = all.last().map(|last| last.range.end);
        if let Some(lead) = page.byte(c).filter(|_| last_end.is_none_or(|end| end <= at)) {
            let range = at..at + c.len_utf8();
            let bare = || (may_guess && last_end == Some(at)).then(|| bare_lead(page, range.clone(), lead)).flatten();
            all.extend(
                surrogate_pair(page, text, at)
                    .or_else(|| sequence_at(page, text, range.clone(), lead, may_guess))
                    .or_else(bare),
            );
        }
    }
    all
}

fn character(bytes: &[u8]) -> Option<char> {
    match utf8::first_char(bytes) {
        Decoded::Char(c, len) if len == bytes.len() => Some(c),
        _ => None,
    }
}

fn is_invisible(c: char) -> bool {
    c.is_control() || is_private(c) || matches!(c, '\u{A0}' | '\u{AD}')
}

/// The continuation bytes that show as nothing in `page`, and so get dropped.
fn fragile_bytes(page: Page) -> impl Iterator<Item = u8> {
    (0x80..0xC0).filter(move |&byte| page.char(byte).is_none_or(is_invisible))
}

/// A character beyond the first plane whose two UTF-16 surrogates were each encoded as if they were
/// characters, as Java and some databases do (CESU-8).
fn surrogate_pair(page: Page, text: &str, start: usize) -> Option<Sequence> {
    let mut chars = text[start..].chars();
    let mut unit = || {
        let mut byte = || chars.next().and_then(|c| if c == ' ' { Some(0xA0) } else { page.byte(c) });
        let (middle, last) = (byte().filter(|&lead| lead == 0xED).and_then(|_| byte())?, byte()?);
        let is_valid = utf8::is_continuation(middle) && utf8::is_continuation(last);
        is_valid.then(|| 0xD000 | u16::from(middle & 0x3F) << 6 | u16::from(last & 0x3F))
    };
    let c = char::decode_utf16([unit()?, unit()?]).next()?.ok().filter(|c| c.len_utf16() == 2)?;
    Some(Sequence { range: start..text.len() - chars.as_str().len(), readings: vec![(c, false)], is_intact: true })
}

/// `range` is that of the lead character.
fn sequence_at(page: Page, text: &str, mut range: Range<usize>, lead: u8, may_guess: bool) -> Option<Sequence> {
    let len = Some(utf8::sequence_len(lead)).filter(|&len| len > 1)?;
    let mut bytes = vec![lead];
    // The place of each byte that is not there, and the character that stands in for it.
    let mut gaps = Vec::new();
    for c in text[range.end..].chars().take(len - 1) {
        match page.byte(c).filter(|&byte| utf8::is_continuation(byte)) {
            Some(byte) => bytes.push(byte),
            None if c == char::REPLACEMENT_CHARACTER || (gaps.is_empty() && matches!(c, ' ' | '?')) => {
                gaps.push((bytes.len(), c))
            }
            None => break,
        }
        range.end += c.len_utf8();
    }
    let one = |c: char, is_intact| Sequence { range: range.clone(), readings: vec![(c, false)], is_intact };
    if bytes.len() == len {
        return character(&bytes).map(|c| one(c, true));
    }
    if let Some(&(_, stand_in @ ('?' | char::REPLACEMENT_CHARACTER))) = gaps.last() {
        let may_lose = fragile_bytes(page).any(|byte| byte < 0xA0) || stand_in != '?';
        return (may_lose && bytes.len() + gaps.len() == len)
            .then(|| one(char::REPLACEMENT_CHARACTER, stand_in != '?'));
    }
    if !may_guess || bytes.len() + 1 < len {
        return None;
    }
    let with = |place: usize, byte: u8| character(&[&bytes[..place], &[byte], &bytes[place..]].concat());
    // The end of a right word, as in `Beyoncé’s`, is an ideograph with one byte more.
    let is_in_word = text[..range.start].ends_with(|c: char| c.is_ascii_lowercase());
    let fits = |&c: &char| {
        model::is_familiar(c) && !is_invisible(c) && !(is_in_word && len > 2 && c.is_alphabetic() && c >= '\u{2000}')
    };
    let guesses = |has_space: bool| {
        let dropped = move || fragile_bytes(page).filter(move |&byte| !has_space || byte != 0xA0);
        let all = (1..len).flat_map(move |place| dropped().filter_map(move |byte| with(place, byte)));
        all.filter(fits).map(move |c| (c, has_space))
    };
    // In the DOS pages this byte is a letter, which nobody takes for a space.
    let loses_a0 = !page.char(0xA0).is_some_and(char::is_alphabetic);
    let no_break_space = |place| with(place, 0xA0).filter(|&c| loses_a0 && model::is_familiar(c));
    let readings: Vec<_> = match gaps.first() {
        Some(&(place, _)) => {
            // That space is used up. Before a word, a real one may have been merged with it.
            let is_last = place + 1 == len;
            let is_before_word =
                text[range.end..].trim_start_matches(['(', '"', '\'']).starts_with(char::is_alphanumeric);
            let spaced = no_break_space(place).filter(|c| is_last && is_before_word && !c.is_whitespace());
            let others = guesses(true).filter(|_| is_last);
            no_break_space(place)
                .map(|c| (c, false))
                .into_iter()
                .chain(spaced.map(|c| (c, true)))
                .chain(others)
                .collect()
        }
        None => guesses(false).collect(),
    };
    (!readings.is_empty()).then_some(Sequence { range, readings, is_intact: false })
}

/// A three-byte sequence that lost both of its other bytes, as some kana do.
fn bare_lead(page: Page, range: Range<usize>, lead: u8) -> Option<Sequence> {
    let with = |second| fragile_bytes(page).filter_map(move |third| character(&[lead, second, third]));
    let all = fragile_bytes(page).filter(|_| utf8::sequence_len(lead) == 3).flat_map(with);
    let readings: Vec<_> = all.filter(|&c| model::is_familiar(c)).map(|c| (c, false)).collect();
    (!readings.is_empty()).then_some(Sequence { range, readings, is_intact: false })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::Encoding;

    fn readings(text: &str) -> Vec<Vec<(char, bool)>> {
        find(Page::new(Encoding(1252)), text, true).into_iter().map(|sequence| sequence.readings).collect()
    }

    #[test]
    fn a_whole_sequence_has_one_reading() {
        assert_eq!(readings("Ã©tÃ© â‚¬ é"), [[('é', false)], [('é', false)], [('€', false)]]);
    }

    #[test]
    fn a_space_after_a_lead_may_be_a_no_break_space_or_follow_a_dropped_byte() {
        let all = readings("voilÃ le").concat();
        assert!([('à', false), ('à', true), ('í', true)].iter().all(|reading| all.contains(reading)));
    }
}
