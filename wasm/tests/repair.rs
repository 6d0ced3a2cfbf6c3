//! A short seeded run of the fuzzer's check of repair, and the inputs that the fuzzer has found faults with.

mod repair_checks;

#[test]
fn damaged_text_is_repaired_the_same_however_reads_split() {
    let mut state = 0x2545_F491_4F6C_DD1D_u64;
    let mut next = || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as u8
    };
    for _ in 0..1000 {
        let len = next() % 40;
        repair_checks::check(&(0..len).map(|_| next()).collect::<Vec<_>>());
    }
}

#[test]
fn question_marks_that_come_one_by_one_are_reported_from_the_first() {
    repair_checks::check(&[0, 5, 5, 5]);
}
