//! Finds where an unfinished line can be cut without splitting a garbled character.

use super::pages::Page;
use super::{Misreading, gate};
use crate::buffer::Buffer;
use crate::codec::{Encoding, utf8};

/// How many characters at the end are looked at.
const TAIL_CHARS: usize = 16;
/// A whole number of characters of UTF-8 ends within this many garbled ones.
const MOST_HELD_CHARS: usize = 6;

/// How much of `part` is ready. `last` is the last misreading of the line before, if any.
pub fn ready_len(part: &str, last: Option<Misreading>) -> usize {
    let known = last.filter(|layer| layer.written == Encoding::UTF8).map(|layer| Page::new(layer.read_as));
    let start = part.char_indices().rev().take(TAIL_CHARS).last().map_or(0, |(at, _)| at);
    let tail = &part[start..];
    let is_suspect = known.is_some() || gate::is_flagged(tail) || tail.ends_with(['Â', 'Ã', 'Ð', 'Ñ', 'â']);
    if !is_suspect {
        return part.len();
    }
    let ends = [tail.len()].into_iter().chain(tail.char_indices().rev().map(|(at, _)| at));
    let pages = || known.into_iter().chain(Page::all_for(tail).filter(|page| known.is_none() && page.is_common()));
    let end = ends.take(MOST_HELD_CHARS + 1).find(|&end| pages().any(|page| is_whole_utf8(page, &tail[..end])));
    start + end.unwrap_or(tail.len())
}

/// Whether `page` would have made `text` of UTF-8 that ends with a whole character. It may start inside one.
fn is_whole_utf8(page: Page, text: &str) -> bool {
    let mut bytes = Buffer::default();
    let is_of_page = page.unread(text, &mut bytes);
    let start = bytes.iter().take(3).take_while(|&&byte| utf8::is_continuation(byte)).count();
    is_of_page && start + utf8::valid_prefix(&bytes[start..]).len() == bytes.len()
}

#[cfg(test)]
mod tests {
    use super::ready_len;

    fn ready(part: &str) -> &str {
        &part[..ready_len(part, None)]
    }

    #[test]
    fn the_start_of_a_garbled_character_waits() {
        assert_eq!(ready("GrÃ¶Ã"), "GrÃ¶");
        assert_eq!(ready("Gr├Â├"), "Gr├Â");
        assert_eq!(ready("浠诲姟宸"), "浠诲姟");
    }

    #[test]
    fn a_prompt_is_shown_whole() {
        for prompt in ["GrÃ¶ÃŸe", "Введите имя", "请输入密码：", "Entrez la clé"] {
            assert_eq!(ready(prompt), prompt);
        }
    }
}
