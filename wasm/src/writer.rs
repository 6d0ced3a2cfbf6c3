//! The back half of the pipeline: a reader's text, through line steps, into one encoding.

use crate::buffer::Buffer;
use crate::codec::{self, Codec, Decoded, Encoding, OnError, utf8};
use crate::lines::Pipeline;
pub use crate::lines::Steps;
use crate::reader::Reader;
use crate::tally::Tally;

/// The most text that one part of the output is made from.
const TEXT_PER_PART: usize = 1 << 20;

/// The characters that the output's encoding lacks.
#[derive(Default)]
pub struct Unencodable {
    /// How many there were, and where in the input the first one stood.
    pub tally: Tally,
    /// The first one.
    pub first: Option<char>,
    /// False if a step held the first one back, so that its offset is only an upper bound.
    pub is_offset_exact: bool,
}

/// Makes the bytes of one text output.
pub struct Writer {
    codec: Codec,
    /// One for the whole output, since an encoding may have a shift state.
    encoder: codec::Encoder,
    is_finished: bool,
    on_error: OnError,
    /// The line steps, with what they have made and have to say.
    pub steps: Pipeline,
    /// How much of the steps' text has gone out.
    stepped_sent: usize,
    /// How much of the reader's text has gone out, or into the steps.
    direct_sent: usize,
    /// Used in turn, so that one part can be written while the next is made.
    parts: [Buffer; 2],
    /// What could not be written as it was.
    pub unencodable: Unencodable,
}

impl Writer {
    /// `source_count` is the number of readers whose text it will get.
    pub fn new(encoding: Encoding, on_error: OnError, steps: Steps, source_count: usize) -> Self {
        Self {
            codec: encoding.codec(),
            encoder: codec::Encoder::default(),
            is_finished: false,
            on_error,
            steps: Pipeline::new(steps, source_count),
            stepped_sent: 0,
            direct_sent: 0,
            parts: Default::default(),
            unencodable: Unencodable::default(),
        }
    }

    /// Takes the text of the reader's last read. Call `next_part` until it is empty before the next.
    pub fn push(&mut self, reader: &Reader, source: usize) {
        self.direct_sent = 0;
        if reader.is_binary() {
            self.steps.finish_source(source);
        } else if !self.steps.is_empty() {
            for (origin, text) in reader.text().pieces() {
                self.steps.push(source, text, origin.time);
            }
            self.direct_sent = usize::MAX;
        }
    }

    /// Makes what need not be held any longer available to `next_part`. See [`Pipeline::pause`].
    pub fn pause(&mut self, waited: f64) {
        self.direct_sent = usize::MAX;
        self.steps.pause(waited);
    }

    /// Makes all that is held available to `next_part`.
    pub fn finish(&mut self) {
        (self.is_finished, self.direct_sent) = (true, usize::MAX);
        self.steps.finish();
    }

    /// Whether a strict writer has met a character that it cannot encode.
    pub fn has_stopped(&self) -> bool {
        self.on_error == OnError::Strict && self.unencodable.first.is_some()
    }

    /// The next whole characters of output. They stay in place until the part after next is made.
    pub fn next_part<'a>(&'a mut self, reader: &'a Reader) -> &'a [u8] {
        if self.stepped_sent < self.steps.outcome.text.len() {
            let stepped = std::mem::take(&mut self.steps.outcome.text);
            self.stepped_sent += self.make_part(&stepped[self.stepped_sent..], reader);
            self.steps.outcome.text = stepped;
        } else if self.encoder.is_shifted() && (self.is_finished || reader.is_binary()) {
            self.parts.swap(0, 1);
            self.parts[0].clear();
            self.encoder.finish(&mut self.parts[0]);
        } else {
            self.steps.outcome.text.clear();
            self.stepped_sent = 0;
            let direct = reader.text().bytes.get(self.direct_sent..).unwrap_or_default();
            if direct.is_empty() || reader.is_binary() || matches!(self.codec, Codec::Utf8) {
                self.direct_sent = usize::MAX;
                return direct;
            }
            self.direct_sent += self.make_part(direct, reader);
        }
        &self.parts[0]
    }

    /// Returns how much of `text` it used.
    fn make_part(&mut self, text: &[u8], reader: &Reader) -> usize {
        let text = &text[..utf8::floor_boundary(text, TEXT_PER_PART)];
        self.parts.swap(0, 1);
        self.parts[0].clear();
        if !self.has_stopped() {
            self.encode(text, reader);
        }
        text.len()
    }

    fn encode(&mut self, mut text: &[u8], reader: &Reader) {
        loop {
            text = &text[self.encoder.encode(self.codec, text, &mut self.parts[0])..];
            let Decoded::Char(c, len) = codec::decode_char(Codec::Utf8, text) else { return };
            text = &text[len..];
            // The reader has counted the replacement characters that it made.
            let is_counted = self.on_error == OnError::Replace && reader.findings.undecodable.count > 0;
            if !(is_counted && c == char::REPLACEMENT_CHARACTER) {
                self.count_unencodable(c, reader);
            }
            let part = &mut self.parts[0];
            match self.on_error {
                // Every encoding that can lack a character has ASCII as it is.
                OnError::Escape => {
                    part.extend(b"\\u{");
                    c.escape_unicode().skip(3).for_each(|digit| part.push_char(digit.to_ascii_uppercase()));
                }
                OnError::Replace => part.extend(b"?"),
                OnError::Strict => return,
            }
        }
    }

    fn count_unencodable(&mut self, c: char, reader: &Reader) {
        let Unencodable { tally, first, is_offset_exact } = &mut self.unencodable;
        let offset = first.is_none().then(|| reader.text().offset_of(c)).flatten();
        *is_offset_exact |= offset.is_some();
        first.get_or_insert(c);
        tally.add(1, offset.unwrap_or(reader.bytes_read()));
    }
}
