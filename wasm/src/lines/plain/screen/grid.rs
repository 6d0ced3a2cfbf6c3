//! The rows of a screen, which of them the cursor is on, and how they are written out.
//!
//! A line of the log is one row, or several if it wrapped.

use std::collections::VecDeque;
use std::ops::Range;

use super::super::cells::TAB_STOP;
use super::super::row::{LineEnd, Row};
use super::carriage::next_piece;
use crate::codec::utf8;
use crate::lines::Chain;
use crate::lines::step::LONGEST_DRAFT;

/// Where the cursor is.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// An index into `rows`.
    Row(usize),
    /// An index into `aside`.
    Aside(usize),
    /// A row that has been let go. Only a saved cursor can be there.
    Forgotten,
}

/// The rows that may still change.
pub struct Grid {
    /// Never empty.
    pub rows: VecDeque<Row>,
    /// Rows above the first have been let go.
    pub has_forgotten: bool,
    /// Rows that have no known place among the others, by their number on the terminal.
    pub aside: Vec<Row>,
    pub place: Place,
    /// The saved cursor, with its column.
    pub saved: Option<(Place, usize)>,
    /// The last line end, for rows that the cursor left in another way.
    pub line_end: LineEnd,
    /// When the present event arrived.
    pub time: f64,
}

impl Grid {
    /// One empty row.
    pub fn new() -> Self {
        let (rows, place) = ([Row::default()].into(), Place::Row(0));
        Self { rows, has_forgotten: false, aside: Vec::new(), place, saved: None, line_end: b"\n", time: 0.0 }
    }

    /// Whether the cursor is on the last row.
    pub fn is_on_last_row(&self) -> bool {
        self.place == Place::Row(self.rows.len() - 1)
    }

    /// The cursor's row.
    pub fn row(&mut self) -> &mut Row {
        match self.place {
            Place::Row(index) => &mut self.rows[index],
            Place::Aside(number) => &mut self.aside[number],
            Place::Forgotten => unreachable!("the cursor's own row is never let go"),
        }
    }

    /// The cursor's row, or the last one if the cursor is aside.
    pub fn cursor_index(&self) -> usize {
        if let Place::Row(index) = self.place { index } else { self.rows.len() - 1 }
    }

    /// The number of rows, less the empty ones at the end that no line feed has left for good.
    pub fn used_rows(&self) -> usize {
        let cursor = self.cursor_index();
        let is_used = |&(index, row): &(usize, &Row)| {
            !row.is_empty() || row.wrapped_at.is_some() || (index < cursor && row.end.is_some())
        };
        self.rows.iter().enumerate().rfind(is_used).map_or(0, |(index, _)| index + 1)
    }

    /// The rows from `start` to the end of their line, or to `limit` if that comes first.
    pub fn line_from(&self, start: usize, limit: usize) -> Range<usize> {
        start..(start + 1..limit).find(|&index| self.rows[index].wrapped_at.is_none()).unwrap_or(limit)
    }

    /// The lines in the first `count` rows.
    pub fn lines(&self, count: usize) -> impl Iterator<Item = Range<usize>> {
        let from = move |start: usize| (start < count).then(|| self.line_from(start, count));
        std::iter::successors(from(0), move |line| from(line.end))
    }

    /// The first row of the line that has the last of the first `count` rows.
    pub fn last_line_start(&self, count: usize) -> usize {
        (0..count).rfind(|&index| self.rows[index].wrapped_at.is_none()).unwrap_or(0)
    }

    /// What a line shows, without its line end. Blanks before the margin stay if text follows them.
    fn text(&self, line: Range<usize>) -> Vec<u8> {
        let (rows, mut blanks) = (&self.rows, 0);
        let mut text = rows[line.start].text();
        for index in line.start + 1..line.end {
            blanks += rows[index].wrapped_at.map_or(0, |column| rows[index - 1].blanks_before(column));
            if !rows[index].is_empty() {
                let row = rows[index].text();
                // In the joined line a tab would stop at another column, so the columns that it skipped become blanks.
                let tabs = row.iter().take_while(|&&byte| byte == b'\t').count();
                text.resize(text.len() + std::mem::take(&mut blanks) + tabs * TAB_STOP, b' ');
                text.extend(&row[tabs..]);
            }
        }
        text
    }

    /// Makes up for an inserted row, so that the screen does not seem to have scrolled.
    pub fn drop_spare_row(&mut self) {
        let last = Place::Row(self.rows.len() - 1);
        let is_in_use =
            self.cursor_index() + 1 == self.rows.len() || self.saved.is_some_and(|(place, _)| place == last);
        if !is_in_use && self.rows.back().is_some_and(Row::is_empty) {
            self.rows.pop_back();
        }
    }

    /// Makes the row at `index` the start of a line.
    pub fn start_line_at(&mut self, index: usize) {
        if let Some(row) = self.rows.get_mut(index) {
            row.wrapped_at = None;
        }
    }

    /// Makes the cursor's row the start of its line.
    pub fn part_from_row_above(&mut self) {
        self.row().wrapped_at = None;
    }

    /// Makes the cursor's row the end of its line.
    pub fn part_from_row_below(&mut self) {
        if let Place::Row(index) = self.place {
            self.start_line_at(index + 1);
        }
    }

    /// Whether the cursor's line has more than one row.
    pub fn is_in_wrapped_line(&self) -> bool {
        let Place::Row(index) = self.place else { return false };
        self.rows.range(index..).take(2).any(|row| row.wrapped_at.is_some())
    }

    /// Puts a finished line above the last row. Its rows keep their bytes, so it comes out as it went in.
    pub fn insert_wrapped(&mut self, text: &[u8], end: LineEnd, time: f64, margin: Option<usize>) {
        let (mut start, mut wrapped_at) = (0, None);
        let mut insert = |text: &[u8], end: Option<LineEnd>, wrapped_at: Option<usize>| {
            let mut row = Row::finished(text, b"", time);
            (row.end, row.wrapped_at) = (end, wrapped_at);
            self.rows.insert(self.rows.len() - 1, row);
        };
        if let Some(columns) = margin.filter(|&columns| text.len() > columns || text.contains(&b'\t')) {
            let (whole, mut at, mut column) = (utf8::valid_prefix(text), 0, 0);
            while at < whole.len() {
                if let Some((piece, after)) = next_piece(&whole[at..], column, columns) {
                    (at, column) = (at + piece.len(), after);
                } else {
                    insert(&text[start..at], None, wrapped_at);
                    (start, wrapped_at, column) = (at, Some(column), 0);
                }
            }
        }
        insert(&text[start..], Some(end), wrapped_at);
    }

    /// Gives drafts of the lines in the first `count` rows that are still to be written. The rows aside come last.
    pub fn draft(&self, count: usize, next: &mut Chain) {
        let (used, cursor) = (self.used_rows(), self.cursor_index());
        for line in self.lines(used).take_while(|line| line.start < count) {
            let rows = self.rows.range(line.clone());
            if rows.clone().any(Row::is_due) && rows.map(Row::size).sum::<usize>() <= 4 * LONGEST_DRAFT {
                let default_end = if line.end < used || line.end <= cursor { self.line_end } else { b"" };
                let end = self.rows[line.end - 1].end.unwrap_or(default_end);
                let time = self.rows[line.start].time.unwrap_or(self.time);
                next.draft(&[&self.text(line), end].concat(), time);
            }
        }
        for row in self.aside.iter().filter(|row| count > used && !row.is_empty() && row.size() <= LONGEST_DRAFT) {
            next.draft(&row.text(), row.time.unwrap_or(self.time));
        }
    }

    /// Writes out the first `count` rows. `last_end` is for the last line, if it has no line end of its own.
    pub fn write_out_first(&mut self, count: usize, last_end: LineEnd, next: &mut Chain) {
        let mut line = 0..0;
        while line.end < count {
            line = self.line_from(line.end, count);
            let end = if line.end == count { last_end } else { self.line_end };
            self.write_out_line(line.clone(), end, next);
        }
    }

    /// As [`Row::write_out`], for a line. If one of its rows has changed, all are written again.
    fn write_out_line(&mut self, line: Range<usize>, default_end: LineEnd, next: &mut Chain) {
        let goes_on_at = self.rows.get(line.end).and_then(|row| row.wrapped_at);
        if line.len() == 1 && goes_on_at.is_none() {
            return self.rows[line.start].write_out(default_end, self.time, next);
        }
        if !self.rows.range(line.clone()).any(Row::is_due) {
            return;
        }
        let mut text = self.text(line.clone());
        let is_gone = text.is_empty() && self.rows[line.start].was_written();
        let has_news = self.rows.range_mut(line.clone()).fold(false, |has_news, row| row.mark_written() | has_news);
        if has_news && !is_gone {
            match goes_on_at {
                Some(column) => text.resize(text.len() + self.rows[line.end - 1].blanks_before(column), b' '),
                None => text.extend(self.rows[line.end - 1].end.unwrap_or(default_end)),
            }
            next.push(&text, self.rows[line.start].time.unwrap_or(self.time));
        }
    }

    /// Writes out the rows aside, and empties them.
    pub fn write_out_aside(&mut self, is_followed: bool, next: &mut Chain) {
        let mut rows = self.aside.iter_mut().map(std::mem::take).filter(|row| !row.is_empty()).peekable();
        while let Some(mut row) = rows.next() {
            row.write_out(if is_followed || rows.peek().is_some() { self.line_end } else { b"" }, self.time, next);
        }
    }

    /// Holding many such rows would take too much memory. The rows above it are written first, to keep the order.
    pub fn let_go_of_large_row(&mut self, place: Place, next: &mut Chain) {
        let (above, mut row) = match place {
            Place::Row(index) => (index, std::mem::replace(&mut self.rows[index], Row::forgotten())),
            Place::Aside(number) => (self.last_line_start(self.rows.len()), std::mem::take(&mut self.aside[number])),
            Place::Forgotten => return,
        };
        self.write_out_first(above, self.line_end, next);
        row.write_out(self.line_end, self.time, next);
    }
}
