//! From the bytes of a table to its text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text with line feeds for line ends. The encoding is the one marked, else UTF-8 if it fits, else Windows-1252.
pub(super) fn text(bytes: &[u8]) -> Result<String, String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err("this is a workbook; save the sheet as CSV".into());
    }
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (None, [1..=255, 0, ..]) => UTF_16LE,
        (None, [0, 1..=255, ..]) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let (text, _, damaged) = encoding.decode(bytes);
    // Old tools end a file with Ctrl-Z or pad it with zeros.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    if damaged || text.contains('\0') {
        return Err(format!(
            "this is not {} text; save it as CSV in UTF-8",
            encoding.name()
        ));
    }
    if !text.contains('\r') && !text.contains('\u{feff}') {
        return Ok(text.to_owned());
    }
    Ok(text
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace('\u{feff}', ""))
}
