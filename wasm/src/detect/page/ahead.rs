//! Finds the later lines that can settle a doubtful one.
//!
//! A stream waits for a few of them. A saved file is read ahead, to its end if need be, a piece at a time.

use std::rc::Rc;

use super::readings;
use crate::codec::ascii_len;
use crate::detect::scan::HighBytes;
use crate::detect::{More, Pending, window};

/// Reads a saved file at an offset, and returns the length. 0 is the end.
pub type Peek = Rc<dyn Fn(u64, &mut [u8]) -> usize>;

/// How far it looks: first a little, so that a live stream is not held up, then further, then through a file.
pub const REACHES: [usize; 3] = [2 * 1024, NEAR, usize::MAX];
/// The most that a stream waits for.
pub const NEAR: usize = 16 * 1024;
const PIECE_LEN: usize = 64 * 1024;
/// A file is read to its end at most this often, so that the time stays linear.
const MOST_FAR_LOOKS: u32 = 8;
/// Pricing is dear, and this many lines say all that more would.
const MOST_LINES: usize = 16;
/// This many lines are taken even if the two best pages read them alike, since they rule out third ones.
const FIRST_LINES: usize = 2;
/// How much of a line is taken before the byte that tells, and from it on.
const EXCERPT: [usize; 2] = [64, 160];

/// The input after the line at hand.
pub struct Ahead {
    peek: Option<Peek>,
    far_looks: u32,
}

impl Ahead {
    /// Without `peek`, only what has arrived can be seen.
    pub fn new(peek: Option<Peek>) -> Self {
        Self { peek, far_looks: 0 }
    }

    /// Hands the `reach` bytes from `offset` on to `take`, in pieces, while that returns true. `later` is what has
    /// arrived of them. Returns whether there is more to see with a longer reach.
    pub fn read(
        &mut self,
        (mut offset, later): (u64, &[u8]),
        reach: usize,
        more: More,
        take: &mut dyn FnMut(&[u8]) -> bool,
    ) -> Pending<bool> {
        let Some(peek) = &self.peek else {
            let seen = window(later, reach, more)?;
            return Ok(take(whole_words(seen, reach)) && seen.len() == reach && reach < NEAR);
        };
        self.far_looks += u32::from(reach > NEAR);
        let mut piece = vec![0; reach.min(PIECE_LEN)];
        loop {
            let len = peek(offset, &mut piece);
            let words = whole_words(&piece[..len], piece.len());
            let goes_on = take(words) && len == piece.len();
            if !goes_on || reach <= NEAR {
                return Ok(goes_on && (reach < NEAR || self.far_looks < MOST_FAR_LOOKS));
            }
            offset += words.len() as u64;
        }
    }
}

/// `bytes` without their last word, if they have the `full_len` at which they were cut off. No character has a
/// byte below `0` in it, so one surely starts after such a byte.
pub fn whole_words(bytes: &[u8], full_len: usize) -> &[u8] {
    let end = bytes.iter().rposition(|&byte| byte < b'0').filter(|_| bytes.len() == full_len);
    end.map_or(bytes, |at| &bytes[..=at])
}

/// Pieces of later lines that have something new to say.
pub struct Excerpts {
    /// What has been found.
    pub lines: Vec<Vec<u8>>,
    /// The bytes that the two best pages read differently.
    telling: HighBytes,
    heard: Vec<u64>,
}

impl Excerpts {
    /// `heard` are the words of the line in doubt.
    pub fn new(telling: HighBytes, heard: &[u64]) -> Self {
        Self { lines: Vec::new(), telling, heard: heard.into() }
    }

    /// Takes what `bytes` have, and returns whether it wants more.
    #[inline(never)]
    pub fn gather(&mut self, bytes: &[u8]) -> bool {
        let mut at = 0;
        while self.lines.len() < MOST_LINES {
            at += ascii_len(&bytes[at..]);
            let Some(&byte) = bytes.get(at) else { return true };
            if self.lines.len() >= FIRST_LINES && !self.telling.has(byte) {
                at += 1;
                continue;
            }
            let before = &bytes[at.saturating_sub(EXCERPT[0])..at];
            let line_start = memchr::memrchr2(b'\n', 0, before);
            let word_start = || before.iter().position(|&byte| byte < b'0').filter(|_| at > before.len());
            let start = at - before.len() + line_start.or_else(word_start).map_or(0, |found| found + 1);
            let after = &bytes[at..bytes.len().min(at + EXCERPT[1])];
            let line_end = memchr::memchr2(b'\n', 0, after);
            // Wide text has NULs, and says nothing of a page.
            let is_wide = line_end.is_some_and(|end| after[end] == 0);
            at += line_end.unwrap_or_else(|| whole_words(after, EXCERPT[1]).len());
            let excerpt = &bytes[start..at];
            let known = self.heard.len();
            for key in readings::words(excerpt).map(|word| readings::hash(&excerpt[word])).filter(|_| !is_wide) {
                self.heard.extend((!self.heard.contains(&key)).then_some(key));
            }
            self.lines.extend((self.heard.len() > known).then(|| excerpt.into()));
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::detect::Step;

    #[test]
    fn a_stream_waits_for_later_lines_only_while_more_is_coming() {
        let read = |more| Ahead::new(None).read((0, b"x"), REACHES[0], more, &mut |_| true);
        assert_eq!([More::Coming, More::Paused].map(read), [Err(Step::Wait(REACHES[0])), Ok(false)]);
    }

    #[test]
    fn a_file_is_read_to_its_end_for_a_line_with_a_new_word() {
        let file = [&b"f\xFCr\n".repeat(100_000)[..], b"gr\xFCn\n"].concat();
        let peek =
            move |offset: u64, into: &mut [u8]| std::io::Read::read(&mut &file[offset as usize..], into).unwrap();
        let mut excerpts = Excerpts::new(HighBytes::ALL, &[readings::hash(b"f\xFCr")]);
        let mut ahead = Ahead::new(Some(Rc::new(peek)));
        assert_eq!(ahead.read((0, b""), usize::MAX, More::Coming, &mut |bytes| excerpts.gather(bytes)), Ok(false));
        assert_eq!(excerpts.lines, [b"gr\xFCn"]);
    }
}
