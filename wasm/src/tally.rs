//! Counts of things that happened in an input, in bounded memory.

/// How often something happened, and the input offset at which it first did.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Tally {
    /// How often.
    pub count: u64,
    /// Meaningless while the count is zero.
    pub first_offset: u64,
}

impl Tally {
    /// Counts something that happened at `offset`.
    pub fn add(&mut self, count: u64, offset: u64) {
        if self.count == 0 {
            self.first_offset = offset;
        }
        self.count += count;
    }
}

/// A tally for each kind that has occurred, in order of first appearance.
pub struct Tallies<Kind>(pub Vec<(Kind, Tally)>);

/// Kinds after this many go uncounted, so that memory stays bounded.
const MOST_KINDS: usize = 64;

impl<Kind> Default for Tallies<Kind> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Kind: PartialEq> Tallies<Kind> {
    /// Counts something of this kind that happened at `offset`.
    pub fn add(&mut self, kind: Kind, count: u64, offset: u64) {
        if let Some((_, tally)) = self.0.iter_mut().find(|(known, _)| *known == kind) {
            tally.add(count, offset);
        } else if self.0.len() < MOST_KINDS {
            self.0.push((kind, Tally { count, first_offset: offset }));
        }
    }
}
