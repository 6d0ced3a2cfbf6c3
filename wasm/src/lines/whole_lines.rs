//! Joins the reads of a line, for a pattern to test and so that two sources do not cut into each other.

use super::step::{CUT_LINE, LONGEST_DRAFT, LONGEST_LINE, PIECE_LEN, hold, piece_limit};
use super::{Chain, Step, Target, plain};
use crate::codec::utf8;
use crate::text;

/// Hands on whole lines, or small pieces of one that is too long.
#[derive(Default)]
pub struct WholeLines {
    held: Vec<u8>,
    time: f64,
    is_cut: bool,
}

impl Step for WholeLines {
    fn push(&mut self, text: &[u8], time: f64, next: &mut Chain) {
        // Only the first and the last line can be incomplete. Those between them go on together, which is quicker.
        match (memchr::memchr(b'\n', text), memchr::memrchr(b'\n', text)) {
            (Some(first), Some(last)) if last - first <= LONGEST_LINE => {
                let start = if self.held.is_empty() && !self.is_cut && first <= LONGEST_LINE { 0 } else { first + 1 };
                self.push_each(&text[..start], time, next);
                next.push(&text[start..=last], time);
                self.push_each(&text[last + 1..], time, next);
            }
            _ => self.push_each(text, time, next),
        }
    }

    fn pause(&mut self, _waited: f64, next: &mut Chain) {
        if next.outcome.target != Target::Terminal {
            if next.outcome.wants_unfinished(self.held.len()) {
                next.draft(&self.held, self.time);
            }
            return;
        }
        // A progress bar makes one long line, of which only the last frames matter.
        let start = match self.held.len().checked_sub(LONGEST_DRAFT) {
            Some(cut) => memchr::memchr(b'\r', &self.held[cut..]).map_or(self.held.len(), |at| cut + at),
            None => 0,
        };
        for line in text::lines(&plain::shown(&self.held[start..], true)) {
            next.draft(line, self.time);
        }
    }

    fn finish(&mut self, next: &mut Chain) {
        self.release(b"", next);
    }
}

impl WholeLines {
    fn push_each(&mut self, text: &[u8], time: f64, next: &mut Chain) {
        for mut line in text::lines(text) {
            let is_ended = line.ends_with(b"\n");
            if self.held.is_empty() {
                self.time = time;
                // Only an earlier step that had to cut the line hands over this much of it.
                self.is_cut |= !is_ended && line.len() > LONGEST_LINE - 4;
            }
            while self.held.len() + line.len() - usize::from(is_ended) > piece_limit(self.is_cut) {
                let fitting = utf8::floor_boundary(line, piece_limit(self.is_cut) - self.held.len());
                hold(&mut self.held, &line[..fitting]);
                line = &line[fitting..];
                self.is_cut = true;
                next.warn(CUT_LINE);
                self.release_in_pieces(next);
            }
            if is_ended {
                self.release(line, next);
                self.is_cut = false;
            } else {
                hold(&mut self.held, line);
            }
        }
    }

    fn release(&mut self, end: &[u8], next: &mut Chain) {
        if self.held.is_empty() {
            return next.push(end, self.time);
        }
        hold(&mut self.held, end);
        next.push(&self.held, self.time);
        self.held.clear();
    }

    /// A pattern needs a copy of each piece, so large ones would double the memory.
    fn release_in_pieces(&mut self, next: &mut Chain) {
        let mut rest = &self.held[..];
        while let Some(piece @ [_, ..]) = rest.split_off(..utf8::floor_boundary(rest, PIECE_LEN)) {
            next.push(piece, self.time);
        }
        self.held.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::super::step::Trial;
    use super::*;

    #[test]
    fn a_line_is_held_until_it_ends_however_long_the_pause() {
        let mut trial = Trial::new(vec![Box::new(WholeLines::default())]);
        assert_eq!(trial.push_and_pause("one\ntw"), "one\n");
        assert_eq!(trial.push("o\nthree\nfo"), "two\nthree\n");
        assert_eq!(trial.push_and_finish("ur"), "four");
    }
}
