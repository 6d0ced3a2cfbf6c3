//! The 8-bit encodings that detection chooses from.

use std::ops::BitOr;
use std::sync::OnceLock;

use super::supersets::superset_of;
use crate::codec::{CANDIDATES, Codec, Encoding};
use crate::detect::scan::HighBytes;

/// One of the encodings that detection tries.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Candidate(u8);

impl Candidate {
    /// How many there are.
    pub const COUNT: usize = CANDIDATES.len();
    /// The only one that is no code page.
    pub const UTF8: Self = Self(0);

    /// In the order in which they win a tie.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    /// `None` for an encoding that must be named.
    pub fn of(encoding: Encoding) -> Option<Self> {
        Self::all().find(|candidate| candidate.encoding() == encoding)
    }

    /// The encoding that it stands for.
    pub fn encoding(self) -> Encoding {
        CANDIDATES[self.index()]
    }

    /// Its place in a table with an entry for each candidate.
    pub fn index(self) -> usize {
        self.0.into()
    }

    /// What `value` says of each candidate.
    pub fn each<T>(value: impl Fn(Self) -> T) -> [T; Self::COUNT] {
        std::array::from_fn(|index| value(Self(index as u8)))
    }

    /// Its codec. Looking that up by its number takes a search, so the answers are kept.
    #[inline]
    pub fn codec(self) -> Codec {
        static CODECS: [OnceLock<Codec>; Candidate::COUNT] = [const { OnceLock::new() }; _];
        *CODECS[self.index()].get_or_init(|| self.encoding().codec())
    }

    /// Whether each character is one byte.
    pub fn is_single_byte(self) -> bool {
        matches!(self.codec(), Codec::Single(_))
    }

    /// The bytes that it may read differently from `other`.
    pub fn differences(self, other: Self) -> HighBytes {
        let widest = |page: Self| superset_of(page.encoding()).unwrap_or(page.encoding());
        match (self.codec(), other.codec()) {
            _ if widest(self) == widest(other) => HighBytes::NONE,
            (Codec::Single(ours), Codec::Single(theirs)) => HighBytes::such_that(|it| ours.char(it) != theirs.char(it)),
            _ => HighBytes::ALL,
        }
    }
}

/// A set of candidates.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Candidates(u64);

const _: () = assert!(Candidate::COUNT < u64::BITS as usize);

impl Candidates {
    /// The candidates that pass `test`.
    pub fn such_that(test: impl Fn(Candidate) -> bool) -> Self {
        Candidate::all().filter(|&candidate| test(candidate)).collect()
    }

    /// These and `candidate`.
    pub fn with(self, candidate: Candidate) -> Self {
        Self(self.0 | 1 << candidate.0)
    }

    /// These but `candidate`.
    pub fn without(self, candidate: Candidate) -> Self {
        Self(self.0 & !(1 << candidate.0))
    }

    /// In the order in which they win a tie.
    pub fn iter(self) -> impl Iterator<Item = Candidate> {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let first = (left != 0).then(|| Candidate(left.trailing_zeros() as u8));
            left &= left.wrapping_sub(1);
            first
        })
    }
}

impl BitOr for Candidates {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Candidate> for Candidates {
    fn from_iter<T: IntoIterator<Item = Candidate>>(candidates: T) -> Self {
        Self(candidates.into_iter().fold(0, |set, candidate| set | 1 << candidate.0))
    }
}
