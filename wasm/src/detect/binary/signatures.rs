//! The starts of binary formats whose first bytes, or first lines, could pass for text.

use crate::detect::{More, Pending, Step};

/// `?` stands for any byte.
const SIGNATURES: [&[u8]; 23] = [
    b"\0asm\x01\0",
    b"\0\0\0?ftyp",
    b"Obj\x01",
    // A short blob and a short tree, as git compresses them.
    b"x\x01K\xCA\xC9O",
    b"x\x01+)JM",
    b"%PDF-1.",
    b"%PDF-2.",
    b"!<arch>\n",
    b"# v2 git bundle\n",
    b"# v3 git bundle\n",
    b"BZh91AY&SY",
    b"GIF87a",
    b"GIF89a",
    b"PK\x03\x04",
    b"PK\x05\x06",
    b"SQLite format 3\0",
    b"7z\xBC\xAF\x27\x1C",
    b"\x1F\x8B\x08",
    b"\x28\xB5\x2F\xFD",
    b"\x7FELF",
    b"\x89PNG\r\n",
    b"\xFD7zXZ\0",
    b"\xFF\xD8\xFF",
];

/// Fails with `Step::Binary` if the stream starts like a known format.
#[inline(never)]
pub fn check_signature(bytes: &[u8], more: More) -> Pending<()> {
    let fits = |signature: &&[u8]| signature.iter().zip(bytes).all(|(&wanted, &byte)| wanted == byte || wanted == b'?');
    match SIGNATURES.into_iter().find(fits) {
        Some(signature) if signature.len() <= bytes.len() => Err(Step::Binary),
        Some(_) if more == More::Coming => Err(Step::Wait(bytes.len() + 1)),
        _ => Ok(()),
    }
}

/// The same for a whole file.
pub fn has_signature(bytes: &[u8]) -> bool {
    check_signature(bytes, More::Ended).is_err()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_signature_is_waited_for_whatever_its_free_bytes_are() {
        assert_eq!(check_signature(b"\0\0\0\x18ft", More::Coming), Err(Step::Wait(7)));
        assert!(has_signature(b"\0\0\0\x18ftypmp42") && !has_signature(b"\0\0\0a\0\0\0b"));
    }
}
