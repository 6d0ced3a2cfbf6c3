//! `--drop-blank`.

use super::step::{CUT_LINE, LONGEST_LINE, hold};
use super::{Chain, Step};
use crate::codec::{Codec, decode_lossy};
use crate::text;

/// Leaves out lines of white space. A line is held only until it shows something else.
#[derive(Default)]
pub struct DropBlank {
    indent: Vec<u8>,
    time: f64,
    is_kept: bool,
}

fn is_blank(text: &[u8]) -> bool {
    decode_lossy(Codec::Utf8, text).all(char::is_whitespace)
}

impl Step for DropBlank {
    fn push(&mut self, text: &[u8], time: f64, next: &mut Chain) {
        for line in text::lines(text) {
            let is_ended = line.ends_with(b"\n");
            if self.indent.is_empty() {
                self.time = time;
            }
            if !self.is_kept {
                let is_too_long = self.indent.len() + line.len() - usize::from(is_ended) > LONGEST_LINE;
                if is_too_long {
                    next.warn(CUT_LINE);
                }
                self.is_kept = is_too_long || !is_blank(line);
            }
            if self.is_kept {
                next.push(&self.indent, self.time);
                next.push(line, time);
            }
            if self.is_kept || is_ended {
                self.indent.clear();
            } else {
                hold(&mut self.indent, line);
            }
            self.is_kept &= !is_ended;
        }
    }

    fn draft(&mut self, line: &[u8], time: f64, next: &mut Chain) {
        if !is_blank(line) {
            next.draft(line, time);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::step::Trial;
    use super::*;

    #[test]
    fn an_indent_waits_for_what_follows_it() {
        let mut trial = Trial::new(vec![Box::new(DropBlank::default())]);
        assert_eq!(trial.push(" \t\n  "), "");
        assert_eq!(trial.push("word"), "  word");
    }
}
