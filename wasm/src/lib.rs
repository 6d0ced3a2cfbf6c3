//! Every loop over bytes in tee. No I/O happens here.
//!
//! A [`reader::Reader`] decodes and repairs the input once; each [`writer::Writer`] applies line
//! steps to that text and encodes it.

pub mod append;
pub mod bindings;
pub mod buffer;
pub mod codec;
pub mod detect;
pub mod inspect;
mod json;
pub mod lines;
pub mod model;
pub mod prices;
pub mod reader;
pub mod repair;
pub mod tally;
pub mod text;
pub mod tracker;
pub mod writer;
