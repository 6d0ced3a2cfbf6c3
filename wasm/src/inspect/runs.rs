//! Cuts a stream into runs of one encoding.

use crate::codec::{self, Encoding, SingleByte, Wide, utf8};
use crate::detect::page::supersets::superset_of;
use crate::tally::Tallies;
use crate::text::{self, Origin, Rival, Text};

/// Later runs are counted but not listed.
const MOST_RUNS: usize = 200;
const SAMPLE_LEN: usize = 160;

/// A stretch of the input in one encoding.
#[derive(Clone)]
pub struct Run {
    /// Where it starts in the input.
    pub offset: u64,
    /// In bytes, once it is finished.
    pub size: u64,
    /// `Encoding::ASCII` until a line shows more.
    pub encoding: Encoding,
    /// The closest call among its lines.
    pub rival: Option<Rival>,
    /// The start of its first line that is not ASCII, or else of its first that is not blank.
    pub sample: String,
    /// One bit for each of the bytes 0x80 to 0xFF that a single-byte run has used.
    high_bytes: u128,
}

/// The runs of one stream.
#[derive(Default)]
pub struct Runs {
    /// The first of those that are finished.
    pub listed: Vec<Run>,
    /// How many are finished.
    pub count: u64,
    /// The bytes of each encoding.
    pub totals: Tallies<Encoding>,
    /// The one that is not.
    pub current: Option<Run>,
    /// Where the text so far ends in the input. A BOM after it belongs to the next run.
    end: u64,
    line_offset: u64,
    line_head: Vec<u8>,
    is_line_ascii: bool,
    is_sampling: bool,
}

impl Runs {
    /// Takes the next text.
    pub fn push(&mut self, text: &Text) {
        for (mut origin, piece) in text.pieces() {
            // An escaped byte is longer as text than it was as input.
            self.end = self.end.min(origin.offset);
            let whole_lines_end = memchr::memrchr(b'\n', piece).map_or(0, |at| at + 1);
            let mut at = 0;
            while at < piece.len() {
                let mut len = self.skip_lines(origin, &piece[at..whole_lines_end.max(at)]);
                if len == 0 {
                    len = text::lines(&piece[at..]).next().map_or(0, <[u8]>::len);
                    self.push_line(origin, &piece[at..at + len]);
                }
                origin = origin.after(&piece[at..at + len]);
                self.end = origin.offset;
                at += len;
            }
        }
    }

    /// Takes at once the lines at the start of `lines` that only make the current run longer.
    /// Returns their length.
    fn skip_lines(&mut self, origin: Origin, lines: &[u8]) -> usize {
        let is_ready = |run: &&mut Run| self.line_head.is_empty() && !run.sample.trim().is_empty();
        let Some(run) = self.current.as_mut().filter(is_ready) else { return 0 };
        let is_same = run.encoding == origin.encoding;
        let has_closer_rival = origin.rival.is_some_and(|new| run.rival.is_none_or(|old| new.margin < old.margin));
        if is_same && !run.sample.is_ascii() && !has_closer_rival {
            run.high_bytes |= high_bytes(run.encoding, lines);
            return lines.len();
        }
        // ASCII goes with any run of the same width.
        let is_narrow = Wide::of(run.encoding).or(Wide::of(origin.encoding)).is_none();
        let ascii = &lines[..if is_same || is_narrow { codec::ascii_len(lines) } else { 0 }];
        memchr::memrchr(b'\n', ascii).map_or(0, |at| at + 1)
    }

    /// Closes the last run at `end`.
    pub fn finish(&mut self, end: u64) {
        let Some(mut run) = self.current.take() else { return };
        run.size = end - run.offset;
        self.count += 1;
        self.totals.add(run.encoding, run.size, run.offset);
        if self.listed.len() < MOST_RUNS {
            self.listed.push(run);
        }
    }

    /// `part` is a line, or some of one.
    fn push_line(&mut self, origin: Origin, part: &[u8]) {
        if self.line_head.is_empty() {
            (self.line_offset, self.is_line_ascii) = (self.end, true);
        }
        let is_ascii = part.is_ascii();
        let encoding = if is_ascii && Wide::of(origin.encoding).is_none() { Encoding::ASCII } else { origin.encoding };
        let high_bytes = high_bytes(encoding, part);
        match self.current.as_ref().and_then(|run| joined(run, encoding, high_bytes)) {
            Some(encoding) => self.current.iter_mut().for_each(|run| run.encoding = encoding),
            None => {
                // The ASCII that a line began with goes with the rest of it.
                let offset =
                    if self.is_line_ascii && Wide::of(encoding).is_none() { self.line_offset } else { self.end };
                self.current = self.current.take().filter(|run| run.offset < offset);
                self.finish(offset);
                self.current = Some(Run { offset, size: 0, encoding, rival: None, sample: String::new(), high_bytes });
            }
        }
        let Some(run) = &mut self.current else { return };
        run.high_bytes |= high_bytes;
        let rival = origin.rival.filter(|rival| !is_ascii && rival.encoding != run.encoding);
        run.rival = run.rival.into_iter().chain(rival).min_by_key(|rival| rival.margin);
        self.line_head.extend(&part[..part.len().min(SAMPLE_LEN.saturating_sub(self.line_head.len()))]);
        self.is_line_ascii &= is_ascii;
        self.is_sampling |= run.sample.trim().is_empty() || (!is_ascii && run.sample.is_ascii());
        if self.is_sampling {
            run.sample = utf8::valid_prefix(&self.line_head).into();
        }
        if part.ends_with(b"\n") {
            self.line_head.clear();
            self.is_sampling = false;
        }
    }
}

fn high_bytes(encoding: Encoding, text: &[u8]) -> u128 {
    let Some(page) = SingleByte::of(encoding).filter(|_| encoding != Encoding::ASCII) else {
        return 0;
    };
    let mut is_used = [false; 256];
    let mut rest = utf8::valid_prefix(text);
    while !rest.is_empty() {
        // Skipping ASCII pays in Latin text, and going on for a while in other scripts.
        let mut chars = rest[codec::ascii_len(rest.as_bytes())..].chars();
        chars.by_ref().take(8).for_each(|c| is_used[usize::from(page.byte(c).unwrap_or(0))] = true);
        rest = chars.as_str();
    }
    is_used[0x80..].iter().rev().fold(0, |set, &is_used| set << 1 | u128::from(is_used))
}

/// The encoding of `run` and a new line together, if one reads both rightly.
fn joined(run: &Run, encoding: Encoding, high_bytes: u128) -> Option<Encoding> {
    let agree_on = |bytes: u128| {
        let (Some(old), Some(new)) = (SingleByte::of(run.encoding), SingleByte::of(encoding)) else {
            return false;
        };
        (0..128).filter(|bit| bytes >> bit & 1 == 1).all(|bit| old.char(0x80 + bit) == new.char(0x80 + bit))
    };
    match (run.encoding, encoding) {
        (old, new) if old == new => Some(old),
        (old, new) if Wide::of(old).or(Wide::of(new)).is_some() => None,
        (known, Encoding::ASCII) | (Encoding::ASCII, known) => Some(known),
        (old, new) if superset_of(old) == Some(new) => Some(new),
        (old, new) if superset_of(new) == Some(old) => Some(old),
        // The later verdict knew more.
        (_, new) if agree_on(run.high_bytes) => Some(new),
        (old, _) if agree_on(high_bytes) => Some(old),
        _ => None,
    }
}
