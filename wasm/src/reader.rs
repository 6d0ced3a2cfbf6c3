//! The front half of the pipeline: bytes in, UTF-8 out, once for all outputs.

use std::collections::VecDeque;

use crate::buffer::Buffer;
use crate::codec::{Decoder, Encoding, OnError, Progress, Wide, utf8};
use crate::detect::page::{Peek, supersets};
use crate::detect::{Detector, More, Step};
use crate::model::Hints;
use crate::repair::{Damage, Repair};
use crate::tally::{Tallies, Tally};
use crate::text::{Origin, Rival, Text};

/// How an input is read.
#[derive(Clone, Default)]
pub struct ReaderOptions {
    /// `None` detects.
    pub from: Option<Encoding>,
    /// What the locale says, for detection and repair.
    pub hints: Hints,
    /// Reads ahead in an input that is a saved file.
    pub peek: Option<Peek>,
    /// Whether to undo earlier wrong decoding.
    pub repair: bool,
    /// What becomes of bytes that cannot be decoded.
    pub on_error: OnError,
}

enum Mode {
    Detecting(Box<Detector>),
    Named {
        encoding: Encoding,
        is_at_start: bool,
    },
    Binary,
    /// A strict reader met a fault.
    Stopped,
}

/// What there is to tell the user about the input.
#[derive(Default)]
pub struct Findings {
    /// The bytes that could not be decoded.
    pub undecodable: Tally,
    /// What the first undecodable bytes were being read as.
    pub undecodable_as: Option<Encoding>,
    /// The first line whose reading was a toss-up.
    pub guess: Option<Origin>,
    /// A word of that line, as the winner and its rival read it.
    pub word_in_doubt: [String; 2],
    /// The offset from which the input is copied unchanged.
    pub binary_from: Option<u64>,
    /// The BOMs that were dropped.
    pub boms: Tallies<Encoding>,
    /// What repair found.
    pub damage: Tallies<Damage>,
}

/// Decodes one input, read by read.
pub struct Reader {
    mode: Mode,
    on_error: OnError,
    decoder: Decoder,
    pending: Buffer,
    /// The input offset of `pending`.
    offset: u64,
    /// How many bytes `pending` needs before another look is worthwhile.
    wanted: usize,
    /// The end offset and time of each read that is still in `pending`.
    arrivals: VecDeque<(u64, f64)>,
    /// The encoding that the last BOM named, until text follows it.
    promised: Option<Encoding>,
    last_decoded_byte: u8,
    is_cut: bool,
    decoded: Text,
    /// The last text that was not empty, which may still be being written.
    retired: Text,
    repair: Option<(Box<Repair>, Text)>,
    /// All that it has found so far.
    pub findings: Findings,
}

impl Reader {
    /// For an input that is yet to begin.
    pub fn new(options: &ReaderOptions) -> Self {
        let detector = || Box::new(Detector::new(&options.hints, options.peek.clone(), options.repair));
        let mode = match (options.from, options.from.and_then(Wide::of)) {
            (None, _) => Mode::Detecting(detector()),
            // Damaged UTF-16 is no longer UTF-16, so the name is only where repair starts from.
            (_, Some(wide)) if options.repair => {
                let mut detector = detector();
                detector.expect(wide);
                Mode::Detecting(detector)
            }
            (Some(encoding), _) => Mode::Named { encoding, is_at_start: true },
        };
        Self {
            mode,
            on_error: options.on_error,
            decoder: Decoder::default(),
            pending: Buffer::default(),
            offset: 0,
            wanted: 0,
            arrivals: VecDeque::new(),
            promised: None,
            last_decoded_byte: 0,
            is_cut: false,
            decoded: Text::default(),
            retired: Text::default(),
            repair: options.repair.then(|| (Box::new(Repair::new(&options.hints)), Text::default())),
            findings: Findings::default(),
        }
    }

    /// Where the caller puts the next `size` bytes, before it calls `read`.
    pub fn room(&mut self, size: usize) -> &mut [u8] {
        self.pending.room(size)
    }

    /// `room` and `read` in one.
    pub fn push(&mut self, bytes: &[u8], time: f64, more: More) {
        self.room(bytes.len()).copy_from_slice(bytes);
        self.read(bytes.len(), time, more);
    }

    /// Takes `len` bytes that arrived at `time`, and replaces `text` with all that can be decided.
    pub fn read(&mut self, len: usize, time: f64, more: More) {
        self.pending.commit(len);
        if len > 0 {
            self.arrivals.push_back((self.bytes_read(), time));
        }
        let text = self.repair.as_mut().map_or(&mut self.decoded, |(_, repaired)| repaired);
        if !text.bytes.is_empty() {
            std::mem::swap(text, &mut self.retired);
        }
        self.decoded.clear();
        if more != More::Coming || self.pending.len() >= self.wanted {
            let mut pending = std::mem::take(&mut self.pending);
            let mut used = 0;
            self.wanted = 0;
            while used < pending.len()
                && let Some(len) = self.take_step(&pending[used..], if self.is_cut { More::Paused } else { more })
            {
                used += len;
            }
            pending.remove_front(used);
            self.pending = pending;
        }
        let is_binary = self.is_binary();
        let more = if self.has_stopped() { More::Ended } else { more };
        if let Some((repair, repaired)) = &mut self.repair {
            repaired.clear();
            if is_binary {
                repair.pass(&self.decoded, repaired);
            } else {
                repair.push(&self.decoded, more, repaired, &mut self.findings.damage);
            }
        }
    }

    /// Ends an input that was not read to its end, so that half a character there is no fault.
    pub fn cut(&mut self) {
        self.is_cut = true;
        self.read(0, 0.0, More::Ended);
    }

    /// The result of the last `read`. Its bytes stay in place until the next text after it is replaced.
    pub fn text(&self) -> &Text {
        self.repair.as_ref().map_or(&self.decoded, |(_, repaired)| repaired)
    }

    /// The result of the last `read`, before repair.
    pub fn decoded(&self) -> &Text {
        &self.decoded
    }

    /// `None` unless the options asked for it.
    pub fn repair(&self) -> Option<&Repair> {
        self.repair.as_ref().map(|(repair, _)| &**repair)
    }

    /// How much input it has been given.
    pub fn bytes_read(&self) -> u64 {
        self.offset + self.pending.len() as u64
    }

    /// Whether a pause in the input could release more text.
    pub fn is_holding(&self) -> bool {
        !self.pending.is_empty() || self.repair.as_ref().is_some_and(|(repair, _)| repair.is_holding())
    }

    /// Whether `text` is the input itself, to be copied unchanged.
    pub fn is_binary(&self) -> bool {
        matches!(self.mode, Mode::Binary)
    }

    /// Whether a strict reader has met a fault.
    pub fn has_stopped(&self) -> bool {
        matches!(self.mode, Mode::Stopped)
    }

    /// Returns how many of `bytes` it used, or `None` if it needs more.
    fn take_step(&mut self, bytes: &[u8], more: More) -> Option<usize> {
        let start = self.offset;
        let text_start = self.decoded.bytes.len();
        let step = match &mut self.mode {
            Mode::Detecting(detector) => detector.next(bytes, start, more),
            Mode::Named { encoding, is_at_start } => named_step(encoding, is_at_start, bytes, more),
            Mode::Binary => Step::Binary,
            Mode::Stopped => Step::Skip(bytes.len()),
        };
        match step {
            Step::Wait(wanted) => self.wanted = wanted,
            Step::Skip(len) => self.offset += len as u64,
            Step::Run(len, encoding, rival) => self.convert(bytes, len, encoding, rival, more),
            Step::Valid(len) => self.copy(&bytes[..len]),
            Step::Bom(len, encoding) => {
                self.findings.boms.add(encoding, 1, start);
                self.promised = Some(encoding);
                self.offset += len as u64;
            }
            Step::Mangled(len, c, encoding) => {
                self.findings.damage.add(Damage::TranslatedUtf16, 1, start);
                self.mark(encoding, None);
                // The translation was meant to give CRLF, so the line gets one, and only one.
                if c == '\n' && self.last_decoded_byte != b'\r' {
                    self.decoded.bytes.push_char('\r');
                }
                self.decoded.bytes.push_char(c);
                self.offset += len as u64;
            }
            Step::Binary => {
                self.mode = Mode::Binary;
                // What this read decoded before the verdict equals the input, and goes out unchanged.
                self.findings.binary_from.get_or_insert(start - text_start as u64);
                self.copy(bytes);
            }
        }
        let text = &self.decoded.bytes[text_start..];
        self.last_decoded_byte = text.last().copied().unwrap_or(self.last_decoded_byte);
        if let Mode::Detecting(detector) = &mut self.mode {
            detector.saw(&bytes[..(self.offset - start) as usize], text);
        }
        Some((self.offset - start) as usize).filter(|&used| used > 0)
    }

    /// Marks the text that follows as coming from `offset`. Returns how much of that read is left.
    fn mark(&mut self, encoding: Encoding, rival: Option<Rival>) -> usize {
        while self.arrivals.pop_front_if(|(end, _)| *end <= self.offset).is_some() {}
        if self.promised.take().and_then(Wide::of).is_some() && Wide::of(encoding).is_none() {
            self.findings.damage.add(Damage::FalseBom, 1, self.offset);
        }
        let (end, time) = self.arrivals[0];
        let origin = Origin { offset: self.offset, time, encoding, rival };
        if rival.is_some_and(Rival::is_toss_up)
            && self.findings.guess.is_none()
            && let Mode::Detecting(detector) = &self.mode
        {
            (self.findings.guess, self.findings.word_in_doubt) = (Some(origin), detector.word_in_doubt().clone());
        }
        self.decoded.mark(origin);
        (end - self.offset) as usize
    }

    fn copy(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let in_read = self.mark(Encoding::UTF8, None).min(bytes.len());
            let len = in_read + bytes[in_read..].iter().take_while(|&&byte| utf8::is_continuation(byte)).count();
            self.decoded.bytes.extend(&bytes[..len]);
            self.offset += len as u64;
            bytes = &bytes[len..];
        }
    }

    /// Decodes the first `len` of `bytes`, short of a last character that is not whole yet.
    fn convert(&mut self, bytes: &[u8], len: usize, encoding: Encoding, rival: Option<Rival>, more: More) {
        let codec = encoding.codec();
        let start = self.offset;
        let mut at = 0;
        while at < len && !self.has_stopped() {
            // Each read is marked by itself, so that every line keeps the time of its first byte.
            let read_end = len.min(at + self.mark(encoding, rival));
            at += self.decoder.decode(codec, &bytes[at..read_end], &mut self.decoded.bytes);
            self.offset = start + at as u64;
            if at == read_end {
                continue;
            }
            at += match self.decoder.decode_one(codec, &bytes[at..], len - at, &mut self.decoded.bytes) {
                Progress::Took(used) => used,
                Progress::Invalid(used) => match self.take_from_superset(&bytes[at..len], encoding) {
                    Some(used) => used,
                    None => self.reject(&bytes[at..at + used], encoding),
                },
                Progress::Incomplete if more == More::Ended => self.reject(&bytes[at..], encoding),
                Progress::Incomplete | Progress::PastLimit => break,
            };
            self.offset = start + at as u64;
        }
    }

    /// Decodes a character that a detected encoding lacks and a superset has. Returns its length.
    fn take_from_superset(&mut self, bytes: &[u8], encoding: Encoding) -> Option<usize> {
        let is_detected = matches!(self.mode, Mode::Detecting(_));
        let (c, len, superset) = supersets::first_char(bytes, encoding).filter(|_| is_detected)?;
        self.mark(superset, None);
        self.decoded.bytes.push_char(c);
        Some(len)
    }

    fn reject(&mut self, bytes: &[u8], encoding: Encoding) -> usize {
        self.findings.undecodable.add(bytes.len() as u64, self.offset);
        self.findings.undecodable_as.get_or_insert(encoding);
        match self.on_error {
            OnError::Escape => {
                let digit = |value: u8| b"0123456789ABCDEF"[usize::from(value)];
                for byte in bytes {
                    self.decoded.bytes.extend(&[b'\\', b'x', digit(byte >> 4), digit(byte & 15)]);
                }
            }
            OnError::Replace => self.decoded.bytes.push_char(char::REPLACEMENT_CHARACTER),
            OnError::Drop => {}
            OnError::Strict => self.mode = Mode::Stopped,
        }
        bytes.len()
    }
}

/// A named encoding only has to lose its leading BOMs. One in the other byte order is believed.
fn named_step(encoding: &mut Encoding, is_at_start: &mut bool, bytes: &[u8], more: More) -> Step {
    if *is_at_start {
        let swapped = Wide::of(*encoding).map(|wide| wide.swapped().encoding());
        for candidate in [*encoding].into_iter().chain(swapped).filter(|it| !it.bom().is_empty()) {
            if bytes.starts_with(candidate.bom()) {
                *encoding = candidate;
                return Step::Bom(candidate.bom().len(), candidate);
            }
            if candidate.bom().starts_with(bytes) && more != More::Ended {
                return Step::Wait(bytes.len() + 1);
            }
        }
        *is_at_start = false;
    }
    Step::Run(bytes.len(), *encoding, None)
}
