//! Asks the model what a reading of a line costs.
//!
//! Odd text is dear under any model, and some page always makes it a little less odd: `x² + y²` becomes
//! `xı + yı`. So a word is also priced as random characters. A reading can then gain only by giving
//! words that the model really knows, or fewer characters, as UTF-8 does.

use super::gate;
use super::pages::Page;
use super::prices::{LOOSE_BYTE, LOST_STRETCH, ODD_LETTER, ODD_LINE, RARE_PAIR};
use crate::model::{self, BIT, Cost, Costs, Hints};
use crate::prices::ASCII_EVIDENCE;

/// One of the 128 bytes that are not ASCII.
const HIGH_BYTE: Cost = 7 * BIT;
/// The language of a line shows in this many of its words.
const TELLING_WORDS: usize = 12;
/// A word with this many flags is no mere name.
const GARBLED_FLAGS: usize = 3;

/// What a text costs in each language.
#[derive(Clone, Copy)]
pub struct TextCosts {
    /// If it is prose.
    prose: Costs,
    /// If any of its words may be random characters.
    pub lenient: Costs,
}

impl TextCosts {
    /// That of all the words of `text`. A text that only a legacy page gave `is_strict`, and is forgiven less.
    pub fn of(text: &str, is_strict: bool) -> Self {
        let leniency = if is_strict { 1 } else { 2 };
        let (mut prose, mut lenient, mut ascii, mut code) = (Costs::ZERO, Costs::ZERO, Costs::ZERO, 0);
        let mut seen = Vec::new();
        for word in words(text) {
            model::with_word_costs(word.chars(), |costs| match word.is_ascii() {
                true if model::is_prose(word.as_bytes()) => ascii += costs,
                true => code += costs.least(),
                // A word that comes again is no new evidence.
                false if seen.iter().take(TELLING_WORDS).any(|other| *other == bare(word)) => {}
                false => {
                    seen.push(bare(word));
                    prose += costs;
                    let random = random_cost(word);
                    // Some page makes a likelier sign or lone letter of any other, so those prove nothing.
                    let is_lone = word.chars().filter(|&c| !c.is_ascii() || c.is_alphabetic()).count() < 2;
                    let softened = |cost: Cost| cost.min(random + ((cost - random) >> leniency));
                    lenient += &if is_lone { Costs::ZERO.plus(random) } else { Costs(costs.0.map(softened)) };
                }
            });
        }
        // A name may stand among words of any language.
        let ascii = ascii.at_most(ascii.least() + ASCII_EVIDENCE.get()).plus(code);
        let (prose, lenient) = (prose.sum(&ascii), lenient.sum(&ascii));
        // Several U+FFFD in a row are one stretch, or a repair would gain just by merging them.
        let stretches = text.split(char::REPLACEMENT_CHARACTER).skip(1).filter(|after| !after.is_empty()).count()
            + usize::from(text.ends_with(char::REPLACEMENT_CHARACTER));
        let halves = text.chars().filter(|&c| is_half(c)).count();
        let controls = 3 * halves + text.chars().filter(|c| matches!(c, '\u{80}'..='\u{9F}')).count();
        Self { prose, lenient }.plus(stretches as Cost * LOST_STRETCH + controls as Cost * LOOSE_BYTE)
    }

    /// The same with `cost` added in every language.
    pub fn plus(self, cost: Cost) -> Self {
        Self { prose: self.prose.plus(cost), lenient: self.lenient.plus(cost) }
    }

    /// In the language that suits the text best.
    pub fn least(&self) -> Cost {
        self.prose.least().min(self.lenient.least() + ODD_LINE)
    }

    /// As prose or as an odd line, whichever is cheaper.
    pub fn costs(&self) -> Costs {
        self.prose.min(&self.lenient.plus(ODD_LINE))
    }
}

/// What `text` costs in the language that suits it best.
pub fn cost(text: &str) -> Cost {
    TextCosts::of(text, false).least()
}

/// Whether `c` is a control that text does not have, but half of a character in UTF-16 may be.
pub fn is_half(c: char) -> bool {
    c < ' ' && !matches!(c, '\t' | '\x1B' | '\r' | '\n')
}

/// Words also end at the punctuation of paths and links, except for what may be the second byte of an
/// East Asian character or a stand-in.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_between =
        |c| matches!(c, '\0'..=' ' | '"' | '%' | '(' | ')' | '/' | '<'..='>' | char::REPLACEMENT_CHARACTER);
    text.split(is_between).filter(|word| !word.is_empty())
}

fn bare(word: &str) -> &str {
    word.trim_matches(|c: char| c.is_ascii_punctuation())
}

/// The words of `text` that are not ASCII.
pub fn accented_words(text: &str) -> impl Iterator<Item = &str> {
    words(text).filter(|word| !word.is_ascii())
}

/// What `word` costs as random bytes of a page that has its characters, or else as random UTF-8.
fn random_cost(word: &str) -> Cost {
    let cost = |c: char| match c {
        ..='\x7F' => ODD_LETTER,
        ..='\u{17F}' | '\u{2C6}'..='\u{2DD}' | '\u{2010}'..='\u{25FF}' | '\u{FF61}'..='\u{FF9F}' => HIGH_BYTE,
        '\u{3000}'..='\u{FFFF}' => 2 * HIGH_BYTE,
        _ if model::is_in_a_language(c) => HIGH_BYTE,
        _ => c.len_utf8() as Cost * HIGH_BYTE,
    };
    // Even a name or an unknown language keeps to one alphabet, and has no capital after a small letter.
    let is_clash = |&(a, b): &(char, char)| {
        let is_of_alphabet = |c: char| c < '\u{E80}' && c.is_alphabetic();
        !(a.is_ascii() && b.is_ascii())
            && is_of_alphabet(a)
            && is_of_alphabet(b)
            && ((a < '\u{370}') != (b < '\u{370}') || (a.is_lowercase() && b.is_uppercase()))
    };
    let clashes = word.chars().zip(word.chars().skip(1)).filter(is_clash).count() as Cost;
    ODD_LETTER + word.chars().map(cost).sum::<Cost>() + clashes * HIGH_BYTE
}

/// How much more the model asks for `word` than random characters cost.
fn surprise(word: &str) -> Cost {
    model::with_word_costs(word.chars(), Costs::least) - random_cost(word)
}

/// Whether the model, too, doubts one of the first words that the gate flags.
pub fn has_odd_word(text: &str) -> bool {
    accented_words(text).filter(|word| gate::is_flagged(word)).take(3).any(|word| surprise(word) > -2 * ODD_LETTER)
}

/// Whether `text` has a character that is out of place in its language. The gate knows no languages.
pub fn has_rare_pair(text: &str, hints: &Hints) -> bool {
    let mut costs = hints.language_priors();
    for word in words(text).take(TELLING_WORDS) {
        model::with_word_costs(word.chars(), |word| costs += word);
    }
    let language = costs.cheapest();
    let is_rare = |(first, second): (char, char)| {
        !(first.is_ascii() && second.is_ascii())
            && model::pair_cost(language, first, second).is_none_or(|cost| cost > RARE_PAIR)
    };
    [' '].into_iter().chain(text.chars()).zip(text.chars()).any(is_rare)
}

/// Whether a line that no chain explains is surely garbled all the same.
pub fn is_garbled(line: &str) -> bool {
    let is_garbled_word = |word: &&str| {
        gate::count_flags(word) >= GARBLED_FLAGS
            && word.chars().filter(|c| !c.is_ascii() && c.is_alphabetic()).count() >= 2
            && Page::all().any(|page| page.is_common() && word.chars().all(|c| page.byte(c).is_some()))
    };
    let words = accented_words(line).flat_map(|word| word.split('\u{A0}')).filter(is_garbled_word);
    words.take(TELLING_WORDS).map(surprise).sum::<Cost>() > 2 * ODD_LINE
}

/// Sorts a short list, and keeps the order of equals. Each use of the standard sort adds 10 KB of WASM.
pub fn cheapest_first<T>(items: &mut [T], cost: impl Fn(&T) -> Cost) {
    let mut costs: Vec<_> = items.iter().map(cost).collect();
    for end in 1..items.len() {
        let at = costs[..end].partition_point(|&other| other <= costs[end]);
        costs[at..=end].rotate_right(1);
        items[at..=end].rotate_right(1);
    }
}

/// The characters that have turned up, but for those of East Asia, which are too many to wait for.
#[derive(Default)]
pub struct Alphabet(Vec<u64>);

impl Alphabet {
    const END: usize = 0x2E80;

    /// Whether it has all the characters of `text`.
    pub fn covers(&self, text: &str) -> bool {
        let has = |code: usize| self.0.get(code / 64).is_some_and(|bits| bits >> (code % 64) & 1 == 1);
        !self.0.is_empty() && text.chars().all(|c| !(0x80..Self::END).contains(&(c as usize)) || has(c as usize))
    }

    /// Takes in the characters of `text`.
    pub fn add(&mut self, text: &str) {
        self.0.resize(Self::END / 64, 0);
        for code in text.chars().map(|c| c as usize).filter(|&code| code < Self::END) {
            self.0[code / 64] |= 1 << (code % 64);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_gains_on_random_characters_and_a_lone_sign_does_not() {
        let lenient = |text| TextCosts::of(text, false).lenient.least();
        assert!(lenient("Größe") + 10 * BIT < lenient("Gr÷▀e"));
        assert_eq!(lenient("'é'"), lenient("'╗'"));
    }

    #[test]
    fn a_letter_is_rare_by_the_language_of_its_line() {
        assert!(has_rare_pair("A fájl nem elérhetõ", &Hints::default()));
        assert!(!has_rare_pair("As informações não existem", &Hints::default()));
    }

    #[test]
    fn a_foreign_name_is_not_reported_as_garbled() {
        assert!(is_garbled("itã¢â‚¬â„¢s done"));
        assert!(!is_garbled("Þórður Sæmundsson and Ævar"));
    }
}
