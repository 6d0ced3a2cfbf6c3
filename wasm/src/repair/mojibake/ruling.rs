//! Chooses among the readings of one line, or says why none will do.

use super::reading::{Credit, Reading};
use super::search::Chain;
use super::undo::{Backing, CONTROLS};
use crate::model::{BIT, Cost};
use crate::repair::gate;
use crate::repair::price::cheapest_first;

/// The model is often this wrong about a line, so smaller gains must not add up to a proof.
pub const NOISE: Cost = 4 * BIT;
/// For a reading whose UTF-8 may be chance.
const SLIGHT_BACKING: Cost = 10 * BIT;
/// How far a reading that little backs must be ahead of any that gives other text.
const LEAD: Cost = 5 * BIT;
/// A legacy page must give this many characters to overrule valid UTF-8, since the model knows little of signs.
const OVERRULING_CHARS: usize = 4;

/// What remains of the case against a line that is not mended.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Doubt {
    /// It is garbled, but rivals fit it about equally.
    Tie,
    /// Some theory may gain on it, though not enough so far.
    Open,
    /// No theory speaks against it.
    None,
}

/// Where a line stands in its stream.
#[derive(Clone, Copy)]
pub struct Setting {
    /// The last line that was not ASCII was mended, and not long ago.
    pub follows_mended: bool,
    /// Later lines may still settle it, so less of a rival is enough for a tie.
    pub can_wait: bool,
}

/// What one theory offers for the line.
pub struct Offer<'a> {
    /// The theory's misreadings.
    pub chain: &'a Chain,
    /// The line without them.
    pub reading: &'a Reading,
    /// How much likelier the model finds that than the line as it is.
    pub gain: Cost,
    /// The part of the gain that a right line in an unknown language would not show.
    pub sure_gain: Cost,
    /// How far the theory starts ahead of leaving the line alone. Without support it starts behind.
    pub standing: Cost,
    /// Other lines have proved the theory.
    pub is_supported: bool,
}

impl Offer<'_> {
    fn text(&self) -> &str {
        &self.reading.undone.text
    }

    fn is_backed(&self) -> bool {
        self.reading.undone.backing >= Backing::Typical
    }

    /// What speaks for it, all told, given `gain`.
    fn score_with(&self, gain: Cost) -> Cost {
        let is_slight = self.reading.undone.backing == Backing::Slight && !self.is_supported;
        gain + self.standing - if is_slight { SLIGHT_BACKING } else { 0 }
    }

    fn score(&self) -> Cost {
        self.score_with(self.gain)
    }

    /// `has_utf8` says that some offer reads the whole line as UTF-8.
    fn is_believed(&self, line: &str, setting: Setting, has_utf8: bool) -> bool {
        if self.is_supported {
            // Among right lines, a theory that holds elsewhere is not enough: the line must show the damage.
            let shows_damage = || match gate::is_flagged(line) {
                true => self.gain > NOISE,
                false => self.reading.credit == Credit::Alone && self.sure_gain > 0,
            };
            return self.reading.credit > Credit::None
                && (setting.follows_mended || self.is_backed() || shows_damage());
        }
        let is_legacy = self.reading.undone.backing == Backing::None && self.chain.last() != Some(&CONTROLS);
        let is_short = self.text().chars().filter(|c| !c.is_ascii()).count() < OVERRULING_CHARS;
        self.reading.credit == Credit::Alone
            && self.score_with(self.sure_gain) > 0
            && !(has_utf8 && is_legacy && is_short)
    }
}

/// The offer that mends `line`.
pub fn rule<'a>(line: &str, mut offers: Vec<Offer<'a>>, setting: Setting) -> Result<Offer<'a>, Doubt> {
    cheapest_first(&mut offers, |offer| -offer.score());
    let has_utf8 = offers.iter().any(|it| it.score() > 0 && it.is_backed() && it.reading.undone.is_whole);
    let mut is_tied = false;
    for (index, offer) in offers.iter().enumerate().take_while(|(_, offer)| offer.score() > 0) {
        if offer.text() == line {
            return Err(Doubt::None);
        }
        if !offer.is_believed(line, setting, has_utf8) {
            continue;
        }
        let mut rivals = offers.iter().filter(|other| other.text() != offer.text() && other.text() != line);
        if offer.is_backed() {
            // A common page wins on its rarity alone against a near twin that reads the line better.
            let is_twin = |other: &Offer| other.reading.undone.backing > Backing::None && !offer.is_supported;
            // And a layer under this one may yet be proved.
            let is_deeper = |other: &Offer| other.chain.starts_with(offer.chain) && other.reading.credit > Credit::None;
            let waits =
                setting.can_wait && rivals.any(|other| other.gain > offer.gain && (is_twin(other) || is_deeper(other)));
            return if waits { Err(Doubt::Tie) } else { Ok(offers.swap_remove(index)) };
        }
        if rivals.all(|other| other.score() <= offer.score() - LEAD) {
            return Ok(offers.swap_remove(index));
        }
        is_tied = true;
    }
    Err(match () {
        _ if is_tied => Doubt::Tie,
        _ if offers.iter().any(|offer| offer.sure_gain > -NOISE && offer.text() != line) => Doubt::Open,
        _ => Doubt::None,
    })
}
