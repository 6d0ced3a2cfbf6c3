//! Removes a BOM that was decoded with a code page, such as `ï»¿` or `ÿþ`, from the start of a line.

use super::pages::Page;
use super::spread::units::UTF16;
use super::stage::{Line, Stage};
use super::{Damage, gate};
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
    let after = |page: Page, bom: &[u8]| bom.iter().try_fold(text, |rest, &byte| rest.strip_prefix(page.char(byte)?));
    let first = text.chars().next().filter(|c| !c.is_ascii())?;
    let after_utf8 =
        || Page::all().filter(|page| page.char(0xEF) == Some(first)).find_map(|page| after(page, Encoding::UTF8.bom()));
    // Two bytes are too few to be sure of, since `ÿþ` is also `яю` misread. Before ASCII they are a BOM.
    let is_wide_text = |rest: &&str| rest.starts_with(|c: char| c.is_ascii()) || rest.contains('\0');
    let after_western = || ["ÿþ", "þÿ"].iter().find_map(|bom| text.strip_prefix(bom)).filter(is_wide_text);
    let before_spread = || {
        let (at, _) = text.char_indices().nth(2).filter(|_| text.chars().nth(3) == Some('\0'))?;
        let is_bom = |page: Page| page.is_common() && after(page, UTF16.bom()).is_some();
        (text.starts_with("\u{FFFD}\u{FFFD}") || Page::all().any(is_bom)).then(|| &text[at..])
    };
    let rest = after_utf8().or_else(after_western);
    // Only what the gate flags is sure to get here, however reads split.
    rest.filter(|rest| gate::is_flagged(&text[..text.len() - rest.len()])).or_else(before_spread)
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
