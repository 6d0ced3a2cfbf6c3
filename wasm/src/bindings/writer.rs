//! The writer and its line steps, for TypeScript.

use wasm_bindgen::prelude::*;

use super::reader::Reader;
use super::{encoding, on_error};
use crate::json::{Json, object};
use crate::lines::TimeFormat;
use crate::writer::{self, Steps};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "{ keeps(line: string): boolean }")]
    pub type LineTest;

    #[wasm_bindgen(method)]
    fn keeps(this: &LineTest, line: &str) -> bool;
}

#[wasm_bindgen]
pub fn is_time_format(name: &str) -> bool {
    TimeFormat::parse(name).is_some()
}

#[wasm_bindgen]
#[derive(Default)]
pub struct LineSteps(Steps);

#[wasm_bindgen]
impl LineSteps {
    #[wasm_bindgen(constructor)]
    pub fn new(
        plain: bool,
        test: Option<LineTest>,
        drop_blank: bool,
        timestamp: Option<String>,
        start: f64,
        crlf: Option<bool>,
    ) -> Self {
        Self(Steps {
            plain,
            keeps: test.map(|test| -> writer::LineTest { Box::new(move |line| test.keeps(line)) }),
            drop_blank,
            timestamp: timestamp.and_then(|name| Some((TimeFormat::parse(&name)?, start))),
            crlf,
        })
    }
}

/// With the address of its last part.
#[wasm_bindgen]
pub struct Writer(writer::Writer, *const u8);

#[wasm_bindgen]
impl Writer {
    #[wasm_bindgen(constructor)]
    pub fn new(page: u16, errors: &str, steps: LineSteps, source_count: usize) -> Self {
        Self(writer::Writer::new(encoding(page), on_error(errors), steps.0, source_count), std::ptr::null())
    }

    pub fn push(&mut self, reader: &Reader, source: usize, utc_offset: i32) {
        self.0.outcome.utc_offset = utc_offset;
        self.0.push(&reader.0, source);
    }

    pub fn finish(&mut self) {
        self.0.finish();
    }

    /// The length of the next part, or 0.
    pub fn next_part(&mut self, reader: &Reader) -> usize {
        let part = self.0.next_part(&reader.0);
        self.1 = part.as_ptr();
        part.len()
    }

    pub fn part_address(&self) -> *const u8 {
        self.1
    }

    pub fn has_stopped(&self) -> bool {
        self.0.has_stopped()
    }

    pub fn findings(&self) -> String {
        let (lost, outcome) = (&self.0.unencodable, &self.0.outcome);
        let findings = object! {
            unencodable: lost.first.map(|c| object! {
                codePoint: u64::from(c),
                count: lost.tally.count,
                offset: lost.tally.first_offset,
                isOffsetExact: lost.is_offset_exact,
            }),
            hasCutLine: outcome.has_cut_line,
            hasRunawayString: outcome.has_runaway_string,
        };
        findings.to_json()
    }
}
