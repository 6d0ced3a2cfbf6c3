//! The 8-bit encodings that detection chooses from.

use std::ops::BitAnd;
use std::sync::LazyLock;

use crate::codec::{CANDIDATES, Encoding};
use crate::model::LANGUAGES;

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

    /// The Windows pages of the languages that this one is a Windows page of, such as 850 for 1252.
    pub fn partners(self) -> Candidates {
        static PARTNERS: LazyLock<[Candidates; Candidate::COUNT]> = LazyLock::new(|| {
            let mut partners = [Candidates::NONE; Candidate::COUNT];
            for language in &LANGUAGES {
                let usual = language.pages.iter().filter(|(_, rarity)| *rarity <= 2);
                let pages = usual.filter_map(|&(page, _)| Candidate::of(Encoding(page)));
                let pages: Candidates = pages.filter(|page| page.is_windows_page()).collect();
                pages.iter().for_each(|page| partners[page.index()].0 |= pages.0);
            }
            partners
        });
        PARTNERS[self.index()]
    }

    /// Whether some Windows locale has it as its ANSI or OEM page. Windows numbers the others from 10000.
    pub fn is_windows_page(self) -> bool {
        self.encoding().0 < 10000
    }
}

/// A set of candidates.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Candidates(u64);

const _: () = assert!(Candidate::COUNT < u64::BITS as usize);

impl Candidates {
    /// No candidate.
    pub const NONE: Self = Self(0);
    /// Every candidate.
    pub const ALL: Self = Self(u64::MAX);

    /// The candidates that pass `test`.
    pub fn such_that(test: impl Fn(Candidate) -> bool) -> Self {
        Candidate::all().filter(|&candidate| test(candidate)).collect()
    }

    /// Whether it has none.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether `candidate` is one of them.
    pub fn has(self, candidate: Candidate) -> bool {
        self.0 >> candidate.0 & 1 == 1
    }

    /// In the order in which they win a tie.
    pub fn iter(self) -> impl Iterator<Item = Candidate> {
        let mut left = self.0 & ((1 << Candidate::COUNT) - 1);
        std::iter::from_fn(move || {
            let first = (left != 0).then(|| Candidate(left.trailing_zeros() as u8));
            left &= left.wrapping_sub(1);
            first
        })
    }
}

impl BitAnd for Candidates {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl FromIterator<Candidate> for Candidates {
    fn from_iter<T: IntoIterator<Item = Candidate>>(candidates: T) -> Self {
        Self(candidates.into_iter().fold(0, |set, candidate| set | 1 << candidate.0))
    }
}
