//! Decides, a line at a time, which encoding a stream is in.
//!
//! At each line start the detector settles the width, since that says where the line ends, and for
//! 8-bit text then the page. This file keeps the place in the line and asks the others in turn.
//!
//! Two rules keep the result from depending on how reads split, unless the input pauses. Each decision
//! is made from a window that the content alone fixes, and waits until that window is there. And a
//! fast path takes only lines that the careful path would take the same way.
//!
//! Many functions here are never inlined. V8 optimises a whole function at a time, and a hot loop
//! inside a giant one would run unoptimised for a tenth of a second.

mod binary;
pub mod page;
mod scan;
mod width;

pub use binary::{has_signature, is_odd_control};
use page::shifts::{self, Shifts};
use page::{Narrow, Peek};
use scan::LONGEST_SCAN;
use width::holes::Hole;
use width::{Runs, boms, holes, line_ends, mangled, wide_lines};

use crate::codec::{Encoding, Wide, utf8};
use crate::model::Hints;
use crate::text::Rival;

/// Whether more input can be waited for.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum More {
    /// It can, so nothing is decided that more of it could change.
    Coming,
    /// The input is quiet, and what is there must show.
    Paused,
    /// There is none.
    Ended,
}

/// What to do with the bytes at the front of the input.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Step {
    /// Ask again when there are this many bytes, or the input pauses.
    Wait(usize),
    /// Decode this many bytes. A last character that is cut short stays in the input.
    Run(usize, Encoding, Option<Rival>),
    /// Copy this many bytes, which are valid UTF-8.
    Valid(usize),
    /// Drop this many bytes, which are the BOM of this encoding.
    Bom(usize, Encoding),
    /// Drop this many bytes.
    Skip(usize),
    /// This many bytes are one UTF-16 character with a stray CR in it.
    Mangled(usize, char, Encoding),
    /// Copy this and all that follows unchanged.
    Binary,
}

impl Step {
    /// A wait that was asked for by the bytes after the first `len`, as a wait for all the bytes.
    fn after(self, len: usize) -> Self {
        if let Self::Wait(wanted) = self { Self::Wait(len + wanted) } else { self }
    }
}

/// `Err` carries the step that settles the matter for now.
type Pending<T> = Result<T, Step>;

/// The first `len` bytes, or fewer if no more can be waited for.
fn window(bytes: &[u8], len: usize, more: More) -> Pending<&[u8]> {
    match bytes.get(..len) {
        None if more == More::Coming => Err(Step::Wait(len)),
        whole => Ok(whole.unwrap_or(bytes)),
    }
}

const SHORTEST_SCAN: usize = 512;
/// Past this offset, junk is a fault in a text and not a sign of binary data.
const BINARY_HORIZON: u64 = 64 * 1024;
/// Wide text may hold any characters, so it takes this many changes before one is believed at a glance.
const USUAL_NARROWINGS: u64 = 8;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    LineStart,
    InLine,
    /// Inside a line of ISO-2022-JP.
    Shifted,
    /// One ASCII byte went out at a pause. A NUL next would make it UTF-16 after all.
    AfterLoneByte,
}

/// Reads one stream from its start.
pub struct Detector {
    narrow: Narrow,
    shifts: Shifts,
    runs: Runs,
    place: Place,
    /// No line has been seen since the start, or since a hole.
    is_first_line: bool,
    has_ended_line: bool,
    /// How many bytes were holes, which bring the horizon no nearer.
    hole_len: u64,
    /// How often a narrow line was found after a wide one.
    narrowings: u64,
    /// Grows while bulk scans succeed, so that failing ones stay cheap.
    scan_len: usize,
    /// All output so far equals the input, so it is not too late to call it binary.
    is_unchanged: bool,
    /// The stream is UTF-16 that was read as 8-bit text and saved as UTF-8, so its NULs say nothing of widths.
    is_resaved: bool,
    mends_utf16: bool,
}

impl Detector {
    /// With `mends_utf16` it also undoes damage to the bytes of UTF-16, which moves the line ends.
    pub fn new(hints: &Hints, peek: Option<Peek>, mends_utf16: bool) -> Self {
        Self {
            narrow: Narrow::new(hints, peek),
            shifts: Shifts::default(),
            runs: Runs::default(),
            place: Place::LineStart,
            is_first_line: true,
            has_ended_line: false,
            hole_len: 0,
            narrowings: 0,
            scan_len: SHORTEST_SCAN,
            is_unchanged: true,
            is_resaved: false,
            mends_utf16,
        }
    }

    /// Starts as if a BOM had named `wide`.
    pub fn expect(&mut self, wide: Wide) {
        self.runs.announce(Some(wide));
        self.is_unchanged = false;
    }

    /// Takes note that the last step turned `input` into `text`, as evidence of the language.
    pub fn saw(&mut self, input: &[u8], text: &[u8]) {
        self.has_ended_line |= text.ends_with(b"\n");
        self.narrow.saw(input, text);
        self.runs.lengthen(input.len());
        if self.runs.width().is_some() {
            self.narrow.interrupt();
        }
    }

    /// The first word that the last verdict and its rival read differently, as each reads it.
    pub fn word_in_doubt(&self) -> &[String; 2] {
        &self.narrow.word_in_doubt
    }

    /// `bytes`, which start at `offset` of the input, must not be empty.
    pub fn next(&mut self, bytes: &[u8], offset: u64, more: More) -> Step {
        self.is_unchanged &= offset < BINARY_HORIZON + self.hole_len;
        let (Ok(step) | Err(step)) = self.decide(bytes, offset, more);
        self.is_unchanged = self.is_unchanged
            && match step {
                Step::Wait(_) | Step::Valid(_) => true,
                Step::Run(len, Encoding::UTF8, _) => utf8::valid_prefix(&bytes[..len]).len() == len,
                _ => false,
            };
        step
    }

    fn decide(&mut self, bytes: &[u8], offset: u64, more: More) -> Pending<Step> {
        if offset == 0 && self.is_unchanged {
            binary::check_signature(bytes, more)?;
            self.is_resaved = mangled::has_garbled_bom(bytes, more)?;
        }
        if self.is_resaved {
            match utf8::valid_prefix(bytes).len() {
                0 if more != More::Ended && utf8::is_valid_so_far(bytes) => return Err(Step::Wait(bytes.len() + 1)),
                // Something else was appended.
                0 => self.is_resaved = false,
                len => return Ok(Step::Valid(len)),
            }
        }
        if self.place == Place::LineStart {
            if let Some(step) = self.whole_lines(bytes) {
                return Ok(step);
            }
            if let Some(hole) = holes::leading(bytes, more)? {
                return self.pass_hole(hole, bytes, offset, more);
            }
            self.start_line(bytes, more)?;
            if self.place == Place::AfterLoneByte {
                return Ok(Step::Run(1, Encoding::UTF8, None));
            }
        }
        let Some(wide) = self.runs.width() else { return self.continue_narrow(bytes, offset, more) };
        let (step, ends_line) = wide_lines::continue_line(bytes, wide, self.mends_utf16, more)?;
        self.place = if ends_line { Place::LineStart } else { Place::InLine };
        Ok(step)
    }

    /// The fast way: all leading lines that the careful way would take without a thought.
    fn whole_lines(&mut self, bytes: &[u8]) -> Option<Step> {
        let (len, encoding) = match self.runs.width() {
            Some(wide) => (wide_lines::obvious_len(bytes, wide, self.mends_utf16), wide.encoding()),
            None if self.is_first_line => return None,
            None => {
                let scanned = &bytes[..bytes.len().min(self.scan_len)];
                let obvious = self.narrow.take_obvious_lines(scanned, width::LONGEST_SPAN, self.shifts.marks());
                self.scan_len = (4 * obvious.0).clamp(SHORTEST_SCAN, LONGEST_SCAN);
                obvious
            }
        };
        (len > 0).then_some(if encoding == Encoding::UTF8 { Step::Valid(len) } else { Step::Run(len, encoding, None) })
    }

    /// Lets a hole go out in the width of the text before it or, after 8-bit text, of the text behind it.
    #[inline(never)]
    fn pass_hole(&mut self, hole: Hole, bytes: &[u8], offset: u64, more: More) -> Pending<Step> {
        let (Hole::Whole(mut len) | Hole::Part(mut len)) = hole;
        if hole == Hole::Whole(len) && self.runs.width().is_none() {
            let rest = &bytes[len..];
            let wait = |step: Step| step.after(len);
            if self.is_unchanged && !self.has_ended_line && offset > self.hole_len {
                // A name and then padding is how an archive starts.
                binary::check_content(bytes, more)?;
            } else if self.is_unchanged {
                binary::check_after_hole(bytes, len, self.has_ended_line, more)?;
            }
            // Big-endian text starts with NULs of its own, and a unit starts at a multiple of four.
            let start = len - (offset as usize + len) % 4;
            if !rest.is_empty()
                && boms::leading(rest, more).map_err(wait)?.is_none()
                && !width::is_narrow(rest, true, self.mends_utf16, more).map_err(wait)?
            {
                let width = width::choose(&bytes[start..], &self.runs, self.mends_utf16, &mut self.narrow, more);
                self.runs.set(width.map_err(|_| Step::Wait(bytes.len() + 1))?);
                len = if self.runs.width().is_some() { start } else { len };
            }
        }
        (self.place, self.is_first_line) = (Place::LineStart, true);
        let Some(wide) = self.runs.width() else {
            self.hole_len += len as u64;
            return Ok(Step::Valid(len));
        };
        Ok(Step::Run(len - len % wide.unit_len(), wide.encoding(), None))
    }

    /// Settles the width of the line at the front.
    #[inline(never)]
    fn start_line(&mut self, bytes: &[u8], more: More) -> Pending<()> {
        let is_obvious = match self.runs.width() {
            Some(wide) => wide_lines::stays_wide(bytes, wide, more)?,
            None => false,
        };
        if !is_obvious {
            self.take_bom(bytes, more)?;
            let was_wide = self.runs.width().is_some();
            let may_glance = !was_wide || self.narrowings >= USUAL_NARROWINGS;
            if may_glance && width::is_narrow(bytes, self.is_first_line || was_wide, self.mends_utf16, more)? {
                self.runs.set(None);
            } else {
                self.choose_width(bytes, more)?;
                self.narrowings += u64::from(was_wide && self.runs.width().is_none());
            }
        }
        self.is_first_line = false;
        let is_lone =
            self.runs.width().is_none() && more != More::Coming && matches!(bytes, [0x01..=0x7F] if bytes != b"\n");
        self.place = if is_lone { Place::AfterLoneByte } else { Place::InLine };
        Ok(())
    }

    fn choose_width(&mut self, bytes: &[u8], more: More) -> Pending<()> {
        let span = width::span(bytes, more)?;
        // Half a unit, or a byte that shows nothing, can wait through a pause for the rest.
        let is_fragment = span.len() < self.runs.width().map_or(2, Wide::unit_len)
            && (self.runs.width().is_some() || span[0] == 0 || is_odd_control(span[0]));
        if is_fragment && more == More::Paused {
            return Err(Step::Wait(span.len() + 1));
        }
        // At the end of wide text it is a character cut short, unless an editor or a shell added it.
        if is_fragment && self.runs.width().is_some() && !matches!(span, b"\n" | b"\r\n" | b"\x1A") {
            return Ok(());
        }
        if self.is_unchanged && !width::is_clean_utf8(span) {
            binary::check_content(bytes, more)?;
        }
        let width = width::choose(bytes, &self.runs, self.mends_utf16, &mut self.narrow, more)?;
        self.runs.set(width);
        Ok(())
    }

    fn take_bom(&mut self, bytes: &[u8], more: More) -> Pending<()> {
        let Some(width) = boms::leading(bytes, more)? else { return Ok(()) };
        self.runs.announce(width);
        self.place = Place::LineStart;
        let encoding = boms::encoding_of(width);
        Err(Step::Bom(encoding.bom().len(), encoding))
    }

    #[inline(never)]
    fn continue_narrow(&mut self, bytes: &[u8], offset: u64, more: More) -> Pending<Step> {
        if bytes[0] == 0 {
            return self.nul_in_line(bytes, offset, more);
        }
        let is_shifted = self.place == Place::Shifted || bytes[0] == 0x1B && self.shifts.check(bytes, more)?;
        let shifted = is_shifted.then(|| shifts::rest_of_line(bytes)).flatten();
        self.place = if shifted.is_some() { Place::Shifted } else { Place::InLine };
        let step = if let Some(step) = shifted {
            step
        } else if bytes[0].is_ascii() {
            Step::Run(page::ascii_part(bytes), Encoding::UTF8, None)
        } else {
            // Output with no last line end is often followed at once by a UTF-16 file.
            if bytes[0] >= 0xFE && more == More::Coming && bytes.len() < 4 {
                return Err(Step::Wait(4));
            }
            if boms::starts_utf16_in_line(bytes) {
                self.take_bom(bytes, more)?;
            }
            self.narrow.read(bytes, offset, self.is_unchanged, more)?
        };
        if matches!(step, Step::Run(len, ..) if bytes[len - 1] == b'\n') {
            self.place = Place::LineStart;
        }
        Ok(step)
    }

    /// A separator, a hole, padding in binary data, or UTF-16 that began in mid-line.
    fn nul_in_line(&mut self, bytes: &[u8], offset: u64, more: More) -> Pending<Step> {
        if let Some(hole) = holes::leading(bytes, more)? {
            return self.pass_hole(hole, bytes, offset, more);
        }
        if self.place == Place::AfterLoneByte || width::turns_wide(bytes, more)? {
            self.runs.set(Some(Wide::Utf16Le));
            self.place = Place::InLine;
            // The first half of this unit went out as ASCII.
            return Ok(Step::Skip(1));
        }
        if self.is_unchanged && bytes.starts_with(b"\0\0") {
            binary::check_content(bytes, more)?;
        }
        self.place = Place::InLine;
        Ok(Step::Run(1, Encoding::UTF8, None))
    }
}
