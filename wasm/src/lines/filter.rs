//! `--match` and `--exclude`.
//!
//! The patterns are JavaScript's, and a call into JavaScript costs more than testing a line. So the test gets a
//! batch of lines as one string, cuts it up itself, and answers with a byte for each line. Where the patterns
//! have [`Clues`], as most do, only the lines with one are put in the batch.

use super::line_ends::without_trailing_crs;
use super::step::BATCH_LEN;
use super::{Chain, Clues, Step, Target};
use crate::text;

/// Decides which lines are kept.
pub trait LineTest {
    /// Sets a byte of `verdicts` for each of the UTF-8 `lines`: 1 to keep it, 0 to leave it out. With `may_grow`, the line
    /// is unfinished, and is to be kept unless what it has so far rules it out.
    fn judge(&self, lines: &[u8], verdicts: &mut [u8], may_grow: bool);
}

/// Keeps the lines that pass a test. `WholeLines` must come just before it.
pub struct Filter {
    test: Box<dyn LineTest>,
    clues: Option<Clues>,
    /// The lines of a batch that have a clue.
    candidates: Vec<u8>,
    verdicts: Vec<u8>,
    /// A piece of an overlong line was kept, so its line end must be too.
    has_kept_piece: bool,
}

impl Filter {
    /// Keeps the lines that pass `test`.
    pub fn new(test: Box<dyn LineTest>, clues: Option<Clues>) -> Self {
        Self { test, clues, candidates: Vec::new(), verdicts: vec![0; BATCH_LEN], has_kept_piece: false }
    }

    fn push_batch(&mut self, batch: &[u8], time: f64, next: &mut Chain) {
        let is_whole_short_lines = !self.has_kept_piece && batch.len() <= BATCH_LEN && batch.ends_with(b"\n");
        let Some(clues) = self.clues.as_ref().filter(|_| is_whole_short_lines) else {
            return self.test_all(batch, time, next);
        };
        let lines: Vec<_> = clues.lines(batch).collect();
        if !clues.are_proof && !lines.is_empty() {
            self.candidates.clear();
            lines.iter().for_each(|line| self.candidates.extend(&batch[line.clone()]));
            self.test.judge(&self.candidates, &mut self.verdicts, false);
        }
        let mut done = 0;
        for (line, &verdict) in lines.into_iter().zip(&self.verdicts) {
            if clues.are_proof || (verdict != 0) != clues.keeps_others {
                next.push(&batch[if clues.keeps_others { done..line.start } else { line.clone() }], time);
                done = line.end;
            }
        }
        if clues.keeps_others {
            next.push(&batch[done..], time);
        }
    }

    fn test_all(&mut self, batch: &[u8], time: f64, next: &mut Chain) {
        self.test.judge(batch, &mut self.verdicts, false);
        let (mut kept_from, mut start) = (0, 0);
        for (line, &verdict) in text::lines(batch).zip(&self.verdicts) {
            let (end, is_kept) = (start + line.len(), verdict != 0);
            if !is_kept {
                next.push(&batch[kept_from..start], time);
                kept_from = match line.strip_suffix(b"\n") {
                    Some(content) if self.has_kept_piece => start + without_trailing_crs(content).len(),
                    _ => end,
                };
            }
            self.has_kept_piece = (self.has_kept_piece || is_kept) && !line.ends_with(b"\n");
            start = end;
        }
        next.push(&batch[kept_from..], time);
    }
}

/// The length of the lines that fit in a batch, or of the first line if none does.
fn batch_len(text: &[u8]) -> usize {
    memchr::memrchr(b'\n', &text[..text.len().min(BATCH_LEN)])
        .or_else(|| memchr::memchr(b'\n', text))
        .map_or(text.len(), |at| at + 1)
}

impl Step for Filter {
    fn push(&mut self, mut text: &[u8], time: f64, next: &mut Chain) {
        while let Some(batch @ [_, ..]) = text.split_off(..batch_len(text)) {
            self.push_batch(batch, time, next);
        }
    }

    fn draft(&mut self, line: &[u8], time: f64, next: &mut Chain) {
        // A person must see any prompt, but a file should get only what is likely to stay.
        self.test.judge(line, &mut self.verdicts, next.outcome.target == Target::Terminal && !line.ends_with(b"\n"));
        if self.verdicts[0] != 0 {
            next.draft(line, time);
        }
    }
}

#[cfg(test)]
pub mod tests {
    use super::super::step::Trial;
    use super::*;

    /// Stands in for `--match`.
    pub struct Contains(pub &'static str);

    impl LineTest for Contains {
        fn judge(&self, lines: &[u8], verdicts: &mut [u8], may_grow: bool) {
            for (index, line) in str::from_utf8(lines).unwrap().lines().enumerate() {
                verdicts[index] = u8::from(may_grow || line.contains(self.0));
            }
        }
    }

    fn filter(word: &'static str) -> Trial {
        Trial::new(vec![Box::new(Filter::new(Box::new(Contains(word)), None))])
    }

    #[test]
    fn verdicts_stay_with_their_lines_across_batches() {
        let long = "a".repeat(BATCH_LEN + 1) + "\n";
        let input = "\n".repeat(BATCH_LEN + 1) + &long + &"a\nb\r\n".repeat(BATCH_LEN);
        assert_eq!(filter("a").push(&input), long + &"a\n".repeat(BATCH_LEN));
    }

    #[test]
    fn a_kept_piece_of_an_overlong_line_gets_its_line_end() {
        let mut trial = filter("a");
        assert_eq!(trial.push("a piece"), "a piece");
        assert_eq!(trial.push("the rest\r\nnext\n"), "\r\n");
    }
}
