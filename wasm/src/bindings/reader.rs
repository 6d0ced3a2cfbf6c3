//! The reader, for TypeScript.

use wasm_bindgen::prelude::*;

use super::{encoding, on_error};
use crate::detect::More;
use crate::json::{Json, object};
use crate::model::Hints;
use crate::reader::ReaderOptions;
use crate::{append, reader};

#[wasm_bindgen]
pub fn file_ending(head: &[u8], tail: &[u8], language: String, pages: Vec<u16>) -> String {
    let ending = append::file_ending(head, tail, &Hints { language, pages });
    object! { page: ending.encoding, missing: ending.missing as u64 }.to_json()
}

#[wasm_bindgen]
pub struct Reader(pub(super) reader::Reader);

#[wasm_bindgen]
impl Reader {
    #[wasm_bindgen(constructor)]
    pub fn new(from: Option<u16>, language: String, pages: Vec<u16>, repair: bool, errors: &str) -> Self {
        let (from, hints) = (from.map(encoding), Hints { language, pages });
        Self(reader::Reader::new(&ReaderOptions { from, hints, repair, on_error: on_error(errors) }))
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
        let reader::Findings { undecodable, undecodable_as, guess, binary_from, .. } = self.0.findings;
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
            }),
            binaryFrom: binary_from,
        };
        findings.to_json()
    }
}
