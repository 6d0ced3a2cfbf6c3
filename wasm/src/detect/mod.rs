//! Decides, a line at a time, which encoding a stream is in.
//!
//! Each decision is made from a window that the content alone fixes, and waits until that window is
//! there. Unless the input pauses, the result therefore does not depend on how reads split.

mod belief;
mod binary;
mod familiar;
mod mangled;
mod narrow;
mod pages;
mod recent;
mod width;

pub use belief::{Belief, Verdict};
pub use binary::is_odd_control;

use crate::codec::{Decoded, Encoding, Wide, utf8};
use crate::model::Hints;
use crate::text::Rival;
use narrow::Narrow;
use width::Width;

/// Whether more input can be waited for.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum More {
    Coming,
    Paused,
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
    Bom(usize, Encoding),
    Skip(usize),
    /// This many bytes are one UTF-16 character with a stray CR in it.
    Mangled(usize, char, Encoding),
    /// Copy this and all that follows unchanged.
    Binary,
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

/// The most that is scanned in one go, and so the longest line that is held.
const LONGEST_SCAN: usize = 32 * 1024;
const SHORTEST_SCAN: usize = 512;
/// Past this offset, junk is a fault in a text and not a sign of binary data.
const BINARY_HORIZON: u64 = 64 * 1024;
/// Wide text may hold any characters, so it takes this many changes before one is believed at a glance.
const USUAL_NARROWINGS: u64 = 8;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    LineStart,
    InLine,
    /// One ASCII byte went out at a pause. A NUL next would make it UTF-16 after all.
    AfterLoneByte,
}

pub struct Detector {
    narrow: Narrow,
    width: Width,
    place: Place,
    is_first_line: bool,
    /// How often a narrow line was found after a wide one.
    narrowings: u64,
    /// Grows while bulk scans succeed, so that failing ones stay cheap.
    scan_len: usize,
    /// All output so far equals the input, so it is not too late to call it binary.
    is_unchanged: bool,
    mends_utf16: bool,
}

impl Detector {
    pub fn new(hints: &Hints, mends_utf16: bool) -> Self {
        Self {
            narrow: Narrow::new(hints),
            width: None,
            place: Place::LineStart,
            is_first_line: true,
            narrowings: 0,
            scan_len: SHORTEST_SCAN,
            is_unchanged: true,
            mends_utf16,
        }
    }

    /// Starts as if a BOM had named `wide`.
    pub fn expect(&mut self, wide: Wide) {
        self.width = Some(wide);
        self.is_unchanged = false;
    }

    /// Takes note of decoded text, as evidence of the language.
    pub fn saw(&mut self, text: &[u8]) {
        self.narrow.recent.push(text);
    }

    /// `bytes`, which start at `offset` of the input, must not be empty.
    pub fn next(&mut self, bytes: &[u8], offset: u64, more: More) -> Step {
        self.is_unchanged &= offset < BINARY_HORIZON;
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
            if let Some(len) = mangled::garbled_bom_len(bytes, more)?.filter(|_| self.mends_utf16) {
                self.width = Some(Wide::Utf16Le);
                return Ok(Step::Bom(len, Wide::Utf16Le.encoding()));
            }
        }
        if self.place == Place::LineStart {
            if let Some(step) = self.whole_lines(bytes) {
                return Ok(step);
            }
            self.start_line(bytes, more)?;
            if self.place == Place::AfterLoneByte {
                return Ok(Step::Run(1, Encoding::UTF8, None));
            }
        }
        match self.width {
            Some(wide) => self.continue_wide(bytes, wide, more),
            None => self.continue_narrow(bytes, more),
        }
    }

    /// The fast way: all leading lines that the careful way would take without a thought.
    fn whole_lines(&mut self, bytes: &[u8]) -> Option<Step> {
        let Some(wide) = self.width else {
            let scanned = &bytes[..bytes.len().min(self.scan_len)];
            let clear = memchr::memchr(0, scanned).unwrap_or(scanned.len()).saturating_sub(width::LONGEST_SPAN);
            let (len, encoding) = (!self.is_first_line).then(|| self.narrow.obvious_lines(&scanned[..clear]))?;
            self.scan_len = if len > 0 { (self.scan_len * 2).min(LONGEST_SCAN) } else { SHORTEST_SCAN };
            let step = if encoding == Encoding::UTF8 { Step::Valid(len) } else { Step::Run(len, encoding, None) };
            return (len > 0).then_some(step);
        };
        let usual = &bytes[..wide.usual_len(&bytes[..bytes.len().min(LONGEST_SCAN)])];
        let len = wide.line_end_at(usual, memchr::memrchr(b'\n', usual)?)?;
        Some(Step::Run(len, wide.encoding(), None))
    }

    /// Settles the width of the line at the front.
    fn start_line(&mut self, bytes: &[u8], more: More) -> Pending<()> {
        let is_obvious = match self.width {
            Some(wide) => width::stays_wide(bytes, wide, more)?,
            None => false,
        };
        if !is_obvious {
            self.take_bom(bytes, more)?;
            let was_wide = self.width.is_some();
            let may_glance = !was_wide || self.narrowings >= USUAL_NARROWINGS;
            if may_glance && width::is_narrow(bytes, self.is_first_line || was_wide, self.mends_utf16, more)? {
                self.width = None;
            } else {
                self.choose_width(bytes, more)?;
                self.narrowings += u64::from(was_wide && self.width.is_none());
            }
        }
        self.is_first_line = false;
        let is_lone = self.width.is_none() && matches!(bytes, [0x01..=0x7F] if bytes != b"\n");
        self.place = if is_lone { Place::AfterLoneByte } else { Place::InLine };
        Ok(())
    }

    fn choose_width(&mut self, bytes: &[u8], more: More) -> Pending<()> {
        let span = width::span(bytes, more)?;
        // Half a unit, or a byte that shows nothing, can wait through a pause for the rest.
        let is_fragment = span.len() < self.width.map_or(2, Wide::unit_len)
            && (self.width.is_some() || span[0] == 0 || is_odd_control(span[0]));
        if is_fragment && more == More::Paused {
            return Err(Step::Wait(span.len() + 1));
        }
        if self.is_unchanged && !width::is_clean_utf8(span) {
            binary::check_content(bytes, more)?;
        }
        let is_last = more == More::Ended && span.len() == bytes.len();
        self.width = width::choose(span, is_last, self.width, self.mends_utf16, &mut self.narrow);
        Ok(())
    }

    fn take_bom(&mut self, bytes: &[u8], more: More) -> Pending<()> {
        use Wide::{Utf16Be, Utf16Le, Utf32Be, Utf32Le};
        let boms = [Some(Utf32Le), Some(Utf32Be), Some(Utf16Le), Some(Utf16Be), None]
            .map(|width| (width.map_or(Encoding::UTF8, Wide::encoding).bom(), width));
        for (bom, width) in boms {
            if bytes.starts_with(bom) {
                (self.width, self.place) = (width, Place::LineStart);
                return Err(Step::Bom(bom.len(), width.map_or(Encoding::UTF8, Wide::encoding)));
            }
            if more != More::Ended && bom.starts_with(bytes) {
                return Err(Step::Wait(bytes.len() + 1));
            }
        }
        Ok(())
    }

    fn continue_wide(&mut self, bytes: &[u8], wide: Wide, more: More) -> Pending<Step> {
        let run = |len| Ok(Step::Run(len, wide.encoding(), None));
        for at in memchr::memchr_iter(b'\n', bytes) {
            match mangled::char_start(bytes, at, wide).filter(|_| self.mends_utf16) {
                Some(0) => match mangled::first_char(bytes, wide) {
                    Decoded::Char(c, len) => {
                        self.place = if c == '\n' { Place::LineStart } else { Place::InLine };
                        return Ok(Step::Mangled(len, c, wide.encoding()));
                    }
                    Decoded::Incomplete if more != More::Ended => {
                        return Err(Step::Wait(bytes.len() + 1));
                    }
                    _ => {}
                },
                Some(start) => return run(start),
                None => {}
            }
            if let Some(end) = wide.line_end_at(bytes, at) {
                self.place = Place::LineStart;
                return run(end);
            }
        }
        // The next read may show that a last 0x0D byte is a stray CR.
        let may_be_stray = self.mends_utf16 && more == More::Coming && bytes.ends_with(b"\r");
        run(bytes.len() - usize::from(may_be_stray))
    }

    fn continue_narrow(&mut self, bytes: &[u8], more: More) -> Pending<Step> {
        if bytes[0] == 0 {
            return self.nul_in_line(bytes, more);
        }
        self.place = Place::InLine;
        let step = if bytes[0].is_ascii() {
            Step::Run(narrow::ascii_part(bytes), Encoding::UTF8, None)
        } else {
            // Output with no last line end is often followed at once by a UTF-16 file.
            if bytes[0] >= 0xFE && more == More::Coming && bytes.len() < 4 {
                return Err(Step::Wait(4));
            }
            if width::starts_with_bom_and_ascii(bytes) {
                self.take_bom(bytes, more)?;
            }
            self.narrow.read(bytes, self.is_unchanged, more)?
        };
        if matches!(step, Step::Run(len, ..) if bytes[len - 1] == b'\n') {
            self.place = Place::LineStart;
        }
        Ok(step)
    }

    /// A separator, padding in binary data, or UTF-16 that began in mid-line.
    fn nul_in_line(&mut self, bytes: &[u8], more: More) -> Pending<Step> {
        if self.place == Place::AfterLoneByte || width::turns_wide(bytes, more)? {
            (self.width, self.place) = (Some(Wide::Utf16Le), Place::InLine);
            // The first half of this unit went out as ASCII.
            return Ok(Step::Skip(1));
        }
        let nuls = bytes.iter().take_while(|&&byte| byte == 0).count();
        if nuls > 1 && self.is_unchanged {
            binary::check_content(bytes, more)?;
        }
        // The last NUL of a run is left to be looked at alone, wherever reads split the run.
        Ok(Step::Run(if self.is_unchanged { 1 } else { (nuls - 1).max(1) }, Encoding::UTF8, None))
    }
}
