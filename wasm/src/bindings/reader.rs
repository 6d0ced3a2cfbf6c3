//! The reader, for TypeScript.

use std::rc::Rc;

use wasm_bindgen::prelude::*;

use super::{encoding, on_error};
use crate::detect::More;
use crate::detect::page::Peek;
use crate::json::{Json, array, object};
use crate::reader::ReaderOptions;
use crate::{append, model, reader};

#[wasm_bindgen]
extern "C" {
    /// A saved file, which can be read at any offset.
    #[wasm_bindgen(typescript_type = "{ peek?(offset: number, into: Uint8Array): number }")]
    pub type SavedInput;

    #[wasm_bindgen(method)]
    fn peek(this: &SavedInput, offset: f64, into: &mut [u8]) -> usize;
}

/// What is known of an input before its first byte.
#[wasm_bindgen]
pub struct Hints(model::Hints);

#[wasm_bindgen]
impl Hints {
    /// With the language and the pages of the locale.
    #[wasm_bindgen(constructor)]
    pub fn new(
        language: String,
        pages: Vec<u16>,
        is_saved: bool,
        declared: Option<u16>,
        only_page: Option<u16>,
        is_skimmed: bool,
    ) -> Self {
        Self(model::Hints { language, pages, is_saved, declared, neighbours: Vec::new(), only_page, is_skimmed })
    }

    /// Says that `count` other files of the same run are in `page`.
    pub fn add_neighbours(&mut self, page: u16, count: u32) {
        self.0.neighbours.push((page, count));
    }
}

#[wasm_bindgen]
pub fn file_ending(head: &[u8], tail: &[u8], hints: Hints) -> String {
    let ending = append::file_ending(head, tail, &hints.0);
    object! { page: ending.encoding, missing: ending.missing as u64 }.to_json()
}

#[wasm_bindgen]
pub struct Reader(pub(super) reader::Reader);

#[wasm_bindgen]
impl Reader {
    #[wasm_bindgen(constructor)]
    pub fn new(from: Option<u16>, hints: Hints, saved: Option<SavedInput>, repair: bool, errors: &str) -> Self {
        let peek =
            saved.map(|saved| Rc::new(move |offset: u64, into: &mut [u8]| saved.peek(offset as f64, into)) as Peek);
        let (from, hints) = (from.map(encoding), hints.0);
        Self(reader::Reader::new(&ReaderOptions { from, hints, peek, repair, on_error: on_error(errors) }))
    }

    pub fn room(&mut self, size: usize) -> *mut u8 {
        self.0.room(size).as_mut_ptr()
    }

    pub fn read(&mut self, len: usize, time: f64) {
        self.0.read(len, time, More::Coming);
    }

    pub fn pause(&mut self) {
        self.0.read(0, 0.0, More::Paused);
    }

    pub fn end(&mut self, is_cut: bool) {
        if is_cut { self.0.cut() } else { self.0.read(0, 0.0, More::Ended) }
    }

    pub fn is_holding(&self) -> bool {
        self.0.is_holding()
    }

    pub fn is_binary(&self) -> bool {
        self.0.is_binary()
    }

    pub fn has_stopped(&self) -> bool {
        self.0.has_stopped()
    }

    pub fn has_guessed(&self) -> bool {
        self.0.findings.guess.is_some()
    }

    pub fn findings(&self) -> String {
        let reader::Findings { undecodable, undecodable_as, guess, binary_from, ref word_in_doubt, .. } =
            self.0.findings;
        let findings = object! {
            undecodable: undecodable_as.map(|page| object! {
                page: page,
                count: undecodable.count,
                offset: undecodable.first_offset,
            }),
            guess: guess.map(|origin| object! {
                page: origin.encoding,
                rival: origin.rival.and_then(|rival| rival.runner_up()),
                offset: origin.offset,
                words: array(word_in_doubt.iter().map(String::as_str)),
            }),
            binaryFrom: binary_from,
        };
        findings.to_json()
    }
}
