//! Undoes earlier wrong decoding, a line at a time.
//!
//! Most text is right, so a cheap gate finds the lines that deserve a look and the rest is copied
//! in bulk. Those lines go through the stages, one for each kind of repair. A stage changes a line
//! only if it can explain it, and otherwise passes it on as it came.
//!
//! Damage to the bytes of UTF-16 is mended by the detector, which is where lines are cut.

mod bom;
mod clixml;
mod cut;
mod damage;
mod escapes;
mod gate;
mod hypotheses;
mod mojibake;
mod pages;
mod prices;
mod readings;
mod search;
mod spread;
mod stage;
mod undo;
mod words;

pub use damage::{Damage, Description, Misreading};

use memchr::{memchr, memmem, memrchr};

use crate::buffer::Buffer;
use crate::codec::utf8;
use crate::detect::More;
use crate::model::Hints;
use crate::tally::Tallies;
use crate::text::{Origin, Text};
use stage::{Interest, Line, Stage};

/// A longer line is mended in parts, so that memory stays flat.
const LONGEST_MENDED_PART: usize = 8 * 1024;

/// Every kind of repair, with the damage that is done last coming first.
fn stages(hints: &Hints) -> Vec<Box<dyn Stage>> {
    vec![
        Box::new(bom::VisibleBom),
        Box::new(spread::Spread::new(hints)),
        Box::new(clixml::Clixml::default()),
        Box::new(escapes::Escapes::new(hints)),
        Box::new(mojibake::Mojibake::new(hints)),
    ]
}

/// Whether `text`, which is valid UTF-8, has no flag and no marker.
pub fn looks_sound(text: &[u8]) -> bool {
    static MARKERS: std::sync::LazyLock<Vec<memmem::Finder>> = std::sync::LazyLock::new(|| {
        stages(&Hints::default()).iter().filter_map(|stage| stage.marker()).map(memmem::Finder::new).collect()
    });
    gate::clean_len(text) == text.len() && MARKERS.iter().all(|marker| marker.find(text).is_none())
}

/// How many lines a repair has changed, and how many it had to leave.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Outcome {
    /// Lines that were changed.
    pub mended: u64,
    /// Lines that were not, although they are garbled or hold U+FFFD.
    pub left: u64,
}

/// Repairs one stream of text.
pub struct Repair {
    stages: Vec<Box<dyn Stage>>,
    /// The start of a line whose end has not come.
    unfinished: Buffer,
    unfinished_origin: Option<Origin>,
    is_line_start: bool,
    /// How many bytes of text have been copied or given to the stages.
    position: u64,
    /// The lines on their way into a stage and out of it.
    passing: [Vec<Line>; 2],
    /// The counts so far.
    pub outcome: Outcome,
}

/// Where finished lines and their findings go.
struct Sink<'a> {
    text: &'a mut Text,
    damage: &'a mut Tallies<Damage>,
}

impl Repair {
    /// `hints` make the locale's own pages and language likelier.
    pub fn new(hints: &Hints) -> Self {
        Self {
            stages: stages(hints),
            unfinished: Buffer::default(),
            unfinished_origin: None,
            is_line_start: true,
            position: 0,
            passing: Default::default(),
            outcome: Outcome::default(),
        }
    }

    /// Whether a pause could release more text.
    pub fn is_holding(&self) -> bool {
        !self.unfinished.is_empty() || self.stages.iter().any(|stage| stage.is_holding())
    }

    /// Hands on what is held, and then `binary`, untouched.
    pub fn pass(&mut self, binary: &Text, out: &mut Text) {
        self.run_stages(None, More::Ended, &mut Sink { text: out, damage: &mut Tallies::default() });
        if let Some(origin) = self.unfinished_origin.take() {
            out.push(origin, &self.unfinished);
        }
        self.unfinished.clear();
        for (origin, bytes) in binary.pieces() {
            out.push(origin, bytes);
        }
    }

    /// Adds to `out` as much of `text` as is ready, mended, and to `damage` what was found.
    pub fn push(&mut self, text: &Text, more: More, out: &mut Text, damage: &mut Tallies<Damage>) {
        let sink = &mut Sink { text: out, damage };
        for (origin, piece) in text.pieces() {
            self.push_piece(origin, piece, sink);
        }
        if more != More::Coming {
            self.take_unfinished(more, sink);
            self.run_stages(None, more, sink);
        }
    }

    fn push_piece(&mut self, mut origin: Origin, piece: &[u8], sink: &mut Sink) {
        let whole_lines_end = memrchr(b'\n', piece).map_or(0, |at| at + 1);
        // Where each marker stands next. It is looked for again only once that has been passed, to stay linear.
        let mut markers: Vec<_> = self.stages.iter().filter_map(|stage| Some((stage.marker()?, None))).collect();
        let mut at = 0;
        while at < piece.len() {
            let mut end = at;
            if self.unfinished.is_empty() && self.is_line_start && at < whole_lines_end {
                let mut limit = whole_lines_end;
                for (marker, next) in &mut markers {
                    let find = || memmem::find(&piece[at..], marker.as_bytes()).map_or(piece.len(), |len| at + len);
                    limit = limit.min(*next.insert(next.filter(|&next| next >= at).unwrap_or_else(find)));
                }
                end += self.unwanted_len(&piece[at..limit]);
            }
            if end > at {
                sink.text.push(origin, &piece[at..end]);
                self.position += (end - at) as u64;
            } else {
                end = memchr(b'\n', &piece[at..]).map_or(piece.len(), |len| at + len + 1);
                if self.unfinished.is_empty() {
                    self.unfinished_origin = Some(origin);
                }
                self.unfinished.extend(&piece[at..end]);
                self.take_unfinished(if piece[end - 1] == b'\n' { More::Ended } else { More::Coming }, sink);
            }
            if end < piece.len() {
                origin = origin.after(&piece[at..end]);
            }
            at = end;
        }
    }

    /// The length of the whole lines at the start of `text` that no stage needs to see.
    fn unwanted_len(&self, text: &[u8]) -> usize {
        let len = match self.stages.iter().map(|stage| stage.interest()).max() {
            Some(Interest::Flagged) => gate::clean_len(text),
            Some(Interest::NonAscii) => gate::plain_len(text),
            _ => 0,
        };
        memrchr(b'\n', &text[..len]).map_or(0, |at| at + 1)
    }

    /// Gives the stages as much of the unfinished line as is ready, given whether `more` of it is coming.
    fn take_unfinished(&mut self, more: More, sink: &mut Sink) {
        let mut unfinished = std::mem::take(&mut self.unfinished);
        let mut used = 0;
        while let (Some(origin), Some(part)) = (self.unfinished_origin, self.ready_part(&unfinished[used..], more)) {
            let (position, is_start) = (self.position, self.is_line_start);
            let line = Line { text: part.into(), origin, position, is_start, damage: Vec::new() };
            self.run_stages(Some(line), More::Coming, sink);
            self.is_line_start = part.ends_with('\n');
            self.unfinished_origin = (!self.is_line_start).then(|| origin.after(part.as_bytes()));
            self.position += part.len() as u64;
            used += part.len();
        }
        unfinished.remove_front(used);
        self.unfinished = unfinished;
    }

    fn ready_part<'a>(&self, line: &'a [u8], more: More) -> Option<&'a str> {
        let is_long = line.len() > LONGEST_MENDED_PART;
        if more == More::Coming && !is_long {
            return None;
        }
        let mut part = utf8::valid_prefix(&line[..line.len().min(LONGEST_MENDED_PART)]);
        if is_long {
            // A word is judged as a whole, and a CR may be half of a line end.
            part = part.rfind(' ').map_or(part.strip_suffix('\r').unwrap_or(part), |at| &part[..=at]);
        }
        if is_long || more == More::Paused {
            let lens = self.stages.iter().map(|stage| stage.ready_len(part, self.is_line_start));
            part = &part[..lens.filter(|&len| len > 0 || !is_long).min().unwrap_or(part.len())];
        }
        Some(part).filter(|part| !part.is_empty())
    }

    /// Takes `line` through all stages. Unless `more` is coming, they also give up what they hold.
    fn run_stages(&mut self, line: Option<Line>, more: More, sink: &mut Sink) {
        let [lines, next] = &mut self.passing;
        lines.extend(line);
        for stage in &mut self.stages {
            for line in lines.drain(..) {
                stage.push(line, next);
            }
            if more != More::Coming {
                stage.release(more, next);
            }
            std::mem::swap(lines, next);
        }
        for line in lines.drain(..) {
            if line.damage.iter().any(|found| found.describe().is_repairable) {
                self.outcome.mended += 1;
            } else if !line.damage.is_empty() || line.text.contains(char::REPLACEMENT_CHARACTER) {
                self.outcome.left += 1;
            }
            sink.text.push(line.origin, line.text.as_bytes());
            for found in line.damage {
                sink.damage.add(found, 1, line.origin.offset);
            }
        }
    }
}
