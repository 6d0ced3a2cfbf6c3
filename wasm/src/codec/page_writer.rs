//! Encodes any text, and does what the user chose about the characters that the encoding lacks.

use super::speller::Speller;
use super::{Codec, Decoded, Encoder, decode_char};
use crate::buffer::Buffer;

/// What is written for a character that the encoding lacks.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Fallback {
    /// `\u{N}`, so that nothing is lost.
    Escape,
    /// `?`.
    Replace,
    /// Nothing.
    Drop,
    /// Something that looks or sounds like it.
    Transliterate,
    /// The output ends there.
    Stop,
}

/// Encodes one stream.
pub struct PageWriter {
    /// What it writes.
    pub codec: Codec,
    /// What it does where the encoding lacks a character.
    pub fallback: Fallback,
    /// One for the whole stream, since an encoding may have a shift state.
    pub encoder: Encoder,
    /// Finds other ways to write such a character.
    pub speller: Speller,
}

impl PageWriter {
    /// For a stream that is yet to begin.
    pub fn new(codec: Codec, fallback: Fallback) -> Self {
        Self { codec, fallback, encoder: Encoder::default(), speller: Speller::new(codec) }
    }

    /// Appends `text` to `out`, and tells `on_lacking` of each character that falls back. False if it has stopped.
    pub fn write(&mut self, mut text: &[u8], out: &mut Buffer, on_lacking: &mut dyn FnMut(char)) -> bool {
        loop {
            let (state, start) = (self.encoder.clone(), out.len());
            let read = self.encoder.encode(self.codec, text, out);
            let Decoded::Char(c, len) = decode_char(Codec::Utf8, &text[read..]) else { return true };
            if let Some((letter, joined)) = self.speller.join(text, read) {
                // The bare letter may be out already, and in ISO-2022-JP a shift after it.
                out.truncate(start);
                self.encoder = state;
                self.encoder.encode(self.codec, &text[..letter.start], out);
                if !self.write(joined.as_bytes(), out, on_lacking) {
                    return false;
                }
                text = &text[letter.end..];
                continue;
            }
            on_lacking(c);
            // Every encoding that can lack a character has ASCII as it is.
            match self.fallback {
                Fallback::Escape => {
                    out.extend(b"\\u{");
                    c.escape_unicode().skip(3).for_each(|digit| out.push_char(digit.to_ascii_uppercase()));
                }
                Fallback::Replace => out.extend(b"?"),
                Fallback::Drop => {}
                Fallback::Transliterate => {
                    self.encoder.encode(self.codec, self.speller.transliterate(c).as_bytes(), out);
                }
                Fallback::Stop => return false,
            }
            text = &text[read + len..];
        }
    }
}
