//! The writer and its line steps, for TypeScript.

use wasm_bindgen::prelude::*;

use super::encoding;
use super::reader::Reader;
use crate::json::{Json, array, object};
use crate::lines::{self, Clues, Steps, TerminalSize, TimeFormat};
use crate::writer::{self, Fallback};

#[wasm_bindgen]
extern "C" {
    /// A [`lines::LineTest`] in JavaScript, whose regular expressions are the ones that users are promised.
    #[wasm_bindgen(typescript_type = "{ judge(lines: Uint8Array, verdicts: Uint8Array, mayGrow: boolean): void }")]
    pub type LineTest;

    #[wasm_bindgen(method, js_name = judge)]
    fn judge_in_js(this: &LineTest, lines: &[u8], verdicts: &mut [u8], may_grow: bool);

    type JsString;

    #[wasm_bindgen(method)]
    fn normalize(this: &JsString, form: &str) -> String;
}

impl lines::LineTest for LineTest {
    fn judge(&self, lines: &[u8], verdicts: &mut [u8], may_grow: bool) {
        self.judge_in_js(lines, verdicts, may_grow);
    }
}

/// Whether `name` suits the timestamp step.
#[wasm_bindgen]
pub fn is_time_format(name: &str) -> bool {
    TimeFormat::parse(name).is_some()
}

/// The steps of a writer that is yet to be made.
#[wasm_bindgen]
pub struct LineSteps(Steps);

#[wasm_bindgen]
impl LineSteps {
    /// Elapsed time counts from `start`.
    #[wasm_bindgen(constructor)]
    pub fn new(start: f64) -> Self {
        let mut steps = Steps::default();
        steps.start = start;
        Self(steps)
    }

    /// Gives the size of the terminal that the program wrote to.
    pub fn written_for(&mut self, rows: usize, columns: usize) {
        self.0.written_for = Some(TerminalSize { rows, columns });
    }

    /// Says that a terminal of this size shows the result.
    pub fn shown_on(&mut self, rows: usize, columns: usize) {
        self.0.shown_on = Some(TerminalSize { rows, columns });
    }

    /// Says that the result goes to a file that can be corrected.
    pub fn for_file(&mut self) {
        self.0.is_for_file = true;
    }

    /// Adds a step by its name in the library.
    pub fn add(&mut self, name: &str, value: &str) {
        self.0.add(name, value).expect_throw("no such line step");
    }

    /// Adds a step that keeps the lines that pass `test`. The rest is as for [`Clues::new`].
    pub fn add_filter(&mut self, test: LineTest, clues: &[u8], keeps_others: bool, are_proof: bool) {
        self.0.add_filter(Box::new(test), Clues::new(clues, keeps_others, are_proof));
    }
}

/// A [`writer::Writer`], with the address of its last part.
#[wasm_bindgen]
pub struct Writer(writer::Writer, *const u8);

#[wasm_bindgen]
impl Writer {
    /// `source_count` is the number of readers whose text it will get.
    #[wasm_bindgen(constructor)]
    pub fn new(page: u16, errors: &str, steps: LineSteps, source_count: usize) -> Self {
        let fallback = match errors {
            "replace" => Fallback::Replace,
            "drop" => Fallback::Drop,
            "translit" => Fallback::Transliterate,
            "strict" => Fallback::Stop,
            _ => Fallback::Escape,
        };
        let mut writer = writer::Writer::new(encoding(page), fallback, steps.0, source_count);
        writer.page.speller.normalize =
            |text, form| JsValue::from_str(text).unchecked_ref::<JsString>().normalize(form);
        Self(writer, std::ptr::null())
    }

    /// Takes the text of the reader's last read. `utc_offset` is local time minus UTC, in minutes.
    pub fn push(&mut self, reader: &Reader, source: usize, utc_offset: i32) {
        self.0.steps.outcome.utc_offset = utc_offset;
        self.0.push(&reader.0, source);
    }

    /// Says that the program's terminal has this size from the next text on.
    pub fn resize(&mut self, rows: usize, columns: usize) {
        self.0.steps.outcome.resized_to = Some(TerminalSize { rows, columns });
    }

    /// Whether a pause in the input might let more text out.
    pub fn is_holding(&self) -> bool {
        self.0.is_holding()
    }

    /// Says that tee has waited this many milliseconds for input since the last pause.
    pub fn pause(&mut self, waited: f64) {
        self.0.pause(waited);
    }

    /// As `next_part`, for what would follow if the lines that rested at the last pause stayed as they are.
    pub fn draft(&mut self) -> usize {
        let draft = self.0.draft();
        self.1 = draft.as_ptr();
        draft.len()
    }

    /// Lets out all that the steps hold.
    pub fn finish(&mut self) {
        self.0.finish();
    }

    /// The length of the next part, or 0.
    pub fn next_part(&mut self, reader: &Reader) -> usize {
        let part = self.0.next_part(&reader.0);
        self.1 = part.as_ptr();
        part.len()
    }

    /// Where the last part starts.
    pub fn part_address(&self) -> *const u8 {
        self.1
    }

    /// Whether a strict writer has met a character that it cannot encode.
    pub fn has_stopped(&self) -> bool {
        self.0.has_stopped()
    }

    /// What there is to tell the user, as JSON.
    pub fn findings(&self) -> String {
        let (lost, outcome) = (&self.0.unencodable, &self.0.steps.outcome);
        let findings = object! {
            unencodable: lost.first.map(|c| object! {
                codePoint: u64::from(c),
                count: lost.tally.count,
                offset: lost.tally.first_offset,
                isOffsetExact: lost.is_offset_exact,
            }),
            warnings: array(outcome.warnings.iter().map(|warning| object! {
                kind: warning.kind,
                message: warning.message,
            })),
        };
        findings.to_json()
    }
}
