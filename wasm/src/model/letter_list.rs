//! A price for words that are only a row of accented letters.

use super::table::Weights;
use super::{BIT, Cost, Costs, LANGUAGE_COUNT};

/// People test encodings with words such as "äöüß", which no prose has.
#[derive(Default)]
pub struct LetterList {
    ids: [u16; 24],
    len: usize,
}

impl LetterList {
    /// False if the piece is no such list.
    pub fn push(&mut self, id: u16) -> bool {
        let fits = (0xDF..0x250).contains(&id) && self.len < self.ids.len();
        if fits {
            self.ids[self.len] = id;
            self.len += 1;
        }
        fits
    }

    pub fn costs(self) -> Option<Costs> {
        let ids = Some(&self.ids[..self.len]).filter(|ids| ids.len() >= 3)?;
        let mut costs = Costs([11 * BIT; _]);
        for &id in ids {
            let mut weights = [0; LANGUAGE_COUNT];
            Weights::find(id.into())?.add_to(&mut weights);
            // A language saves much on its everyday letters, and a little on its rare ones.
            costs += &Costs(weights.map(|weight| match Cost::from(weight) / BIT {
                ..=-6 => 3 * BIT,
                -5..=-3 => 7 * BIT,
                _ => 16 * BIT,
            }));
        }
        Some(costs)
    }
}
