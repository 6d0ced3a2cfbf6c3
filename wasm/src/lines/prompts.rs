//! Tells when a prompt has been answered.
//!
//! The Enter that ends a prompt's line is echoed by the terminal, so it never passes through tee. Where lines are
//! joined for each of two sources, the prompt would wait for its end, and the next line would get its time.

use super::plain;

/// How much of the end of a read is looked at.
const LONGEST_PROMPT: usize = 256;
/// The source that is a program's standard error, where shells put their prompts.
const ERRORS: usize = 1;

/// An unfinished line that reads like a question.
pub struct Prompt {
    source: usize,
    /// The input has paused after it, so somebody may have seen it.
    pub has_waited: bool,
    has_question_mark: bool,
}

impl Prompt {
    /// The prompt in which this read ends, if it does.
    pub fn at_end_of(text: &[u8], source: usize) -> Option<Self> {
        let line =
            text.rsplit(|&byte| byte == b'\n').next().filter(|line| (1..LONGEST_PROMPT).contains(&line.len()))?;
        // A line that is drawn from the left edge again is a progress bar.
        let shown = plain::shown(line, false);
        let is_prompt = !line.contains(&b'\r') && b"?:>])$#".contains(shown.trim_ascii_end().last()?);
        is_prompt.then(|| Self { source, has_waited: false, has_question_mark: shown.contains(&b'?') })
    }

    /// Whether this next text starts a line of its own. `Checking: ` and a slow `ok` on standard output are one.
    pub fn is_answered_before(&self, text: &[u8], source: usize) -> bool {
        let is_new_line = (self.has_question_mark || source == ERRORS) && !matches!(text[0], b'\r' | b'\n');
        self.has_waited && (source != self.source || is_new_line)
    }
}
