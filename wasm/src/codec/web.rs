//! The web's tables, with Windows' corrections to the East Asian ones, as `build.rs` generates them.

/// The characters of an East Asian page. 0 stands for none.
pub struct Page {
    /// Of each byte above ASCII by itself.
    pub singles: [u16; 128],
    /// For each such byte as a lead: its first trail, and the characters from there on.
    pub rows: [(u8, &'static [u16]); 128],
}

impl Page {
    /// The character of two bytes, of which the first is above ASCII.
    #[inline]
    pub fn pair(&self, lead: u8, trail: u8) -> Option<char> {
        let (first, chars) = self.rows[usize::from(lead & 0x7F)];
        char_of(*chars.get(usize::from(trail.checked_sub(first)?))?)
    }

    /// Calls `take` with each two-byte code that may have a character, in rising order, and its entry.
    #[inline]
    pub fn for_each_pair(&self, mut take: impl FnMut([u8; 2], u16)) {
        for (lead, (first, chars)) in (0x80..=0xFF).zip(self.rows) {
            chars.iter().enumerate().for_each(|(index, &entry)| take([lead, first + index as u8], entry));
        }
    }
}

/// The character that an entry of a table stands for.
#[inline]
pub fn char_of(entry: u16) -> Option<char> {
    char::from_u32(entry.into()).filter(|_| entry != 0)
}

/// A map in which consecutive keys have consecutive values: the first key, the last, and the first value of each run.
pub struct Runs(&'static [[u16; 3]]);

impl Runs {
    pub fn get(&self, key: u32) -> Option<u16> {
        let key = u16::try_from(key).ok()?;
        let [first, _, value] = self.0.get(self.0.partition_point(|&[_, last, _]| last < key))?;
        Some(value + key.checked_sub(*first)?)
    }
}

include!(concat!(env!("OUT_DIR"), "/web.rs"));
