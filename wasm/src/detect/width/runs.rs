//! The widths that a stream has had, as hypotheses of a tracker, which prices a change among them.

use super::{WIDTHS, Width};
use crate::codec::Wide;
use crate::model::{BIT, Cost, Costs};
use crate::prices::{NEWCOMER, RARE_WIDTH};
use crate::tracker::{Hypothesis, LONGEST_RUN, Reading, Tracker, USUAL_LINE_LEN};

/// The present width, and the runs before it.
#[derive(Default)]
pub struct Runs {
    width: Width,
    /// How many bytes of the present run the tracker has yet to be told of.
    len: u64,
    /// Most streams have one width, and never need it.
    tracker: Option<Tracker>,
}

fn hypothesis(width: Width) -> Hypothesis {
    WIDTHS.iter().position(|&it| it == width).expect("all are listed")
}

fn prior(width: Width) -> Cost {
    // A program changes its width a little less often than its page.
    BIT + if matches!(width, None | Some(Wide::Utf16Le)) { 0 } else { RARE_WIDTH.get() }
}

/// For a change to `width` in the few bytes that a choice looks ahead, where no run is long.
pub fn cost_of_later_change(width: Width) -> Cost {
    NEWCOMER.get() + 2 * BIT + prior(width)
}

impl Runs {
    /// That of the line at hand.
    pub fn width(&self) -> Width {
        self.width
    }

    /// Counts `len` bytes for the present run.
    pub fn lengthen(&mut self, len: usize) {
        self.len += len as u64;
    }

    /// Takes note that the next line has `width`.
    pub fn set(&mut self, width: Width) {
        if width != self.width {
            *self = Self { width, len: 0, tracker: Some(self.caught_up()) };
        }
    }

    /// The same where a BOM says so, which is as good as the longest run.
    pub fn announce(&mut self, width: Width) {
        self.set(width);
        self.len += if width.is_some() { LONGEST_RUN * USUAL_LINE_LEN } else { 0 };
    }

    /// What it costs for the next line to have `width`.
    pub fn cost_of_change(&self, width: Width) -> Cost {
        if width == self.width { 0 } else { self.caught_up().cost_of_change_to(hypothesis(width)) }
    }

    #[inline(never)]
    fn caught_up(&self) -> Tracker {
        let mut tracker = self.tracker.clone().unwrap_or_else(|| {
            let mut tracker = Tracker::new(Costs::ZERO, NEWCOMER.get());
            WIDTHS.iter().for_each(|&width| _ = tracker.add(Costs::ZERO.plus(prior(width))));
            tracker
        });
        let hypothesis = hypothesis(self.width);
        tracker.advance(&[Reading { hypothesis, text: 0, costs: Costs::ZERO }], hypothesis);
        tracker.lengthen_run(self.len / USUAL_LINE_LEN);
        tracker
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_width_that_a_bom_announced_is_harder_to_leave() {
        let [mut found, mut announced] = [Runs::default(), Runs::default()];
        found.set(Some(Wide::Utf16Le));
        announced.announce(Some(Wide::Utf16Le));
        assert!(found.cost_of_change(None) + 4 * BIT < announced.cost_of_change(None));
    }
}
