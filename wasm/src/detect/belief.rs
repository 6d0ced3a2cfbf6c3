//! Chooses the page of one line.
//!
//! Each page turns the line's bytes into some text, and the model says what that text costs in each
//! language. To that come the price of the language, of the page for that language, and of the page
//! after the earlier lines. The cheapest total wins, and its lead is how sure the verdict is.

use std::sync::LazyLock;

use super::candidates::{Candidate, Candidates};
use super::costs::{
    FOREIGN_PAGE, MOST_OWN_BYTES, OWN_BYTE, STILL_UNNATURAL, UNNATURAL_PAGE, UNNATURAL_RARE_PAGE, VALID_UTF8_BONUS,
};
use super::history::History;
use super::readings::{Field, readings};
use crate::codec::{Encoding, utf8};
use crate::model::{BIT, Cost, Costs, Hints, LanguageBelief};
use crate::text::Rival;

/// How rare each page is for each language.
static RARITIES: LazyLock<Vec<Costs>> = LazyLock::new(|| {
    let rarities = |candidate: Candidate| {
        Costs::from_fn(|language| match language.pages.iter().find(|(page, _)| *page == candidate.encoding().0) {
            Some((_, rarity)) => rarity * BIT,
            None if candidate == Candidate::UTF8 => 0,
            None if candidate.is_windows_page() => UNNATURAL_PAGE,
            None => UNNATURAL_RARE_PAGE,
        })
    };
    Candidate::all().map(rarities).collect()
});

/// The best reading of a line.
pub struct Verdict {
    pub(super) candidate: Candidate,
    /// The pages that give the same text.
    pub(super) agreeing: Candidates,
    /// How much more its words cost than plausible ones. Negative for real text.
    pub(super) strain: Cost,
    /// The column of the language that explains it best.
    pub(super) language: usize,
    /// Of the text, the language and the page together.
    pub cost: Cost,
    /// `None` if every page that has a chance gives the same text.
    pub rival: Option<Rival>,
}

impl Verdict {
    /// What the line is in.
    pub fn encoding(&self) -> Encoding {
        self.candidate.encoding()
    }
}

/// What the locale and the earlier lines say about the next line.
#[derive(Clone)]
pub struct Belief {
    /// What they say of its language.
    pub language: LanguageBelief,
    pub(super) history: History,
    /// Empty without a locale.
    own_pages: Candidates,
    has_locale: bool,
}

impl Belief {
    /// That before the first line.
    pub fn new(hints: &Hints) -> Self {
        Self {
            language: LanguageBelief::new(hints),
            history: History::EMPTY,
            own_pages: hints.pages.iter().filter_map(|&page| Candidate::of(Encoding(page))).collect(),
            has_locale: !hints.pages.is_empty(),
        }
    }

    /// Makes a verdict count for later lines.
    pub fn record(&mut self, verdict: &Verdict) {
        match verdict.candidate {
            Candidate::UTF8 => self.history.has_utf8 = true,
            _ => self.history.credit(verdict.agreeing, 1),
        }
    }

    /// The price of a page in each language, before any line has been seen.
    #[inline(never)]
    fn prior(&self, candidate: Candidate) -> Costs {
        let rarities = RARITIES[candidate.index()].0;
        Costs(match self.own_pages.has(candidate) {
            true => rarities.map(|cost| cost / 4),
            false if self.has_locale && candidate != Candidate::UTF8 => rarities.map(|cost| cost + FOREIGN_PAGE),
            false => rarities,
        })
    }

    /// The price of an incumbent page in the language of the earlier lines.
    fn standing(&self, candidate: Candidate) -> Cost {
        let cost = self.language.cost(&self.prior(candidate)) - self.language.cost(&Costs::ZERO);
        cost + if cost >= UNNATURAL_PAGE { STILL_UNNATURAL } else { 0 }
    }

    /// The best reading of `line`, which has a non-ASCII byte. `is_last` says that nothing follows it.
    #[inline(never)]
    pub fn judge(&self, line: &[u8], is_last: bool) -> Verdict {
        let is_utf8 = utf8::valid_prefix(line).len() == line.len();
        let shown = Candidates::such_that(|it| it == Candidate::UTF8 || self.history.has_shown(it));
        let field = Field {
            // Only a page that the stream has shown may claim valid UTF-8.
            allowed: if is_utf8 { shown } else { Candidates::ALL },
            likely: Candidates::such_that(|it| {
                it == Candidate::UTF8
                    || self.own_pages.has(it)
                    || self.history.streak(it) > 0
                    || self.history.is_usual(it)
            }),
            incumbent: Candidates::such_that(|it| self.history.has_proved(it)),
        };
        let readings = readings(line, is_last, &field);
        // A stream pays for the rarity of its page once, not on every line. Pages that have read the
        // same lines alike keep their differences, so the commonest of them still wins a tie.
        let paid = field.incumbent.iter().map(|candidate| self.standing(candidate)).min().unwrap_or(0);
        let own_bonus = OWN_BYTE * line.iter().filter(|byte| !byte.is_ascii()).take(MOST_OWN_BYTES).count() as Cost;
        let totals = readings.iter().map(|reading| {
            let candidate = reading.candidate;
            let mut costs = reading.costs;
            let standing = field.incumbent.has(candidate).then(|| self.standing(candidate));
            costs += &match standing {
                // A whole line in a language that is not written in this page still speaks against it.
                Some(standing) => Costs(self.prior(candidate).0.map(|cost| cost.max(standing) - paid)),
                None => self.prior(candidate),
            };
            let bonus = match candidate {
                Candidate::UTF8 if is_utf8 => VALID_UTF8_BONUS + if self.has_locale { own_bonus } else { 0 },
                // A stream that has proved to be in another page did not come from this locale.
                _ if self.own_pages.has(candidate) && (field.incumbent.is_empty() || shown.has(candidate)) => own_bonus,
                _ if self.own_pages.has(candidate) && !(field.incumbent & self.own_pages).is_empty() => own_bonus,
                _ => 0,
            };
            (self.language.cost(&costs) + self.history.cost(candidate) - bonus, reading)
        });
        let totals: Vec<_> = totals.collect();
        let &(cost, best) = totals.iter().min_by_key(|(cost, _)| *cost).expect("UTF-8 is always tried");
        let rival = totals.iter().filter(|(_, other)| other.text_hash != best.text_hash).min_by_key(|(cost, _)| *cost);
        Verdict {
            candidate: best.candidate,
            agreeing: readings.iter().filter(|it| it.text_hash == best.text_hash).map(|it| it.candidate).collect(),
            strain: best.strain,
            language: self.language.likeliest(&best.costs),
            cost,
            rival: rival.map(|(total, other)| Rival::new(other.candidate.encoding(), total - cost)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn page_of(belief: &Belief, line: &[u8]) -> u16 {
        belief.judge(line, true).encoding().0
    }

    fn after(line: &[u8], times: usize) -> Belief {
        let mut belief = Belief::new(&Hints::default());
        for _ in 0..times {
            let verdict = belief.judge(line, true);
            belief.record(&verdict);
        }
        belief
    }

    #[test]
    fn the_page_that_spells_a_word_wins() {
        let fresh = Belief::new(&Hints::default());
        assert_eq!([b"Die Gr\xF6\xDFe", b"Die Gr\x94\xE1e"].map(|line| page_of(&fresh, line)), [1252, 850]);
    }

    #[test]
    fn a_locale_settles_a_letter_that_stands_alone() {
        let in_locale =
            |language: &str, pages: &[u16]| Belief::new(&Hints { language: language.into(), pages: pages.into() });
        assert_eq!(page_of(&in_locale("ru", &[1251, 866]), b"\xE8"), 1251);
        assert_eq!(page_of(&in_locale("it", &[1252, 850]), b"\xE8"), 1252);
    }

    #[test]
    fn a_rule_stays_in_the_page_of_the_lines_before_it() {
        let japanese = after(b"\x83\x74\x83\x40\x83\x43\x83\x8B\x82\xF0\x8A\x4A\x82\xAD", 5);
        assert_eq!(page_of(&japanese, &[0x81; 40]), 932);
    }

    #[test]
    fn a_real_line_in_the_other_page_still_wins() {
        assert_eq!(page_of(&after(b"Die Gr\x94\xE1e", 100), b"Die Gr\xF6\xDFe ist ung\xFCltig"), 1252);
    }
}
