//! Decides which lines are worth the search for a legacy page, which takes as long as copying a megabyte.

use crate::model::symbols::Symbol;
use crate::model::table::Weights;
use crate::model::{BIT, Cost, LANGUAGE_COUNT};
use crate::repair::gate::{self, Survey};
use crate::repair::pages::Page;
use crate::repair::price::{self, Context, Price};

/// So many searches may fail before the stream has to earn more.
const MOST_CREDIT: u64 = 12;
/// The bytes of text that earn a search of a line that is slightly odd, and of one that is odd throughout.
const BYTES_PER_SEARCH: [u64; 2] = [1024 * 1024, 256 * 1024];
/// Odd lines are in a row if at most this many bytes lie between their starts.
const ROW_GAP: u64 = 384;
/// So many in a row get a search without credit, and again each time that their number has doubled.
const SHORTEST_ROW: u64 = 4;
/// So many flags of a line are priced, each with at most so many characters on either side.
const PRICED_FLAGS: usize = 3;
const PRICED_CHARS: usize = 6;
/// A line that is left is reported only if words with this many flags are this much dearer than ordinary words.
const GARBLED_FLAGS: usize = 3;
const GARBLED_SURPRISE: Cost = 16 * BIT;

/// Right text with foreign names in it is flagged again and again. The more searches it has wasted,
/// the fewer it gets.
#[derive(Default)]
pub struct Budget {
    /// For each degree of oddness: up to which position the text has been spent on searches.
    spent: [u64; 2],
    /// How many odd lines have come in a row, and how many there were at the last search without credit.
    row: u64,
    searched_row: u64,
    last_position: u64,
}

impl Budget {
    /// Pays for a search at `position`, if the line `is_suspect` and there is credit or a row of such lines.
    pub fn spend(&mut self, position: u64, is_very_odd: bool, is_suspect: impl FnOnce() -> bool) -> bool {
        let (spent, price) = (&mut self.spent[usize::from(is_very_odd)], BYTES_PER_SEARCH[usize::from(is_very_odd)]);
        let owed = (*spent).max(position) + price;
        if position > self.last_position + ROW_GAP {
            (self.row, self.searched_row) = (0, 0);
        }
        (self.row, self.last_position) = (self.row + 1, position);
        let has_credit = owed <= position + MOST_CREDIT * price;
        let searches = (has_credit || self.row >= SHORTEST_ROW.max(2 * self.searched_row)) && is_suspect();
        if searches && has_credit {
            *spent = owed;
        } else if searches {
            self.searched_row = self.row;
        }
        searches
    }

    /// Gives back the price of a search that found something.
    pub fn refund(&mut self) {
        for (spent, price) in self.spent.iter_mut().zip(BYTES_PER_SEARCH) {
            *spent = spent.saturating_sub(2 * price);
        }
    }
}

/// Whether the model, too, is surprised by a word that the gate flags. Most flags in right text fail this.
pub fn has_surprising_flag(line: &str) -> bool {
    gate::flags(line, PRICED_FLAGS).into_iter().any(|at| {
        let is_inside = |c: &char| !c.is_ascii() || c.is_ascii_alphabetic();
        let len = |chars: &mut dyn Iterator<Item = char>| {
            chars.take(PRICED_CHARS).take_while(is_inside).map(char::len_utf8).sum::<usize>()
        };
        let word = &line[at - len(&mut line[..at].chars().rev())..at + len(&mut line[at..].chars())];
        Price::of(word).surprise > 0
    })
}

/// Whether much of what is not ASCII in `line` is odd, and not just a name in it.
pub fn is_very_odd(line: &str, survey: Survey) -> bool {
    survey.flags >= 3 && 3 * survey.oddness >= line.bytes().filter(|&byte| byte >= 0xC0).count()
}

/// Whether there is any reason to doubt `line`. Quotes beside a word and one rare ideograph are none.
pub fn is_odd_at_all(line: &str, survey: Survey) -> bool {
    let is_sign = |c: char| {
        !c.is_ascii() && !Symbol::of(c).is_letter() && !matches!(c, '«' | '»' | '‘'..='’' | '“'..='„' | '\u{3000}'..)
    };
    survey.flags > 0 || (survey.oddness > 0 && line.contains(is_sign)) || has_foreign_letter(line)
}

/// Whether `line` has a Latin letter that its language lacks, as Hungarian has `õ` for `ő` when read as
/// 1252. The gate cannot see that, since it knows no more than pairs.
fn has_foreign_letter(line: &str) -> bool {
    let mut letters = line.chars().filter(|c| matches!(c, '\u{C0}'..='\u{24F}')).peekable();
    if letters.peek().is_none() {
        return false;
    }
    let mut costs = Context::of(line).costs;
    costs += &Price::of(line).costs;
    let language = costs.0.iter().position(|&cost| cost == costs.least()).unwrap_or(0);
    letters.any(|c| {
        let mut savings = [0; LANGUAGE_COUNT];
        Weights::find(Symbol::of(c).id.into()).inspect(|weights| weights.add_to(&mut savings));
        Cost::from(savings[language]) > -6 * BIT
    })
}

/// Whether a line that no theory explains is surely garbled all the same.
pub fn is_garbled(line: &str) -> bool {
    let is_garbled_word = |word: &&str| {
        let is_of = |page: Page| page.is_common() && word.chars().all(|c| page.byte(c).is_some());
        gate::survey(word).flags >= GARBLED_FLAGS && Page::all().any(is_of) && has_letters(word)
    };
    gate::flags(line, GARBLED_FLAGS).len() == GARBLED_FLAGS
        && Price::of_words(
            price::accented_words(line).flat_map(|word| word.split('\u{A0}')).filter(is_garbled_word).take(16),
        )
        .surprise
            > GARBLED_SURPRISE
}

fn has_letters(word: &str) -> bool {
    word.chars().filter(|&c| !c.is_ascii() && Symbol::of(c).is_letter()).count() >= 2
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn searches_run_out_and_are_earned_again() {
        let mut budget = Budget::default();
        assert_eq!((0..50).filter(|line| budget.spend(line * 1000, false, || true)).count() as u64, MOST_CREDIT);
        assert!(budget.spend(0, true, || true));
        assert!(budget.spend(BYTES_PER_SEARCH[0], false, || true));
    }

    #[test]
    fn odd_lines_in_a_row_get_a_search_without_credit() {
        let mut budget = Budget { spent: [u64::MAX / 2; 2], ..Budget::default() };
        let searched = (1..=20).filter(|line| budget.spend(line * 100, true, || true));
        assert_eq!(searched.collect::<Vec<_>>(), [4, 8, 16]);
    }

    #[test]
    fn a_letter_is_foreign_by_the_language_of_its_line() {
        assert!(has_foreign_letter("A fájl nem elérhetõ"));
        assert!(!has_foreign_letter("As informações não existem"));
    }

    #[test]
    fn a_foreign_name_is_not_reported_as_garbled() {
        assert!(is_garbled("itã¢â‚¬â„¢s done"));
        assert!(!is_garbled("Þórður Sæmundsson and Ævar"));
    }
}
