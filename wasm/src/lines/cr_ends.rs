//! `--from-eol=cr`.

use super::holding::BATCH_LEN;
use super::{Chain, Step};
use crate::codec::utf8;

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
