//! The steps of one output, fed by one source or several.
//!
//! A program's output and errors arrive on separate pipes, in an order that is only about right. So each source has
//! first steps of its own: a screen, on which the other's moves cannot overwrite it, and a step that joins its lines,
//! so that the other cannot cut into them. The steps after those are shared.

use super::whole_lines::WholeLines;
use super::{Chain, Outcome, Step, Steps};

/// Runs steps over the text of one or more sources.
pub struct Pipeline {
    /// The current source's own steps, and then the shared ones.
    steps: Vec<Box<dyn Step>>,
    /// The own steps of each source. The current one's are swapped with a spare set.
    parked: Vec<Vec<Box<dyn Step>>>,
    own_len: usize,
    current: usize,
    /// Text has come since the last pause.
    has_news: bool,
    /// What the steps have made, and have to say.
    pub outcome: Outcome,
}

impl Pipeline {
    /// For sources that are numbered from 0 up to `source_count`.
    pub fn new(steps: Steps, source_count: usize) -> Self {
        let outcome = Outcome { wants_drafts: steps.shown_on.is_some(), ..Outcome::default() };
        let mut steps = steps.into_list();
        let mut parked: Vec<Vec<Box<dyn Step>>> = Vec::new();
        let mut own_len = 0;
        if source_count > 1 {
            let joiner = || -> Box<dyn Step> { Box::new(WholeLines::default()) };
            let own = || steps.iter().map_while(|step| step.for_another_source()).chain([joiner()]).collect();
            parked.resize_with(source_count, own);
            own_len = parked[0].len();
            steps.insert(own_len - 1, joiner());
        }
        Self { steps, parked, own_len, current: 0, has_news: false, outcome }
    }

    /// Whether text would come out as it went in.
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// See [`Step::push`].
    pub fn push(&mut self, source: usize, text: &[u8], time: f64) {
        if source != self.current {
            // The lines that came first must not wait while the other source's go by.
            let wants_drafts = std::mem::take(&mut self.outcome.wants_drafts);
            self.pause_own_steps(0.0);
            self.outcome.wants_drafts = wants_drafts;
            self.switch_to(source);
        }
        self.has_news = true;
        self.chain_from(0).push(text, time);
    }

    /// Whether a pause in the input might let more text out.
    pub fn is_holding(&self) -> bool {
        self.outcome.wants_another_pause || (self.has_news && self.steps.iter().any(|step| step.needs_pauses()))
    }

    /// See [`Step::pause`].
    pub fn pause(&mut self, waited: f64) {
        (self.has_news, self.outcome.wants_another_pause) = (false, false);
        for source in 0..self.parked.len() {
            self.switch_to(source);
            self.pause_own_steps(waited);
        }
        self.chain_from(self.own_len).pause(waited);
    }

    /// Lets out what is held of one source, and all that the shared steps hold.
    pub fn finish_source(&mut self, source: usize) {
        self.switch_to(source);
        self.chain_from(0).finish();
    }

    /// Lets out all that is held.
    pub fn finish(&mut self) {
        // A last line without an end must come after the whole lines of every source.
        for index in 0..self.own_len {
            for source in 0..self.parked.len() {
                self.switch_to(source);
                self.with_step(index, |step, next| step.finish(next));
            }
        }
        self.chain_from(self.own_len).finish();
    }

    fn chain_from(&mut self, index: usize) -> Chain<'_> {
        Chain { steps: &mut self.steps[index..], outcome: &mut self.outcome }
    }

    fn switch_to(&mut self, source: usize) {
        if source != self.current {
            self.steps[..self.own_len].swap_with_slice(&mut self.parked[self.current]);
            self.steps[..self.own_len].swap_with_slice(&mut self.parked[source]);
            self.current = source;
        }
    }

    fn pause_own_steps(&mut self, waited: f64) {
        (0..self.own_len).for_each(|index| self.with_step(index, |step, next| step.pause(waited, next)));
    }

    fn with_step(&mut self, index: usize, action: impl FnOnce(&mut dyn Step, &mut Chain)) {
        let (first, steps) = self.steps.split_at_mut(index + 1);
        action(first[index].as_mut(), &mut Chain { steps, outcome: &mut self.outcome });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn merged(reads: &[(usize, &str)]) -> String {
        let mut steps = Steps::default();
        steps.add("plain", "");
        let mut pipeline = Pipeline::new(steps, 2);
        reads.iter().for_each(|(source, text)| pipeline.push(*source, text.as_bytes(), 0.0));
        pipeline.finish();
        String::from_utf8(pipeline.outcome.text.to_vec()).unwrap()
    }

    #[test]
    fn lines_come_in_the_order_in_which_they_were_finished() {
        assert_eq!(
            merged(&[(0, "one\nthr"), (1, "two\n"), (0, "ee\nend"), (1, "four\n")]),
            "one\ntwo\nthree\nfour\nend"
        );
    }

    #[test]
    fn a_display_on_one_source_cannot_erase_a_line_of_the_other() {
        assert_eq!(merged(&[(0, "0%\n"), (1, "error\n"), (0, "\x1B[A\x1B[Jdone\n")]), "0%\nerror\ndone\n");
    }
}
