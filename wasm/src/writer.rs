//! The back half of the pipeline: a reader's text, through line steps, into one encoding.

use crate::buffer::Buffer;
pub use crate::codec::Fallback;
use crate::codec::{Codec, Encoding, PageWriter, speller, utf8};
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
    /// The line steps, with what they have made and have to say.
    pub steps: Pipeline,
    /// Encodes what they make.
    pub page: PageWriter,
    /// What could not be written as it was.
    pub unencodable: Unencodable,
    /// The last letter so far. For a code page it waits, since the next read may bring its accent.
    letter: Vec<u8>,
    /// The first character of `letter` that the page lacks, and its offset in the read that is gone by then.
    lacking_in_letter: Option<(char, u64)>,
    is_paused: bool,
    is_finished: bool,
    /// How much of the steps' text has gone out.
    stepped_sent: usize,
    /// How much of the reader's text has gone out, or into the steps.
    direct_sent: usize,
    /// Used in turn, so that one part can be written while the next is made.
    parts: [Buffer; 2],
    draft: Buffer,
}

impl Writer {
    /// `source_count` is the number of readers whose text it will get.
    pub fn new(encoding: Encoding, fallback: Fallback, steps: Steps, source_count: usize) -> Self {
        Self {
            steps: Pipeline::new(steps, source_count),
            page: PageWriter::new(encoding.codec(), fallback),
            unencodable: Unencodable::default(),
            letter: Vec::new(),
            lacking_in_letter: None,
            is_paused: false,
            is_finished: false,
            stepped_sent: 0,
            direct_sent: 0,
            parts: Default::default(),
            draft: Buffer::default(),
        }
    }

    /// Takes the text of the reader's last read. Call `next_part` until it is empty before the next.
    pub fn push(&mut self, reader: &Reader, source: usize) {
        (self.direct_sent, self.is_paused) = (0, false);
        if reader.is_binary() {
            self.steps.finish_source(source);
        } else if !self.steps.is_empty() {
            for (origin, text) in reader.text().pieces() {
                self.steps.push(source, text, origin.time);
            }
            self.direct_sent = usize::MAX;
        }
    }

    /// Whether a pause in the input might let more text out.
    pub fn is_holding(&self) -> bool {
        !self.letter.is_empty() || self.steps.is_holding()
    }

    /// Makes what need not be held any longer available to `next_part`. See [`Pipeline::pause`].
    pub fn pause(&mut self, waited: f64) {
        (self.is_paused, self.direct_sent) = (true, usize::MAX);
        self.steps.pause(waited);
    }

    /// The draft of the last pause, once all parts are out. What it lacks is counted only when it comes for good.
    pub fn draft(&mut self) -> &[u8] {
        let state = self.page.encoder.clone();
        self.draft.clear();
        self.page.write(&self.steps.outcome.draft, &mut self.draft, &mut |_| {});
        self.page.encoder = state;
        &self.draft
    }

    /// Makes all that is held available to `next_part`.
    pub fn finish(&mut self) {
        (self.is_finished, self.direct_sent) = (true, usize::MAX);
        self.steps.finish();
    }

    /// Whether a strict writer has met a character that it cannot encode.
    pub fn has_stopped(&self) -> bool {
        self.page.fallback == Fallback::Stop && self.unencodable.first.is_some()
    }

    /// The next whole characters of output. They stay in place until the part after next is made.
    pub fn next_part<'a>(&'a mut self, reader: &'a Reader) -> &'a [u8] {
        self.parts[1].clear();
        let is_text_over = self.is_finished || reader.is_binary();
        while self.parts[1].is_empty() {
            if self.stepped_sent < self.steps.outcome.text.len() {
                let stepped = std::mem::take(&mut self.steps.outcome.text);
                self.stepped_sent += self.add_to_part(&stepped[self.stepped_sent..], reader);
                self.steps.outcome.text = stepped;
            } else if !self.letter.is_empty() && (is_text_over || self.is_paused) {
                self.encode_letter(reader);
            } else if self.page.encoder.is_shifted() && is_text_over {
                self.page.encoder.finish(&mut self.parts[1]);
            } else {
                self.steps.outcome.text.clear();
                self.stepped_sent = 0;
                let direct = reader.text().bytes.get(self.direct_sent..).unwrap_or_default();
                if direct.is_empty() || reader.is_binary() || matches!(self.page.codec, Codec::Utf8) {
                    self.direct_sent = usize::MAX;
                    return direct;
                }
                self.direct_sent += self.add_to_part(direct, reader);
            }
        }
        self.parts.swap(0, 1);
        &self.parts[0]
    }

    /// Returns how much of `text` it used.
    fn add_to_part(&mut self, text: &[u8], reader: &Reader) -> usize {
        let mut rest = &text[..utf8::floor_boundary(text, TEXT_PER_PART)];
        let used = rest.len();
        if !self.letter.is_empty() {
            self.letter.extend(rest.split_off(..speller::marks_len(rest)).unwrap_or_default());
            if !rest.is_empty() || speller::letter_around(&self.letter, 0).is_none() {
                self.encode_letter(reader);
            }
        }
        let is_page = !matches!(self.page.codec, Codec::Utf8 | Codec::Wide(_));
        let last = rest.len().checked_sub(1).filter(|_| is_page).and_then(|at| speller::letter_around(rest, at));
        let (whole, letter) = rest.split_at(last.map_or(rest.len(), |last| last.start));
        self.encode(whole, reader);
        self.letter.extend(letter);
        if self.unencodable.first.is_none() && self.lacking_in_letter.is_none() {
            let lacking = utf8::valid_prefix(&self.letter).chars().find(|&c| !self.page.speller.has(c));
            self.lacking_in_letter = lacking.and_then(|c| Some((c, reader.text().offset_of(c)?)));
        }
        used
    }

    fn encode_letter(&mut self, reader: &Reader) {
        let letter = std::mem::take(&mut self.letter);
        self.encode(&letter, reader);
        self.lacking_in_letter = None;
    }

    fn encode(&mut self, text: &[u8], reader: &Reader) {
        if self.has_stopped() {
            return;
        }
        // The reader has counted the replacement characters that it made.
        let is_counted = self.page.fallback == Fallback::Replace && reader.findings.undecodable.count > 0;
        let Unencodable { tally, first, is_offset_exact } = &mut self.unencodable;
        self.page.write(text, &mut self.parts[1], &mut |c| {
            if is_counted && c == char::REPLACEMENT_CHARACTER {
                return;
            }
            let held = self.lacking_in_letter.filter(|&(held, _)| held == c).map(|(_, offset)| offset);
            let offset = first.is_none().then(|| held.or_else(|| reader.text().offset_of(c))).flatten();
            *is_offset_exact |= offset.is_some();
            first.get_or_insert(c);
            tally.add(1, offset.unwrap_or(reader.bytes_read()));
        });
    }
}
