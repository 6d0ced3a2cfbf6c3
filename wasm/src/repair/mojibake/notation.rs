//! Tells formulas and diagrams from garbled words.
//!
//! The model finds `x² + y²` odd, and some page makes letters of it that are a little less odd: `xı + yı`.
//! Over a few such lines those gains would add up to a proof. So where a line has nothing but signs that
//! people type, a legacy reading counts only if it gives a word that the model knows, as `f³r` gives `für`.

use crate::model::symbols::Symbol;
use crate::model::{BIT, Cost};
use crate::repair::gate;
use crate::repair::price::Price;

/// Fewer letters are a word of some language by chance.
const SHORTEST_WORD: usize = 3;
/// A word that the model knows is this much cheaper than a merely possible one.
const KNOWN_WORD: Cost = 2 * BIT;

/// Whether `line` may well be a formula or a diagram, for all that `mended` shows.
pub fn may_be_notation(line: &str, mended: &str) -> bool {
    line.chars().all(|c| c.is_ascii() || is_typed_sign(c))
        && (is_uzbek(line) || !gate::is_flagged(line) || !has_known_word(mended))
}

/// Uzbek has the letters `o‘` and `g‘`, and the model does not know it.
fn is_uzbek(line: &str) -> bool {
    let mut others = line.match_indices(|c: char| !c.is_ascii() && c != '’');
    line.contains('‘') && others.all(|(at, sign)| sign == "‘" && line[..at].ends_with(['o', 'O', 'g', 'G']))
}

fn is_typed_sign(c: char) -> bool {
    matches!(c, '¢'..='§' | '©' | '¬' | '®' | '°'..='·' | '¹' | '¼'..='¾' | '×' | '÷' | '‹' | '›' | 'π' | 'μ' | 'Ω')
        || matches!(c, '‘' | '’' | '…' | '–' | '—' | '•' | '√' | '≈' | '≤' | '≥' | '∞')
        || matches!(c, '\u{2C6}'..='\u{2DD}' | '\u{2500}'..='\u{253C}' | 'Ａ'..='Ｚ' | 'ａ'..='ｚ')
}

fn has_known_word(text: &str) -> bool {
    // A sign at the end may be an exponent, so the letter that it gives is not counted.
    let len = |run: &str| run.strip_suffix(|c: char| !c.is_ascii()).unwrap_or(run).chars().count();
    let is_word = |run: &&str| !run.is_ascii() && len(run) >= SHORTEST_WORD;
    text.split(|c| !Symbol::of(c).is_letter()).filter(is_word).any(|word| Price::of(word).surprise <= -KNOWN_WORD)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_that_become_no_word_may_be_meant() {
        assert!(may_be_notation("y² = x³ - 3x", "yı = xü - 3x"));
        assert!(may_be_notation("3 - xt²", "3 - xtı"));
        assert!(may_be_notation("ko‘rsatish", "koërsatish"));
        assert!(may_be_notation("±hh:mm", "“hh:mm"));
    }

    #[test]
    fn a_sign_that_completes_a_word_is_damage_and_so_is_one_that_nobody_types() {
        assert!(!may_be_notation("nur f³r dich", "nur für dich"));
        assert!(!may_be_notation("klik p† Start", "klik på Start"));
    }
}
