//! The limits that keep memory flat while steps hold lines.

use super::Warning;

/// The most that a step holds of one line.
pub const LONGEST_LINE: usize = 16 << 20;

/// The size of the pieces of a longer line.
pub const PIECE_LEN: usize = 32 * 1024;

/// How much text a step rewrites in one go.
pub const BATCH_LEN: usize = 32 * 1024;

/// A longer line is no prompt or progress bar, so no draft of it is given.
pub const LONGEST_DRAFT: usize = 32 * 1024;

/// A line was longer than [`LONGEST_LINE`].
pub const CUT_LINE: Warning =
    Warning { kind: "long-line", message: "a line too long to hold in 16 MiB was handled in pieces" };

/// Appends to a line that is being held. A long one gets all its room at once: WASM memory never
/// shrinks, so every outgrown block would stay resident.
pub fn hold<T: Copy>(line: &mut Vec<T>, more: &[T]) {
    if line.len() + more.len() > 1 << 16 {
        line.reserve_exact((LONGEST_LINE / size_of::<T>() + 16).saturating_sub(line.len()));
    }
    line.extend_from_slice(more);
}

/// How much of a line may be held. Once it has been cut, small pieces do as well as large ones.
pub fn piece_limit(is_cut: bool) -> usize {
    if is_cut { PIECE_LEN } else { LONGEST_LINE }
}
