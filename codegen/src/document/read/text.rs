//! Bytes to text, by byte-order mark or by where the zero bytes are.

use std::borrow::Cow;

const CUT_OFF: &str = "the file is cut off in the middle of a character; download it again";

pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    // JSON and YAML start with an ASCII character, so its zero bytes give away a missing mark.
    match bytes {
        [0x1f, 0x8b, ..] => {
            Err("this is a gzip archive; unpack it (with curl, pass `--compressed`)".into())
        }
        [b'P', b'K', 3, 4, ..] => Err("this is a zip archive; unpack it".into()),
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    }
}

fn utf8(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| {
        if error.error_len().is_none() {
            return CUT_OFF.into();
        }
        let offset = error.valid_up_to();
        let line = bytes[..offset].split(|&byte| byte == b'\n').count();
        format!(
            "line {line} has the byte {:#04x}, which is not UTF-8: the file seems to be in a legacy code page \
             such as Windows-1251; save it as UTF-8",
            bytes[offset]
        )
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'_, str>, String> {
    let (units, []) = bytes.as_chunks() else { return Err(CUT_OFF.into()) };
    let text: Result<String, _> = char::decode_utf16(units.iter().copied().map(unit)).collect();
    text.map(Cow::Owned)
        .map_err(|_| "the UTF-16 text is damaged or cut off; save the file again as UTF-8".into())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Cow<'_, str>, String> {
    let (units, []) = bytes.as_chunks() else { return Err(CUT_OFF.into()) };
    let text: Option<String> = units.iter().copied().map(unit).map(char::from_u32).collect();
    text.map(Cow::Owned)
        .ok_or_else(|| "the UTF-32 text is damaged; save the file again as UTF-8".into())
}
