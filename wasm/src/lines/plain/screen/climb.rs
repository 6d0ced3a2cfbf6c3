//! Lines that a move up reaches only because, with the width unknown, nothing wraps here.
//!
//! A program whose display has a line that wraps moves up by more rows than it has lines. On this screen that takes
//! the cursor past the display and into the log, of which each frame would overwrite one more line.
//!
//! So when the cursor climbs over a row that may have wrapped, the rows above it are copied as *suspects*. Once the
//! next frame is drawn, those that belonged to the log are put back above it. Two things tell which:
//!
//! - A row of the display comes again in the new frame, with the same first word. A line of the log does not.
//! - A display that creeps upwards must have wrapped, which limits the terminal's width. With that limit the rows can
//!   be counted, in this frame, the one before and all later ones.

use super::super::row::Row;
use super::SMALLEST_TERMINAL;
use super::grid::Grid;
use crate::codec::utf8;

/// A copy of a row that may belong to the log.
struct Suspect {
    row: Row,
    /// How many rows above the start of the climb it stood.
    distance: usize,
    /// The display had not been seen to cover it.
    is_beyond_display: bool,
    is_above_last_frame: bool,
}

/// The cursor's last run of moves up.
#[derive(Default)]
pub struct Climb {
    /// The terminal's width lies between these.
    least_columns: usize,
    most_columns: usize,
    /// Nothing has been written, and the cursor has not gone down, since it began.
    is_going_on: bool,
    /// The rows at which it began and ended.
    start: usize,
    top: usize,
    /// How wide the cursor's row was before it was erased.
    erased_width: usize,
    /// How many rows the program asked to go up.
    count: usize,
    /// The widths of the rows that it has left behind, lowest first.
    widths: Vec<usize>,
    /// Where the climb before it ended, and how far that one went.
    last_top: Option<usize>,
    last_height: usize,
    /// Lowest first.
    suspects: Vec<Suspect>,
    /// Suspects that were not put back, each with the widest terminal on which it should have been.
    passed_over: Vec<(Row, usize)>,
    /// The same, of the climb before.
    last_passed_over: Vec<(Row, usize)>,
}

/// Without colours, which a screen for a terminal keeps.
fn first_word(text: &[u8]) -> Option<&str> {
    let mut parts = utf8::valid_prefix(text).split('\x1B');
    let first = parts.next();
    let uncoloured = first.into_iter().chain(parts.filter_map(|part| Some(part.split_once('m')?.1)));
    uncoloured
        .flat_map(|part| part.split(|c: char| !c.is_alphanumeric()))
        .find(|word| word.contains(char::is_alphabetic))
}

impl Climb {
    /// With the width known the screen wraps lines itself, so no row is too wide and none is ever suspected.
    pub fn new(is_width_known: bool) -> Self {
        let least_columns = if is_width_known { usize::MAX } else { SMALLEST_TERMINAL.columns };
        Self { least_columns, most_columns: usize::MAX, ..Self::default() }
    }

    /// Says that the next move up begins another climb.
    pub fn stop(&mut self) {
        (self.is_going_on, self.erased_width) = (false, 0);
    }

    /// The cursor's row is about to change. Some programs erase each row just before they climb from it.
    pub fn note_width(&mut self, width: usize) {
        self.erased_width = self.erased_width.max(width);
    }

    /// Whether no row is waiting to be looked for.
    pub fn is_settled(&self) -> bool {
        self.suspects.is_empty()
    }

    /// Whether the cursor reached the first row, which must then not be let go before the climb is settled.
    pub fn is_at_first_row(&self) -> bool {
        self.top == 0
    }

    /// The most rows that wrapping can have added to this one.
    pub fn most_wraps(&self, row: &Row) -> usize {
        if row.is_wider_than(self.least_columns) { (row.width() - 1) / self.least_columns } else { 0 }
    }

    /// Updates its indices. `new_index` gives `None` for a row that is gone.
    pub fn renumber(&mut self, new_index: impl Fn(usize) -> Option<usize>) {
        match (new_index(self.start), new_index(self.top)) {
            (Some(start), Some(top)) => (self.start, self.top) = (start, top),
            _ => (self.start, self.top) = (0, 0),
        }
        self.last_top = self.last_top.and_then(new_index);
    }

    /// The widest terminal on which the climb would have ended below the row at `distance`, or 0.
    fn widest_terminal_sparing(&self, distance: usize) -> usize {
        let below = &self.widths[..distance];
        let falls_short = |columns: usize| {
            distance + below.iter().map(|width| width.saturating_sub(1) / columns).sum::<usize>() > self.count
        };
        let (mut sparing, mut too_wide) = (self.least_columns, below.iter().copied().max().unwrap_or(0));
        if !falls_short(sparing) {
            return 0;
        }
        while sparing + 1 < too_wide {
            let middle = sparing.midpoint(too_wide);
            *(if falls_short(middle) { &mut sparing } else { &mut too_wide }) = middle;
        }
        sparing
    }

    /// Whether a move up would go on with the last climb.
    pub fn is_going_on(&self) -> bool {
        self.is_going_on
    }

    /// Starts a climb from the row at `index`. The last one must be settled.
    pub fn begin(&mut self, index: usize) {
        (self.last_top, self.last_height) = (Some(self.top), self.start.saturating_sub(self.top));
        (self.start, self.top, self.is_going_on, self.count) = (index, index, true, 0);
        self.widths.clear();
        self.last_passed_over = std::mem::take(&mut self.passed_over);
    }

    /// The program asked for `count` rows, which is more than the way to `target` if the cursor met the top.
    /// Returns whether the climb has passed a row that may have wrapped.
    pub fn go_to(&mut self, target: usize, count: usize, grid: &Grid) -> bool {
        self.count = self.count.saturating_add(count);
        let mut widest = self.widths.iter().copied().max().unwrap_or(0);
        for index in (target..self.top).rev() {
            let (row, width) =
                (&grid.rows[index], grid.rows[index + 1].width().max(std::mem::take(&mut self.erased_width)));
            self.widths.push(width);
            widest = widest.max(width);
            let (distance, is_above_last_frame) = (self.widths.len(), self.last_top.is_some_and(|top| index < top));
            let is_beyond_display = is_above_last_frame || (row.redrawn_at.is_none() && distance > self.last_height);
            if widest > self.least_columns && row.is_due() {
                let row = Row::finished(&row.text(), row.end.unwrap_or(grid.line_end), row.time.unwrap_or(grid.time));
                self.suspects.push(Suspect { row, distance, is_beyond_display, is_above_last_frame });
            }
        }
        self.top = target;
        widest > self.least_columns
    }

    /// The lines of the log that the last frame has overwritten, and the index at which they belong.
    pub fn settle(&mut self, grid: &Grid) -> (Vec<Row>, usize) {
        if self.is_settled() {
            return (Vec::new(), 0);
        }
        let top = self.top;
        let frame: Vec<Vec<u8>> = grid.rows.range(top..).map(Row::text).collect();
        // A frame that ends higher than the climb began is a sign of wrapping, so a mere likeness is not trusted.
        let is_shorter = grid.cursor_index() < self.start && grid.used_rows() < self.start;
        let mut lost = Vec::new();
        for Suspect { row, distance, is_beyond_display, is_above_last_frame } in std::mem::take(&mut self.suspects) {
            let text = row.text();
            let columns = self.widest_terminal_sparing(distance);
            if columns == 0 || frame.get(self.widths.len() - distance) == Some(&text) {
                continue;
            }
            let word = first_word(&text);
            let is_like = |other: &Vec<u8>| *other == text || (!is_shorter && first_word(other) == word);
            let is_missing = is_beyond_display && word.is_some() && !frame.iter().any(is_like);
            if is_missing && is_above_last_frame && is_shorter {
                self.most_columns = self.most_columns.min(columns);
            }
            if is_missing || columns >= self.most_columns {
                lost.push(row);
            } else {
                self.passed_over.push((row, columns));
            }
        }
        let Climb { last_passed_over, most_columns, .. } = self;
        let lost_before = std::mem::take(last_passed_over).into_iter().filter(|(_, columns)| columns >= most_columns);
        (lost_before.map(|(row, _)| row).chain(lost).collect(), top)
    }
}

#[cfg(test)]
mod tests {
    use super::super::super::tests::shown;

    #[test]
    fn a_bar_that_wraps_does_not_eat_its_way_up_the_log() {
        let bar = |share: usize| format!("Fetching {} {share}%\n", "#".repeat(100));
        let log = "one\nFetching two\nthree\n";
        for erase in ["\x1B[2A\x1B[J", "\x1B[2K\x1B[A\x1B[2K\x1B[A\x1B[2K"] {
            let frames = (0..5).map(bar).collect::<Vec<_>>().join(erase);
            assert_eq!(shown(&format!("{log}{frames}")), format!("{log}{}", bar(4)));
            assert_eq!(shown(&format!("{log}{frames}{erase}done\n")), format!("{log}done\n"));
        }
    }

    #[test]
    fn once_the_width_has_shown_a_line_that_the_display_prints_is_kept_too() {
        let bar = format!("{}\n\x1B[2A\x1B[J", "#".repeat(100));
        assert_eq!(shown(&format!("a\nb\n{bar}{bar}{bar}job 1\n{bar}job 2\n{bar}")), "a\nb\njob 1\njob 2\n");
    }

    #[test]
    fn a_line_that_the_first_wrapped_frame_took_is_put_back_when_the_second_shows_the_width() {
        let bar = format!("{}\n\x1B[2A\x1B[J", "#".repeat(100));
        assert_eq!(shown(&format!("a\n#\n\x1B[A\x1B[Jb\n{bar}{bar}")), "a\nb\n");
    }

    #[test]
    fn wide_rows_that_do_not_wrap_are_simply_redrawn() {
        let frame =
            |state: &str| format!("[+] Pulling\n{:150}\n{:150}\n", format!("web {state}"), format!("db {state}"));
        assert_eq!(shown(&format!("{}\x1B[3A{}", frame("waits"), frame("done"))), "[+] Pulling\nweb done\ndb done\n");
    }
}
