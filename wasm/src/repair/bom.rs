//! Removes a BOM that was decoded with a code page, such as `ï»¿`, from the start of a line.

use super::Damage;
use super::pages::Page;
use super::stage::{Line, Stage};
use crate::codec::Encoding;

/// The stage for visible BOMs.
pub struct VisibleBom;

impl Stage for VisibleBom {
    fn push(&mut self, mut line: Line, out: &mut Vec<Line>) {
        while let Some(rest) = line.is_start.then(|| after_bom(&line.text)).flatten() {
            line.mend(rest.into(), Damage::VisibleBom, 0);
        }
        out.push(line);
    }
}

fn after_bom(text: &str) -> Option<&str> {
    if text.as_bytes().first().is_none_or(u8::is_ascii) {
        return None;
    }
    let after = |page: Page, bom: &[u8]| bom.iter().try_fold(text, |rest, &byte| rest.strip_prefix(page.char(byte)?));
    // Two bytes are too few to be sure of, since `ÿþ` is also `яю` misread. Before ASCII they are a BOM.
    let is_wide_text = |rest: &&str| rest.starts_with(|c: char| c.is_ascii()) || rest.contains('\0');
    let after_wide = || ["ÿþ", "þÿ"].iter().find_map(|bom| text.strip_prefix(bom)).filter(is_wide_text);
    let rest = Page::all().find_map(|page| after(page, Encoding::UTF8.bom())).or_else(after_wide)?;
    // Only what the gate flags is sure to get here, however reads split.
    super::gate::is_flagged(&text[..text.len() - rest.len()]).then_some(rest)
}

#[cfg(test)]
mod tests {
    use super::after_bom;

    #[test]
    fn a_bom_is_known_in_the_common_pages() {
        for bom in ["ï»¿", "∩╗┐", "´╗┐", "п»ї", "я╗┐", "ď»ż", "Ôªø", "ÿþ", "þÿ"] {
            assert_eq!(after_bom(&format!("{bom}id")), Some("id"), "{bom}");
        }
    }

    #[test]
    fn the_start_of_a_garbled_word_is_no_bom() {
        assert_eq!(after_bom("ÿþùèé"), None);
    }
}
