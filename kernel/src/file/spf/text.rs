//! Strings and their escapes (ISO 10303-21, 6.4.3).

use std::fmt::{self, Write};

use encoding_rs::Encoding;

use crate::file::Quirk;

/// The parts of ISO 8859 that `\PA\` to `\PI\` select for `\S\`.
const ALPHABETS: [&Encoding; 9] = [
    encoding_rs::WINDOWS_1252,
    encoding_rs::ISO_8859_2,
    encoding_rs::ISO_8859_3,
    encoding_rs::ISO_8859_4,
    encoding_rs::ISO_8859_5,
    encoding_rs::ISO_8859_6,
    encoding_rs::ISO_8859_7,
    encoding_rs::ISO_8859_8,
    encoding_rs::WINDOWS_1254,
];

/// Decodes the bytes between a string's outer apostrophes.
pub(super) fn decode(bytes: &[u8], note: &mut impl FnMut(Quirk)) -> String {
    let raw = match std::str::from_utf8(bytes) {
        Ok(text) if text.is_ascii() => text.into(),
        Ok(text) => {
            note(Quirk::RawUtf8);
            text.into()
        }
        Err(_) => {
            note(Quirk::RawWindows1252);
            encoding_rs::WINDOWS_1252
                .decode_without_bom_handling(bytes)
                .0
        }
    };
    if !raw.contains(['\r', '\n', '\\', '\'']) {
        return raw.into_owned();
    }
    // Line breaks are no part of a string, even within an escape.
    let joined = raw.replace(['\r', '\n'], "").replace("''", "'");
    let (mut rest, mut text, mut alphabet) = (joined.as_str(), String::new(), ALPHABETS[0]);
    while let Some((plain, after)) = rest.split_once('\\') {
        text.push_str(plain);
        rest = escape(after, &mut text, &mut alphabet).unwrap_or_else(|| {
            note(Quirk::StrayBackslash);
            text.push('\\');
            after
        });
    }
    text + rest
}

/// Appends what the escape at the start of `after` stands for, and returns what follows it.
fn escape<'a>(
    after: &'a str,
    text: &mut String,
    alphabet: &mut &'static Encoding,
) -> Option<&'a str> {
    let length = match after.as_bytes() {
        [b'\\', ..] => {
            text.push('\\');
            1
        }
        [b'S', b'\\', low @ b' '..=b'~', ..] => {
            text.push_str(&alphabet.decode_without_bom_handling(&[low + 128]).0);
            3
        }
        [b'P', part @ b'A'..=b'I', b'\\', ..] => {
            *alphabet = ALPHABETS[usize::from(part - b'A')];
            3
        }
        [b'N' | b'F', b'\\', ..] => 2,
        [b'X', b'\\', ..] => {
            text.push(char::from_u32(hexadecimal(after.get(2..4)?.as_bytes())?)?);
            4
        }
        [b'X', width @ (b'2' | b'4'), b'\\', digits @ ..] => {
            let count = digits
                .iter()
                .take_while(|digit| digit.is_ascii_hexdigit())
                .count();
            let step = if *width == b'2' { 4 } else { 8 };
            if count % step != 0 || !digits[count..].starts_with(b"\\X0\\") {
                return None;
            }
            let codes = digits[..count].chunks(step).filter_map(hexadecimal);
            let decoded: Option<String> = match width {
                b'2' => char::decode_utf16(codes.map(|code| code as u16))
                    .map(Result::ok)
                    .collect(),
                _ => codes.map(char::from_u32).collect(),
            };
            text.push_str(&decoded?);
            3 + count + 4
        }
        _ => return None,
    };
    after.get(length..)
}

fn hexadecimal(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |code, digit| {
        Some(code * 16 + char::from(*digit).to_digit(16)?)
    })
}

/// Writes `text` as a string in the basic alphabet, with its apostrophes.
pub(super) fn encode(text: &str, out: &mut impl Write) -> fmt::Result {
    out.write_char('\'')?;
    for character in text.chars() {
        match character {
            '\'' => out.write_str("''")?,
            '\\' => out.write_str("\\\\")?,
            ' '..='~' => out.write_char(character)?,
            '\0'..='\u{ffff}' => write!(out, "\\X2\\{:04X}\\X0\\", u32::from(character))?,
            _ => write!(out, "\\X4\\{:08X}\\X0\\", u32::from(character))?,
        }
    }
    out.write_char('\'')
}
