//! Asks the model what a reading of a line costs, and whether it reads like text at all.

use crate::model::symbols::Symbol;
use crate::model::{self, BIT, Cost, Costs, ENGLISH};

/// What a stretch of lost characters costs. The model would take U+FFFD for the rarest of signs.
pub const LOST_STRETCH: Cost = 14 * BIT;
/// For a word of a language that the model lacks among words of one that it has, such as a name.
const FOREIGN_WORD: Cost = 10 * BIT;
/// The words of a language that the model lacks may seem this familiar by chance.
const CHANCE_FAMILIARITY: Cost = 2 * BIT;

// The price of a word in such a language. A little more, and Friulian is "mended" into Latvian.
const UNKNOWN_WORD: Cost = 3 * BIT;
const UNKNOWN_PLAIN_LETTER: Cost = 15 * BIT / 4;
const UNKNOWN_ACCENT: Cost = 7 * BIT;
const UNKNOWN_OTHER_LETTER: Cost = 19 * BIT / 4;
/// For a capital after a small letter, or a change of script.
const UNKNOWN_CLASH: Cost = 8 * BIT;

/// The language of a line shows in this many of its ASCII words.
const CONTEXT_WORDS: usize = 12;

/// The price of the words of a text that are not ASCII. The others are the same in every reading.
#[derive(Clone, Copy)]
pub struct Price {
    /// In each language.
    pub costs: Costs,
    /// The same, but no word costs more than a name from a language that the model lacks.
    pub lenient_costs: Costs,
    /// What they would cost if all were in such a language.
    pub unknown_cost: Cost,
    /// How much more they cost than ordinary words of their length, each in its best language.
    pub surprise: Cost,
    /// How many characters they have.
    pub len: Cost,
}

impl Price {
    /// Prices the words of `text` that are not ASCII.
    pub fn of(text: &str) -> Self {
        Self::of_words(accented_words(text))
    }

    /// Prices exactly these words.
    pub fn of_words<'a>(words: impl Iterator<Item = &'a str>) -> Self {
        let mut price = Self { costs: Costs::ZERO, lenient_costs: Costs::ZERO, unknown_cost: 0, surprise: 0, len: 0 };
        for word in words {
            let mut was_lost = false;
            for piece in word.split_inclusive(char::REPLACEMENT_CHARACTER) {
                // Several in a row are one stretch, or a repair would gain just by merging them.
                let is_lost = piece.ends_with(char::REPLACEMENT_CHARACTER);
                let piece = piece.trim_end_matches(char::REPLACEMENT_CHARACTER);
                let is_same_stretch = std::mem::replace(&mut was_lost, is_lost) && piece.is_empty();
                let lost = if is_lost && !is_same_stretch { LOST_STRETCH } else { 0 };
                let costs = Costs(word_costs(piece).0.map(|cost| cost + lost));
                let unknown = cost_in_unknown_language(piece).map(|cost| cost + lost);
                price.costs += &costs;
                let ceiling = unknown.map_or(Cost::MAX, |cost| cost + FOREIGN_WORD);
                price.lenient_costs += &Costs(costs.0.map(|cost| cost.min(ceiling)));
                price.unknown_cost += unknown.unwrap_or(costs.least());
                price.surprise += if piece.is_empty() { 0 } else { costs.least() - lost - ordinary_cost(piece) };
                price.len += piece.chars().count() as Cost;
            }
        }
        price
    }
}

/// The readings of a line share most of their words, so prices are remembered.
fn word_costs(word: &str) -> Costs {
    model::with_word_costs(word.chars(), |costs| *costs)
}

/// Sorts a short list, and keeps the order of equals. Each use of the standard sort adds 10 KB of WASM.
pub fn cheapest_first<T>(items: &mut [T], cost: impl Fn(&T) -> Cost) {
    let mut costs: Vec<_> = items.iter().map(cost).collect();
    for end in 1..items.len() {
        for at in (0..end).rev() {
            if costs[at] <= costs[at + 1] {
                break;
            }
            costs.swap(at, at + 1);
            items.swap(at, at + 1);
        }
    }
}

/// The words of `text` that are not ASCII. They also end at the punctuation of paths and links, except
/// for what may be the second byte of an East Asian character or a stand-in.
pub fn accented_words(text: &str) -> impl Iterator<Item = &str> {
    let is_between = |c: char| model::is_separator(c) || matches!(c, '"' | '%' | '(' | ')' | '/' | '<'..='>');
    text.split(is_between).filter(|word| !word.is_ascii())
}

/// What the ASCII words of a line say about its language.
#[derive(Clone, Copy)]
pub struct Context {
    /// For each language, with the likeliest at zero.
    pub costs: Costs,
    /// What speaks against a language that the model lacks. English words do not, since all logs have them.
    pub familiarity: Cost,
}

impl Context {
    /// That of `text`.
    pub fn of(text: &str) -> Self {
        let (mut costs, mut unknown_cost) = (Costs::ZERO, 0);
        let is_plain = |word: &&str| word.is_ascii() && model::is_prose(word.as_bytes());
        for word in model::words(text).filter(is_plain).take(CONTEXT_WORDS) {
            costs += &word_costs(word);
            unknown_cost += cost_in_unknown_language(word).unwrap_or(0);
        }
        let familiarity = unknown_cost.min(costs.0[ENGLISH]) - costs.least();
        Self { costs: costs.relative(), familiarity: (familiarity - CHANCE_FAMILIARITY).max(0) }
    }
}

/// What a right word of this length costs at most, as a rule.
fn ordinary_cost(word: &str) -> Cost {
    let bits = |c: char| match c {
        '\u{3400}'..='\u{D7A3}' => 11,
        '\u{3000}'..='\u{30FF}' => 6,
        _ if Symbol::of(c).is_letter() => 4,
        _ => 7,
    };
    BIT * (8 + word.chars().map(bits).sum::<Cost>())
}

/// What `word` would cost in a language that the model lacks, if it is spelled like a word of one.
///
/// Any accent in such a language is dear to the model, and would gain by becoming one that it knows
/// better. Against this price a repair gains only if it gives words that the model really knows.
fn cost_in_unknown_language(word: &str) -> Option<Cost> {
    let (mut cost, mut earlier, mut previous) = (UNKNOWN_WORD, ' ', ' ');
    for c in word.chars() {
        let is_latin = |c: char| c < '\u{250}';
        let is_clash = c.is_alphabetic() && previous.is_alphabetic() && is_latin(c) != is_latin(previous);
        cost += if is_clash || (previous.is_lowercase() && c.is_uppercase()) { UNKNOWN_CLASH } else { 0 };
        cost += match c {
            _ if !c.is_ascii() && c == previous && c == earlier => return None,
            _ if c.is_ascii_alphabetic() => UNKNOWN_PLAIN_LETTER,
            ..='\x7F' | '’' => 5 * BIT,
            'À'..'\u{250}' if c.is_alphabetic() => UNKNOWN_ACCENT,
            '\u{370}'..'\u{E80}' if c.is_alphabetic() => UNKNOWN_OTHER_LETTER,
            _ => return None,
        };
        (earlier, previous) = (previous, c);
    }
    Some(cost)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn garbled_words_surprise_and_right_ones_do_not() {
        assert!(Price::of("Не удалось открыть файл").surprise < 0);
        assert!(Price::of("Íå óäàëîñü îòêðûòü ôàéë").surprise > 40 * BIT);
    }

    #[test]
    fn equals_keep_their_order() {
        let mut words = ["ccc", "b", "dd", "a"];
        cheapest_first(&mut words, |word| word.len() as Cost);
        assert_eq!(words, ["b", "a", "dd", "ccc"]);
    }

    #[test]
    fn ascii_words_are_left_out() {
        assert_eq!(Price::of("die Größe").costs.0, Price::of("Größe of it").costs.0);
    }
}
