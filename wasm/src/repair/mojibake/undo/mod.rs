//! Takes back a misreading: encodes the text with the page that misread it, and decodes those bytes
//! as what they were. Misreadings often lose bytes, and each submodule knows the losses of one sort.

mod double_byte;
mod legacy;
mod sequences;
mod single_byte;
mod telltale;

pub use legacy::CONTROLS;

use crate::buffer::Buffer;
use crate::codec::{Encoding, utf8};
use crate::model::symbols::Symbol;
use crate::model::{self, BIT, Cost};
use crate::repair::Misreading;
use crate::repair::pages::{self, Page, PageSet};

/// Right text is not valid UTF-8 by chance in this many bytes that have to fit.
const PROVING_BYTES: usize = 3;
/// For a character that no language uses and that is no everyday sign.
const UNFAMILIAR_CHAR: Cost = 14 * BIT;

/// What speaks for a reading, apart from how it reads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Backing {
    /// Nothing: nearly any bytes are valid in a legacy page.
    None,
    /// It is valid UTF-8, but so little that chance could explain it.
    Slight,
    /// It is little, but of the sort that mojibake is made of and right text hardly ever has.
    Typical,
    /// It is too much valid UTF-8 for chance.
    Proof,
}

/// A text with a misreading taken back.
#[derive(Clone)]
pub struct Undone {
    /// What it then says.
    pub text: String,
    /// The price of what had to be assumed.
    pub doubt: Cost,
    /// How many stretches became U+FFFD.
    pub lost: usize,
    /// That of its least backed layer.
    pub backing: Backing,
    /// False if some characters that are not ASCII were taken to be right already.
    pub is_whole: bool,
}

impl Undone {
    fn whole(text: String, backing: Backing) -> Self {
        Self { text, doubt: 0, lost: 0, backing, is_whole: true }
    }

    /// The same with one more layer taken back, if that layer can have given this text.
    pub fn and_undo(&self, layer: Misreading) -> Option<Self> {
        let inner = undo_layer(layer, &self.text)?;
        // Text that is surely garbled once is likely to be garbled twice.
        let is_likely = self.backing == Backing::Proof && inner.is_whole && inner.doubt <= 0;
        let backing = match inner.backing {
            Backing::Slight if is_likely => Backing::Typical,
            // Controls in text that was surely garbled need no more proof.
            _ if layer == CONTROLS && self.backing >= Backing::Typical => self.backing,
            backing => backing,
        };
        Some(Self {
            doubt: self.doubt + inner.doubt,
            lost: self.lost.max(inner.lost),
            backing: self.backing.min(backing),
            is_whole: self.is_whole && inner.is_whole,
            text: inner.text,
        })
    }
}

/// Takes back all of `layers`, the last misreading first. `None` if they cannot have given `text`.
pub fn undo(layers: &[Misreading], text: &str) -> Option<Undone> {
    let (last, earlier) = layers.split_first()?;
    earlier.iter().try_fold(undo_layer(*last, text)?, |undone, &layer| undone.and_undo(layer))
}

fn undo_layer(layer: Misreading, text: &str) -> Option<Undone> {
    let page = Page::new(layer.read_as);
    if layer.written != Encoding::UTF8 {
        legacy::undo(layer, text)
    } else if page.is_single_byte() {
        exact_utf8(page, text)
            .filter(|undone| undone.backing == Backing::Proof)
            .or_else(|| single_byte::undo(page, text))
    } else if page.is_double_byte() {
        double_byte::undo(page, text)
    } else {
        exact_utf8(page, text).filter(|undone| legacy::is_text(&undone.text)).map(|undone| Undone {
            // Any two ASCII bytes are some character, so validity proves nothing.
            backing: Backing::None,
            ..undone
        })
    }
}

/// The pages that may have misread UTF-8 around the offset `at`. It is a quick test.
pub fn utf8_readers_near(text: &str, at: usize) -> PageSet {
    let near = &text[text.floor_char_boundary(at.saturating_sub(3))..text.ceil_char_boundary(at + 4)];
    let is_possible =
        |page: Page| !page.is_single_byte() && (!page.is_double_byte() || double_byte::is_around(page, text, at));
    sequences::pages_near(text, at) | if pages::has_east_asian(near) { Page::set_of(is_possible) } else { 0 }
}

/// Whether all of `text` is UTF-8 that `page` misread, with nothing lost, and too much of it for chance.
pub fn is_proved_exactly(page: Page, text: &str) -> bool {
    exact_utf8(page, text).is_some_and(|undone| undone.backing == Backing::Proof)
}

/// For the usual case, in which nothing was lost and the whole text is valid.
fn exact_utf8(page: Page, text: &str) -> Option<Undone> {
    let mut bytes = Buffer::default();
    bytes.room(text.len());
    let valid = page.unread(text, &mut bytes).then(|| utf8::valid_prefix(&bytes))?;
    let backing = if is_proof(valid.chars()) { Backing::Proof } else { Backing::Slight };
    (valid.len() == bytes.len()).then(|| Undone::whole(valid.into(), backing))
}

/// Whether finding all these characters rules out chance. A repeat adds nothing.
fn is_proof(chars: impl Iterator<Item = char>) -> bool {
    let (mut seen, mut count, mut fitting_bytes) = (['\0'; PROVING_BYTES], 0, 0);
    for c in chars.filter(|&c| !c.is_ascii() && !is_private(c) && c != char::REPLACEMENT_CHARACTER) {
        if !seen.contains(&c) {
            seen[count] = c;
            count += 1;
            fitting_bytes += c.len_utf8() - 1;
        }
        if fitting_bytes >= PROVING_BYTES {
            return true;
        }
    }
    false
}

/// Whether `c` is a letter that is neither Latin nor Greek.
pub fn is_foreign_letter(c: char) -> bool {
    c >= '\u{400}' && !matches!(c, '\u{1E00}'..='\u{2BFF}' | 'ﬀ'..='ﬄ') && Symbol::of(c).is_letter()
}

fn is_private(c: char) -> bool {
    matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{F0000}'..)
}

fn doubt_of(c: char) -> Cost {
    if model::is_familiar(c) || c.is_control() || c == char::REPLACEMENT_CHARACTER { 0 } else { UNFAMILIAR_CHAR }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The text with one misreading taken back.
    pub fn undone(written: u16, read_as: u16, text: &str) -> Option<String> {
        undo(&[Misreading { written: Encoding(written), read_as: Encoding(read_as) }], text).map(|undone| undone.text)
    }

    #[test]
    fn one_letter_over_and_over_is_no_proof() {
        assert!(!is_proof("ééé".chars()));
        assert!(is_proof("éàü".chars()));
        assert!(is_proof("😀".chars()));
    }

    #[test]
    fn text_that_was_read_as_utf16_comes_back_with_its_line_ends() {
        assert_eq!(undone(65001, 1200, "桔\u{2065}湥\u{2E64}\u{A0D}").unwrap(), "The end.\r\n");
    }
}
