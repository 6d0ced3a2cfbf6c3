//! `--timestamp`.

use std::fmt::Write;

use chrono::format::{Item, StrftimeItems};
use chrono::{DateTime, FixedOffset};

use super::{Chain, Step};
use crate::text;

/// How a time is written.
pub enum TimeFormat {
    /// The time since the start.
    Elapsed,
    /// The time of day.
    Clock {
        /// A parsed strftime pattern.
        items: Vec<Item<'static>>,
        /// False for local time.
        is_utc: bool,
    },
}

impl TimeFormat {
    /// `None` unless `name` is `iso`, `utc`, `elapsed` or a strftime pattern that shows a time.
    pub fn parse(name: &str) -> Option<Self> {
        let pattern = match name {
            "elapsed" => return Some(Self::Elapsed),
            "iso" => "%Y-%m-%dT%H:%M:%S%.3f%:z",
            "utc" => "%Y-%m-%dT%H:%M:%S%.3fZ",
            pattern => pattern,
        };
        // GNU date and ts have their own spellings for fractions of a second.
        let respell = |part: &str| {
            [("%N", "%9f"), ("%3N", "%3f"), ("%6N", "%6f"), ("%9N", "%9f"), ("%.S", "%S%.6f"), ("%.T", "%T%.6f")]
                .iter()
                .fold(part.to_owned(), |part, (theirs, ours)| part.replace(theirs, ours))
        };
        let pattern = pattern.split("%%").map(respell).collect::<Vec<_>>().join("%%");
        let items = StrftimeItems::new(&pattern).parse_to_owned().ok()?;
        let shows_time = items.iter().any(|item| matches!(item, Item::Numeric(..) | Item::Fixed(_)));
        let format = Self::Clock { items, is_utc: name == "utc" };
        format.write(&mut String::new(), 0.0, 0.0, 0).filter(|()| shows_time).map(|()| format)
    }

    fn write(&self, out: &mut String, time: f64, start: f64, utc_offset: i32) -> Option<()> {
        match self {
            Self::Elapsed => {
                let ms = (time - start) as u64;
                write!(out, "{:02}:{:02}:{:02}.{:03}", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000).ok()
            }
            Self::Clock { items, is_utc } => {
                let zone = FixedOffset::east_opt(if *is_utc { 0 } else { utc_offset * 60 })?;
                let moment = DateTime::from_timestamp_millis(time as i64)?.with_timezone(&zone);
                moment.format_with_items(items.iter()).write_to(out).ok()
            }
        }
    }
}

/// Puts the time of a line's first byte before it.
pub struct Timestamp {
    format: TimeFormat,
    start: f64,
    is_line_start: bool,
    /// The lines of one read share a time, so it is formatted once.
    stamp: (f64, String),
}

impl Timestamp {
    /// Elapsed time counts from `start`.
    pub fn new(format: TimeFormat, start: f64) -> Self {
        Self { format, start, is_line_start: true, stamp: (f64::NAN, String::new()) }
    }

    fn set_time(&mut self, time: f64, utc_offset: i32) {
        if self.stamp.0 != time {
            let mut stamp = String::new();
            self.format.write(&mut stamp, time, self.start, utc_offset);
            self.stamp = (time, stamp + " ");
        }
    }
}

impl Step for Timestamp {
    fn push(&mut self, text: &[u8], time: f64, next: &mut Chain) {
        self.set_time(time, next.outcome.utc_offset);
        for line in text::lines(text) {
            if self.is_line_start {
                next.push(self.stamp.1.as_bytes(), time);
            }
            next.push(line, time);
            self.is_line_start = line.ends_with(b"\n");
        }
    }

    fn draft(&mut self, line: &[u8], time: f64, next: &mut Chain) {
        self.set_time(time, next.outcome.utc_offset);
        next.draft(&[self.stamp.1.as_bytes(), line].concat(), time);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(name: &str) -> Option<String> {
        let mut text = String::new();
        TimeFormat::parse(name)?.write(&mut text, 3_723_004.0, 1000.0, 60)?;
        Some(text)
    }

    #[test]
    fn each_format_shows_the_same_moment() {
        assert_eq!(written("iso").unwrap(), "1970-01-01T02:02:03.004+01:00");
        assert_eq!(written("utc").unwrap(), "1970-01-01T01:02:03.004Z");
        assert_eq!(written("elapsed").unwrap(), "01:02:02.004");
        assert_eq!(written("%S.%3N %%N").unwrap(), "03.004 %N");
    }

    #[test]
    fn a_pattern_that_shows_no_time_is_refused() {
        assert_eq!(written("elapse"), None);
    }
}
