//! The steps of one output, fed by one source or several.
//!
//! A program's output and errors arrive on separate pipes, in an order that is only about right. So each source has
//! first steps of its own: a screen, on which the other's moves cannot overwrite it, and a step that joins its lines,
//! so that the other cannot cut into them. The steps after those are shared.

use super::prompts::Prompt;
use super::whole_lines::WholeLines;
use super::{Chain, Outcome, Step, Steps, Target};

/// How many milliseconds of quiet it takes for a file to get the unfinished line.
const STALL: f64 = 1000.0;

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
    /// How long the input has been quiet.
    quiet: f64,
    /// An answered prompt gets a line end. Without one it would be shown again, or give its time to the next line.
    ends_prompts: bool,
    prompt: Option<Prompt>,
    /// What the steps have made, and have to say.
    pub outcome: Outcome,
}

impl Pipeline {
    /// For sources that are numbered from 0 up to `source_count`.
    pub fn new(steps: Steps, source_count: usize) -> Self {
        let outcome = Outcome { target: steps.target(), ..Outcome::default() };
        let ends_prompts = source_count > 1 && (steps.has_times || steps.shown_on.is_some());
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
        Self { steps, parked, own_len, current: 0, has_news: false, quiet: 0.0, ends_prompts, prompt: None, outcome }
    }

    /// Whether text would come out as it went in.
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// See [`Step::push`].
    pub fn push(&mut self, source: usize, text: &[u8], time: f64) {
        if self.ends_prompts {
            let last = std::mem::replace(&mut self.prompt, Prompt::at_end_of(text, source));
            if last.is_some_and(|last| last.is_answered_before(text, source)) {
                self.end_prompt(time);
            }
        }
        if source != self.current {
            self.write_early();
            self.switch_to(source);
        }
        self.has_news = true;
        self.chain_from(0).push(text, time);
    }

    /// Whether a pause in the input might let more text out.
    pub fn is_holding(&self) -> bool {
        let needs_pauses = self.outcome.target != Target::Pipe || self.prompt.is_some();
        self.outcome.wants_another_pause
            || (self.has_news && (needs_pauses || self.steps.iter().any(|step| step.needs_pauses())))
    }

    /// See [`Step::pause`].
    pub fn pause(&mut self, waited: f64) {
        self.quiet = if std::mem::take(&mut self.has_news) { 0.0 } else { self.quiet + waited };
        self.prompt.iter_mut().for_each(|prompt| prompt.has_waited = true);
        let (current, outcome) = (self.current, &mut self.outcome);
        outcome.is_stalled = self.quiet >= STALL;
        outcome.wants_another_pause = outcome.target == Target::File && !outcome.is_stalled;
        outcome.draft.clear();
        for source in 0..self.parked.len() {
            self.switch_to(source);
            self.pause_own_steps(waited);
        }
        self.switch_to(current);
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

    /// Writes the current source's finished lines for good, or the other's later lines would overtake them.
    fn write_early(&mut self) {
        let target = std::mem::replace(&mut self.outcome.target, Target::Pipe);
        self.pause_own_steps(0.0);
        self.outcome.target = target;
    }

    fn end_prompt(&mut self, time: f64) {
        let len = self.outcome.text.len();
        self.chain_from(0).push(b"\n", time);
        self.write_early();
        // A terminal has the prompt as a draft, and has echoed the line end.
        if self.outcome.target == Target::Terminal && self.outcome.text[len..] == *b"\n" {
            self.outcome.text.truncate(len);
        }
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

    /// With a pause after each read, and the number of the read as its time.
    fn timed(reads: &[(usize, &str)]) -> String {
        let mut steps = Steps::default();
        steps.add("timestamp", "%3N");
        let mut pipeline = Pipeline::new(steps, 2);
        for (index, (source, text)) in reads.iter().enumerate() {
            pipeline.push(*source, text.as_bytes(), index as f64);
            pipeline.pause(40.0);
        }
        String::from_utf8(pipeline.outcome.text.to_vec()).unwrap()
    }

    #[test]
    fn a_prompt_that_was_answered_does_not_give_its_time_to_the_next_line() {
        assert_eq!(timed(&[(1, "Name: "), (0, "hello\n"), (1, "oops\n")]), "000 Name: \n001 hello\n002 oops\n");
        assert_eq!(timed(&[(1, "Name: "), (1, "oops\n")]), "000 Name: \n001 oops\n");
        assert_eq!(timed(&[(0, "Sure? [y/N] "), (0, "done\n")]), "000 Sure? [y/N] \n001 done\n");
    }

    #[test]
    fn a_line_that_only_takes_long_stays_whole() {
        assert_eq!(timed(&[(0, "Checking: "), (0, "ok\n")]), "000 Checking: ok\n");
        assert_eq!(timed(&[(0, "test ... "), (1, "oops\n"), (0, "ok\n")]), "001 oops\n000 test ... ok\n");
        assert_eq!(timed(&[(1, "Password: "), (1, "\n")]), "000 Password: \n");
    }

    #[test]
    fn a_file_gets_a_draft_of_finished_lines_at_once_and_of_the_last_after_a_second() {
        let mut steps = Steps { is_for_file: true, ..Steps::default() };
        steps.add("plain", "");
        steps.add("eol", "crlf");
        let mut pipeline = Pipeline::new(steps, 1);
        pipeline.push(0, b"one\ntwo ... ", 0.0);
        for (waited, draft) in [(40.0, "one\r\n"), (800.0, "one\r\n"), (200.0, "one\r\ntwo ... ")] {
            assert!(pipeline.is_holding());
            pipeline.pause(waited);
            assert_eq!(pipeline.outcome.draft, draft.as_bytes());
        }
        assert!(!pipeline.is_holding() && pipeline.outcome.text.is_empty());
    }
}
