//! A reusable byte buffer whose spare room is initialised, so kernels can overshoot safely.

use std::ops::Deref;

/// Bytes, with room behind them that is kept from one use to the next.
#[derive(Default, Clone)]
pub struct Buffer {
    storage: Vec<u8>,
    len: usize,
}

impl Buffer {
    /// Exactly `size` writable bytes after the content. `commit` says how many were used.
    pub fn room(&mut self, size: usize) -> &mut [u8] {
        let end = self.len + size;
        if self.storage.len() < end {
            // WASM memory never shrinks, so a block this large must not be outgrown and copied.
            if end > self.storage.capacity().max(4 << 20) {
                self.storage.reserve((end + (20 << 20)) - self.storage.len());
            }
            self.storage.resize(end, 0);
        }
        &mut self.storage[self.len..end]
    }

    /// Makes the first `used` bytes of the room part of the content.
    pub fn commit(&mut self, used: usize) {
        self.len += used;
    }

    /// Appends `bytes`.
    pub fn extend(&mut self, bytes: &[u8]) {
        self.room(bytes.len()).copy_from_slice(bytes);
        self.len += bytes.len();
    }

    /// Appends `c` as UTF-8.
    pub fn push_char(&mut self, c: char) {
        self.len += c.encode_utf8(self.room(4)).len();
    }

    /// Empties it, and keeps its memory.
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Keeps only the first `len` bytes.
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Drops the first `count` bytes.
    pub fn remove_front(&mut self, count: usize) {
        if count > 0 {
            self.storage.copy_within(count..self.len, 0);
            self.len -= count;
        }
    }
}

impl Deref for Buffer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.storage[..self.len]
    }
}
