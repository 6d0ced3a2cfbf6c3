//! A price for signs in their usual places: `3,50 €`, `25 ± 3`, `Windows®`, `————`.
//!
//! The model learnt from prose, where signs are rare. But they are often the only bytes of an English
//! log that are not ASCII, and another page would make a common letter or a quotation mark of them.

use super::costs::{CURRENCY, DASH, DIGIT, NUMBER_SIGN, ODD_LETTER, ODD_REPEAT, TRADE_MARK};
use crate::model::{self, Cost, Costs};

/// The most that `word` can cost in any page, if all that is not ASCII in it is one sign in its usual place.
pub fn ceiling(word: &[char]) -> Option<Costs> {
    if is_rule(word) {
        return Some(Costs([NUMBER_SIGN + word.len() as Cost * ODD_REPEAT; _]));
    }
    let at = word.iter().position(|c| !c.is_ascii())?;
    let (before, after) = (&word[..at], &word[at + 1..]);
    let (previous, next) = (before.last(), after.first());
    if !after.iter().all(char::is_ascii) || next.is_some_and(char::is_ascii_alphabetic) {
        return None;
    }
    let follows_number = previous.is_some_and(char::is_ascii_digit);
    let starts_number = next.is_some_and(char::is_ascii_digit) && !previous.is_some_and(char::is_ascii_alphabetic);
    let sign = match word[at] {
        '®' | '™' if is_name(before) => {
            let name = model::with_word_costs(before.iter().chain(after).copied(), |costs| *costs);
            return Some(Costs(name.0.map(|cost| cost + TRADE_MARK)));
        }
        '£' | '€' if starts_number => CURRENCY,
        '€' if follows_number || previous.is_none() => CURRENCY,
        '–' | '—' if (follows_number && starts_number) || word.len() == 1 => DASH,
        '¢' if follows_number && !starts_number => NUMBER_SIGN,
        '°' | '•' if word.len() == 1 => NUMBER_SIGN,
        '±' if starts_number || word.len() == 1 => NUMBER_SIGN,
        '×' | '÷' if (follows_number && starts_number) || word.len() == 1 => NUMBER_SIGN,
        _ => return None,
    };
    let others = before.iter().chain(after).map(|c| if c.is_alphabetic() { ODD_LETTER } else { DIGIT });
    Some(Costs([sign + others.sum::<Cost>(); _]))
}

/// The model knows the rules that consoles draw, but not those that people type.
fn is_rule(word: &[char]) -> bool {
    word.len() >= 3 && matches!(word[0], '—' | '–' | '·' | '•' | '…') && word.iter().all(|&c| c == word[0])
}

fn is_name(word: &[char]) -> bool {
    word.len() >= 3 && word.iter().any(char::is_ascii_uppercase) && word.last().is_some_and(char::is_ascii_alphanumeric)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_usual(word: &str) -> bool {
        ceiling(&word.chars().collect::<Vec<_>>()).is_some()
    }

    #[test]
    fn a_currency_sign_beside_a_number_is_a_price_and_one_in_a_word_is_not() {
        assert_eq!(["€", "25€.", "1,£3.50", "£aduje", "a€1"].map(is_usual), [true, true, true, false, false]);
    }

    #[test]
    fn a_sign_of_arithmetic_stands_alone_or_among_digits() {
        assert_eq!(["±", "±0.3", "1920×1080", "s±", "gr÷sser"].map(is_usual), [true, true, true, false, false]);
    }

    #[test]
    fn a_dash_stands_alone_or_in_a_range() {
        assert_eq!(["–", "1990–95", "co–t", "1990¢95"].map(is_usual), [true, true, false, false]);
    }

    #[test]
    fn a_rule_is_one_dash_or_dot_over_and_over() {
        assert_eq!(["————", "••••••", "—•—•", "òòòò"].map(is_usual), [true, true, false, false]);
    }

    #[test]
    fn a_trade_mark_ends_a_name() {
        assert_eq!(
            ["Windows®", "Core™,", "si®", "®ádost", "Za®ivatel"].map(is_usual),
            [true, true, false, false, false]
        );
    }
}
