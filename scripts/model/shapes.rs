//! Trains the trigrams of classes, and the choice of a sign within its class.

use std::collections::BTreeMap;

use tee_core::model::shape::{Class, for_each_token};

use crate::{Words, cost};

/// Each text is scaled to this many words times its weight.
const WORDS_PER_TEXT: f64 = 100_000.0;
/// A context counts as having been seen this often more, followed by what its shorter context suggests.
const SMOOTHING: f64 = 20.0;
/// However often a context was seen, this share goes to its shorter one.
const LEAST_BACKOFF: f64 = 1.0 / 128.0;
/// In code and tables, a word may start after any of these, and end before any of those in ASCII.
const WORD_EDGES: &str = ".,:!'\"-_()=“„«‘";
/// In bits, for a sign that one language has more often than all together.
const MOST_SAVING: f64 = 5.0;

type Row = [f64; Class::COUNT];

#[derive(Default)]
pub struct Shapes {
    /// By the two classes before.
    counts: BTreeMap<[u8; 2], Row>,
    /// By symbol, with its class.
    signs: BTreeMap<u16, (u8, f64)>,
}

/// The probabilities that `counts` give, leaning on those of the `shorter` context.
fn smoothed(counts: &Row, shorter: &Row) -> Row {
    let total: f64 = counts.iter().sum();
    let backoff = (SMOOTHING / (total + SMOOTHING)).max(LEAST_BACKOFF);
    std::array::from_fn(|class| (1.0 - backoff) * counts[class] / total.max(1e-9) + backoff * shorter[class])
}

impl Shapes {
    pub fn add(&mut self, words: &Words, weight: f64) {
        let scale = weight * WORDS_PER_TEXT / words.iter().map(|(_, times)| times).sum::<f64>().max(WORDS_PER_TEXT);
        for (word, times) in words {
            let mut before = [Class::SPACE.0; 2];
            for_each_token(word, |class, symbols| {
                self.counts.entry(before).or_insert([0.0; _])[usize::from(class.0)] += times * scale;
                before = [before[1], class.0];
                if let [sign] = symbols
                    && !sign.is_letter()
                    && class != Class::SPACE
                {
                    self.signs.entry(sign.id).or_insert((class.0, 0.0)).1 += times * scale;
                }
            });
        }
    }

    /// 0 for a letter. All digits are one symbol, so which it is comes on top.
    pub fn choice_cost(&self, id: u16) -> u8 {
        let Some(&(class, count)) = self.signs.get(&id) else {
            return 0;
        };
        let total: f64 = self.signs.values().filter(|sign| sign.0 == class).map(|sign| sign.1).sum();
        cost((count / total).max(1.0 / 4096.0) / if id == u16::from(b'0') { 10.0 } else { 1.0 })
    }

    /// The signs above ASCII that are commoner here than in `all`, each with the bits that this saves.
    pub fn favourite_signs<'a>(&'a self, all: &'a Self) -> impl Iterator<Item = (u16, f64)> + 'a {
        let [total, all_total] = [self, all].map(|shapes| shapes.sum(|_| true).iter().sum::<f64>());
        let saving =
            move |id: &u16, count: f64| (count / total / (all.signs[id].1 / all_total)).log2().min(MOST_SAVING);
        let often = self.signs.iter().filter(|&(&id, &(_, count))| id >= 0x80 && count >= 3.0);
        often.map(move |(id, &(_, count))| (*id, saving(id, count))).filter(|&(_, bits)| bits > 0.5)
    }

    fn sum(&self, is_counted: impl Fn([u8; 2]) -> bool) -> Row {
        let rows = || self.counts.iter().filter(|(before, _)| is_counted(**before));
        std::array::from_fn(|class| rows().map(|(_, row)| row[class]).sum())
    }

    /// As `table.rs` reads it. A rare context shares the row of its last class.
    pub fn table(&self) -> Vec<u8> {
        let all = self.sum(|_| true).map(|count| count + 1.0);
        let overall = all.map(|count| count / all.iter().sum::<f64>());
        let classes = || 0..Class::COUNT as u8;
        let [start, after_word] =
            [Class::SPACE, Class::SMALL].map(|last| smoothed(&self.sum(|it| it[1] == last.0), &overall));
        let is_edge = |class: u8, only_ascii: bool| {
            WORD_EDGES.chars().any(|c| Class::of(c).0 == class && (c.is_ascii() || !only_ascii))
        };
        let loosened = |row: Row, last: u8| -> Row {
            std::array::from_fn(|class| {
                let as_end = if is_edge(class as u8, true) { row[usize::from(Class::SPACE.0)] / 64.0 } else { 0.0 };
                let as_start = if is_edge(last, false) { start[class] / 4.0 } else { 0.0 };
                let as_word = if is_edge(last, true) { after_word[class] / 8.0 } else { 0.0 };
                row[class].max(as_end).max(as_start).max(as_word)
            })
        };
        let row_after = |last: u8| loosened(smoothed(&self.sum(|it| it[1] == last), &overall), last);
        let mut rows: Vec<Row> = classes().map(row_after).collect();
        let mut table = Vec::new();
        for before in classes().flat_map(|earlier| classes().map(move |last| [earlier, last])) {
            let mut number = usize::from(before[1]);
            let is_common = |row: &&Row| row.iter().sum::<f64>() >= SMOOTHING && before[0] != Class::NO_TEXT.0;
            if let Some(counts) = self.counts.get(&before).filter(is_common) {
                rows.push(loosened(smoothed(counts, &rows[number]), before[1]));
                number = rows.len() - 1;
            }
            table.extend((number as u16).to_le_bytes());
        }
        table.extend(rows.iter().flatten().map(|&probability| cost(probability)));
        table
    }
}
