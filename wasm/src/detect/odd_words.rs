//! A price for words that are no language: rules, brackets, abbreviations and names.
//!
//! The model finds `＝＝＝＝` or `СССР` so unlikely that some other page's nonsense can look better.
//! Every real text has such words, so in the page that a stream is in they get this flat price instead.
//! It asks only that the characters be ones that people use, in an order that they could type.

use super::costs::{ODD_IDEOGRAPH, ODD_LETTER, ODD_REPEAT, ODD_SIGN, ODD_WORD};
use crate::model::symbols::{BOUNDARY, Kind, Symbol};
use crate::model::{BIT, Cost};

/// Whether `word` is made of Latin letters, few of them accented, with no capital after the first.
pub fn is_latin_name(word: &[char]) -> bool {
    let accents = word.iter().filter(|c| !c.is_ascii()).count();
    let fits = |(index, c): (usize, &char)| {
        c.is_ascii() || (('À'..'\u{250}').contains(c) && (c.is_lowercase() || index == 0 && c.is_uppercase()))
    };
    accents <= 2 && word.len() > 2 * accents && word.iter().enumerate().all(fits)
}

/// The most that `word` can cost.
pub fn cost(word: &[char]) -> Cost {
    let mut before = [BOUNDARY; 2];
    let mut previous = ' ';
    let mut total = ODD_WORD;
    for &c in word {
        let symbol = Symbol::of(c);
        let is_wide_form = c >= '\u{2E80}';
        total += match c {
            '\u{80}'..'\u{A0}' | '\u{E000}'..='\u{F8FF}' | char::REPLACEMENT_CHARACTER => 30 * BIT,
            '\u{3400}'..='\u{D7A3}' | '\u{F900}'..='\u{FAFF}' => ODD_IDEOGRAPH,
            _ if c == previous && !symbol.is_letter() => ODD_REPEAT,
            _ if c.is_ascii() => ODD_LETTER,
            // The accents of Latin text stand apart, so a run of them is another script's bytes.
            ..'\u{370}' if symbol.is_letter() => 2 * ODD_LETTER,
            _ if symbol.is_letter() && before[1].is_letter() && c as u32 >> 8 == previous as u32 >> 8 => ODD_LETTER,
            _ => ODD_SIGN,
        };
        // A sign that touches a letter is how the wrong page shows, as in `Gr÷▀e`. East Asian ones always do.
        let is_sign = |symbol: Symbol| symbol.id >= 0x80 && !symbol.is_letter();
        let is_cased = |symbol: Symbol| matches!(symbol.kind, Kind::Lower | Kind::Upper);
        let touches = (is_sign(symbol) && is_cased(before[1])) || (is_cased(symbol) && is_sign(before[1]));
        total +=
            symbol.shape_cost(before) + if touches && !is_wide_form && previous < '\u{2E80}' { ODD_LETTER } else { 0 };
        (before, previous) = ([before[1], symbol], c);
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    fn per_char(word: &str) -> Cost {
        let chars: Vec<_> = word.chars().collect();
        cost(&chars) / chars.len() as Cost
    }

    #[test]
    fn a_rule_costs_next_to_nothing() {
        assert!(per_char(&"＝".repeat(20)) < 2 * BIT);
    }

    #[test]
    fn a_name_is_spelt_with_letters_in_their_right_case() {
        let is_name = |word: &str| is_latin_name(&word.chars().collect::<Vec<_>>());
        assert_eq!(["Eurêka", "Šteins", "dÚjÓ", "ung³ltig", "äà"].map(is_name), [true, true, false, false, false]);
    }

    #[test]
    fn an_abbreviation_is_cheaper_than_what_a_wrong_page_gives() {
        for garbled in ["Gr÷▀e", "ÑÑÑÐ", "‘‘‘\u{90}", "оЕхД"] {
            assert!(per_char("СССР") < per_char(garbled), "{garbled}");
        }
    }
}
