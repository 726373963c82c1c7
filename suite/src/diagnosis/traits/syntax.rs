//! Traits of how a file is written down.

use super::set::{Traits, Unit};
use crate::protocol::{FileFormat, Request};

const IN_FILE: [(&str, &str); 4] = [
    ("\r\n", "lines that end in CR LF"),
    ("\u{feff}", "a byte-order mark"),
    ("\t", "tabs"),
    ("/*", "a comment"),
];

const IN_STRINGS: [(&str, &str); 7] = [
    ("''", "an apostrophe in a string"),
    ("\\", "an escape in a string"),
    (";", "a semicolon in a string"),
    (",", "a comma in a string"),
    (")", "a bracket in a string"),
    ("#", "a # in a string"),
    ("/*", "the start of a comment in a string"),
];

pub(super) fn add(traits: &mut Traits, request: &Request) {
    let text = String::from_utf8_lossy(&request.file);
    traits.add_bulk("bytes in the file", text.len(), Unit::Count);
    let longest = text.lines().map(str::len).max().unwrap_or(0);
    traits.add_bulk("characters in one line", longest, Unit::Count);
    if request.format == FileFormat::Xml {
        return traits.add("ifcXML");
    }
    for (mark, words) in IN_FILE {
        traits.add_if(text.contains(mark), words);
    }
    let data = text.split_once("DATA;").map_or(&*text, |(_, data)| data);
    let (code, strings) = split_off_strings(data);
    for string in strings {
        for (mark, words) in IN_STRINGS {
            traits.add_if(string.contains(mark), words);
        }
        traits.add_size("characters in one string", string.len() as f64, Unit::Count);
    }
    let lines = || code.lines().map(str::trim).filter(|line| !line.is_empty());
    traits.add_if(
        lines().any(|line| !line.ends_with(';')),
        "an instance over several lines",
    );
    traits.add_if(
        lines().any(|line| line.matches(';').count() > 1),
        "several instances on one line",
    );
    traits.add_if(
        lines().any(|line| line.contains(' ')),
        "spaces between tokens",
    );
    traits.add_if(
        code.bytes().any(|byte| byte.is_ascii_lowercase()),
        "keywords in lower case",
    );
    traits.add_if(
        code.contains("=(") || code.contains("= ("),
        "a complex instance",
    );
    traits.add_if(
        code.contains(",+") || code.contains("(+"),
        "a number with a plus sign",
    );
}

/// The text without its strings and comments, and the strings.
fn split_off_strings(mut rest: &str) -> (String, Vec<&str>) {
    let (mut code, mut strings) = (String::new(), Vec::new());
    while let Some(start) = rest.find(['\'', '/']) {
        code += &rest[..start];
        let (mark, after) = rest[start..].split_at(1);
        rest = if mark == "/" {
            let comment = after
                .strip_prefix('*')
                .and_then(|inside| inside.split_once("*/"));
            comment.map_or(after, |(_, beyond)| beyond)
        } else {
            let mut end = 0;
            while let Some(quote) = after[end..].find('\'') {
                end += quote;
                if !after[end..].starts_with("''") {
                    break;
                }
                end += 2;
            }
            strings.push(&after[..end]);
            after.get(end + 1..).unwrap_or_default()
        };
    }
    (code + rest, strings)
}
