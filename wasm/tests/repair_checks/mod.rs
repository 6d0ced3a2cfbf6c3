//! What must hold for the repair of any text. The seeded test and the fuzzer both call this.
//!
//! Random bytes are seldom garbled text, so the input is a recipe: each byte adds a piece of text, or
//! damages the pieces since the last damage.

use tee_core::buffer::Buffer;
use tee_core::codec::{self, Encoding};
use tee_core::detect::More;
use tee_core::inspect::{Inspector, repair_summary};
use tee_core::reader::{Reader, ReaderOptions};

/// A line of ordinary output, which no repair may touch or drop.
const SENTINEL: &str = "\nan ordinary line of the log\n";

const PIECES: [&str; 48] = [
    SENTINEL,
    "\r\n",
    "\n",
    "\r",
    " ",
    "?",
    "\0",
    "\u{FFFD}",
    "・",
    "\u{FEFF}",
    "\u{92}",
    "é",
    "à ",
    "“yes”",
    "😀",
    "word",
    "Die Größe ist ungültig.",
    "Přístup čeká",
    "Wystąpił błąd",
    "Не удалось открыть файл.",
    "Το αρχείο",
    "找不到上一个文件。",
    "設定ファイルを開けません",
    "작업을 완료했습니다",
    "├───",
    "ÿþ",
    "Ã",
    "â€",
    "í\u{A0}½í¸€",
    "#< CLIXML\r\n",
    "#< CLIXML",
    "<Objs Version=\"1.1.0.1\">",
    "<Objs>",
    "</Objs>",
    "<S S=\"Error\">",
    "</S>",
    "<Obj S=\"progress\">",
    "</Obj>",
    "<Nil />",
    "<ToString>",
    "<",
    ">",
    "_x000A_",
    "_xD83D_",
    "&#x41;",
    "==> vm: ",
    "wsl : ",
    ":String)",
];
const PAGES: [u16; 16] = [65001, 1252, 850, 1251, 866, 1250, 932, 936, 949, 950, 1200, 10000, 28591, 437, 20866, 65001];

fn misread(text: &str, written: u16, read_as: u16) -> String {
    let mut bytes = Buffer::default();
    text.chars().for_each(|c| _ = codec::encode_char(Encoding(written).codec(), c, &mut bytes));
    codec::decode_lossy(Encoding(read_as).codec(), &bytes).collect()
}

fn text_of(recipe: &[u8]) -> String {
    let (mut text, mut fresh) = (String::new(), String::new());
    let mut steps = recipe.iter().map(|&step| usize::from(step));
    while let Some(step) = steps.next().filter(|_| text.len() + fresh.len() < 20_000) {
        match step {
            ..192 => fresh += PIECES[step % PIECES.len()],
            192..224 => {
                let pages = steps.next().unwrap_or(0);
                fresh = misread(&fresh, PAGES[pages >> 4], PAGES[pages & 15]);
            }
            224..232 => {
                let spread = misread(&fresh, 1200, PAGES[steps.next().unwrap_or(0) & 15]);
                fresh = spread.split(['\r', '\n']).map(|piece| format!("{piece}\r\n")).collect();
            }
            232..238 => {
                fresh.extend(char::from_u32(steps.by_ref().take(2).fold(0, |code, byte| code << 8 | byte) as u32))
            }
            238 => fresh = fresh.repeat(8),
            _ => text += &std::mem::take(&mut fresh),
        }
    }
    text + &fresh
}

/// The repaired text and the summary, when each read of `read_len` bytes is followed by `more`.
fn repair(text: &str, read_len: usize, more: More) -> (String, String) {
    let mut reader = Reader::new(&ReaderOptions { from: Some(Encoding::UTF8), repair: true, ..Default::default() });
    let (mut repaired, mut inspector) = (String::new(), Inspector::default());
    for (read, more) in text.as_bytes().chunks(read_len).map(|read| (read, more)).chain([(&[][..], More::Ended)]) {
        reader.push(read, 0.0, more);
        repaired += str::from_utf8(&reader.text().bytes).unwrap();
        inspector.push(&reader);
    }
    assert!(!reader.is_holding());
    (repaired, repair_summary(&reader) + &inspector.report(&reader))
}

/// Nothing panics, the result does not depend on how reads split, and ordinary lines come through.
/// The first byte chooses how reads split.
pub fn check(data: &[u8]) {
    let [split, recipe @ ..] = data else { return };
    let (text, read_len) = (text_of(recipe), 1 + usize::from(*split).pow(2) / 100);
    let whole = repair(&text, usize::MAX, More::Coming);
    assert_eq!(whole, repair(&text, read_len, More::Coming), "{text:?}");
    let paused = repair(&text, read_len, More::Paused);
    let sentinels = |text: &str| text.matches(SENTINEL.trim()).count();
    assert!(sentinels(&whole.0) >= sentinels(&text), "{text:?}");
    assert!(sentinels(&paused.0) >= sentinels(&text) || text.contains(['\0', '<']), "{text:?}");
    if text.is_ascii() && !text.contains(['\0', '<']) {
        assert_eq!([whole.0, paused.0], [&*text; 2]);
    }
}
