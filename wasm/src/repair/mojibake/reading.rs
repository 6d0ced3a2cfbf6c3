//! What one chain of misreadings makes of one line, and whether that may be believed.
//!
//! Odd text is dear under any model, so a cheaper reading proves little. The less structure backs a
//! reading, the more it must look like ordinary words.

use super::notation::may_be_notation;
use super::undo::{Backing, CONTROLS, Undone, is_foreign_letter};
use crate::codec::{Encoding, Wide};
use crate::model::symbols::{Kind, Symbol};
use crate::model::{self, BIT, Cost};
use crate::repair::pages::Page;
use crate::repair::price::{self, Price};
use crate::repair::{Misreading, gate};

/// How much dearer than ordinary words a reading may be, if nothing but the model backs it.
const MOST_SURPRISE: Cost = 12 * BIT;
/// Each of its characters may add this where other lines had the same misreading.
const SURPRISE_PER_CHAR: Cost = 3 * BIT;

/// How far a reading convinces.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Credit {
    /// It is no text, however much it gains.
    None,
    /// Only where other lines had the same misreading, and it says nothing for them.
    Tolerable,
    /// Only where other lines had the same misreading.
    WithSupport,
    /// By itself.
    Alone,
}

/// A line with a chain undone.
pub struct Reading {
    /// Its text, and what backs it.
    pub undone: Undone,
    /// The price of its words that are not ASCII.
    pub price: Price,
    /// What its ASCII words cost beyond those of the line, which differ only if it was read as UTF-16.
    pub ascii_cost: Cost,
    /// How far it convinces.
    pub credit: Credit,
}

impl Reading {
    /// `price` is that of `undone`. `chain` is what was undone.
    pub fn new(line: &str, chain: &[Misreading], undone: Undone, price: Price) -> Self {
        let is_wide = chain.iter().any(|layer| Wide::of(layer.read_as).is_some());
        let ascii = |text| Price::of_words(model::words(text).filter(|word| is_wide && word.is_ascii()));
        let (before, after) = (ascii(line), ascii(&undone.text));
        let surprise = price.surprise + after.surprise - before.surprise;
        let is_of_pairs = chain.iter().any(|layer| Page::new(layer.read_as).is_double_byte());
        let ends_with_controls = chain.split_last().is_some_and(|(last, others)| {
            *last == CONTROLS
                && others.iter().all(|layer| {
                    layer.written == Encoding::UTF8 && [CONTROLS.written, CONTROLS.read_as].contains(&layer.read_as)
                })
        });
        let credit = match () {
            _ if is_wide => wide_credit(line, &undone.text, surprise),
            _ if ends_with_controls && (price.surprise <= MOST_SURPRISE || !gate::is_flagged(&undone.text)) => {
                Credit::Alone
            }
            // One or two rare ideographs are some better word in another page more often than not.
            _ if is_of_pairs && undone.backing < Backing::Proof && !is_varied(line) => {
                credit(line, &undone, &price).min(Credit::WithSupport)
            }
            _ => credit(line, &undone, &price),
        };
        Self { ascii_cost: after.costs.least() - before.costs.least(), undone, price, credit }
    }
}

/// Two ideographs are four letters by chance often enough, but not a sentence.
fn wide_credit(line: &str, text: &str, surprise: Cost) -> Credit {
    let units = line.chars().filter(|c| !c.is_ascii()).count() as Cost;
    let spaces = |text: &str| text.matches([' ', '\n']).count();
    // Two bytes of text are nearly always an ideograph or a Hangul syllable, and seldom a sign.
    let east_asian = line.chars().filter(|c| matches!(c, '\u{3000}'..='\u{D7FF}')).count() as Cost;
    match () {
        _ if 2 * east_asian < units || surprise > units * 2 * BIT => Credit::None,
        _ if units >= 6 && spaces(text) > spaces(line) => Credit::Alone,
        _ => Credit::Tolerable,
    }
}

/// Whether `text` has at least three different characters that are not ASCII.
fn is_varied(text: &str) -> bool {
    let mut chars = text.chars().filter(|c| !c.is_ascii());
    let first = chars.next();
    let second = chars.find(|&c| Some(c) != first);
    chars.any(|c| ![first, second].contains(&Some(c)))
}

fn credit(line: &str, undone: &Undone, price: &Price) -> Credit {
    let text = &*undone.text;
    let is_ordinary = price.surprise <= MOST_SURPRISE;
    let is_tolerable = price.surprise <= 2 * MOST_SURPRISE + price.len * SURPRISE_PER_CHAR;
    match undone.backing {
        Backing::Proof if undone.is_whole => Credit::Alone,
        _ if is_right_but_for_holes(line, undone) => Credit::None,
        _ if !undone.is_whole && !is_rest_right(line, text) => Credit::None,
        Backing::Proof => Credit::Alone,
        Backing::None
            if has_lone_foreign_letter(line, text) && (has_word_of_two_scripts(text) || !gate::is_flagged(line)) =>
        {
            Credit::None
        }
        _ if has_lone_foreign_letter(line, text) => Credit::Tolerable,
        Backing::Typical => Credit::Alone,
        Backing::None if !is_tolerable || has_run_of_accents(text) => Credit::None,
        Backing::None if may_be_notation(line, text) => Credit::Tolerable,
        _ if !is_ordinary => Credit::Tolerable,
        _ if gate::survey(text).flags > gate::survey(line).flags => Credit::Tolerable,
        _ if price::accented_words(text).any(|word| is_real(word) && !line.contains(word) && has_new(line, word)) => {
            Credit::Alone
        }
        _ => Credit::WithSupport,
    }
}

/// Whether nothing but U+FFFD is odd in `line`. A repair would then gain just by moving more of it into the holes.
pub fn is_right_but_for_holes(line: &str, undone: &Undone) -> bool {
    undone.lost > 0
        && undone.backing < Backing::Typical
        && line.contains(char::REPLACEMENT_CHARACTER)
        && gate::flags_besides_losses(line) == 0
}

/// Whether a repair of a part of the line leaves little that looks garbled.
fn is_rest_right(line: &str, mended: &str) -> bool {
    4 * gate::flags_besides_losses(mended) <= gate::flags_besides_losses(line)
}

/// Whether `word` has a letter or a piece of a frame that `line` lacks.
fn has_new(line: &str, word: &str) -> bool {
    word.chars().any(|c| (is_letter(c) || Symbol::of(c).kind == Kind::Drawing) && !line.contains(c))
}

/// Whether `mended` is Latin text that has gained letters of another script, none with a neighbour of its
/// own. Greek letters do stand alone, as symbols.
pub fn has_lone_foreign_letter(line: &str, mended: &str) -> bool {
    let mut was_foreign = false;
    let has_pair = mended.chars().any(|c| std::mem::replace(&mut was_foreign, is_foreign_letter(c)) && was_foreign);
    !has_pair
        && mended.chars().any(|c| is_foreign_letter(c) && !line.contains(c))
        && mended.contains(|c: char| c.is_ascii_alphabetic())
}

/// Whether a letter of another script touches a small ASCII letter.
fn has_word_of_two_scripts(text: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_lowercase();
    let mut foreign = text.match_indices(is_foreign_letter);
    foreign.any(|(at, letter)| text[..at].ends_with(is_plain) || text[at + letter.len()..].starts_with(is_plain))
}

/// Whether `text` has a word like `ŽŅŽŅ`. The model takes a run of accents for a list of letters, such as
/// `äöüß`, and finds it cheap. But a list names each letter once.
fn has_run_of_accents(text: &str) -> bool {
    let runs = text.split(|c| !matches!(c, '\u{C0}'..='\u{24F}')).filter(|run| run.chars().count() >= 4);
    runs.into_iter().any(|run| run.char_indices().any(|(at, c)| run[..at].contains(c)))
}

fn is_letter(c: char) -> bool {
    Symbol::of(c).is_letter()
}

fn has_only_letters(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii() || is_letter(c))
}

/// A word with a letter in it that is not ASCII, or a piece of a frame; not a lone sign or a face.
fn is_real(word: &str) -> bool {
    let letters = word.chars().filter(|&c| is_letter(c)).count();
    let has_new_letter = word.chars().any(|c| !c.is_ascii() && is_letter(c));
    (has_new_letter && letters > if has_only_letters(word) { 1 } else { 2 })
        || word.chars().filter(|&c| Symbol::of(c).kind == Kind::Drawing).count() > 2
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_foreign_letter_among_latin_words_is_lone_unless_it_is_greek() {
        assert!(has_lone_foreign_letter("Brontë…”", "Bront녔"));
        assert!(has_lone_foreign_letter("HELLO Õ…", "HELLO Յ"));
        assert!(!has_lone_foreign_letter("PKCÎ³", "PKCγ"));
        assert!(!has_lone_foreign_letter("file æ–‡ä»¶", "file 文件"));
    }

    #[test]
    fn a_list_of_letters_is_no_run_of_accents() {
        assert!(has_run_of_accents("ŽŅŽŅ"));
        assert!(!has_run_of_accents("ąćęłńóśźż päättää"));
    }

    #[test]
    fn a_repair_of_one_word_does_not_count_where_the_others_stay_garbled() {
        assert!(!is_rest_right("Íå óäàëîñü", "ֆ óäàëîñü"));
        assert!(is_rest_right("Größe von cafÃ©", "Größe von café"));
    }
}
