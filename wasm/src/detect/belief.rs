//! What the locale and the earlier lines say about the page of the next line.

use std::rc::Rc;

use super::pages::{self, PAGE_COUNT, PAGES, PageSet, UTF8};
use crate::codec::utf8;
use crate::model::{BIT, Cost, Costs, Hints, LanguageBelief};
use crate::text::Rival;

/// For a page that a language is not written in.
const UNNATURAL_PAGE: Cost = 12 * BIT;
/// For a page that is not the locale's.
const FOREIGN_PAGE: Cost = 8 * BIT;
/// The locale's pages also get this much off for each of a line's first non-ASCII bytes: an odd word,
/// such as a list of letters, strays further from the model the longer it is.
const OWN_BYTE: Cost = 3 * BIT / 2;
const MOST_OWN_BYTES: usize = 12;
/// Bytes are rarely valid UTF-8 by chance.
const VALID_UTF8_BONUS: Cost = 14 * BIT;

pub struct Verdict {
    pub page: usize,
    /// The pages that give the same text.
    pub agreeing: PageSet,
    pub cost: Cost,
    pub rival: Option<Rival>,
}

impl Verdict {
    pub fn encoding(&self) -> crate::codec::Encoding {
        pages::encoding(self.page)
    }
}

#[derive(Clone, Copy, Default)]
struct Record {
    /// How many code-page lines in a row this page has read rightly.
    streak: u32,
    /// A fading share of the lines that it has read rightly.
    share: f32,
}

#[derive(Clone)]
pub struct Belief {
    pub language: LanguageBelief,
    page_priors: Rc<[Costs]>,
    /// Empty without a locale.
    own_pages: PageSet,
    records: [Record; PAGE_COUNT],
    lines: u32,
}

impl Belief {
    pub fn new(hints: &Hints) -> Self {
        let page_prior = |&page: &u16| {
            Costs::from_fn(|language| {
                let natural = language.pages.iter().find(|(own, _)| *own == page);
                let cost = natural.map_or(UNNATURAL_PAGE, |(_, rarity)| rarity * BIT);
                match hints.pages.contains(&page) {
                    _ if page == PAGES[UTF8] => 0,
                    true => cost / 4,
                    false if hints.pages.is_empty() => cost,
                    false => cost + FOREIGN_PAGE,
                }
            })
        };
        Self {
            language: LanguageBelief::new(hints),
            own_pages: (0..PAGE_COUNT).filter(|&page| hints.pages.contains(&PAGES[page])).collect(),
            page_priors: PAGES.iter().map(page_prior).collect(),
            records: [Record::default(); PAGE_COUNT],
            lines: 0,
        }
    }

    pub fn streak(&self, page: usize) -> u32 {
        self.records[page].streak
    }

    /// Whether the stream has shown enough, of `page` too, that later lines would add little.
    pub fn is_sure_of(&self, page: usize) -> bool {
        self.lines >= 8 && self.records[page].share > 0.0
    }

    pub fn record(&mut self, verdict: &Verdict) {
        if verdict.page == UTF8 {
            return;
        }
        self.lines = self.lines.saturating_add(1);
        let weight = 1.0 / self.lines.min(32) as f32;
        for (page, record) in self.records.iter_mut().enumerate() {
            let agrees = verdict.agreeing.has(page);
            record.streak = if agrees { record.streak.saturating_add(1) } else { 0 };
            record.share += weight * (f32::from(u8::from(agrees)) - record.share);
        }
    }

    /// The price of `page` given the earlier lines: it stays, it returns, or it is new.
    fn history_cost(&self, page: usize) -> Cost {
        let Record { streak, share } = self.records[page];
        if self.lines == 0 || page == UTF8 {
            return 0;
        }
        let novelty = 0.25 / (1 + self.lines.min(63)) as f32;
        let chance = 0.5 * f32::from(u8::from(streak > 0)) + 0.5 * share + novelty;
        (-chance.log2() * BIT as f32) as Cost
    }

    /// The best reading of `line`, which has a non-ASCII byte.
    pub fn judge(&self, line: &[u8], is_last: bool) -> Verdict {
        let is_utf8 = utf8::valid_prefix(line).len() == line.len();
        // Only a page that the stream has shown may claim valid UTF-8.
        let shown = (0..PAGE_COUNT).filter(|&page| page == UTF8 || self.records[page].share > 0.0);
        let candidates = if is_utf8 { shown.collect() } else { PageSet::ALL };
        let likely = (0..PAGE_COUNT).filter(|&page| page == UTF8 || self.own_pages.has(page) || self.streak(page) > 0);
        let readings = pages::readings(line, is_last, candidates, likely.collect());
        let high_bytes = line.iter().filter(|byte| !byte.is_ascii()).take(MOST_OWN_BYTES).count() as Cost;
        let mut totals: Vec<_> = (readings.iter())
            .map(|reading| {
                let mut costs = reading.costs;
                costs += &self.page_priors[reading.page];
                let bonus = match reading.page {
                    UTF8 if is_utf8 => {
                        VALID_UTF8_BONUS + if self.own_pages.is_empty() { 0 } else { high_bytes * OWN_BYTE }
                    }
                    page if self.own_pages.has(page) => high_bytes * OWN_BYTE,
                    _ => 0,
                };
                (self.language.cost(&costs) + self.history_cost(reading.page) - bonus, reading)
            })
            .collect();
        totals.sort_by_key(|(cost, _)| *cost);
        let (cost, best) = totals[0];
        let rival = totals.iter().find(|(_, other)| other.text_hash != best.text_hash);
        Verdict {
            page: best.page,
            agreeing: readings
                .iter()
                .filter(|other| other.text_hash == best.text_hash)
                .map(|other| other.page)
                .collect(),
            cost,
            rival: rival.map(|(total, other)| Rival { encoding: pages::encoding(other.page), margin: total - cost }),
        }
    }
}
