//! Mends UTF-8 whose bytes were each written as a JSON escape, as in the data exports of social networks.
//!
//! `\u00c3\u00b6` becomes `\u00f6`. The result is escaped too, so the file stays what it was: valid JSON
//! in ASCII. Each word is judged by itself, since right escapes may stand on the same line.

use std::fmt::Write;

use super::hypotheses::Hypotheses;
use super::pages::Page;
use super::stage::{Line, Stage};
use super::{Damage, search, undo};
use crate::codec::Encoding;
use crate::model::Hints;

/// How the escape of each first byte of UTF-8 starts.
const MARKER: &str = "\\u00";
const ESCAPE_LEN: usize = "\\u0000".len();

/// The stage for escaped UTF-8.
pub struct Escapes(Hypotheses);

/// The character of the escape that `text` starts with, unless it is ASCII or a surrogate.
fn escaped_char(text: &[u8]) -> Option<char> {
    let digits = text.strip_prefix(b"\\u")?.get(..4)?;
    let code = digits.iter().try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))?;
    char::from_u32(code).filter(|c| !c.is_ascii())
}

/// Puts the letters and escaped characters at the start of `text` into `word`. Returns their length.
fn read_word(text: &[u8], word: &mut String) -> usize {
    word.clear();
    let mut len = 0;
    loop {
        let letter = || text.get(len).filter(|byte| byte.is_ascii_alphanumeric()).map(|&byte| char::from(byte));
        let Some(c) = escaped_char(&text[len..]).or_else(letter) else { return len };
        word.push(c);
        len += if c.is_ascii() { 1 } else { ESCAPE_LEN };
    }
}

impl Escapes {
    /// `hints` make the locale's language likelier.
    pub fn new(hints: &Hints) -> Self {
        Self(Hypotheses::new(hints))
    }

    /// What `word` was, escaped in the manner of `written`.
    fn mend(&mut self, word: &str, written: &str) -> Option<String> {
        undo::exact_utf8(Page::new(Encoding(1252)), word)?;
        let mut chains = search::utf8_chains(word);
        chains.retain(|chain| chain.iter().all(|layer| Page::new(layer.read_as).is_western()));
        let undone = self.0.mend_alone(word, || chains).filter(|undone| undone.lost == 0)?;
        let is_upper = written.split("\\u").skip(1).any(|rest| rest[..4].contains(char::is_uppercase));
        let mut escaped = String::new();
        for unit in undone.text.encode_utf16() {
            _ = match unit {
                ..0x80 => escaped.write_char(char::from(unit as u8)),
                _ if is_upper => write!(escaped, "\\u{unit:04X}"),
                _ => write!(escaped, "\\u{unit:04x}"),
            };
        }
        Some(escaped)
    }
}

impl Stage for Escapes {
    fn push(&mut self, mut line: Line, out: &mut Vec<Line>) {
        let text = line.text.as_bytes();
        let (mut mended, mut word, mut copied) = (String::new(), String::new(), 0);
        let has_marker = memchr::memchr(b'\\', text).is_some() && line.text.contains(MARKER);
        let mut at = if has_marker { 0 } else { text.len() };
        while at < text.len() {
            let len = read_word(&text[at..], &mut word);
            if let Some(escaped) = (len > word.len()).then(|| self.mend(&word, &line.text[at..at + len])).flatten() {
                mended.extend([&line.text[copied..at], &escaped]);
                copied = at + len;
            }
            // What follows any other backslash is no start of a word, be it `n` or a second backslash.
            at += if len > 0 { len } else { 1 + usize::from(text[at] == b'\\') };
        }
        if copied > 0 {
            line.mend(mended + &line.text[copied..], Damage::EscapedUtf8, 0);
        }
        out.push(line);
    }

    fn marker(&self) -> Option<&'static str> {
        Some(MARKER)
    }

    /// The last word may go on if it has an escape, or the start of one.
    fn ready_len(&self, part: &str, _: bool) -> usize {
        let before = part.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '\\');
        let last = &part[before.len()..];
        let goes_on = last.contains(MARKER)
            || (before.contains('"') && ["\\", "\\u", "\\u0"].iter().any(|it| last.ends_with(it)));
        if goes_on { before.len() } else { part.len() }
    }
}
