//! Takes back a misreading: encodes the text with the page that misread it, and decodes those bytes
//! as what they were. Misreadings often lose bytes, and each submodule knows the losses of one sort.

mod double_byte;
mod legacy;
mod sequences;
mod single_byte;

use super::Misreading;
use super::pages::{self, Page, PageSet};
use super::spread::units;
use crate::buffer::Buffer;
use crate::codec::{Encoding, utf8};
use crate::model::Cost;

/// Misreadings on top of each other, the last one first.
pub type Chain = Vec<Misreading>;

/// A text with misreadings taken back.
#[derive(Clone)]
pub struct Undone {
    /// What it then says.
    pub text: String,
    /// The price of what had to be assumed.
    pub doubt: Cost,
    /// How many stretches became U+FFFD.
    pub lost: usize,
    /// False if some characters that are not ASCII were taken to be right already.
    pub is_whole: bool,
}

impl Undone {
    /// With nothing assumed, lost or kept.
    pub fn whole(text: String) -> Self {
        Self { text, doubt: 0, lost: 0, is_whole: true }
    }
}

/// Takes back all of `chain`. `None` if it cannot have given `text`.
pub fn undo(chain: &[Misreading], text: &str) -> Option<Undone> {
    let Some((last, earlier)) = chain.split_first() else { return Some(Undone::whole(text.into())) };
    earlier.iter().try_fold(undo_layer(*last, text)?, |outer, &layer| {
        // Among words in a legacy page, a few that are UTF-8 are chance.
        let inner = undo_layer(layer, &outer.text).filter(|_| outer.is_whole || !layer.is_legacy())?;
        // Nor is anything left to find by picking among the words of a reading that was guessed.
        (outer.doubt == 0 || inner.is_whole || layer == *last).then_some(())?;
        // An East Asian page would take any text between two holes for more of them.
        (outer.lost == 0 || !Page::new(layer.read_as).is_double_byte()).then_some(())?;
        let (doubt, lost) = (outer.doubt + inner.doubt, outer.lost.max(inner.lost));
        Some(Undone { text: inner.text, doubt, lost, is_whole: outer.is_whole && inner.is_whole })
    })
}

fn undo_layer(layer: Misreading, text: &str) -> Option<Undone> {
    let page = Page::new(layer.read_as);
    match layer.written {
        units::UTF16 => units::undo(page, text),
        Encoding::UTF8 if page.is_single_byte() => exact_utf8(page, text).or_else(|| single_byte::undo(page, text)),
        Encoding::UTF8 if page.is_double_byte() => double_byte::undo(page, text),
        _ => legacy::undo(layer, text),
    }
}

/// The pages that may have misread UTF-8 around the offset `at`. It is a quick test.
pub fn utf8_readers_near(text: &str, at: usize) -> PageSet {
    let near = &text[text.floor_char_boundary(at.saturating_sub(3))..text.ceil_char_boundary(at + 4)];
    let is_possible = |page: Page| page.is_double_byte() && double_byte::is_around(page, text, at);
    sequences::pages_near(text, at) | if pages::has_east_asian(near) { Page::set_of(is_possible) } else { 0 }
}

/// For the usual case, in which all of `text` is UTF-8 that `page` misread with nothing lost.
pub fn exact_utf8(page: Page, text: &str) -> Option<Undone> {
    let mut bytes = Buffer::default();
    let valid = page.unread(text, &mut bytes).then(|| utf8::valid_prefix(&bytes))?;
    (valid.len() == bytes.len()).then(|| Undone::whole(valid.into()))
}

/// Whether `c` is private or in a plane that is not in use.
fn is_private(c: char) -> bool {
    matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{40000}'..='\u{DFFFF}' | '\u{E0200}'..)
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// The text with one misreading taken back.
    pub fn undone(written: u16, read_as: u16, text: &str) -> Option<String> {
        undo(&[Misreading { written: Encoding(written), read_as: Encoding(read_as) }], text).map(|undone| undone.text)
    }
}
