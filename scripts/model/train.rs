//! Turns a folder of training text into the model. Run by `build.ts`; it is Rust so that it cuts,
//! folds and hashes with the code that reads the model.
//!
//! `TAG.txt` is a language's running text, and `TAG.words` its names and word lists, which teach
//! spelling only. `shapes.txt` teaches only where signs stand.

mod letters;
mod shapes;

use std::collections::BTreeMap;
use std::{env, fs, io};

use letters::Letters;
use shapes::Shapes;
use tee_core::model::symbols::Symbol;
use tee_core::model::table::{BUCKETS, Gram, bucket_and_fingerprint, pair_key, symbol_key};
use tee_core::model::{self, BIT, LANGUAGE_COUNT, LANGUAGES};

/// The distinct words of a text, each with how much it counts.
type Words = Vec<(Vec<Symbol>, f64)>;

/// The part of the shapes' weight that goes to `shapes.txt`, where the commonest language has 1.
const WEIGHT_OF_SHAPES: f64 = 5.0;

fn words_of(text: &str) -> Words {
    let (mut counts, mut follows_number) = (BTreeMap::<String, f64>::new(), false);
    for word in model::words(text) {
        // A unit stands after a number, so that is priced with the word.
        *counts.entry(if follows_number { format!("0 {word}") } else { word.into() }).or_default() += 1.0;
        follows_number = word.ends_with(|c: char| c.is_ascii_digit());
    }
    // Damped, so that the pet words of one source do not crowd out the language.
    let symbols = |word: &str| word.chars().map(Symbol::of).collect();
    counts.into_iter().map(|(word, count)| (symbols(&word), count.powf(0.85))).collect()
}

fn cost(probability: f64) -> u8 {
    (-probability.log2() * f64::from(BIT)).round().max(1.0) as u8
}

fn weight(bits: f64) -> u8 {
    (bits * f64::from(BIT)).round() as i8 as u8
}

/// Lowers each symbol's solo cost to what it costs in `words`.
fn add_solo_costs(words: &Words, solo_costs: &mut BTreeMap<u16, u8>) {
    let mut counts = BTreeMap::<u16, f64>::new();
    for (word, times) in words {
        for id in word.iter().map(|symbol| symbol.id).chain([b' '.into()]) {
            *counts.entry(id).or_default() += times;
        }
    }
    let total: f64 = counts.values().sum();
    for (id, count) in counts.into_iter().filter(|&(_, count)| count > 1.0) {
        let least = solo_costs.entry(id).or_insert(u8::MAX);
        *least = cost(count / total).min(*least);
    }
}

fn main() -> io::Result<()> {
    let [_, folder, output]: [String; 3] = env::args().collect::<Vec<_>>().try_into().expect("train TEXTS OUTPUT");
    let read = |name: &str| fs::read_to_string(format!("{folder}/{name}")).map(|text| words_of(&text));
    let mut rows = BTreeMap::<Gram, [u8; LANGUAGE_COUNT]>::new();
    let (mut shapes, mut solo_costs) = (Shapes::default(), BTreeMap::new());
    let mut own_shapes: Vec<_> = LANGUAGES.iter().map(|_| Shapes::default()).collect();
    for (column, language) in LANGUAGES.iter().enumerate() {
        let mut words = read(&format!("{}.txt", language.tag))?;
        shapes.add(&words, 1.0 / f64::from(1 + language.rarity));
        own_shapes[column].add(&words, 1.0);
        words.extend(read(&format!("{}.words", language.tag))?);
        add_solo_costs(&words, &mut solo_costs);
        let letters = Letters::of(&words);
        let budget = match language.tag {
            "zh-Hans" | "zh-Hant" | "ja" | "ko" => 11_000,
            "en" | "und" => 5000,
            _ if language.rarity > 5 => 1700,
            _ => 4400,
        };
        let weights = letters.weights(budget).into_iter().map(|(gram, bits)| (gram, weight(bits)));
        let pairs = letters.usual_pairs().map(|(bigram, share)| (pair_key(bigram), cost(share)));
        for (key, number) in weights.chain(pairs) {
            rows.entry(key).or_insert([0; LANGUAGE_COUNT])[column] = number;
        }
    }
    let signs = read("shapes.txt")?;
    shapes.add(&signs, WEIGHT_OF_SHAPES);
    own_shapes[model::ENGLISH].add(&signs, WEIGHT_OF_SHAPES);
    add_solo_costs(&signs, &mut solo_costs);
    for (column, own) in own_shapes.iter().enumerate() {
        for (id, bits) in own.favourite_signs(&shapes) {
            rows.entry(id.into()).or_insert([0; LANGUAGE_COUNT])[column] = weight(-bits);
        }
    }
    let symbols = solo_costs.into_iter().map(|(id, solo)| (symbol_key(id), vec![solo, shapes.choice_cost(id)]));
    let mut model = hash_table(rows.iter().map(|(&gram, row)| (gram, row_bytes(row))).chain(symbols));
    model.extend(shapes.table());
    println!("{} n-grams, {} bytes", rows.len(), model.len());
    fs::write(output, model)
}

fn row_bytes(row: &[u8; LANGUAGE_COUNT]) -> Vec<u8> {
    let used = row.iter().enumerate().filter(|(_, number)| **number != 0);
    let pairs: Vec<u8> = used.flat_map(|(column, &number)| [column as u8, number]).collect();
    if pairs.len() < LANGUAGE_COUNT { pairs } else { row.to_vec() }
}

fn hash_table(entries: impl Iterator<Item = (Gram, Vec<u8>)>) -> Vec<u8> {
    let mut buckets = vec![Vec::<u8>::new(); BUCKETS];
    for (gram, bytes) in entries {
        let (bucket, fingerprint) = bucket_and_fingerprint(gram);
        buckets[bucket].extend(fingerprint.into_iter().chain([bytes.len() as u8]).chain(bytes));
    }
    let mut table = Vec::new();
    let mut offset = 3 * (BUCKETS + 1);
    for len in buckets.iter().map(Vec::len).chain([0]) {
        table.extend(&offset.to_le_bytes()[..3]);
        offset += len;
    }
    table.extend(buckets.concat());
    table
}
