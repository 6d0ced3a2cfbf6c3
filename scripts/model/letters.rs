//! Trains one language's trigrams of letters.

use std::collections::{BTreeMap, BTreeSet};

use tee_core::model::BIT;
use tee_core::model::shape::for_each_token;
use tee_core::model::symbols::Symbol;
use tee_core::model::table::Gram;

use crate::Words;

/// Taken from each count, to leave room for what the text did not show.
const DISCOUNT: f64 = 0.75;
/// No context is trusted so far that an unseen letter after it costs over six extra bits.
const LEAST_BACKOFF: f64 = 1.0 / 64.0;
/// An n-gram with a letter above ASCII tells pages apart; an ASCII one only tells languages apart.
const NON_ASCII_WORTH: f64 = 8.0;
/// A pair that is less than this share of all pairs is no usual one.
const RAREST_PAIR: f64 = 1e-5;

fn order(gram: Gram) -> u32 {
    (Gram::BITS - gram.leading_zeros()).div_ceil(16)
}

fn context(gram: Gram) -> Gram {
    gram >> 16
}

fn shorter(gram: Gram) -> Gram {
    gram & ((1 << (16 * (order(gram) - 1))) - 1)
}

fn highest_id(gram: Gram) -> u16 {
    (gram as u16).max((gram >> 16) as u16).max((gram >> 32) as u16)
}

#[derive(Default)]
pub struct Letters {
    grams: BTreeMap<Gram, f64>,
    /// How often each context was followed by anything. The empty context is 0.
    contexts: BTreeMap<Gram, f64>,
    /// Of each letter, in a language that lacks it.
    unknown_probabilities: BTreeMap<Gram, f64>,
}

impl Letters {
    pub fn of(words: &Words) -> Self {
        let mut counts = Self::default();
        for (word, times) in words {
            for_each_token(word, |_, symbols| {
                // One symbol stands for all letters beyond 16 bits, and those have nothing in common.
                let is_plain = |symbol: &Symbol| symbol.is_letter() && char::from_u32(symbol.id.into()).is_some();
                if !symbols.is_empty() && symbols.iter().all(is_plain) {
                    counts.add(symbols, *times);
                }
            });
        }
        counts
    }

    fn add(&mut self, letters: &[Symbol], times: f64) {
        let space = Symbol::of(' ');
        let mut history = Gram::from(space.id);
        for letter in letters.iter().chain([&space]) {
            let bits = f64::from(letter.unknown_cost(space.id)) / f64::from(BIT);
            self.unknown_probabilities.entry(letter.id.into()).or_insert((-bits).exp2());
            history = (history << 16 | Gram::from(letter.id)) & 0xFFFF_FFFF_FFFF;
            let mut gram = history;
            while gram != 0 {
                *self.grams.entry(gram).or_default() += times;
                *self.contexts.entry(context(gram)).or_default() += times;
                gram = shorter(gram);
            }
        }
    }

    /// The share of its context that `gram` claims for itself.
    fn share(&self, gram: Gram) -> f64 {
        (self.grams[&gram] - DISCOUNT) / self.contexts[&context(gram)]
    }

    /// The letters and bigrams that an alphabet often has, each with its share. ASCII is left out, but for the edges of words.
    pub fn usual_pairs(&self) -> impl Iterator<Item = (Gram, f64)> {
        let is_at_edge = |gram: Gram| gram as u16 == 0x20 || context(gram) == 0x20;
        let least = (RAREST_PAIR * self.contexts[&0]).max(2.0);
        (self.grams.iter())
            .filter(move |&(&gram, &count)| order(gram) <= 2 && count >= least && highest_id(gram) < 0x3000)
            .filter(move |&(&gram, _)| highest_id(gram) >= 0x80 || is_at_edge(gram))
            .map(|(&gram, _)| (gram, self.share(gram)))
    }

    /// The letters that the text has more than once, and the `budget` longer n-grams that save the most bits.
    fn most_useful(&self, budget: usize) -> BTreeSet<Gram> {
        let worth = |gram: Gram, count: f64| {
            let gain = (self.share(gram) / self.share(shorter(gram))).log2();
            // Without its bigram, a pair of letters would be priced as if it never occurred.
            let gain = if order(gram) == 2 { gain.max(0.0) + 1.0 } else { gain };
            count * gain * if highest_id(gram) < 0x80 { 1.0 } else { NON_ASCII_WORTH }
        };
        let repeated = || self.grams.iter().filter(|&(_, &count)| count > 1.5);
        let longer = repeated().filter(|&(&gram, _)| order(gram) > 1);
        let mut ranked: Vec<(f64, Gram)> = longer.map(|(&gram, &count)| (worth(gram, count), gram)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut kept = BTreeSet::new();
        for (_, gram) in ranked {
            if kept.len() >= budget {
                break;
            }
            kept.extend([gram, context(gram), shorter(gram)].into_iter().filter(|&part| order(part) > 1));
        }
        kept.extend(repeated().map(|(&gram, _)| gram).filter(|&gram| order(gram) == 1));
        kept
    }

    /// In bits: what each n-gram saves over the shorter one, plus the cost of backing off from it.
    pub fn weights(&self, budget: usize) -> BTreeMap<Gram, f64> {
        let kept = self.most_useful(budget);
        let mut backoffs = BTreeMap::<Gram, f64>::new();
        for &gram in kept.iter().filter(|&&gram| order(gram) > 1) {
            *backoffs.entry(context(gram)).or_insert(1.0) -= self.share(gram);
        }
        let backoff = |gram: Gram| backoffs.get(&gram).map_or(1.0, |left| left.max(LEAST_BACKOFF));
        let mut probabilities = BTreeMap::<Gram, f64>::new();
        let mut weights = BTreeMap::new();
        // Shorter n-grams are smaller numbers, so each is ready before those that lean on it.
        for &gram in &kept {
            let inherited = match order(gram) {
                1 => self.unknown_probabilities[&gram],
                _ => backoff(context(gram)) * probabilities[&shorter(gram)],
            };
            let probability = inherited + self.share(gram);
            probabilities.insert(gram, probability);
            weights.insert(gram, (inherited / probability / backoff(gram)).log2());
        }
        weights
    }
}
