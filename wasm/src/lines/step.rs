//! What a line step is, how each hands its result straight to the next, and how much it may hold.

use crate::buffer::Buffer;

/// The most that a step holds of one line.
pub const LONGEST_LINE: usize = 16 << 20;

/// The size of the pieces of a longer line.
pub const PIECE_LEN: usize = 32 * 1024;

/// How much text a step rewrites in one go.
pub const BATCH_LEN: usize = 32 * 1024;

/// A longer line is no prompt or progress bar, so no draft of it is given.
pub const LONGEST_DRAFT: usize = 32 * 1024;

/// A line was longer than [`LONGEST_LINE`].
pub const CUT_LINE: Warning =
    Warning { kind: "long-line", message: "a line too long to hold in 16 MiB was handled in pieces" };

/// Appends to a line that is being held. A long one gets all its room at once: WASM memory never
/// shrinks, so every outgrown block would stay resident.
pub fn hold<T: Copy>(line: &mut Vec<T>, more: &[T]) {
    if line.len() + more.len() > 1 << 16 {
        line.reserve_exact((LONGEST_LINE / size_of::<T>() + 16).saturating_sub(line.len()));
    }
    line.extend_from_slice(more);
}

/// How much of a line may be held. Once it has been cut, small pieces do as well as large ones.
pub fn piece_limit(is_cut: bool) -> usize {
    if is_cut { PIECE_LEN } else { LONGEST_LINE }
}

/// One thing that is done to lines. Only `push` is required.
pub trait Step {
    /// `text` is whole UTF-8 characters, the first of which arrived at `time`.
    fn push(&mut self, text: &[u8], time: f64, next: &mut Chain);

    /// Takes one line that an earlier step still holds, so that it can be shown meanwhile. It may lack its
    /// line end, and it will come again, so it must leave no trace in the step after the pause.
    fn draft(&mut self, line: &[u8], time: f64, next: &mut Chain) {
        next.draft(line, time);
    }

    /// Whether pauses should be timed for this step even for a pipe, which costs a little on each read.
    fn needs_pauses(&self) -> bool {
        false
    }

    /// The input is quiet or slow: tee has waited `waited` milliseconds for it since the last pause.
    fn pause(&mut self, _waited: f64, _next: &mut Chain) {}

    /// A new step like this one, if it is a first step that must not see the text of two sources mixed.
    fn for_another_source(&self) -> Option<Box<dyn Step>> {
        None
    }

    /// Hands on what is held.
    fn finish(&mut self, _next: &mut Chain) {}
}

/// The size of a terminal, in characters.
#[derive(Clone, Copy, PartialEq)]
pub struct TerminalSize {
    /// Its height.
    pub rows: usize,
    /// Its width.
    pub columns: usize,
}

/// Something that a step has to tell the user.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Warning {
    /// One of the library's kinds of notice.
    pub kind: &'static str,
    /// One sentence, as the command prints it.
    pub message: &'static str,
}

/// What the text goes to, which decides what a pause does with the lines that are held.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Target {
    /// Nothing can be taken back. Lines that have come to rest are written early, and again if they change.
    #[default]
    Pipe,
    /// As for a pipe, and it gets a draft of the other lines.
    Terminal,
    /// It can be corrected. Nothing is written early, and it gets a draft of the lines that have come to rest.
    File,
}

/// What the steps share.
#[derive(Default)]
pub struct Outcome {
    /// What has come out of the last step.
    pub text: Buffer,
    /// What has come out as a draft at the last pause.
    pub draft: Vec<u8>,
    /// Each at most once.
    pub warnings: Vec<Warning>,
    /// Local time minus UTC, in minutes. The caller keeps it current.
    pub utc_offset: i32,
    /// The latest size of the program's terminal, if it has one. The caller keeps it current.
    pub resized_to: Option<TerminalSize>,
    /// What the text goes to.
    pub target: Target,
    /// The input has been quiet for so long that a file gets a draft of the unfinished line too.
    pub is_stalled: bool,
    /// A step has kept text through this pause that it will let go at a later one, even if no input comes.
    pub wants_another_pause: bool,
}

impl Outcome {
    /// Whether an unfinished line of this length is wanted as a draft now.
    pub fn wants_unfinished(&self, len: usize) -> bool {
        len <= LONGEST_DRAFT && (self.target == Target::Terminal || (self.target == Target::File && self.is_stalled))
    }
}

/// The steps that are still to come.
pub struct Chain<'a> {
    /// In the order in which they run.
    pub steps: &'a mut [Box<dyn Step>],
    /// Where the last one writes.
    pub outcome: &'a mut Outcome,
}

impl Chain<'_> {
    /// See [`Step::push`].
    pub fn push(&mut self, text: &[u8], time: f64) {
        match self.split() {
            _ if text.is_empty() => {}
            Some((step, mut rest)) => step.push(text, time, &mut rest),
            None => self.outcome.text.extend(text),
        }
    }

    /// See [`Step::draft`].
    pub fn draft(&mut self, line: &[u8], time: f64) {
        match self.split() {
            _ if line.is_empty() => {}
            Some((step, mut rest)) => step.draft(line, time, &mut rest),
            None => {
                let draft = &mut self.outcome.draft;
                draft.extend(draft.last().is_some_and(|&last| last != b'\n').then_some(b'\n'));
                draft.extend(line);
            }
        }
    }

    /// Tells each step of a pause, first to last.
    pub fn pause(&mut self, waited: f64) {
        if let Some((step, mut rest)) = self.split() {
            step.pause(waited, &mut rest);
            rest.pause(waited);
        }
    }

    /// Finishes each step, first to last.
    pub fn finish(&mut self) {
        if let Some((step, mut rest)) = self.split() {
            step.finish(&mut rest);
            rest.finish();
        }
    }

    /// Notes a warning, unless it has been given.
    pub fn warn(&mut self, warning: Warning) {
        if !self.outcome.warnings.contains(&warning) {
            self.outcome.warnings.push(warning);
        }
    }

    fn split(&mut self) -> Option<(&mut Box<dyn Step>, Chain<'_>)> {
        let (step, steps) = self.steps.split_first_mut()?;
        Some((step, Chain { steps, outcome: self.outcome }))
    }
}

/// Runs steps over text, for unit tests.
#[cfg(test)]
pub struct Trial {
    steps: Vec<Box<dyn Step>>,
    pub outcome: Outcome,
}

#[cfg(test)]
impl Trial {
    pub fn new(steps: Vec<Box<dyn Step>>) -> Self {
        Self { steps, outcome: Outcome::default() }
    }

    /// Returns the text that `action` lets out.
    fn run(&mut self, action: impl FnOnce(&mut Chain)) -> String {
        self.outcome.text.clear();
        action(&mut Chain { steps: &mut self.steps, outcome: &mut self.outcome });
        String::from_utf8(self.outcome.text.to_vec()).unwrap()
    }

    pub fn push(&mut self, text: &str) -> String {
        self.run(|chain| chain.push(text.as_bytes(), 0.0))
    }

    pub fn pause(&mut self, waited: f64) -> String {
        self.run(|chain| chain.pause(waited))
    }

    pub fn push_and_pause(&mut self, text: &str) -> String {
        self.push(text) + &self.pause(40.0)
    }

    pub fn push_and_finish(&mut self, text: &str) -> String {
        self.push(text) + &self.run(|chain| chain.finish())
    }
}
