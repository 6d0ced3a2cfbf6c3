//! Finds the lines that are worth testing against a pattern.
//!
//! A clue is a run of bytes, each from a set, as in `error` or `[0-9][0-9]`. Up to eight are looked for in one pass,
//! each with its own bit in the tables. Vectors test three places of every clue, by the two halves of a byte, and the
//! full table then settles the few spots that pass.

use std::ops::Range;

use memchr::memmem::Finder;

use crate::codec::len_before;

/// Runs of bytes that settle the verdict on a line which has none of them.
pub struct Clues {
    /// For each place in a clue and each byte, the clues that allow it. One that has ended allows all, and only
    /// such a one allows an LF.
    table: Vec<[u8; 256]>,
    /// A place, and the clues that allow each low and each high half of a byte there.
    #[cfg_attr(not(target_feature = "simd128"), expect(dead_code))]
    probes: [(usize, [[u8; 16]; 2]); 3],
    /// Set if the only clue is one word, which this finds twice as fast.
    word: Option<Finder<'static>>,
    /// The verdict on a line without any.
    pub keeps_others: bool,
    /// A line with a clue gets the other verdict, with no test.
    pub are_proof: bool,
}

impl Clues {
    /// `None` if the table is empty.
    pub fn new(table: &[u8], keeps_others: bool, are_proof: bool) -> Option<Self> {
        let table: Vec<[u8; 256]> = table.as_chunks().0.to_vec();
        let last = table.iter().take_while(|place| place[usize::from(b'\n')] == 0).count().checked_sub(1)?;
        // Most letters of a script share their first byte.
        let places: Vec<usize> = (0..=last).filter(|&at| at == last || table[at][0xC0..] == [0; 64]).collect();
        let probes = [places[0], places[places.len() / 2], last].map(|at| {
            let mut halves = [[0; 16]; 2];
            for (byte, clues) in table[at].iter().enumerate() {
                halves[0][byte % 16] |= clues;
                halves[1][byte / 16] |= clues;
            }
            (at, halves)
        });
        let only_byte = |place: &[u8; 256]| {
            let mut bytes = (0..=u8::MAX).filter(|&byte| place[usize::from(byte)] != 0);
            bytes.next().filter(|_| bytes.next().is_none())
        };
        let word = table.iter().map(only_byte).collect::<Option<Vec<u8>>>().map(|word| Finder::new(&word).into_owned());
        Some(Self { table, probes, word, keeps_others, are_proof })
    }

    /// The lines of `text` that have a clue, with their line ends. `text` ends in one.
    pub fn lines(&self, text: &[u8]) -> impl Iterator<Item = Range<usize>> {
        let mut end = 0;
        std::iter::from_fn(move || {
            let rest = &text[end..];
            let at = match &self.word {
                Some(word) => word.find(rest),
                None => (self.len_without_clue(rest)..rest.len()).find(|&at| self.is_at_start_of(&rest[at..])),
            }?;
            let start = end + memchr::memrchr(b'\n', &rest[..at]).map_or(0, |before| before + 1);
            end += at + len_before(&rest[at..], b'\n') + 1;
            Some(start..end)
        })
    }

    fn is_at_start_of(&self, text: &[u8]) -> bool {
        let mut clues = u8::MAX;
        self.table.iter().zip(text).all(|(place, &byte)| {
            clues &= place[usize::from(byte)];
            clues != 0
        })
    }

    /// How far it is to the first clue, or to the last bytes, which fill no vector.
    #[cfg(target_feature = "simd128")]
    fn len_without_clue(&self, text: &[u8]) -> usize {
        use crate::codec::{load, splats8};
        use std::arch::wasm32::*;

        let [low_half, zero] = splats8([0x0F, 0]);
        let probes = self.probes.each_ref().map(|(at, [low, high])| (*at, load(low, 0), load(high, 0)));
        let mut len = 0;
        while let Some(window) = text.get(len..len + probes[2].0 + 16) {
            let allowed = |(at, low, high): (usize, v128, v128)| {
                let bytes = load(window, at);
                let by_low = u8x16_swizzle(low, v128_and(bytes, low_half));
                v128_and(by_low, u8x16_swizzle(high, v128_and(u16x8_shr(bytes, 4), low_half)))
            };
            let clues = v128_and(v128_and(allowed(probes[0]), allowed(probes[1])), allowed(probes[2]));
            let mut spots = !u8x16_bitmask(u8x16_eq(clues, zero));
            while spots != 0 {
                let at = len + spots.trailing_zeros() as usize;
                if self.is_at_start_of(&text[at..]) {
                    return at;
                }
                spots &= spots - 1;
            }
            len += 16;
        }
        len
    }

    #[cfg(not(target_feature = "simd128"))]
    fn len_without_clue(&self, _: &[u8]) -> usize {
        0
    }
}
