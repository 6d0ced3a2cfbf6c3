//! Conversion of a stream that comes in pieces. These two keep what a codec must remember from one
//! piece to the next, which is something only for ISO-2022-JP.

use super::{Codec, Progress, decode, decode_char, encode, iso_2022_jp};
use crate::buffer::Buffer;

/// Decodes one stream, whose codec may change from piece to piece.
#[derive(Clone, Default)]
pub struct Decoder(iso_2022_jp::Decoder);

impl Decoder {
    /// Appends the text of `bytes` up to the first fault or unfinished character. Returns the bytes read.
    pub fn decode(&mut self, codec: Codec, bytes: &[u8], out: &mut Buffer) -> usize {
        match codec {
            Codec::Iso2022Jp => self.0.decode(bytes, out),
            _ => decode(codec, bytes, out),
        }
    }

    /// Appends the first character of `bytes`, if it has no more than `limit` bytes.
    pub fn decode_one(&mut self, codec: Codec, bytes: &[u8], limit: usize, out: &mut Buffer) -> Progress {
        match codec {
            Codec::Iso2022Jp => self.0.decode_one(bytes, limit, out),
            _ => Progress::push(decode_char(codec, bytes), limit, out),
        }
    }
}

/// Encodes one stream, whose codec stays the same.
#[derive(Clone, Default)]
pub struct Encoder(iso_2022_jp::Encoder);

impl Encoder {
    /// Appends valid UTF-8 `text` up to the first character that the encoding lacks, and returns the
    /// bytes read. The caller may then append ASCII in place of that character.
    pub fn encode(&mut self, codec: Codec, text: &[u8], out: &mut Buffer) -> usize {
        match codec {
            Codec::Iso2022Jp => self.0.encode(text, out),
            _ => encode(codec, text, out),
        }
    }

    /// Whether `finish` has anything to append.
    pub fn is_shifted(&self) -> bool {
        self.0.is_shifted()
    }

    /// Appends what the output must end with.
    pub fn finish(&mut self, out: &mut Buffer) {
        self.0.finish(out);
    }
}
