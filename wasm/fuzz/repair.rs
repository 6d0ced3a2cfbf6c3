//! Repairs text that is put together and damaged as the input says.

#![no_main]

#[path = "../tests/repair_checks/mod.rs"]
mod repair_checks;

libfuzzer_sys::fuzz_target!(|data: &[u8]| repair_checks::check(data));
