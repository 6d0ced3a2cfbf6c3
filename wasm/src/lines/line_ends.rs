//! `--from-eol=cr` and `--eol`.

use super::step::{BATCH_LEN, CUT_LINE, LONGEST_LINE};
use super::{Chain, Step};
use crate::buffer::Buffer;
use crate::codec::{OVERSHOOT, copy_printable, utf8};

/// Turns each CR, and each CRLF, into LF.
#[derive(Default)]
pub struct CrEnds {
    is_after_cr: bool,
}

impl Step for CrEnds {
    fn push(&mut self, mut text: &[u8], time: f64, next: &mut Chain) {
        while let Some(batch @ [_, ..]) = text.split_off(..utf8::floor_boundary(text, BATCH_LEN)) {
            let mut batch = batch.to_vec();
            batch.retain_mut(|byte| {
                let is_second_half = std::mem::replace(&mut self.is_after_cr, *byte == b'\r') && *byte == b'\n';
                *byte = if self.is_after_cr { b'\n' } else { *byte };
                !is_second_half
            });
            next.push(&batch, time);
        }
    }

    fn for_another_source(&self) -> Option<Box<dyn Step>> {
        Some(Box::new(Self::default()))
    }
}

/// Rewrites each line feed, together with any CRs just before it.
pub struct Eol {
    /// The new line end is the first `len` of these.
    end: [u8; 2],
    len: usize,
    /// CRs that may yet turn out to be part of a line end.
    held_crs: usize,
    scratch: Buffer,
}

impl Eol {
    /// Writes the line end of this name: `lf`, `crlf` or `cr`.
    pub fn new(name: &str) -> Self {
        let (end, len) = (if name == "lf" { *b"\n\n" } else { *b"\r\n" }, if name == "crlf" { 2 } else { 1 });
        Self { end, len, held_crs: 0, scratch: Buffer::default() }
    }
}

/// `text` up to the CRs at its end.
pub fn without_trailing_crs(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte != b'\r').map_or(0, |at| at + 1)]
}

/// Returns the bytes written.
fn rewrite(from: &[u8], to: &mut [u8], end: [u8; 2], end_len: usize) -> usize {
    let (mut read, mut written) = (0, 0);
    loop {
        let len = copy_printable(&from[read..], &mut to[written..]);
        (read, written) = (read + len, written + len);
        let crs = from[read..].iter().take_while(|&&byte| byte == b'\r').count();
        match from.get(read + crs) {
            None => return written,
            Some(b'\n') => {
                to[written..written + 2].copy_from_slice(&end);
                written += end_len;
            }
            Some(_) => {
                to[written..=written + crs].copy_from_slice(&from[read..=read + crs]);
                written += crs + 1;
            }
        }
        read += crs + 1;
    }
}

impl Step for Eol {
    fn push(&mut self, mut text: &[u8], time: f64, next: &mut Chain) {
        while let Some(batch @ [_, ..]) = text.split_off(..utf8::floor_boundary(text, BATCH_LEN)) {
            let content = without_trailing_crs(batch);
            match content.iter().find(|&&byte| byte != b'\r') {
                Some(b'\n') => self.held_crs = 0,
                None if self.held_crs <= LONGEST_LINE => {}
                first => {
                    if first.is_none() {
                        next.warn(CUT_LINE);
                    }
                    self.finish(next);
                }
            }
            let to = self.scratch.room(2 * content.len() + OVERSHOOT);
            let len = rewrite(content, to, self.end, self.len);
            next.push(&to[..len], time);
            self.held_crs += batch.len() - content.len();
        }
    }

    fn draft(&mut self, line: &[u8], time: f64, next: &mut Chain) {
        let to = self.scratch.room(2 * line.len() + OVERSHOOT);
        let len = rewrite(without_trailing_crs(line), to, self.end, self.len);
        next.draft(&to[..len], time);
    }

    fn finish(&mut self, next: &mut Chain) {
        while self.held_crs > 0 {
            let crs = &[b'\r'; 256][..self.held_crs.min(256)];
            next.push(crs, 0.0);
            self.held_crs -= crs.len();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::step::Trial;
    use super::*;

    #[test]
    fn a_cr_waits_until_it_is_known_whether_it_ends_a_line() {
        let mut trial = Trial::new(vec![Box::new(Eol::new("lf"))]);
        assert_eq!(trial.push("a\r"), "a");
        assert_eq!(trial.push("\nb\r"), "\nb");
        assert_eq!(trial.push("c"), "\rc");
    }
}
