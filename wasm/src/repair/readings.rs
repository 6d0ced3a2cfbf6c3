//! One line, and what each chain of misreadings makes of it.

use super::pages::Page;
use super::prices::{LEAD, STRANGE_CHAR, TELLTALE};
use super::undo::{self, Chain, Undone};
use super::words::{self, TextCosts};
use super::{Misreading, gate};
use crate::codec::Encoding;
use crate::model::{self, Cost, Costs};
use crate::tracker::{self, Hypothesis};

/// What one hypothesis makes of a line.
#[derive(Clone)]
pub struct Reading {
    /// Whose it is.
    pub hypothesis: Hypothesis,
    /// Empty if it is the line as it is.
    pub chain: Chain,
    /// The text without it.
    pub undone: Undone,
    /// Equal for readings that give the same text.
    pub hash: u64,
    /// Whether a layer of it has no structure to show for it.
    pub is_legacy: bool,
    /// With the doubt of `undone`.
    pub price: TextCosts,
}

/// A line, and the readings that it has been given so far.
#[derive(Default)]
pub struct Readings {
    /// The line.
    pub text: String,
    /// None at first, since they take time. Then the first is the line as it is.
    pub all: Vec<Reading>,
    /// The hypotheses before this one have been tried.
    pub untried: Hypothesis,
    /// Whether some chain made it better when it came.
    pub is_in_doubt: bool,
}

impl Readings {
    /// With no reading yet.
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// Adds the reading by `chain`, if that can have given the line.
    pub fn read(&mut self, hypothesis: Hypothesis, chain: &[Misreading]) {
        let Some(mut undone) = undo::undo(chain, &self.text) else { return };
        let is_legacy = chain.iter().any(|layer| layer.is_legacy());
        // A reading that guesses or skips must finish the job, since half a repair is harder to undo than none.
        let is_loose = if is_legacy { !undone.is_whole } else { undone.doubt > 0 };
        if is_loose && 5 * gate::count_flags(&undone.text) > gate::count_flags(&self.text) {
            return;
        }
        // Where nothing but U+FFFD is odd, a reading would gain just by moving more of the line into the holes.
        if undone.lost > 0 && Page::new(chain[0].read_as).is_single_byte() && gate::count_flags(&self.text) == 0 {
            return;
        }
        let is_of_web = |last: &Misreading| last.written == Encoding::UTF8 && Page::new(last.read_as).is_western();
        if chain.first().is_some_and(is_of_web) && has_telltale(&self.text) {
            undone.doubt -= TELLTALE;
        }
        // In other pages, frames and common letters are UTF-8 by chance, but then of nothing that people write.
        if is_legacy || chain.first().is_some_and(|last| !is_of_web(last)) {
            let written = Page::new(chain[chain.len() - 1].written);
            let strange = undone.text.chars().filter(|&c| is_strange(c, written) && !self.text.contains(c)).count();
            if strange > 0 && !undone.is_whole {
                return;
            }
            undone.doubt += strange as Cost * STRANGE_CHAR;
        }
        // Many chains give the same text, which is priced once.
        let hash = model::word_hash(undone.text.chars());
        let alike = self.all.iter().find(|it| it.hash == hash && (it.is_legacy == is_legacy || it.chain.is_empty()));
        let price = alike.map_or_else(|| TextCosts::of(&undone.text, is_legacy), |it| it.price.plus(-it.undone.doubt));
        let price = price.plus(undone.doubt);
        self.all.push(Reading { hypothesis, chain: chain.into(), hash, is_legacy, price, undone });
    }

    /// How much likelier the model finds `reading` than the line as it is.
    pub fn gain(&self, reading: &Reading) -> Cost {
        self.all[0].price.least() - reading.price.least()
    }

    /// Whether the model likes what `chain` makes of the line better than the line as it is.
    pub fn gains_by(&self, chain: &Chain) -> bool {
        self.all.iter().any(|it| it.chain == *chain && self.gain(it) > 0)
    }

    /// The repair that the model likes best, if it likes any better than the line as it is.
    pub fn best(&self) -> Option<&Reading> {
        let best = self.all.iter().min_by_key(|it| it.price.least() + LEAD * it.chain.len() as Cost);
        best.filter(|best| !best.chain.is_empty())
    }

    /// The readings as the tracker takes them.
    pub fn for_tracker(&self, costs: impl Fn(&TextCosts) -> Costs) -> Vec<tracker::Reading> {
        let of = |it: &Reading| tracker::Reading { hypothesis: it.hypothesis, text: it.hash, costs: costs(&it.price) };
        self.all.iter().map(of).collect()
    }

    /// The same for a line that only helps to decide another. Odd lines come in groups, so its oddness does
    /// not count. And it counts for less, the more often its characters are among those `heard`. Otherwise one
    /// accent of a language that the model lacks would add up to a repair.
    pub fn as_context(&self, heard: &mut Heard) -> Option<Vec<tracker::Reading>> {
        let (divisor, as_is) = (1 + heard.add(&self.text)?, self.all.first()?.price.lenient.0);
        let share =
            |price: &TextCosts| std::array::from_fn(|at| as_is[at] + (price.lenient.0[at] - as_is[at]) / divisor);
        Some(self.for_tracker(|price| Costs(share(price))))
    }
}

/// Whether `text` has what 1252 makes of a letter, and that is not just a capital before a mark, as in `IRMÃ»`.
fn has_telltale(text: &str) -> bool {
    let is_rest = |c: char| matches!(c, '¢'..='¾') && !matches!(c, '«' | '®' | '·' | '»');
    text.split(['Â', 'Ã', 'Ä', 'Å', 'Î', 'Ï', 'Ð', 'Ñ']).skip(1).any(|after| after.starts_with(is_rest))
}

/// Whether hardly anybody writes `c` in `page`. The model takes letters in circles for everyday signs.
fn is_strange(c: char, page: Page) -> bool {
    let is_unused = matches!(c, 'Ⓐ'..='ⓩ') || (page.is_double_byte() && matches!(c, 'Α'..='ё'));
    c > '\x7F' && c != char::REPLACEMENT_CHARACTER && (!model::is_familiar(c) || is_unused)
}

/// The words and the characters above ASCII that have been weighed for one verdict.
#[derive(Default)]
pub struct Heard {
    words: Vec<u64>,
    chars: Vec<char>,
}

impl Heard {
    /// Takes in `line`. Returns how many earlier lines had its rarest character, or `None` if it has no new word.
    pub fn add(&mut self, line: &str) -> Option<Cost> {
        let (word_count, char_count, mut repeats) = (self.words.len(), self.chars.len(), usize::MAX);
        for word in words::accented_words(line).take(8) {
            let hash = model::word_hash(word.chars());
            self.words.extend((!self.words.contains(&hash)).then_some(hash));
            for c in word.chars().filter(|c| !c.is_ascii()).take(16) {
                repeats = repeats.min(self.chars[..char_count].iter().filter(|&&other| other == c).count());
                self.chars.extend((!self.chars[char_count..].contains(&c)).then_some(c));
            }
        }
        (self.words.len() > word_count).then_some(repeats as Cost)
    }
}
