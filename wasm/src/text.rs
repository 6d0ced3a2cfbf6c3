//! Decoded text, with a record of where each piece of it came from.

use crate::buffer::Buffer;
use crate::codec::{self, Codec, Encoding, utf8};
use crate::prices::{BIT, Cost};

/// A verdict that leads by less is a guess. docs/accuracy.md says how often each level is wrong.
pub const TOSS_UP: Cost = 4 * BIT;
/// From here on a verdict is reported with high confidence.
pub const CLEAR: Cost = 12 * BIT;

/// The next best reading, and how much worse it was.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Rival {
    /// What that reading takes the bytes for.
    pub encoding: Encoding,
    /// Below zero if no reading is plausible.
    pub margin: Cost,
}

impl Rival {
    /// Stands for an encoding that tee does not know, when none that it knows gives plausible text.
    pub const NO_FIT: Self = Self { encoding: Encoding::ASCII, margin: -1 };

    /// A reading that cost `margin` more than the best.
    pub fn new(encoding: Encoding, margin: Cost) -> Self {
        Self { encoding, margin }
    }

    /// `None` for `NO_FIT`.
    pub fn runner_up(self) -> Option<Encoding> {
        (self != Self::NO_FIT).then_some(self.encoding)
    }

    /// Whether the verdict over it is a guess that the user should hear of.
    pub fn is_toss_up(self) -> bool {
        self.margin < TOSS_UP
    }

    /// How sure the verdict over it is, as reports name that.
    pub fn confidence(self) -> &'static str {
        match self.margin {
            ..TOSS_UP => "low",
            TOSS_UP..CLEAR => "medium",
            _ => "high",
        }
    }
}

/// Where a piece of text came from.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    /// In bytes from the start of the input.
    pub offset: u64,
    /// When the first byte arrived, in milliseconds since 1970.
    pub time: f64,
    /// What it was read as.
    pub encoding: Encoding,
    /// `None` if it was not scored.
    pub rival: Option<Rival>,
}

impl Origin {
    /// The origin of whatever follows `text`.
    pub fn after(self, text: &[u8]) -> Self {
        let count = |is_counted: fn(u8) -> bool| text.iter().filter(|&&byte| is_counted(byte)).count();
        let chars = || count(|byte| !utf8::is_continuation(byte));
        let len = match self.encoding.codec() {
            Codec::Utf8 => text.len(),
            Codec::Single(_) => chars(),
            Codec::Wide(wide) if wide.unit_len() == 2 => 2 * (chars() + count(|byte| byte >= 0xF0)),
            Codec::Wide(_) => 4 * chars(),
            multi_byte => {
                let mut encoded = Buffer::default();
                codec::encode(multi_byte, text, &mut encoded);
                encoded.len()
            }
        };
        Self { offset: self.offset + len as u64, ..self }
    }
}

/// Past this many, as in a read full of faults, offsets are allowed to drift so that memory stays flat.
const MOST_EXACT_MARKS: usize = 4096;

/// UTF-8, unless the input was found to be binary.
#[derive(Default)]
pub struct Text {
    /// What is added here belongs to the last mark.
    pub bytes: Buffer,
    marks: Vec<(usize, Origin)>,
}

impl Text {
    /// Empties it, and keeps its memory.
    pub fn clear(&mut self) {
        self.bytes.clear();
        self.marks.clear();
    }

    /// Says where the bytes that are added next come from.
    pub fn mark(&mut self, origin: Origin) {
        self.marks.pop_if(|(start, _)| *start == self.bytes.len());
        let is_implied = self.marks.last().is_some_and(|&(start, last)| {
            let is_unbroken =
                last.encoding == Encoding::UTF8 && last.offset + (self.bytes.len() - start) as u64 == origin.offset;
            (last.encoding, last.time, last.rival) == (origin.encoding, origin.time, origin.rival)
                && (is_unbroken || self.marks.len() > MOST_EXACT_MARKS)
        });
        if !is_implied {
            self.marks.push((self.bytes.len(), origin));
        }
    }

    /// Adds `bytes` that come from `origin`.
    pub fn push(&mut self, origin: Origin, bytes: &[u8]) {
        self.mark(origin);
        self.bytes.extend(bytes);
    }

    /// The text, cut wherever its origin changes.
    pub fn pieces(&self) -> impl Iterator<Item = (Origin, &[u8])> {
        let ends = self.marks.iter().skip(1).map(|(start, _)| *start).chain([self.bytes.len()]);
        let pieces = self.marks.iter().zip(ends).map(|(&(start, origin), end)| (origin, &self.bytes[start..end]));
        pieces.filter(|(_, bytes)| !bytes.is_empty())
    }

    /// The input offset of the first `c`.
    pub fn offset_of(&self, c: char) -> Option<u64> {
        self.pieces().find_map(|(origin, bytes)| {
            let at = utf8::valid_prefix(bytes).find(c)?;
            Some(origin.after(&bytes[..at]).offset)
        })
    }
}

/// Splits after each line feed. The last piece may lack one.
pub fn lines(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let len = memchr::memchr(b'\n', text).map_or(text.len(), |at| at + 1);
        text.split_off(..len).filter(|line| !line.is_empty())
    })
}
