//! Lets scripts/test_wasm.ts see what the unit tests do in WASM, where they can print nothing.

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// The host only reads `len` bytes at `message`, and checks that they lie in the memory.
    safe fn panicked(message: *const u8, len: usize);
    safe fn ran_with_simd();
}

/// The host calls this before the tests.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
extern "C" fn report_panics_to_host() {
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        panicked(message.as_ptr(), message.len());
    }));
}

/// Without this call the host fails the run, which would otherwise pass if it met no kernel.
#[test]
fn the_tests_run_with_simd() {
    ran_with_simd();
}
