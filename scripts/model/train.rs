//! Turns a folder of `<language>.txt` files into the model. Run by `build.ts`; it is Rust so that
//! it folds and hashes with the code that reads the model.

use std::collections::{BTreeMap, BTreeSet};
use std::{env, fs, io};

use tee_core::model::symbols::{BOUNDARY, Kind, Symbol};
use tee_core::model::table::{BUCKETS, Gram, bucket_and_fingerprint, solo_key};
use tee_core::model::{self, BIT, LANGUAGE_COUNT, LANGUAGES};

/// Taken from each count, to leave room for what the text did not show.
const DISCOUNT: f64 = 0.75;
/// No context is trusted so far that an unseen letter after it costs over six extra bits.
const LEAST_BACKOFF: f64 = 1.0 / 64.0;
/// An n-gram with a non-ASCII symbol tells pages apart; an ASCII one only tells languages apart.
const NON_ASCII_WORTH: f64 = 8.0;
/// Frames are a small part of the text, but few n-grams describe them completely.
const DRAWING_WORTH: f64 = 200.0;

fn main() -> io::Result<()> {
    let [_, texts, output]: [String; 3] = env::args()
        .collect::<Vec<_>>()
        .try_into()
        .expect("usage: train TEXTS OUTPUT");
    let mut rows = BTreeMap::<Gram, [i8; LANGUAGE_COUNT]>::new();
    let mut solo_costs = BTreeMap::<Gram, u8>::new();
    for (column, language) in LANGUAGES.iter().enumerate() {
        let counts = Counts::of(&fs::read_to_string(format!(
            "{texts}/{}.txt",
            language.tag
        ))?);
        let budget = match language.tag {
            "zh-Hans" | "zh-Hant" | "ja" | "ko" => 15_000,
            _ if language.rarity > 5 => 1800,
            _ => 5200,
        };
        for (gram, bits) in counts.weights(&counts.most_useful(budget)) {
            rows.entry(gram).or_insert([0; LANGUAGE_COUNT])[column] =
                (bits * f64::from(BIT)).round() as i8;
        }
        for (&symbol, base) in &counts.base_probabilities {
            let cost = (-(base + counts.share(symbol)).log2() * f64::from(BIT)).round() as u8;
            let least = solo_costs.entry(solo_key(symbol as u16)).or_insert(cost);
            *least = cost.min(*least);
        }
    }
    let entries = rows.iter().map(|(&gram, row)| (gram, row_bytes(row)));
    let model =
        serialize(entries.chain(solo_costs.into_iter().map(|(key, cost)| (key, vec![cost]))));
    println!("{} n-grams, {} bytes", rows.len(), model.len());
    fs::write(output, model)
}

fn order(gram: Gram) -> u32 {
    (Gram::BITS - gram.leading_zeros()).div_ceil(16)
}

fn context(gram: Gram) -> Gram {
    gram >> 16
}

fn shorter(gram: Gram) -> Gram {
    gram & ((1 << (16 * (order(gram) - 1))) - 1)
}

fn ids(gram: Gram) -> impl Iterator<Item = u16> {
    (0..order(gram)).map(move |place| (gram >> (16 * place)) as u16)
}

#[derive(Default)]
struct Counts {
    grams: BTreeMap<Gram, f64>,
    /// How often each context was followed by anything. The empty context is 0.
    contexts: BTreeMap<Gram, f64>,
    base_probabilities: BTreeMap<Gram, f64>,
}

impl Counts {
    fn of(text: &str) -> Self {
        let mut words = BTreeMap::<&str, f64>::new();
        let is_joint = |c| Symbol::of(c).kind == Kind::Joint;
        for word in model::words(text)
            .flat_map(|word| word.split(is_joint))
            .filter(|piece| !piece.is_empty())
        {
            *words.entry(word).or_default() += 1.0;
        }
        let mut counts = Self::default();
        for (word, times) in words {
            // Damped, so that the pet words of one source do not crowd out the language.
            let times = times.powf(0.85);
            let mut history = Gram::from(BOUNDARY.id);
            for symbol in word.chars().map(Symbol::of).chain([BOUNDARY]) {
                let bits = f64::from(symbol.base_cost(BOUNDARY)) / f64::from(BIT);
                counts
                    .base_probabilities
                    .entry(symbol.id.into())
                    .or_insert((-bits).exp2());
                history = (history << 16 | Gram::from(symbol.id)) & 0xFFFF_FFFF_FFFF;
                let mut gram = history;
                while gram != 0 {
                    *counts.grams.entry(gram).or_default() += times;
                    *counts.contexts.entry(context(gram)).or_default() += times;
                    gram = shorter(gram);
                }
            }
        }
        counts
    }

    /// The share of its context that `gram` claims for itself.
    fn share(&self, gram: Gram) -> f64 {
        (self.grams[&gram] - DISCOUNT) / self.contexts[&context(gram)]
    }

    /// All symbols, and the `budget` longer n-grams that save the most bits, with their parts.
    fn most_useful(&self, budget: usize) -> BTreeSet<Gram> {
        let is_drawing = |id: u16| (0x2500..0x2600).contains(&id);
        let mut ranked: Vec<(f64, Gram)> = (self.grams.iter())
            .filter(|&(&gram, &count)| order(gram) > 1 && count > 1.5)
            // Any word may stand beside a frame, so the ones that happened to are not worth keeping.
            .filter(|&(&gram, _)| {
                !ids(gram).any(is_drawing)
                    || ids(gram).all(|id| is_drawing(id) || id == BOUNDARY.id)
            })
            .map(|(&gram, &count)| {
                let worth = match ids(gram).max() {
                    Some(..0x80) => 1.0,
                    Some(id) if is_drawing(id) => DRAWING_WORTH,
                    _ => NON_ASCII_WORTH,
                };
                let gain = (self.share(gram) / self.share(shorter(gram))).log2();
                // Without its bigram, a pair of letters would be priced as if it never occurred.
                (
                    worth
                        * count
                        * if order(gram) == 2 {
                            gain.max(0.0) + 1.0
                        } else {
                            gain
                        },
                    gram,
                )
            })
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut kept = BTreeSet::new();
        for (_, gram) in ranked {
            if kept.len() >= budget {
                break;
            }
            kept.extend(
                [gram, context(gram), shorter(gram)]
                    .into_iter()
                    .filter(|&part| order(part) > 1),
            );
        }
        kept.extend(self.base_probabilities.keys());
        kept
    }

    /// In bits: what each n-gram saves over the shorter one, plus the cost of backing off from it.
    fn weights(&self, kept: &BTreeSet<Gram>) -> BTreeMap<Gram, f64> {
        let mut backoffs = BTreeMap::<Gram, f64>::new();
        for &gram in kept.iter().filter(|&&gram| order(gram) > 1) {
            *backoffs.entry(context(gram)).or_insert(1.0) -= self.share(gram);
        }
        let backoff = |gram: Gram| {
            backoffs
                .get(&gram)
                .map_or(1.0, |left| left.max(LEAST_BACKOFF))
        };
        let mut probabilities = BTreeMap::<Gram, f64>::new();
        let mut weights = BTreeMap::new();
        // Shorter n-grams are smaller numbers, so each is ready before those that lean on it.
        for &gram in kept {
            let inherited = match order(gram) {
                1 => self.base_probabilities[&gram],
                _ => backoff(context(gram)) * probabilities[&shorter(gram)],
            };
            let probability = inherited + self.share(gram);
            probabilities.insert(gram, probability);
            weights.insert(gram, (inherited / probability / backoff(gram)).log2());
        }
        weights
    }
}

fn row_bytes(row: &[i8; LANGUAGE_COUNT]) -> Vec<u8> {
    let used = row.iter().enumerate().filter(|(_, weight)| **weight != 0);
    let pairs: Vec<u8> = used
        .flat_map(|(column, weight)| [column as u8, *weight as u8])
        .collect();
    if pairs.len() < LANGUAGE_COUNT {
        pairs
    } else {
        row.iter().map(|&weight| weight as u8).collect()
    }
}

fn serialize(entries: impl Iterator<Item = (Gram, Vec<u8>)>) -> Vec<u8> {
    let mut buckets = vec![Vec::<u8>::new(); BUCKETS];
    for (gram, weights) in entries {
        let (bucket, fingerprint) = bucket_and_fingerprint(gram);
        buckets[bucket].extend(
            fingerprint
                .into_iter()
                .chain([weights.len() as u8])
                .chain(weights),
        );
    }
    let mut model = Vec::new();
    let mut offset = 3 * (BUCKETS + 1);
    for len in buckets.iter().map(Vec::len).chain([0]) {
        model.extend(&offset.to_le_bytes()[..3]);
        offset += len;
    }
    model.extend(buckets.concat());
    model
}
