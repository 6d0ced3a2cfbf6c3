//! What the locale and the text so far say about the language.

use super::{BIT, Cost, Costs, ENGLISH, Hints, is_prose, with_word_costs, words};

/// However sure the earlier text was, another language can take over at this price.
const LANGUAGE_CHANGE: Cost = 14 * BIT;
/// ASCII is often paths and code, so one stretch of it moves the belief by at most this.
const ASCII_EVIDENCE: Cost = 6 * BIT;

/// How far each language lags behind the likeliest, in costs. The lag is bounded, so a text may change language.
#[derive(Clone)]
pub struct LanguageBelief {
    priors: Costs,
    /// How far each language lags now.
    pub current: Costs,
}

impl LanguageBelief {
    /// That before any text.
    pub fn new(hints: &Hints) -> Self {
        let priors = hints.language_priors();
        Self { priors, current: priors }
    }

    /// The cost of a text in the language that, all told, explains it best.
    pub fn cost(&self, costs: &Costs) -> Cost {
        self.current.0.iter().zip(&costs.0).map(|(a, b)| a + b).fold(Cost::MAX, Cost::min)
    }

    /// The column of that language.
    pub fn likeliest(&self, costs: &Costs) -> usize {
        (0..costs.0.len()).min_by_key(|&column| self.current.0[column] + costs.0[column]).unwrap_or(ENGLISH)
    }

    /// Takes `text` as evidence of the language.
    pub fn observe(&mut self, text: &str) {
        let mut costs = None;
        for word in words(text) {
            let is_prose = word.is_ascii() && is_prose(word.as_bytes());
            let pieces = word.split(|c: char| !is_prose && c.is_ascii_punctuation());
            for piece in pieces.filter(|piece| is_prose || !piece.is_ascii()) {
                with_word_costs(piece.chars(), |word| *costs.get_or_insert(Costs::ZERO) += word);
            }
        }
        if let Some(costs) = costs {
            self.observe_costs(costs, text.is_ascii());
        }
    }

    /// The same for text that has been priced.
    pub fn observe_costs(&mut self, mut costs: Costs, is_ascii: bool) {
        // English turns up in every locale, so it is no evidence against another language.
        let english = std::mem::replace(&mut costs.0[ENGLISH], Cost::MAX);
        costs.0[ENGLISH] = english.max(costs.least());
        let limit = if is_ascii { ASCII_EVIDENCE } else { 2 * LANGUAGE_CHANGE };
        self.current += &Costs(costs.relative().0.map(|cost| cost.min(limit)));
        self.current = self.current.relative();
        for (cost, prior) in self.current.0.iter_mut().zip(self.priors.0) {
            *cost = (*cost).min(prior + LANGUAGE_CHANGE);
        }
    }
}
