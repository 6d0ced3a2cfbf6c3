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
    /// The time since the line before.
    Delta,
    /// The time of day.
    Clock {
        /// A parsed strftime pattern.
        items: Vec<Item<'static>>,
        /// False for local time.
        is_utc: bool,
    },
}

impl TimeFormat {
    /// `None` unless `name` is `iso`, `utc`, `elapsed`, `delta` or a strftime pattern that shows a time.
    pub fn parse(name: &str) -> Option<Self> {
        let pattern = match name {
            "elapsed" => return Some(Self::Elapsed),
            "delta" => return Some(Self::Delta),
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
            Self::Elapsed | Self::Delta => {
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
    /// The moment from which the next line's time counts.
    start: f64,
    /// The same for the next line of a draft, once that has begun.
    draft_start: Option<f64>,
    is_line_start: bool,
    /// The lines of one read share a time, so it is formatted once. The key is that time and its start.
    stamp: ((f64, f64), String),
}

impl Timestamp {
    /// Elapsed time counts from `start`.
    pub fn new(format: TimeFormat, start: f64) -> Self {
        Self { format, start, draft_start: None, is_line_start: true, stamp: ((f64::NAN, 0.0), String::new()) }
    }

    /// Makes the stamp, and returns the start for the line after. A redrawn row may be newer than the one below it.
    fn set_time(&mut self, time: f64, start: f64, utc_offset: i32) -> f64 {
        if self.stamp.0 != (time, start) {
            let mut stamp = String::new();
            self.format.write(&mut stamp, time, start, utc_offset);
            self.stamp = ((time, start), stamp + " ");
        }
        if let TimeFormat::Delta = self.format { time.max(start) } else { start }
    }
}

impl Step for Timestamp {
    fn push(&mut self, text: &[u8], time: f64, next: &mut Chain) {
        for line in text::lines(text) {
            if self.is_line_start {
                self.start = self.set_time(time, self.start, next.outcome.utc_offset);
                next.push(self.stamp.1.as_bytes(), time);
            }
            next.push(line, time);
            self.is_line_start = line.ends_with(b"\n");
        }
    }

    fn draft(&mut self, line: &[u8], time: f64, next: &mut Chain) {
        self.draft_start = Some(self.set_time(time, self.draft_start.unwrap_or(self.start), next.outcome.utc_offset));
        next.draft(&[self.stamp.1.as_bytes(), line].concat(), time);
    }

    fn pause(&mut self, _waited: f64, _next: &mut Chain) {
        self.draft_start = None;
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
    fn a_delta_counts_from_the_line_before_but_not_from_its_draft() {
        let mut outcome = crate::lines::Outcome::default();
        let mut chain =
            Chain { steps: &mut [Box::new(Timestamp::new(TimeFormat::Delta, 1000.0))], outcome: &mut outcome };
        chain.push(b"a\nb\n", 1500.0);
        chain.draft(b"c\n", 4000.0);
        chain.draft(b"d", 4001.0);
        chain.pause(40.0);
        chain.push(b"c\n", 4000.0);
        assert_eq!(*outcome.text, *b"00:00:00.500 a\n00:00:00.000 b\n00:00:02.500 c\n");
        assert_eq!(outcome.draft, b"00:00:02.500 c\n00:00:00.001 d");
    }

    #[test]
    fn a_pattern_that_shows_no_time_is_refused() {
        assert_eq!(written("elapse"), None);
    }
}
