//! Tables, made at compile time, that squeeze the used bytes of a vector together.

/// For each 8-bit key: which bytes of a vector to keep, and how many that is.
pub struct Shuffles {
    pub order: [[u8; 16]; 256],
    /// How many are kept under the key 0.
    pub least: usize,
    /// How many more each bit of the key keeps. Counting bits is quicker than another table.
    pub per_bit: usize,
}

/// `$keeps` says whether byte `$at` of the vector survives under `$key`.
macro_rules! shuffles {
    (|$key:ident, $at:ident| $keeps:expr) => {{
        let mut table = Shuffles { order: [[0; 16]; 256], least: 0, per_bit: 0 };
        let mut $key = 0;
        while $key < 256 {
            let (mut $at, mut len) = (0, 0);
            while $at < 16 {
                if $keeps {
                    table.order[$key][len] = $at as u8;
                    len += 1;
                }
                $at += 1;
            }
            match $key {
                0 => table.least = len,
                1 => table.per_bit = len - table.least,
                _ => assert!(len == table.least + table.per_bit * ($key as u8).count_ones() as usize),
            }
            $key += 1;
        }
        table
    }};
}

/// Eight 16-bit lanes. A set bit keeps both bytes of its lane, a clear bit only the first.
pub static ONE_OR_TWO: Shuffles = shuffles!(|key, at| at % 2 == 0 || key >> (at / 2) & 1 == 1);

/// Four 32-bit lanes that hold [lead, middle, last, unused]. Each has two bits of the key: the
/// lower keeps its middle byte, and the higher its lead.
pub static ONE_TO_THREE: Shuffles = shuffles!(|key, at| match at % 4 {
    0 => key >> (at / 4 * 2 + 1) & 1 == 1,
    1 => key >> (at / 4 * 2) & 1 == 1,
    2 => true,
    _ => false,
});

/// The first eight bytes. A set bit keeps its byte.
pub static BYTES: Shuffles = shuffles!(|key, at| key >> at & 1 == 1);

/// Eight 16-bit lanes. A set bit keeps its lane.
pub static LANES: Shuffles = shuffles!(|key, at| key >> (at / 2) & 1 == 1);
