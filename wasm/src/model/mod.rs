//! A character trigram model of 51 languages, which says how surprising a piece of text is in each.
//!
//! It is a backoff model in additive form: the cost of a word is the base cost of its symbols plus
//! the weights of every n-gram in it. One pass therefore prices a word in all languages.

mod belief;
mod cache;
mod languages;
mod letter_list;
pub mod symbols;
pub mod table;

use std::ops::AddAssign;

pub use belief::{Hints, LanguageBelief};
pub use cache::{mix, with_word_costs, word_hash};
pub use languages::{ENGLISH, LANGUAGE_COUNT, LANGUAGES};
use letter_list::LetterList;
use symbols::{BOUNDARY, Kind, Symbol};
use table::{Gram, Weights};

/// A negative log probability, in quarters of a bit.
pub type Cost = i32;
/// One bit: half as likely.
pub const BIT: Cost = 4;

/// What it costs to explain a word as borrowed from whichever language suits it best.
const BORROWED_WORD: Cost = 12 * BIT;
/// Logs in every language are full of English words, paths and code.
const ENGLISH_WORD: Cost = 3 * BIT;
/// An ASCII word may be a name from any language.
const BORROWED_ASCII_WORD: Cost = 7 * BIT;
/// Each of the up to two points that a Hebrew letter may carry.
const HEBREW_POINT: Cost = 6 * BIT;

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

    /// The same differences, with the least at zero.
    pub fn relative(&self) -> Self {
        let least = self.least();
        Self(self.0.map(|cost| cost - least))
    }
}

impl AddAssign<&Costs> for Costs {
    fn add_assign(&mut self, other: &Costs) {
        for (sum, cost) in self.0.iter_mut().zip(&other.0) {
            *sum += cost;
        }
    }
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
    let mut symbols = word.into_iter().map(Symbol::of).peekable();
    let mut costs = Costs::ZERO;
    let mut joints = 0;
    let mut last = BOUNDARY;
    while symbols.peek().is_some() {
        if let Some(joint) = symbols.next_if(|symbol| symbol.kind == Kind::Joint) {
            joints += joint.joint_cost(last, symbols.peek().copied().unwrap_or(BOUNDARY));
            last = joint;
        } else {
            let piece = std::iter::from_fn(|| symbols.next_if(|symbol| symbol.kind != Kind::Joint));
            costs += &piece_costs(piece.inspect(|&symbol| last = symbol));
        }
    }
    Costs(costs.0.map(|cost| cost + joints))
}

#[inline(never)]
fn piece_costs(piece: impl Iterator<Item = Symbol>) -> Costs {
    /// Three weights a symbol, for this many symbols, fit an i16.
    const BATCH: usize = 64;
    let mut costs = Costs::ZERO;
    let mut sums = [0; LANGUAGE_COUNT];
    let (mut shared, mut shape) = (0, 0);
    let mut gram = Gram::from(BOUNDARY.id);
    let mut before = [BOUNDARY; 2];
    let mut is_ascii = true;
    let mut list = Some(LetterList::default());
    let (mut points, mut room_for_points) = (0, 0);
    // The model knows Hebrew without its points, so the letters are priced as if they were not there.
    let piece = piece.filter(|symbol| {
        let is_point = symbol.is_hebrew_point() && room_for_points > 0;
        room_for_points = if is_point { room_for_points - 1 } else { 2 * u8::from(symbol.is_hebrew_letter()) };
        points += Cost::from(is_point);
        !is_point
    });
    for (index, symbol) in piece.chain([BOUNDARY]).enumerate() {
        is_ascii &= symbol.id < 0x80;
        if symbol.id != BOUNDARY.id && list.as_mut().is_some_and(|list| !list.push(symbol.id)) {
            list = None;
        }
        shared += symbol.base_cost(before[1]) + symbol.folding_cost();
        shape += symbol.shape_cost(before);
        gram = gram << 16 | Gram::from(symbol.id);
        for mask in [0xFFFF, 0xFFFF_FFFF, 0xFFFF_FFFF_FFFF].into_iter().take(index + 2) {
            // The model has a longer n-gram only where it has the shorter.
            let Some(weights) = Weights::find(gram & mask) else { break };
            weights.add_to(&mut sums);
        }
        before = [before[1], symbol];
        if index % BATCH == BATCH - 1 {
            costs += &Costs(std::mem::replace(&mut sums, [0; LANGUAGE_COUNT]).map(Cost::from));
        }
    }
    costs += &Costs(sums.map(Cost::from));
    shared += points * HEBREW_POINT;
    let ceiling = match is_ascii {
        true => (costs.0[ENGLISH] + ENGLISH_WORD).min(costs.least() + BORROWED_ASCII_WORD),
        false => costs.least() + BORROWED_WORD,
    };
    costs = Costs(costs.0.map(|cost| cost.min(ceiling) + shared + shape));
    if let Some(list) = list.and_then(LetterList::costs) {
        costs = Costs(std::array::from_fn(|language| costs.0[language].min(list.0[language] + shape)));
    }
    costs
}

/// The cost of all the words of `text`.
pub fn text_costs(text: &str) -> Costs {
    let mut costs = Costs::ZERO;
    for word in words(text) {
        costs += &word_costs(word.chars());
    }
    costs
}

/// A quick price for one character: alone, in the language that likes it best.
#[inline]
pub fn char_cost(previous: char, c: char) -> Cost {
    let symbol = Symbol::of(c);
    match symbol.solo_cost {
        _ if symbol.is_hebrew_point() && matches!(previous, '\u{5B0}'..='\u{5EA}') => HEBREW_POINT,
        Some(_) if symbol.kind == Kind::Drawing && Symbol::of(previous).kind == Kind::Drawing => 6 * BIT,
        Some(cost) => cost.get().into(),
        None => symbol.base_cost(Symbol::of(previous)),
    }
}

/// Whether the language in this column has `c` at all.
pub fn has_character(language: usize, c: char) -> bool {
    Weights::find(Symbol::of(c).id.into()).is_some_and(|weights| weights.has(language))
}

/// Whether `first` and then `second` is an everyday sight in the language in this column.
pub fn has_pair(language: usize, first: char, second: char) -> bool {
    let symbol = |c: char| if c.is_ascii() && !c.is_ascii_alphabetic() { BOUNDARY } else { Symbol::of(c) };
    let (first, second) = (symbol(first), symbol(second));
    match (first.kind, second.kind) {
        (Kind::Joint, _) => first.joint_cost(BOUNDARY, second) == first.folding_cost(),
        (_, Kind::Joint) => second.joint_cost(first, BOUNDARY) == second.folding_cost(),
        _ => {
            let gram = Gram::from(first.id) << 16 | Gram::from(second.id);
            // Two capitals cost this much, and a capital inside a word far more.
            second.shape_cost([BOUNDARY, first]) <= 3 * BIT && Weights::find(gram).is_some_and(|it| it.has(language))
        }
    }
}

/// Whether the language in this column is written in Latin letters.
pub fn is_latin(language: usize) -> bool {
    language < languages::LATIN_COUNT
}

/// Whether the language in this column puts spaces between its words.
pub fn has_spaces(language: usize) -> bool {
    !matches!(LANGUAGES[language].tag, "ja" | "th" | "zh-Hans" | "zh-Hant")
}

/// Whether any language of the model has `c`.
pub fn is_in_a_language(c: char) -> bool {
    Symbol::of(c).solo_cost.is_some()
}

/// Whether `c` is in some language's text, or is a symbol or a script that people commonly use.
pub fn is_familiar(c: char) -> bool {
    Symbol::of(c).is_everyday() || is_in_a_language(c)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn likeliest(text: &str) -> &'static str {
        LANGUAGES[LanguageBelief::new(&Hints::default()).likeliest(&text_costs(text))].tag
    }

    #[test]
    fn a_sentence_is_cheapest_in_its_own_language() {
        let sentences = ["Die Größe ist ungültig", "Nie można odnaleźć ścieżki", "Не удаётся найти файл"];
        assert_eq!(sentences.map(likeliest), ["de", "pl", "ru"]);
    }

    #[test]
    fn a_word_is_cheaper_than_what_a_wrong_page_makes_of_it() {
        for (right, wrong) in [("Größe", "Gr÷▀e"), ("Файл", "жБКМ"), ("you’ve", "you致e"), ("25°", "25¡")]
        {
            assert!(text_costs(right).least() + 5 * BIT < text_costs(wrong).least(), "{wrong}");
        }
    }

    #[test]
    fn the_latin_languages_end_where_the_cyrillic_ones_begin() {
        assert_eq!((0..LANGUAGE_COUNT).find(|&column| !is_latin(column)).map(|it| LANGUAGES[it].tag), Some("ru"));
    }

    #[test]
    fn paths_and_numbers_are_no_prose() {
        let words = ["word", "end.", "l'eau", "a/b", "x86", "%20"];
        assert_eq!(words.map(|word| is_prose(word.as_bytes())), [true, true, true, false, false, false]);
    }
}
