//! The language model, which says how surprising a piece of text is in each of its languages.
//!
//! A word is cut into runs of letters and single signs. Their order is priced alike in all languages
//! (`shape.rs`). The letters of a run are priced by a backoff trigram model in additive form: the cost is
//! that of unknown letters plus the weights of every n-gram in the run. So one pass prices it in all
//! languages. The last column is a background for the languages that have none of their own.

mod cache;
mod hints;
mod languages;
pub mod shape;
pub mod symbols;
pub mod table;

use std::ops::AddAssign;

pub use cache::{mix, with_word_costs, word_hash};
pub use hints::Hints;
pub use languages::{ENGLISH, LANGUAGE_COUNT, LANGUAGES};
use shape::Class;
use symbols::{Kind, Symbol};
use table::{Gram, Weights};

pub use crate::prices::{BIT, Cost};
use crate::prices::{BORROWED_ASCII_WORD, BORROWED_WORD, ENGLISH_WORD};

/// A cost for each language.
#[derive(Clone, Copy)]
pub struct Costs(pub [Cost; LANGUAGE_COUNT]);

impl Costs {
    /// No cost in any language.
    pub const ZERO: Self = Self([0; LANGUAGE_COUNT]);

    /// What `cost` says of each language.
    pub fn from_fn(cost: impl Fn(&languages::Language) -> Cost) -> Self {
        Self(std::array::from_fn(|index| cost(&LANGUAGES[index])))
    }

    /// The cost in the cheapest language.
    pub fn least(&self) -> Cost {
        self.0.iter().copied().fold(Cost::MAX, Cost::min)
    }

    /// The lesser cost in each language.
    pub fn min(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|language| self.0[language].min(other.0[language])))
    }

    /// Both together in each language.
    pub fn sum(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|language| self.0[language] + other.0[language]))
    }

    /// The same with `cost` more in each language.
    pub fn plus(&self, cost: Cost) -> Self {
        Self(self.0.map(|own| own + cost))
    }

    /// The same, but at most `most` in each language.
    pub fn at_most(&self, most: Cost) -> Self {
        Self(self.0.map(|own| own.min(most)))
    }

    /// The column of the cheapest language.
    pub fn cheapest(&self) -> usize {
        let least = self.least();
        self.0.iter().position(|&cost| cost == least).unwrap_or(ENGLISH)
    }

    /// The same differences, with the least at zero.
    pub fn relative(&self) -> Self {
        self.plus(-self.least())
    }
}

impl AddAssign<&Costs> for Costs {
    fn add_assign(&mut self, other: &Costs) {
        for (sum, cost) in self.0.iter_mut().zip(&other.0) {
            *sum += cost;
        }
    }
}

/// The cost of one chance in `odds`.
pub fn log2(odds: u64) -> Cost {
    odds.clamp(1, u16::MAX.into()).pow(BIT as u32).ilog2() as Cost
}

/// Whether `c` ends a word. Control characters do, and are not priced here.
pub fn is_separator(c: char) -> bool {
    c <= ' '
}

/// The words of `text`, without what separates them.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator).filter(|word| !word.is_empty())
}

/// Whether ASCII `word` could stand in a sentence. Paths, numbers and code tell nothing of the language.
pub fn is_prose(word: &[u8]) -> bool {
    let end = word.iter().rposition(u8::is_ascii_alphabetic).map_or(0, |at| at + 1);
    end > 0
        && word.len() - end <= 1
        && word[..end].iter().all(|&byte| byte.is_ascii_alphabetic() || b"'-".contains(&byte))
}

/// The cost of one word, which has no separator in it.
pub fn word_costs(word: impl IntoIterator<Item = char>) -> Costs {
    symbols_costs(&word.into_iter().map(Symbol::of).collect::<Vec<_>>())
}

#[inline(never)]
fn symbols_costs(word: &[Symbol]) -> Costs {
    let (mut costs, mut shared, mut before) = (Costs::ZERO, 0, [Class::SPACE; 2]);
    shape::for_each_token(word, |class, symbols| {
        shared += class.cost(before);
        before = [before[1], class];
        match symbols {
            [] => {}
            [sign] if !sign.is_letter() => {
                shared += sign.choice_cost();
                // Some languages have a sign far more often than the others, as Spanish has ¿.
                if let Some(weights) = Some(sign.id).filter(|&id| id >= 0x80).and_then(|id| Weights::find(id.into())) {
                    let mut sums = [0; LANGUAGE_COUNT];
                    weights.add_to(&mut sums);
                    costs += &Costs(sums.map(Cost::from));
                }
            }
            letters => costs += &letters_costs(letters),
        }
    });
    costs.plus(shared)
}

#[inline(never)]
fn letters_costs(letters: &[Symbol]) -> Costs {
    /// Three weights a letter, for this many letters, fit an i16.
    const BATCH: usize = 64;
    let space = Symbol::of(' ');
    let (mut costs, mut sums, mut unknown) = (Costs::ZERO, [0; LANGUAGE_COUNT], 0);
    let mut gram = Gram::from(space.id);
    for (index, letter) in letters.iter().chain([&space]).enumerate() {
        unknown += letter.unknown_cost(gram as u16);
        gram = gram << 16 | Gram::from(letter.id);
        // An unknown letter must not find another's weights by a chance match of fingerprints.
        let longest = if letter.solo_cost.is_some() { index + 2 } else { 0 };
        for mask in [0xFFFF, 0xFFFF_FFFF, 0xFFFF_FFFF_FFFF].into_iter().take(longest) {
            // The model has a longer n-gram only where it has the shorter.
            let Some(weights) = Weights::find(gram & mask) else { break };
            weights.add_to(&mut sums);
        }
        if index % BATCH == BATCH - 1 || index == letters.len() {
            costs += &Costs(std::mem::replace(&mut sums, [0; LANGUAGE_COUNT]).map(Cost::from));
        }
    }
    let borrowed = match letters.iter().all(|letter| letter.id < 0x80) {
        true => (costs.0[ENGLISH] + ENGLISH_WORD.get()).min(costs.least() + BORROWED_ASCII_WORD.get()),
        false => costs.least() + BORROWED_WORD.get(),
    };
    costs.at_most(borrowed).plus(unknown)
}

/// The cost of all the words of `text`.
pub fn text_costs(text: &str) -> Costs {
    let mut costs = Costs::ZERO;
    for word in words(text) {
        with_word_costs(word.chars(), |word| costs += word);
    }
    costs
}

/// A quick price for one character: alone, in the language that likes it best.
#[inline]
pub fn char_cost(previous: char, c: char) -> Cost {
    let symbol = Symbol::of(c);
    symbol.solo_cost.map_or_else(|| symbol.unknown_cost(Symbol::of(previous).id), |cost| cost.get().into())
}

/// What `second` costs after `first` in the language in this column. `None` if it never stands there.
pub fn pair_cost(language: usize, first: char, second: char) -> Option<Cost> {
    let [first, second] = [first, second].map(|c| Symbol::of(if is_separator(c) { ' ' } else { c }));
    let in_word = |symbol: Symbol| Gram::from(if symbol.is_letter() { symbol.id } else { b' '.into() });
    let of_letters = || Weights::find(table::pair_key(in_word(first) << 16 | in_word(second)))?.of(language);
    let after = |class: Class| class.cost([Class::NO_TEXT, first.class]);
    Some(match (first.is_letter(), second.is_letter()) {
        (true, true) if (first.kind, second.kind) == (Kind::Lower, Kind::Upper) => return None,
        (true, true) => of_letters()?.into(),
        (true, false) => of_letters().map(Cost::from)? + after(second.class) + second.choice_cost(),
        (false, true) => of_letters().map(Cost::from)? + after(second.class),
        (false, false) if first == second => after(Class::REPEAT),
        (false, false) => after(second.class) + second.choice_cost(),
    })
}

/// What the letter `c` of an alphabet costs in the language in this column. `None` if it is rare there.
pub fn letter_cost(language: usize, c: char) -> Option<Cost> {
    Some(Weights::find(table::pair_key(Symbol::of(c).id.into()))?.of(language)?.into())
}

/// What the letter `c` of any script costs there after a letter that it never follows. `None` if the language lacks it.
pub fn backoff_cost(language: usize, c: char) -> Option<Cost> {
    let symbol = Symbol::of(c);
    Some(symbol.unknown_cost(0) + Cost::from(Weights::find(symbol.id.into())?.of(language)? as i8))
}

/// Whether any language of the model has `c`.
pub fn is_in_a_language(c: char) -> bool {
    Symbol::of(c).solo_cost.is_some()
}

/// Whether `c` is in some language's text, or is a sign or a script that people commonly use.
pub fn is_familiar(c: char) -> bool {
    Symbol::of(c).is_everyday() || is_in_a_language(c)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_far_cheaper((right, wrong): (&str, &str)) -> bool {
        text_costs(right).least() + 4 * BIT < text_costs(wrong).least()
    }

    #[test]
    fn a_sentence_is_cheapest_in_its_own_language() {
        let sentences = ["Die Größe ist ungültig", "Nie można odnaleźć ścieżki", "Не удаётся найти файл"];
        assert_eq!(sentences.map(|text| LANGUAGES[text_costs(text).cheapest()].tag), ["de", "pl", "ru"]);
    }

    #[test]
    fn a_word_is_cheaper_than_what_a_wrong_page_makes_of_it() {
        let pairs = [("Größe", "Gr÷▀e"), ("Файл", "жБКМ"), ("you’ve", "you致e"), ("déjà", "dÚjÓ")];
        assert_eq!(pairs.map(is_far_cheaper), [true; 4]);
    }

    #[test]
    fn so_is_a_sign_in_its_usual_place() {
        let pairs = [("25°", "25¡"), ("£3.50", "ú3.50"), ("Windows®", "Windows╝"), ("——————", "òòòòòò")];
        assert_eq!(pairs.map(is_far_cheaper), [true; 4]);
    }

    #[test]
    fn paths_and_numbers_are_no_prose() {
        let words = ["word", "end.", "l'eau", "a/b", "x86", "%20"];
        assert_eq!(words.map(|word| is_prose(word.as_bytes())), [true, true, true, false, false, false]);
    }
}
