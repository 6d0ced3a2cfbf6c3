//! Rates how odd it is for one character to follow another.

use super::class::Class::{self, *};
use super::class::Script;
use crate::model::symbols::Symbol;
use crate::model::table::{Gram, Weights};

/// Right text has it.
const USUAL: u8 = 0;
/// Right text has it now and then, but seldom twice in a row.
const UNUSUAL: u8 = 1;
/// It is worth a look by itself.
const ODD: u8 = super::FLAG;

/// The rating of `second` after `first`.
pub fn oddness(first: char, second: char) -> u8 {
    let classes = (Class::of(first), Class::of(second));
    match classes {
        (_, Junk) => ODD,
        _ if first.is_ascii() && second.is_ascii() => USUAL,
        (Letter(a), Letter(b)) => of_letters(first, second, [a, b]),
        // A capital and then a sign is what a letter of two bytes becomes in an ANSI page.
        (Letter(_), Edge | Link) if first.is_uppercase() && !first.is_ascii() => match first {
            'А'..='П' | 'Т'..='Я' => UNUSUAL,
            _ => ODD,
        },
        // These are all that is left of a sequence whose last byte, a no-break space, became a space.
        (_, Neutral) if matches!(first, 'Ã' | 'Â') && matches!(second, ' ' | '?') => ODD,
        (Letter(_), Sign) if matches!(second, '®' | '™' | '°' | '²' | '³' | 'º' | 'ª') && first.is_ascii() => {
            UNUSUAL
        }
        (Sign, Letter(_)) if matches!(first, '°' | 'µ' | '¿' | '¡') && second.is_ascii() => UNUSUAL,
        // Trees and tables put their lines right beside a name.
        (Drawing, Letter(_)) if matches!(first, '─' | '│') && second.is_ascii() => UNUSUAL,
        (Letter(_), Sign | Drawing) | (Sign | Drawing, Letter(_)) => ODD,
        (Letter(_), Edge) | (Edge, Letter(_)) => UNUSUAL,
        (Drawing, Drawing) if first == second || first == '─' || second == '─' => USUAL,
        // These two start most of Latin-1 when UTF-8 is read as a DOS page, and in a frame they meet a line.
        (Drawing, Drawing) if matches!(first, '┬' | '├') => ODD,
        (Edge, Edge) if first == '…' => USUAL,
        (Edge, Link) | (Link, Edge) if first != '\u{A0}' && second != '\u{A0}' => UNUSUAL,
        (Sign, Sign) if first == second => USUAL,
        (Sign | Drawing, Sign) | (Sign, Drawing) => ODD,
        (Drawing, Drawing) | (Sign | Drawing, Edge | Link) | (Edge | Link, Sign | Drawing) | (Edge, Edge) => UNUSUAL,
        (HalfWidth, EastAsian | RareEastAsian) | (EastAsian | RareEastAsian, HalfWidth) => ODD,
        (RareEastAsian, Letter(_)) | (Letter(_), RareEastAsian) => ODD,
        (Letter(_), EastAsian) | (EastAsian, Letter(_)) if is_foreign_letter(first, second) => ODD,
        (_, RareEastAsian | HalfWidth) => UNUSUAL,
        (RareEastAsian, Sign | Drawing) => UNUSUAL,
        (RareEastAsian, Neutral) if second == '?' => UNUSUAL,
        // One ideograph inside a word is what an East Asian page makes of an accent.
        (Letter(_), EastAsian) if first.is_lowercase() => UNUSUAL,
        (EastAsian, Letter(_)) if second.is_lowercase() => UNUSUAL,
        _ => USUAL,
    }
}

/// East Asian text has ASCII words right beside its own, but no other letters.
fn is_foreign_letter(first: char, second: char) -> bool {
    !first.is_ascii() && !second.is_ascii()
}

fn of_letters(first: char, second: char, scripts: [Script; 2]) -> u8 {
    let has_ascii = first.is_ascii() || second.is_ascii();
    let gram = Gram::from(Symbol::of(first).id) << 16 | Gram::from(Symbol::of(second).id);
    match () {
        _ if scripts[0] != scripts[1] || (first.is_lowercase() && second.is_uppercase()) => ODD,
        _ if Weights::find(gram).is_some() => USUAL,
        _ if scripts[0] == Script::Latin && !has_ascii => ODD,
        _ => UNUSUAL,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_trait_of_garbled_text_is_odd() {
        let lead_and_continuation = ('Ã', '©');
        let control = ('t', '\u{92}');
        let sign_in_a_word = ('r', '÷');
        let other_script = ('r', 'ц');
        let letters_of_no_language = ('ø', 'ÿ');
        for (first, second) in [lead_and_continuation, control, sign_in_a_word, other_script, letters_of_no_language] {
            assert_eq!(oddness(first, second), ODD, "{first}{second}");
        }
    }

    #[test]
    fn a_quote_is_odd_only_with_letters_on_both_sides() {
        assert_eq!([oddness(' ', '„'), oddness('„', 'l'), oddness('g', '„')], [USUAL, UNUSUAL, UNUSUAL]);
    }
}
