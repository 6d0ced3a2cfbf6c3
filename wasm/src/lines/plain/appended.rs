//! The latest lines, for as long as text is only added at their end.
//!
//! Even these must be held, since the cursor may yet go up to them. They are kept as one run of bytes, and are cut
//! into rows only if it does, which keeps ordinary text about as quick as a copy.

use super::pen;
use super::row::LARGEST_KEPT_ROW;
use super::screen::{MOST_ROWS, Screen};
use crate::buffer::Buffer;
use crate::codec::{OVERSHOOT, copy_printable, utf8};
use crate::lines::Chain;
use crate::lines::step::{BATCH_LEN, CUT_LINE, piece_limit};
use crate::text;

/// Finished lines and then an unfinished one. They stand below the rows of a [`Screen`], from its last row on.
#[derive(Default)]
pub struct Appended {
    text: Buffer,
    /// Where the unfinished line starts.
    line_start: usize,
    /// The start of each line that arrived at another time than the one before, with that time.
    times: Vec<(usize, f64)>,
    /// The length at which it is next worth looking for lines to let go.
    next_trim: usize,
    /// A part of the unfinished line has gone out, because it was too long.
    is_cut: bool,
}

impl Appended {
    /// The unfinished line, and when it began to arrive.
    pub fn line(&self) -> (&[u8], f64) {
        (&self.text[self.line_start..], self.times.last().map_or(0.0, |&(_, time)| time))
    }

    /// Whether the unfinished line has no text yet.
    pub fn is_at_line_start(&self) -> bool {
        self.line_start == self.text.len() && !self.is_cut
    }

    /// Adds the leading lines of `text` that need no parser, and returns their length.
    /// Colours are left out if `strips_colours`, and need the parser otherwise.
    pub fn add_simple_lines(&mut self, text: &[u8], strips_colours: bool, time: f64) -> usize {
        let batch = &text[..text.len().min(BATCH_LEN)];
        let (read, written) = strip_simple_lines(batch, self.text.room(batch.len() + OVERSHOOT), strips_colours);
        self.note_time(time);
        self.text.commit(written);
        self.line_start = self.text.len();
        read
    }

    /// Adds to the unfinished line.
    pub fn add(&mut self, mut text: &[u8], time: f64, screen: &mut Screen, next: &mut Chain) {
        self.note_time(time);
        while let room = piece_limit(self.is_cut) - self.line().0.len()
            && text.len() > room
        {
            let (fitting, rest) = text.split_at(utf8::floor_boundary(text, room));
            self.text.extend(fitting);
            self.release(self.text.len(), screen, next);
            self.is_cut = true;
            next.warn(CUT_LINE);
            text = rest;
        }
        self.text.extend(text);
    }

    /// Finishes the unfinished line.
    pub fn end_line(&mut self, end: &[u8], time: f64, screen: &mut Screen, next: &mut Chain) {
        self.note_time(time);
        self.text.extend(end);
        self.line_start = self.text.len();
        if std::mem::take(&mut self.is_cut) {
            self.release(self.text.len(), screen, next);
        }
    }

    /// Lets go of lines that are out of the cursor's reach, but only once enough have gathered.
    pub fn trim_now_and_then(&mut self, screen: &mut Screen, next: &mut Chain) {
        if self.line_start >= self.next_trim {
            self.trim(screen, next);
            self.next_trim = self.line_start + 4 * BATCH_LEN;
        }
    }

    /// Hands the finished lines to the screen, as rows.
    pub fn move_lines_to(&mut self, screen: &mut Screen, next: &mut Chain) {
        self.trim(screen, next);
        self.for_each_piece(self.line_start, |piece, time| {
            for line in text::lines(piece) {
                let end: &[u8] = if line.ends_with(b"\r\n") { b"\r\n" } else { b"\n" };
                screen.add_finished(&line[..line.len() - end.len()], end, time, next);
            }
        });
        self.remove_front(self.line_start);
    }

    /// Forgets everything, but keeps the memory.
    pub fn clear(&mut self) {
        self.text.clear();
        self.times.clear();
        (self.line_start, self.is_cut) = (0, false);
    }

    fn note_time(&mut self, time: f64) {
        if self.is_at_line_start() {
            self.times.pop_if(|(start, _)| *start == self.line_start);
            if self.times.last().is_none_or(|&(_, last)| last != time) {
                self.times.push((self.line_start, time));
            }
        }
    }

    fn trim(&mut self, screen: &mut Screen, next: &mut Chain) {
        let mut kept_from = self.line_start;
        for _ in 1..MOST_ROWS {
            let Some(last_end) = kept_from.checked_sub(1) else { return };
            let start = memchr::memrchr(b'\n', &self.text[..last_end]).map_or(0, |at| at + 1);
            if kept_from - start > LARGEST_KEPT_ROW {
                break;
            }
            kept_from = start;
        }
        if kept_from > 0 {
            self.release(kept_from, screen, next);
        }
    }

    /// Hands on the first `len` bytes for good, after the rows above them.
    fn release(&mut self, len: usize, screen: &mut Screen, next: &mut Chain) {
        screen.scroll_away(next);
        self.for_each_piece(len, |piece, time| next.push(piece, time));
        self.remove_front(len);
    }

    fn for_each_piece(&self, len: usize, mut visit: impl FnMut(&[u8], f64)) {
        let ends = self.times.iter().skip(1).map(|&(start, _)| start).chain([len]);
        for (&(start, time), end) in self.times.iter().zip(ends) {
            visit(&self.text[start.min(len)..end.min(len)], time);
        }
    }

    fn remove_front(&mut self, len: usize) {
        self.text.remove_front(len);
        self.line_start = self.line_start.saturating_sub(len);
        self.times.drain(..self.times.iter().rposition(|&(start, _)| start <= len).unwrap_or(0));
        self.times.iter_mut().for_each(|(start, _)| *start = start.saturating_sub(len));
    }
}

/// The quick way for whole lines that have nothing but text, tabs and colours. Returns the bytes read
/// and written, up to the first line that has more.
fn strip_simple_lines(from: &[u8], to: &mut [u8], strips_colours: bool) -> (usize, usize) {
    let (mut read, mut written, mut done) = (0, 0, (0, 0));
    loop {
        let len = copy_printable(&from[read..], &mut to[written..]);
        (read, written) = (read + len, written + len);
        let (first, last, len) = match from[read..] {
            [0x1B, b'[', ref rest @ ..] if strips_colours => {
                let mut has_eight = false;
                let is_parameter = |byte: &&u8| matches!(byte, b'0'..=b';');
                let parameters =
                    rest.iter().take_while(is_parameter).inspect(|&&byte| has_eight |= byte == b'8').count();
                if !matches!((parameters, rest.get(parameters)), (_, Some(b'm')) | (0, Some(b'K')))
                    || (has_eight && pen::conceals(&rest[..parameters], false))
                {
                    return done;
                }
                read += parameters + 3;
                continue;
            }
            [first @ b'\r', last @ b'\n', ..] | [first @ 0xC2, last @ 0xA0..=0xBF, ..] => (first, last, 2),
            [only @ (b'\n' | b'\t'), ..] => (only, only, 1),
            _ => return done,
        };
        to[written..written + 2].copy_from_slice(&[first, last]);
        (read, written) = (read + len, written + len);
        if last == b'\n' {
            done = (read, written);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::{numbered, plain, shown};

    #[test]
    fn the_cursor_reaches_lines_that_were_only_appended() {
        let text = shown(&format!("{}\x1B[255A\x1B[Kchanged\x1B[255B", numbered(0..30_000)));
        assert_eq!(text, format!("{}changed\n{}", numbered(0..29_745), numbered(29_746..30_000)));
    }

    #[test]
    fn a_long_stream_is_let_go_without_any_pause() {
        assert!(plain().push(&numbered(0..100_000)).starts_with(&numbered(0..80_000)));
    }
}
