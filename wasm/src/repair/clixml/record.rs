//! One record of CLIXML: where it ends, and what the console would have shown for it.
//!
//! This is no general XML parser. It must tell a record that is cut short from text that never was one,
//! and give both back untouched, which the XML crates do not offer.

/// The elements that stand for an object or a value at the top of a block.
const NAMES: [&str; 28] = [
    "S", "Obj", "Ref", "Nil", "B", "C", "By", "SB", "U16", "I16", "U32", "I32", "U64", "I64", "Sg", "Db", "D", "DT",
    "TS", "G", "URI", "Version", "BA", "XD", "SBK", "SS", "PR", "ToString",
];
/// The attributes that those have.
const ATTRIBUTES: [&str; 3] = ["S", "RefId", "N"];

/// What stands at the start of some text.
#[derive(PartialEq, Debug)]
pub enum Extent {
    /// A record of this length.
    Whole(usize),
    /// The start of what may be one.
    Unfinished,
    /// Something else.
    Other,
}

/// Whether `text` starts with a record that names its stream, as no other XML does.
pub fn names_stream(text: &str) -> bool {
    let after_name = |name: &&str| text.strip_prefix('<')?.strip_prefix(*name);
    NAMES.iter().filter_map(after_name).any(|rest| rest.starts_with(" S=\""))
}

/// Finds the record that `text` starts with.
pub fn extent(text: &str) -> Extent {
    let mut open: Vec<&str> = Vec::new();
    let mut at = 0;
    while text[at..].starts_with('<') {
        let Some(len) = text[at..].find('>') else { break };
        let tag = &text[at + 1..at + len];
        let mut words = tag.trim_end_matches('/').split(' ').filter(|word| !word.is_empty());
        let name = words.next().unwrap_or_default();
        let is_known = |word: &str| word.split_once('=').is_some_and(|(key, _)| ATTRIBUTES.contains(&key));
        let is_sound = match name.strip_prefix('/') {
            _ if tag.contains('<') => false,
            Some(name) => open.pop() == Some(name),
            None => at > 0 || (NAMES.contains(&name) && words.all(is_known)),
        };
        if !is_sound {
            return Extent::Other;
        }
        open.extend((!name.starts_with('/') && !tag.ends_with('/')).then_some(name));
        at += len + 1;
        if open.is_empty() {
            return Extent::Whole(at);
        }
        at += text[at..].find('<').unwrap_or(text.len() - at);
    }
    if text.starts_with('<') { Extent::Unfinished } else { Extent::Other }
}

/// What the console would have shown for a whole record. One that it has no text for stays XML.
pub fn message(record: &str) -> String {
    let (tag, rest) = record.split_once('>').unwrap_or((record, ""));
    let is_stream = |name: &str| tag.to_ascii_lowercase().contains(&format!(" s=\"{name}\""));
    let content = rest.rsplit_once('<').map_or("", |(content, _)| content);
    let shown = match content.split_once("<ToString>") {
        _ if is_stream("progress") || rest.is_empty() => return String::new(),
        Some((_, text)) => text.split('<').next().unwrap_or(text),
        None if !content.contains('<') => content,
        None => return record.into(),
    };
    let text = unescape_units(&unescape_entities(shown));
    // Error text brings its own line ends; every other record is one line.
    let is_error_text = is_stream("error") && tag.starts_with("<S ");
    if is_error_text || text.ends_with('\n') { text } else { text + "\r\n" }
}

fn unescape_entities(xml: &str) -> String {
    let entity = |name: &str| match name {
        "lt" => Some('<'),
        "gt" => Some('>'),
        "amp" => Some('&'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => match name.strip_prefix("#x") {
            Some(hex) => char::from_u32(u32::from_str_radix(hex, 16).ok()?),
            None => char::from_u32(name.strip_prefix('#')?.parse().ok()?),
        },
    };
    let mut pieces = xml.split('&');
    let mut text = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (c, rest) =
            piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))).unwrap_or(('&', piece));
        text.push(c);
        text.push_str(rest);
    }
    text
}

/// `_x000A_` is a UTF-16 unit.
fn unescape_units(mut text: &str) -> String {
    let mut units = Vec::new();
    while let Some(c) = text.chars().next() {
        let digits = text.strip_prefix("_x").and_then(|rest| rest.get(..5)?.strip_suffix('_'));
        let len = match digits.and_then(|digits| u16::from_str_radix(digits, 16).ok()) {
            Some(unit) => {
                units.push(unit);
                "_x0000_".len()
            }
            None => {
                units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
                c.len_utf8()
            }
        };
        text = &text[len..];
    }
    String::from_utf16_lossy(&units)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_ends_where_its_first_element_closes() {
        assert_eq!(extent("<Obj S=\"x\"><MS><Nil /></MS></Obj>rest"), Extent::Whole(33));
        assert_eq!(extent("<S S=\"Error\">cut"), Extent::Unfinished);
    }

    #[test]
    fn other_xml_is_no_record() {
        for text in ["<Ref Include=\"Foo\" />", "<Project>", "<S>a</B>", "plain"] {
            assert_eq!(extent(text), Extent::Other, "{text}");
        }
    }

    #[test]
    fn both_kinds_of_escape_are_read() {
        assert_eq!(message("<S S=\"Error\">a &lt; _x005F_x0041_ _xD83D__xDE00_</S>"), "a < _x0041_ 😀");
    }
}
