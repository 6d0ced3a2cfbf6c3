//! Cuts text into tokens, and prices their order.
//!
//! A token is a run of letters or one sign, and has a class. The classes are few, so a trigram model of
//! them, which all languages share, learns where capitals, digits, quotes, units and frames stand:
//! `(£)` is a bracket, a currency sign and a bracket, whichever currency the training text had.

use super::symbols::{Kind, Symbol};
use super::{Cost, table};

/// What a token is, as far as its neighbours care.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Class(pub u8);

/// The signs that stand in the same places. After a change, run `deno task model`.
const SIGNS: [&str; 41] = [
    "0123456789٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹",
    ".۔",
    ",،",
    ":;؛",
    "!?؟",
    "'",
    "\"`",
    "-־",
    "_/\\|@&#",
    "([{<",
    ")]}>",
    "=+*%$^~",
    "’",
    "‘‚‹",
    "“",
    "”",
    "„",
    "«",
    "»›",
    "¿¡",
    "°",
    "ºª",
    "²³¹½¼¾‰†‡",
    "©§¶№",
    "®™",
    "±×÷≤≥≈√∞−",
    "€£¥¢₪₫฿₩",
    "–—",
    "…",
    "•·∙",
    "\u{A0}\u{202F}",
    "\u{AD}´\u{200C}\u{200E}\u{200F}",
    "µ",
    "─═━",
    "│║┃",
    "┌└├╔╚╠╒╘╞╓╙╟┏┗┣",
    "┐┘┤╗╝╣╕╛╡╖╜╢┓┛┫",
    "█▓▒░▄▀▌▐■▁▂▃▅▆▇▉▊▋▍▎▏◢◣◤◥╱╲",
    "、。，．：；！？・｡､･",
    "（「『【《〈〔［｛｢",
    "）」』】》〉〕］｝｣",
];

impl Class {
    /// Stands before and after each word.
    pub const SPACE: Self = Self(0);
    /// Letters that are small, or have no case.
    pub const SMALL: Self = Self(1);
    /// Letters of which the first is a capital.
    pub const CAPITALISED: Self = Self(2);
    /// Two or more capitals.
    pub const CAPITALS: Self = Self(3);
    /// Letters of a script that puts no spaces between words.
    pub const UNSPACED: Self = Self(4);
    /// One such letter. Inside a Latin word it is two bytes of another page, as in `you致e`.
    pub const LONE_UNSPACED: Self = Self(5);
    /// Stands where the case changes beside a letter above ASCII. That is far rarer than in `camelCase`.
    pub const HUMP: Self = Self(6);
    /// The character before, once more, as in a rule.
    pub const REPEAT: Self = Self(7);
    /// Any other part of a frame.
    const DRAWING: Self = Self(8);
    /// Any other sign of East Asian text.
    const WIDE_SIGN: Self = Self(9);
    const OTHER_SIGN: Self = Self(10);
    /// A control, a character for private use, or U+FFFD.
    pub const NO_TEXT: Self = Self(11);
    const FIRST_LISTED: usize = 12;
    /// How many there are.
    pub const COUNT: usize = Self::FIRST_LISTED + SIGNS.len();

    /// The class of `c` by itself.
    pub fn of(c: char) -> Self {
        let is_letter = || c.is_alphabetic() || unicode_width::UnicodeWidthChar::width(c) == Some(0);
        // The search is slow, and most characters are letters from these ranges.
        if !matches!(c, 'A'..='Z' | 'a'..='z' | 'ø'..='\u{5BD}' | '\u{3100}'..'\u{FF00}')
            && let Some(index) = SIGNS.iter().position(|signs| signs.chars().any(|sign| sign == c))
        {
            return Self((Self::FIRST_LISTED + index) as u8);
        }
        match c {
            ' ' => Self::SPACE,
            '\0'..' ' | '\x7F'..'\u{A0}' | '\u{E000}'..='\u{F8FF}' | char::REPLACEMENT_CHARACTER => Self::NO_TEXT,
            '\u{2500}'..='\u{259F}' => Self::DRAWING,
            '\u{E01}'..='\u{E4E}'
            | '々'
            | '\u{3041}'..='\u{30FF}'
            | '\u{3400}'..='\u{9FFF}'
            | '\u{AC00}'..='\u{FAFF}'
            | 'ｦ'..='ﾟ' => Self::UNSPACED,
            '\u{3000}'..='\u{33FF}' | '\u{FE30}'..='\u{FE6F}' | '\u{FF00}'..='\u{FFEF}' => Self::WIDE_SIGN,
            // Among these are letters in name only, such as ˇ, Ⅳ and ⓐ.
            '\u{2C6}'..='\u{2DD}' | '\u{2000}'..='\u{2BFF}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' => Self::OTHER_SIGN,
            // Hebrew marks its abbreviations with these, inside the word.
            '׳' | '״' => Self::SMALL,
            _ if c.is_uppercase() => Self::CAPITALISED,
            _ if is_letter() => Self::SMALL,
            _ => Self::OTHER_SIGN,
        }
    }

    /// What it costs after the two classes `before`.
    #[inline]
    pub fn cost(self, before: [Self; 2]) -> Cost {
        table::class_cost(before.map(|class| class.0), self.0)
    }
}

/// Calls `take` with the class and the symbols of each token of `word`, and then with the space after it.
#[inline]
pub fn for_each_token(word: &[Symbol], mut take: impl FnMut(Class, &[Symbol])) {
    let mut at = 0;
    while let Some(&first) = word.get(at) {
        let previous = at.checked_sub(1).map(|before| word[before]);
        let is_repeat = previous == Some(first) && (!first.is_letter() || is_fourth_alike(word, at));
        let (class, len) = match first.is_letter() {
            _ if is_repeat && first.id != u16::from(b'0') => (Class::REPEAT, 1),
            true => leading_letters(&word[at..]),
            false => (first.class, 1),
        };
        let is_hump = |last: Symbol| last.has_case() && first.has_case() && (last.id | first.id) >= 0x80;
        if !is_repeat && previous.is_some_and(is_hump) {
            take(Class::HUMP, &[]);
        }
        take(class, if class == Class::REPEAT { &[] } else { &word[at..at + len] });
        at += len;
    }
    take(Class::SPACE, &[]);
}

fn is_fourth_alike(word: &[Symbol], at: usize) -> bool {
    at >= 3 && word[at - 3..at].iter().all(|&before| before == word[at])
}

/// The class and the length of the token that `word` starts with, which is one of letters.
fn leading_letters(word: &[Symbol]) -> (Class, usize) {
    let is_unspaced = word[0].class == Class::UNSPACED;
    let is_capital = |at: usize| word.get(at).is_some_and(|symbol| symbol.kind == Kind::Upper);
    // German has long written ß among capitals.
    let is_small = |at: usize| word.get(at).is_some_and(|symbol| symbol.kind == Kind::Lower && symbol.id != 0xDF);
    let has_capitals = is_capital(0) && is_capital(1) && !is_small(2);
    let goes_on = |&at: &usize| {
        let fits_case =
            if has_capitals { !(is_small(at) || is_capital(at) && is_small(at + 1)) } else { !is_capital(at) };
        word[at].is_letter()
            && (word[at].class == Class::UNSPACED) == is_unspaced
            && fits_case
            && !is_fourth_alike(word, at)
    };
    let len = 1 + (1..word.len()).take_while(goes_on).count();
    let class = match len {
        1 if is_unspaced => Class::LONE_UNSPACED,
        _ if has_capitals => Class::CAPITALS,
        _ => word[0].class,
    };
    (class, len)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn classes(word: &str) -> Vec<Class> {
        let mut classes = Vec::new();
        for_each_token(&word.chars().map(Symbol::of).collect::<Vec<_>>(), |class, _| classes.push(class));
        classes
    }

    #[test]
    fn a_change_of_case_starts_a_token_and_is_a_hump_only_above_ascii() {
        assert_eq!(classes("HTTPServer"), [Class::CAPITALS, Class::CAPITALISED, Class::SPACE]);
        assert_eq!(classes("dÚj"), [Class::SMALL, Class::HUMP, Class::CAPITALISED, Class::SPACE]);
        assert_eq!(classes("GRÖßE"), [Class::CAPITALS, Class::SPACE]);
    }

    #[test]
    fn all_currencies_have_one_shape() {
        assert_eq!(classes("(£)"), classes("[€]"));
    }

    #[test]
    fn a_sign_repeats_at_once_and_a_letter_from_its_fourth_time() {
        assert_eq!(classes("──")[1], Class::REPEAT);
        assert_eq!(classes("ääää"), [Class::SMALL, Class::REPEAT, Class::SPACE]);
    }
}
