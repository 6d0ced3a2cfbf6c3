//! Other ways to write what a code page lacks: a letter joined with its accent, or a transliteration.
//!
//! Both rest on Unicode's normal forms. Their tables would not fit in the WASM, so the host's are used.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::lookalikes::lookalike;
use super::{Codec, Decoded, encode_char, utf8};
use crate::buffer::Buffer;

/// Gives a text in the normal form of this name, such as `NFC`.
pub type Normalize = fn(text: &str, form: &str) -> String;

/// A letter with more marks than this is left as it is, so that little need be held.
const MOST_MARKS: usize = 4;
const CACHE_LEN: usize = 1021;
/// The stroke that turns `=` into `≠`.
const NEGATION: char = '\u{338}';

/// Accents, the vowels and finals of Hangul, and other characters that take no room.
fn is_mark(c: char) -> bool {
    c >= '\u{300}' && c.width() == Some(0)
}

fn char_at(text: &[u8], at: usize) -> Option<char> {
    let rest = text.get(at..).filter(|rest| !rest.is_empty())?;
    if let Decoded::Char(c, _) = utf8::first_char(rest) { Some(c) } else { None }
}

/// The length of the marks at the start of `text`, as far as they matter for joining.
pub fn marks_len(text: &[u8]) -> usize {
    let after = |&at: &usize| char_at(text, at).filter(|&c| is_mark(c)).map(|c| at + c.len_utf8());
    std::iter::successors(Some(0), after).take(MOST_MARKS + 2).last().unwrap_or(0)
}

/// The letter, with its marks, that the byte at `at` belongs to.
pub fn letter_around(text: &[u8], at: usize) -> Option<Range<usize>> {
    let starts = (0..=at).rev().filter(|&start| !utf8::is_continuation(text[start])).take(MOST_MARKS + 1);
    let (start, base) = starts.filter_map(|start| Some((start, char_at(text, start)?))).find(|&(_, c)| !is_mark(c))?;
    let marks = start + base.len_utf8();
    let end = marks + marks_len(&text[marks..]);
    let count = text[marks..end].iter().filter(|&&byte| !utf8::is_continuation(byte)).count();
    (count <= MOST_MARKS && base.is_alphabetic()).then_some(start..end)
}

/// Spells for one encoding.
pub struct Speller {
    codec: Codec,
    /// Without one from the host, nothing is joined or taken apart.
    pub normalize: Normalize,
    /// Recent questions and answers, since each call to the host costs as much as encoding a line.
    cache: Vec<(String, String)>,
}

impl Speller {
    /// For text that is to be written with `codec`.
    pub fn new(codec: Codec) -> Self {
        Self { codec, normalize: |text, _| text.to_owned(), cache: Vec::new() }
    }

    /// Whether the encoding has `c`.
    pub fn has(&self, c: char) -> bool {
        encode_char(self.codec, c, &mut Buffer::default())
    }

    /// If the character at `at` belongs to a letter with marks: their place, and the same with fewer marks apart.
    pub fn join(&mut self, text: &[u8], at: usize) -> Option<(Range<usize>, String)> {
        let c = char_at(text, at)?;
        if !is_mark(c) && !char_at(text, at + c.len_utf8()).is_some_and(is_mark) {
            return None;
        }
        let place = letter_around(text, at)?;
        let letter = utf8::valid_prefix(&text[place.clone()]);
        let joined = self.cached(letter, Self::joined);
        (joined != letter).then_some((place, joined))
    }

    /// What stands in for `c`, all of which the encoding has. It is `?` if nothing is like `c`.
    pub fn transliterate(&mut self, c: char) -> String {
        self.cached(c.encode_utf8(&mut [0; 4]), |speller, text| {
            let apart = if lookalike(c).is_some() { text.to_owned() } else { (speller.normalize)(text, "NFKD") };
            let spell = |c: char| match c {
                _ if speller.has(c) => Some(c.to_string()),
                _ if is_mark(c) && c != NEGATION => Some(String::new()),
                _ => lookalike(c),
            };
            // Without a space, one and a half would become eleven halves.
            let space = if apart.len() > 3 && apart.contains('⁄') { " " } else { "" };
            let spelled: Option<String> = speller.joined(&apart).chars().map(spell).collect();
            spelled.map_or("?".into(), |spelled| space.to_owned() + &spelled)
        })
    }

    /// Joins each mark to the first character, if the encoding has the result and the meaning stays the same.
    fn joined(&self, letter: &str) -> String {
        let mut chars = letter.chars();
        let (mut base, mut apart) = (String::from_iter(chars.next()), String::new());
        for mark in chars {
            let pair = (self.normalize)(&[&base, &*mark.encode_utf8(&mut [0; 4])].concat(), "NFC");
            let keeps_order = || {
                let mark = mark.to_string();
                (self.normalize)(&[&*apart, &mark].concat(), "NFD") == (self.normalize)(&(mark + &apart), "NFD")
            };
            if pair.chars().count() == 1 && pair.chars().all(|c| self.has(c)) && keeps_order() {
                base = pair;
            } else {
                apart.push(mark);
            }
        }
        base + &apart
    }

    fn cached(&mut self, text: &str, answer: impl FnOnce(&Self, &str) -> String) -> String {
        self.cache.resize(CACHE_LEN, Default::default());
        let slot = text.chars().fold(0, |hash, c| (hash * 31 + c as usize) % CACHE_LEN);
        if self.cache[slot].0 != text {
            self.cache[slot] = (text.to_owned(), answer(self, text));
        }
        self.cache[slot].1.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_letter_is_found_from_any_of_its_marks() {
        let text = "xe\u{323}\u{302}y".as_bytes();
        assert_eq!([1, 2, 5].map(|at| letter_around(text, at)), [Some(1..6), Some(1..6), Some(1..6)]);
    }

    #[test]
    fn a_sign_or_a_pile_of_marks_is_no_letter() {
        assert_eq!(letter_around(" \u{301}".as_bytes(), 1), None);
        assert_eq!(letter_around(format!("a{}", "\u{301}".repeat(5)).as_bytes(), 1), None);
    }
}
