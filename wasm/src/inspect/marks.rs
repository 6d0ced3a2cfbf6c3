//! Counts line ends and the marks of lost characters. Each is found with a SIMD search, and a run that
//! one read ends in is carried over to the next.

use memchr::{memchr_iter, memmem};

use crate::tally::Tally;
use crate::text::Origin;

/// This many question marks in a row are taken for lost characters.
const LOST_RUN: &[u8] = b"???";

/// How many line ends there are of each sort.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct LineEnds {
    /// An LF with no CR before it.
    pub lf: u64,
    /// One CR and an LF.
    pub crlf: u64,
    /// Two or more CRs and an LF.
    pub crcrlf: u64,
    /// CRs that no LF follows.
    pub cr: u64,
}

/// The counts of one text.
#[derive(Default)]
pub struct Marks {
    ends: LineEnds,
    /// Runs of question marks.
    pub question_runs: Tally,
    /// U+FFFD.
    pub replacement_chars: Tally,
    /// How many CRs, and how many question marks, the text so far ends with.
    last_crs: u64,
    last_questions: usize,
    /// Where those question marks start in the input, as long as no run has been found.
    last_questions_offset: u64,
}

fn run_len(text: &[u8], byte: u8) -> usize {
    text.iter().take_while(|&&other| other == byte).count()
}

impl Marks {
    /// Takes the next piece of the text, which is not empty.
    pub fn push(&mut self, origin: Origin, piece: &[u8]) {
        self.count_line_ends(piece);
        self.count_question_runs(origin, piece);
        for at in memmem::find_iter(piece, "\u{FFFD}") {
            note(&mut self.replacement_chars, origin, &piece[..at]);
        }
    }

    /// The line ends so far.
    pub fn line_ends(&self) -> LineEnds {
        LineEnds { cr: self.ends.cr + self.last_crs, ..self.ends }
    }

    fn count_line_ends(&mut self, piece: &[u8]) {
        self.ends.lf += memchr_iter(b'\n', piece).count() as u64;
        let mut crs = std::mem::take(&mut self.last_crs);
        if crs > 0 && piece[0] != b'\r' {
            self.end_crs(std::mem::take(&mut crs), piece[0]);
        }
        for at in memchr_iter(b'\r', piece) {
            crs += 1;
            if let Some(&next) = piece.get(at + 1).filter(|&&next| next != b'\r') {
                self.end_crs(std::mem::take(&mut crs), next);
            }
        }
        self.last_crs = crs;
    }

    /// Counts a run of CRs that `next` follows. An LF has been counted as bare already.
    fn end_crs(&mut self, crs: u64, next: u8) {
        self.ends.lf -= u64::from(next == b'\n');
        match (next, crs) {
            (b'\n', 1) => self.ends.crlf += 1,
            (b'\n', _) => self.ends.crcrlf += 1,
            _ => self.ends.cr += crs,
        }
    }

    fn count_question_runs(&mut self, origin: Origin, piece: &[u8]) {
        let mut at = run_len(piece, b'?');
        let carried = self.last_questions;
        if carried < LOST_RUN.len() && carried + at >= LOST_RUN.len() {
            self.question_runs.add(1, if carried > 0 { self.last_questions_offset } else { origin.offset });
        }
        let last_run = piece.iter().rev().take(LOST_RUN.len()).take_while(|&&byte| byte == b'?').count();
        self.last_questions = LOST_RUN.len().min(last_run + if at == piece.len() { carried } else { 0 });
        if self.question_runs.count == 0 && last_run > 0 && self.last_questions == last_run {
            self.last_questions_offset = origin.after(&piece[..piece.len() - last_run]).offset;
        }
        let finder = memmem::Finder::new(LOST_RUN);
        while let Some(start) = finder.find(&piece[at..]).map(|len| at + len) {
            note(&mut self.question_runs, origin, &piece[..start]);
            at = start + run_len(&piece[start..], b'?');
        }
    }
}

/// Counts one that stands after `before`. Only the first needs its offset, which takes time to work out.
fn note(tally: &mut Tally, origin: Origin, before: &[u8]) {
    tally.add(1, if tally.count == 0 { origin.after(before).offset } else { 0 });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::Encoding;

    #[test]
    fn the_counts_do_not_depend_on_how_reads_split() {
        let text = b"a\nb\r\nc\r\r\r\nd\r\re ?? f ??????? g ???\r";
        for len in 1..=text.len() {
            let mut marks = Marks::default();
            for (piece, offset) in text.chunks(len).zip((0..).step_by(len)) {
                marks.push(Origin { offset, time: 0.0, encoding: Encoding::UTF8, rival: None }, piece);
            }
            assert_eq!(marks.line_ends(), LineEnds { lf: 1, crlf: 1, crcrlf: 1, cr: 3 });
            assert_eq!(marks.question_runs, Tally { count: 2, first_offset: 20 });
        }
    }
}
