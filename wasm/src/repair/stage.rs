//! What a kind of repair looks like to the driver: lines in, lines out.

use super::Damage;
use crate::detect::More;
use crate::text::Origin;

/// A line with its line end, or a part of a line that is very long or was shown at a pause.
pub struct Line {
    /// Empty once a stage has dropped it.
    pub text: String,
    /// Where it began in the input.
    pub origin: Origin,
    /// How many bytes of text came before it.
    pub position: u64,
    /// False for the later parts of a line.
    pub is_start: bool,
    /// What stages have found in it, mended or not.
    pub damage: Vec<Damage>,
}

impl Line {
    /// Other text from the same place, with no findings yet.
    pub fn with_text(&self, text: String) -> Self {
        Self { text, damage: Vec::new(), ..*self }
    }

    /// Whether `next` came in the same read and encoding, and neither has anything to report.
    pub fn goes_on_with(&self, next: &Self) -> bool {
        let is_alike = (self.origin.time, self.origin.encoding) == (next.origin.time, next.origin.encoding);
        is_alike && self.damage.is_empty() && next.damage.is_empty()
    }

    /// The text, and its CRLF or LF if it has one.
    pub fn body_and_end(&self) -> (&str, &str) {
        let body = self.text.strip_suffix('\n').map_or(&*self.text, |rest| rest.strip_suffix('\r').unwrap_or(rest));
        self.text.split_at(body.len())
    }

    /// Takes the mended `text`, in which `lost` stretches have become U+FFFD.
    pub fn mend(&mut self, text: String, damage: Damage, lost: usize) {
        self.text = text;
        self.damage.retain(|found| *found != Damage::Unrepaired);
        self.damage.push(damage);
        self.damage.extend(std::iter::repeat_n(Damage::LostCharacters, lost));
    }

    /// Notes that it stays garbled.
    pub fn report_unrepaired(&mut self) {
        self.damage.extend((!self.damage.contains(&Damage::Unrepaired)).then_some(Damage::Unrepaired));
    }
}

/// Which lines a stage needs to see. The driver copies those that no stage needs, in bulk.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Interest {
    /// Those that the gate flags, and those with the stage's marker.
    Flagged,
    /// Also all that are not ASCII.
    NonAscii,
    /// All of them. A stage that holds lines must ask for this, or they would be overtaken.
    Every,
}

/// One kind of repair. It may be given lines outside its interest, and must then pass them on and
/// learn nothing from them: which of those it gets depends on how reads split.
pub trait Stage {
    /// Takes a line, and adds to `out` those that are ready.
    fn push(&mut self, line: Line, out: &mut Vec<Line>);

    /// Adds to `out` what it holds, because the input has paused or ended.
    fn release(&mut self, _more: More, _out: &mut Vec<Line>) {}

    /// Whether a pause would release something.
    fn is_holding(&self) -> bool {
        false
    }

    /// Which lines it needs next.
    fn interest(&self) -> Interest {
        Interest::Flagged
    }

    /// Plain ASCII that shows its damage, which the gate would not flag.
    fn marker(&self) -> Option<&'static str> {
        None
    }

    /// How much of a line that goes on can be mended without the rest.
    fn ready_len(&self, part: &str, _is_start: bool) -> usize {
        part.len()
    }
}
