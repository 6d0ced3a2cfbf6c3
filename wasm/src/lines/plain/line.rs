//! One line of the log, which is several rows if it wrapped.

use std::collections::VecDeque;
use std::ops::Range;

use super::cells::TAB_STOP;
use super::row::{LineEnd, Row};
use crate::lines::Chain;

/// The rows from `start` to the end of their line, or to `limit` if that comes first.
pub fn rows_from(rows: &VecDeque<Row>, start: usize, limit: usize) -> Range<usize> {
    start..(start + 1..limit).find(|&index| rows[index].wrapped_at.is_none()).unwrap_or(limit)
}

/// The first row of the line that has the row at `index`.
pub fn first_row(rows: &VecDeque<Row>, index: usize) -> usize {
    (0..=index).rfind(|&index| rows[index].wrapped_at.is_none()).unwrap_or(0)
}

/// What the rows of a line show, without a line end. Blanks before the margin stay if text follows them.
pub fn text(rows: &VecDeque<Row>, line: Range<usize>) -> Vec<u8> {
    let (mut text, mut blanks) = (rows[line.start].text(), 0);
    for index in line.start + 1..line.end {
        blanks += rows[index].wrapped_at.map_or(0, |column| rows[index - 1].blanks_before(column));
        if !rows[index].is_empty() {
            let row = rows[index].text();
            // A tab would not lead on from the margin, so the columns that it skipped become blanks.
            let tabs = row.iter().take_while(|&&byte| byte == b'\t').count();
            text.resize(text.len() + std::mem::take(&mut blanks) + tabs * TAB_STOP, b' ');
            text.extend(&row[tabs..]);
        }
    }
    text
}

/// As [`Row::write_out`], for the rows of a line. If one of them has changed, all are written again.
pub fn write_out(rows: &mut VecDeque<Row>, line: Range<usize>, default_end: LineEnd, time: f64, next: &mut Chain) {
    let goes_on = rows.get(line.end).is_some_and(|row| row.wrapped_at.is_some());
    if line.len() == 1 && !goes_on {
        return rows[line.start].write_out(default_end, time, next);
    }
    if !rows.range(line.clone()).any(Row::is_due) {
        return;
    }
    let mut text = text(rows, line.clone());
    let is_gone = text.is_empty() && rows[line.start].was_written();
    let has_news = rows.range_mut(line.clone()).fold(false, |has_news, row| row.mark_written() | has_news);
    if has_news && !is_gone {
        match rows.get(line.end).and_then(|row| row.wrapped_at) {
            Some(column) => text.resize(text.len() + rows[line.end - 1].blanks_before(column), b' '),
            None => text.extend(rows[line.end - 1].end.unwrap_or(default_end)),
        }
        next.push(&text, rows[line.start].time.unwrap_or(time));
    }
}
