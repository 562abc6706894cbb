/// FNV-1a, since stored digests must not change with the compiler. It is cut to the 53 bits that any JSON reader keeps.
pub(crate) fn digest(text: &str) -> u64 {
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325, mix);
    (hash ^ (hash >> 53)) & ((1 << 53) - 1)
}
