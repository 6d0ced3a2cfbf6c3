//! Remembers the price of recent words. Text repeats its words, and a doubtful line is priced again and again.

use std::cell::RefCell;

use super::{Costs, word_costs};

const SLOTS: usize = 8192;

/// One step of a quick hash.
pub fn mix(hash: u64, value: u64) -> u64 {
    (hash.rotate_left(5) ^ value).wrapping_mul(0x517C_C1B7_2722_0A95)
}

/// A hash of a word that is wide enough to stand for it.
pub fn word_hash(word: impl Iterator<Item = char>) -> u64 {
    word.fold(1, |hash, c| mix(hash, c.into()))
}

/// Calls `take` with the `word_costs` of `word`.
pub fn with_word_costs<T>(word: impl Iterator<Item = char> + Clone, take: impl FnOnce(&Costs) -> T) -> T {
    thread_local! {
        // A stream that needs no scoring never touches this memory.
        static KNOWN: RefCell<[(u64, Costs); SLOTS]> = const { RefCell::new([(0, Costs::ZERO); SLOTS]) };
    }
    let hash = word_hash(word.clone());
    KNOWN.with_borrow_mut(|known| {
        let slot = &mut known[(hash >> 32) as usize % SLOTS];
        if slot.0 != hash {
            *slot = (hash, word_costs(word));
        }
        take(&slot.1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_remembered_price_is_the_true_one_even_after_its_slot_was_reused() {
        for word in (0..3 * SLOTS)
            .chain(0..100)
            .map(|number| format!("Grö{}ße", char::from_u32(0x100 + number as u32).unwrap()))
        {
            assert_eq!(with_word_costs(word.chars(), |costs| costs.0), word_costs(word.chars()).0);
        }
    }
}
