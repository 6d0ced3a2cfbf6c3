//! Mends a line quickly with a chain that has just explained others.
//!
//! A log is mostly garbled in one way throughout, and weighing every theory on every line would be slow.
//! But two pages may agree on all lines so far and differ on the next. So a habit vouches only for the
//! characters that it has seen weighed, and a new one sends the line the long way.

use super::reading;
use super::search::{self, Chain};
use super::undo::{self, Backing, Undone};
use crate::model::{BIT, Cost, LanguageBelief};
use crate::repair::gate;
use crate::repair::pages::{PROVING_LINES, Page};
use crate::repair::price::Price;

/// A line that the model likes this much better one way than the other needs no more weighing.
const CLEAR_GAIN: Cost = 8 * BIT;

/// What a habit makes of a line.
pub enum Quick {
    /// It fits.
    Mended(Undone),
    /// The chain changes nothing in this line.
    Same,
    /// The line is not of its kind.
    Unfit,
    /// Only weighing can tell.
    Unsure,
}

/// A chain that has explained lines of this stream.
pub struct Habit {
    /// The misreadings.
    pub chain: Chain,
    /// The position at which the last line that it mended ends.
    pub last_used: u64,
    /// The page of the last misreading.
    pub page: Page,
    /// By the byte that each stands for.
    weighed_chars: [bool; 256],
    weighed_lines: u32,
}

impl Habit {
    /// With nothing vouched for yet.
    pub fn new(chain: Chain) -> Self {
        let page = Page::new(chain[0].read_as);
        Self { chain, last_used: 0, page, weighed_chars: [false; 256], weighed_lines: 0 }
    }

    /// Notes that weighing found this chain right for `line`.
    pub fn confirm(&mut self, line: &str) {
        self.weighed_lines = self.weighed_lines.saturating_add(1);
        for byte in line.chars().filter_map(|c| self.page.byte(c)) {
            self.weighed_chars[usize::from(byte)] = true;
        }
    }

    /// Whether `line` has anything on which a rival might differ for the first time.
    pub fn finds_new(&self, line: &str) -> bool {
        let is_new =
            |c: char| !c.is_ascii() && self.page.byte(c).is_some_and(|byte| !self.weighed_chars[usize::from(byte)]);
        if self.page.is_single_byte() { line.contains(is_new) } else { self.weighed_lines < PROVING_LINES }
    }

    /// Any bytes are letters in a single-byte page, so a line that is garbled in another way would pass
    /// unless the result is checked. The model is asked only if the gate has anything to remark.
    fn reads_well(&self, mended: &str) -> bool {
        self.chain.last().is_some_and(|layer| Page::new(layer.written).is_double_byte())
            || gate::survey(mended).oddness == 0
            || Price::of(mended).surprise <= 0
    }

    /// Tries the chain on `line`, which is not ASCII.
    pub fn try_on(&self, line: &str, follows_mended: bool, language: &LanguageBelief) -> Quick {
        let Some(undone) = undo::undo(&self.chain, line) else { return Quick::Unfit };
        if undone.text == line {
            return Quick::Same;
        }
        if reading::is_right_but_for_holes(line, &undone) {
            return Quick::Unfit;
        }
        let is_lone = || undone.backing == Backing::None && reading::has_lone_foreign_letter(line, &undone.text);
        if !undone.is_whole || self.finds_new(line) || is_lone() {
            return Quick::Unsure;
        }
        let flags = gate::flags_besides_losses(&undone.text);
        let is_sure = match undone.backing {
            Backing::Proof => gate::is_flagged(line) && (flags == 0 || !search::has_another_layer(&undone.text)),
            Backing::None => gate::flags_besides_losses(line) > 4 * flags + 1 && self.reads_well(&undone.text),
            _ => flags == 0 && undone.doubt <= 0 && gate::is_flagged(line),
        };
        if is_sure {
            return Quick::Mended(undone);
        }
        let after = Price::of(&undone.text);
        match language.cost(&Price::of(line).costs) - language.cost(&after.costs) - undone.doubt {
            gain if gain > CLEAR_GAIN
                && (follows_mended || gate::is_flagged(line))
                && (flags == 0 || after.surprise < 0) =>
            {
                Quick::Mended(undone)
            }
            gain if gain < -2 * CLEAR_GAIN => Quick::Unfit,
            _ => Quick::Unsure,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::Encoding;
    use crate::model::Hints;
    use crate::repair::Misreading;

    /// What a habit of 1251 read as 1252, which has weighed `seen`, makes of `line`.
    fn quick(seen: &str, line: &str) -> Quick {
        let mut habit = Habit::new(vec![Misreading { written: Encoding(1251), read_as: Encoding(1252) }]);
        habit.confirm(seen);
        habit.try_on(line, true, &LanguageBelief::new(&Hints::default()))
    }

    #[test]
    fn a_line_of_known_characters_is_mended_and_one_with_a_new_character_is_weighed() {
        assert!(matches!(quick("óäàëîñü ôàéë", "ôàéë óäàëîñü"), Quick::Mended(_)));
        assert!(matches!(quick("óäàëîñü", "ôàéë óäàëîñü"), Quick::Unsure));
    }

    #[test]
    fn a_right_line_and_one_that_is_garbled_otherwise_are_not_mended() {
        let koi8 = "ÎÅ ÕÄÁÌÏÓØ ÏÔËÒÙÔØ ÆÁÊÌ";
        assert!(!matches!(quick("öß", "Die Größe"), Quick::Mended(_)));
        assert!(!matches!(quick(koi8, koi8), Quick::Mended(_)));
    }
}
