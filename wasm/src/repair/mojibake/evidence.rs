//! Weighs theories of how a stream was garbled against its recent lines.
//!
//! A theory is a chain of misreadings. What it gains on a line is how much likelier the model finds the
//! line without it. A line is changed if that gain, with the support of the other lines, outweighs how
//! unlikely the theory was to begin with, and if no rival that gives other text comes close. So one
//! accent is too little for a repair, but the same accent in a log of ten such lines is enough.

use std::collections::VecDeque;

use super::reading::{Credit, Reading};
use super::ruling::{self, Doubt, NOISE, Offer, Setting};
use super::search::Chain;
use super::undo::{self, Backing, CONTROLS, Undone};
use crate::codec::Encoding;
use crate::model::{BIT, Cost, Costs, Hints, LanguageBelief};
use crate::repair::Misreading;
use crate::repair::pages;
use crate::repair::price::{self, Context, Price};

/// How many recent lines are weighed.
const MOST_WITNESSES: usize = 12;
const MOST_THEORIES: usize = 24;

// What a layer must gain before it is believed, besides the rarity of its pages.
const UTF8_LAYER: Cost = 2 * BIT;
const LEGACY_LAYER: Cost = 15 * BIT;
/// C1 controls are never meant, so turning them into punctuation needs little proof.
const CONTROLS_LAYER: Cost = 6 * BIT;
/// Off a layer, for each of its pages that is the locale's.
const OWN_PAGE: Cost = 4 * BIT;

/// A log may have right lines among the garbled, so one line counts against a theory by at most this.
const MOST_OBJECTION: Cost = 10 * BIT;
/// A line that follows a mended one is mended by a proved theory even if the model likes it this much less.
const HEAD_START: Cost = 6 * BIT;
/// A theory is dropped when the lines object to it by this much.
const REFUTED: Cost = 20 * BIT;

struct Theory {
    chain: Chain,
    /// How unlikely it is before any line.
    prior: Cost,
    /// It has mended a line.
    has_won: bool,
}

/// A recent line that is not ASCII.
struct Witness {
    text: String,
    /// What its ASCII words say about its language.
    context: Context,
    price: Price,
    /// How many of its words, in hundredths, no earlier witness has. A repeated word proves nothing more.
    novelty: Cost,
    /// By theory. `None` where the theory cannot have given the line.
    readings: Vec<Option<Reading>>,
}

/// The theories and the lines. Lines are known by the number that [`Evidence::add_line`] gave them.
pub struct Evidence {
    /// What the mended lines have shown of the language.
    pub language: LanguageBelief,
    own_pages: Vec<u16>,
    theories: Vec<Theory>,
    witnesses: VecDeque<Witness>,
    first_number: u64,
}

impl Evidence {
    /// With no theory and no line.
    pub fn new(hints: &Hints) -> Self {
        Self {
            language: LanguageBelief::new(hints),
            own_pages: hints.pages.clone(),
            theories: Vec::new(),
            witnesses: VecDeque::new(),
            first_number: 0,
        }
    }

    /// Forgets the lines and the theories, which text far from them has nothing to do with.
    pub fn clear(&mut self) {
        self.first_number += self.witnesses.len() as u64;
        self.witnesses.clear();
        self.theories.clear();
    }

    /// Takes `text` as a witness, in place of the oldest. Returns its number.
    pub fn add_line(&mut self, text: &str) -> u64 {
        if self.witnesses.len() == MOST_WITNESSES {
            self.witnesses.pop_front();
            self.first_number += 1;
        }
        let is_new = |word: &&str| !self.witnesses.iter().any(|witness| witness.text.contains(word));
        let words = || price::accented_words(text).take(8);
        let novelty = (100 * words().filter(is_new).count() / words().count().max(1)) as Cost;
        let (context, price) = (Context::of(text), Price::of(text));
        let mut witness = Witness { text: text.into(), context, price, novelty, readings: Vec::new() };
        for theory in &self.theories {
            witness.readings.push(witness.read(&theory.chain, undo::undo(&theory.chain, text)));
        }
        self.witnesses.push_back(witness);
        self.first_number + self.witnesses.len() as u64 - 1
    }

    /// What the ASCII words of the newest line say about its language.
    pub fn newest_context(&self) -> Costs {
        self.witnesses.back().map_or(Costs::ZERO, |witness| witness.context.costs)
    }

    /// Takes up `chain` as a theory, if it does the newest line any good.
    pub fn propose(&mut self, chain: Chain, undone: Option<Undone>) {
        let Some(newest) = self.witnesses.back().filter(|_| self.theories.iter().all(|it| it.chain != chain)) else {
            return;
        };
        let reading = newest.read(&chain, undone.or_else(|| undo::undo(&chain, &newest.text)));
        if reading.as_ref().is_none_or(|it| it.undone.text == newest.text || self.gain(newest, it) < -NOISE) {
            return;
        }
        let mut readings = [reading].into_iter();
        for witness in self.witnesses.iter_mut().rev() {
            let reading = readings.next().unwrap_or_else(|| witness.read(&chain, undo::undo(&chain, &witness.text)));
            witness.readings.push(reading);
        }
        self.theories.push(Theory { prior: chain.iter().map(|&layer| self.prior(layer)).sum(), chain, has_won: false });
    }

    fn prior(&self, layer: Misreading) -> Cost {
        let page = |encoding: Encoding| match self.own_pages.contains(&encoding.0) {
            true => -OWN_PAGE,
            false => pages::rarity(encoding),
        };
        match layer.written {
            _ if layer == CONTROLS => CONTROLS_LAYER,
            Encoding::UTF8 => UTF8_LAYER + page(layer.read_as).max(-BIT),
            written => LEGACY_LAYER + page(written) + page(layer.read_as),
        }
    }

    /// Drops the theories that the lines refute, and the weakest of too many.
    pub fn prune(&mut self) {
        let explains_newest = |index: usize| self.witnesses.back().is_some_and(|it| self.testimony(it, index) > 0);
        let mut supports: Vec<_> = (0..self.theories.len())
            .map(|index| (self.support(index, None) - self.theories[index].prior, index))
            .filter(|&(support, index)| support + self.theories[index].prior > -REFUTED || explains_newest(index))
            .collect();
        price::cheapest_first(&mut supports, |(support, _)| -support);
        price::cheapest_first(&mut supports, |(_, index)| Cost::from(!explains_newest(*index)));
        supports.truncate(MOST_THEORIES);
        for index in (0..self.theories.len()).rev().filter(|index| supports.iter().all(|(_, kept)| kept != index)) {
            self.theories.remove(index);
            self.witnesses.iter_mut().for_each(|witness| drop(witness.readings.remove(index)));
        }
    }

    /// How much likelier the model finds `reading` than the line as it is.
    fn gain(&self, witness: &Witness, reading: &Reading) -> Cost {
        self.cost(witness, witness.price.costs) - self.cost_of_reading(witness, reading)
    }

    /// The part of the gain that the line would not have if it were right, in a language that the model lacks.
    fn sure_gain(&self, witness: &Witness, reading: &Reading) -> Cost {
        if reading.undone.backing >= Backing::Typical {
            return self.gain(witness, reading);
        }
        let all_unknown = witness.price.unknown_cost + witness.context.familiarity;
        self.cost(witness, witness.price.lenient_costs).min(all_unknown + self.language.cost(&witness.context.costs))
            - self.cost_of_reading(witness, reading)
    }

    fn cost(&self, witness: &Witness, mut costs: Costs) -> Cost {
        costs += &witness.context.costs;
        self.language.cost(&costs)
    }

    fn cost_of_reading(&self, witness: &Witness, reading: &Reading) -> Cost {
        self.cost(witness, reading.price.costs) + reading.ascii_cost + reading.undone.doubt
    }

    /// What one line says for a theory, or against it.
    fn testimony(&self, witness: &Witness, theory: usize) -> Cost {
        let said = match &witness.readings[theory] {
            Some(reading) if reading.undone.text == witness.text => 0,
            Some(reading) if reading.credit > Credit::None => match self.gain(witness, reading) {
                gain @ ..0 => gain.max(-MOST_OBJECTION),
                gain => match self.sure_gain(witness, reading) {
                    // A gain that an unknown language would show as well is a mild sign of one.
                    sure @ ..0 => (sure / 2).max(-MOST_OBJECTION),
                    _ if reading.credit == Credit::Tolerable => 0,
                    // The sure gain is a low estimate, which the plain gain bounds from above.
                    sure => ((sure - NOISE).max(0) * 2).min(gain - NOISE).max(0),
                },
            },
            _ => -MOST_OBJECTION,
        };
        said * witness.novelty / 100
    }

    /// What all lines but one say for a theory.
    fn support(&self, theory: usize, without: Option<usize>) -> Cost {
        let others = self.witnesses.iter().enumerate().filter(|(index, _)| Some(*index) != without);
        others.map(|(_, witness)| self.testimony(witness, theory)).sum()
    }

    /// Notes that `chain` has mended a line, which now has these `costs`.
    pub fn record(&mut self, chain: &Chain, costs: Costs) {
        self.language.observe_costs(costs, false);
        self.theories.iter_mut().filter(|theory| theory.chain == *chain).for_each(|theory| theory.has_won = true);
    }

    /// Whether line `number` has to make room for the next.
    pub fn is_oldest(&self, number: u64) -> bool {
        number == self.first_number && self.witnesses.len() == MOST_WITNESSES
    }

    /// Rules on line `number`.
    pub fn rule(&self, number: u64, setting: Setting) -> Result<Offer<'_>, Doubt> {
        let place = (number - self.first_number) as usize;
        let witness = &self.witnesses[place];
        let standing = |(index, reading): (usize, &Option<Reading>)| {
            let Theory { prior, has_won, .. } = self.theories[index];
            let by_others = self.support(index, Some(place)).max(0) - prior;
            // The line that proved a theory must not be the one that is left.
            let is_proved = has_won && self.support(index, None) > prior;
            reading.is_some().then_some((index, if is_proved { by_others.max(1) } else { by_others }))
        };
        let standings: Vec<_> = witness.readings.iter().enumerate().filter_map(standing).collect();
        // Theories keep their distances, but however strong the best is, the line has its own say.
        let head_start = if setting.follows_mended { HEAD_START } else { 0 };
        let excess = standings.iter().map(|(_, standing)| standing - head_start).fold(0, Cost::max);
        let offers = standings.into_iter().filter_map(|(index, standing)| {
            let (Theory { chain, prior, .. }, reading) = (&self.theories[index], witness.readings[index].as_ref()?);
            Some(Offer {
                chain,
                reading,
                gain: self.gain(witness, reading),
                sure_gain: self.sure_gain(witness, reading),
                standing: (standing - excess).max(-prior),
                is_supported: standing > 0 && standing - excess > -prior,
            })
        });
        ruling::rule(&witness.text, offers.collect(), setting)
    }
}

impl Witness {
    fn read(&self, chain: &[Misreading], undone: Option<Undone>) -> Option<Reading> {
        let undone = undone?;
        // Many theories give the same text, which is priced once.
        let known = self.readings.iter().flatten().find(|other| other.undone.text == undone.text);
        let price = known.map_or_else(|| Price::of(&undone.text), |other| other.price);
        Some(Reading::new(&self.text, chain, undone, price))
    }
}
