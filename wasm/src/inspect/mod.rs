//! Gathers what `--inspect` reports, in bounded memory.
//!
//! Most damage is found by repairing it, which the reader does. This module adds the runs of each
//! encoding, the line ends and the damage that no repair looks for.

mod glance;
mod marks;
mod report;
mod runs;

pub use glance::glance;
pub use report::repair_summary;
pub use runs::Runs;

use crate::codec::{Wide, utf8};
use crate::detect::is_odd_control;
use crate::reader::Reader;
use marks::Marks;

/// How much of the input shows whether it is ruined binary data.
const HEAD_LEN: usize = 64 * 1024;

/// Follows one reader, and reports on its input.
#[derive(Default)]
pub struct Inspector {
    runs: Runs,
    marks: Marks,
    /// The start of the text, or of the binary data.
    head: Vec<u8>,
}

impl Inspector {
    /// Takes the result of the reader's last read.
    pub fn push(&mut self, reader: &Reader) {
        let text = reader.decoded();
        self.head.extend(&text.bytes[..text.bytes.len().min(HEAD_LEN - self.head.len())]);
        if !reader.is_binary() {
            self.runs.push(text);
            for (origin, piece) in text.pieces() {
                self.marks.push(origin, piece);
            }
        }
    }

    /// Binary data is full of control characters and is never valid text. Data that has the first
    /// trait but not the second was decoded and encoded again.
    fn is_piped_binary(&self) -> bool {
        if self.head.iter().filter(|&&byte| is_odd_control(byte)).count() < 4 {
            return false;
        }
        let text = utf8::valid_prefix(&self.head);
        let share =
            |is_counted: fn(char) -> bool| text.chars().filter(|&c| is_counted(c)).count() * 100 / text.chars().count();
        let is_wide = self.runs.listed.first().is_some_and(|run| Wide::of(run.encoding).is_some());
        text.len() >= 64
            && utf8::is_valid_so_far(&self.head)
            && share(|c| c == '\0' || (c.is_ascii() && is_odd_control(c as u8))) >= 5
            && (is_wide || share(|c| c == '?' || !c.is_ascii()) >= 10)
    }
}
