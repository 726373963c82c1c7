//! Names and GlobalIds of its own for an exported file, so that many can be imported into one project.

use std::ops::Range;

use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{Entity, Record};

use crate::protocol::{FileFormat, Request};
use crate::results_table::mixed;

const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
const GLOBAL_ID_LENGTH: usize = 22;

/// The request's file, in which the alignment that is asked about is called `name`, and that name as a program shows it.
pub(super) fn renamed(request: &Request, name: &str) -> (Vec<u8>, String) {
    // The kernel's spans are those of UTF-8 without a mark.
    let marked = encoding_rs::Encoding::for_bom(&request.file).map(|(encoding, _)| encoding);
    let mark = if marked == Some(encoding_rs::UTF_8) {
        "\u{feff}"
    } else {
        ""
    };
    let utf16 = marked.filter(|encoding| *encoding != encoding_rs::UTF_8);
    let mut file = match utf16 {
        Some(encoding) => encoding.decode(&request.file).0.into_owned().into_bytes(),
        None => request.file[mark.len()..].to_vec(),
    };
    let model = Model::from_bytes("case", request.file.clone()).ok();
    let alignments = model
        .as_ref()
        .map(|it| alignments(it, request.curve))
        .unwrap_or_default();
    let mut edits = Vec::new();
    for (index, alignment) in alignments.iter().enumerate() {
        let own = match index {
            0 => name.to_owned(),
            _ => format!("Other-{:06X}", mixed(&format!("{name} {index}")) >> 40),
        };
        edits.extend(edit(&file, request.format, alignment, &own));
    }
    // A file that is too broken to read still has the usual name.
    if alignments.is_empty() {
        let usual = [b"'Alignment'", b"\"Alignment\""]
            .into_iter()
            .find_map(|it| find(&file, it));
        edits.extend(usual.map(|it| (it.start + 1..it.end - 1, name.to_owned())));
    }
    edits.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
    edits.dedup_by_key(|(range, _)| range.start);
    for (range, text) in edits {
        file.splice(range, text.bytes());
    }
    replace_global_ids(&mut file, name);
    file.splice(..0, mark.bytes());
    if let Some(encoding) = utf16 {
        let order = if encoding == encoding_rs::UTF_16LE {
            u16::to_le_bytes
        } else {
            u16::to_be_bytes
        };
        let text = format!("\u{feff}{}", String::from_utf8_lossy(&file));
        file = text.encode_utf16().flat_map(order).collect();
    }
    let shown = alignments.first().and_then(|first| {
        let model = Model::from_bytes("case", file.clone()).ok()?;
        Some(model.record(first.id).ok()?.text("Name")?.to_owned())
    });
    (file, shown.unwrap_or_default())
}

/// The one that is or holds the instance `asked` comes first.
fn alignments(model: &Model, asked: u64) -> Vec<Record<'_>> {
    /// From an alignment through its shape to the base of its curve.
    const DEPTH: usize = 5;
    let distance = |alignment: &Record| {
        let mut reached = vec![alignment.id];
        (0..=DEPTH).position(|_| {
            let is_found = reached.contains(&asked);
            for record in std::mem::take(&mut reached)
                .into_iter()
                .filter_map(|id| model.record(id).ok())
            {
                for value in record.values.iter() {
                    value.each_reference(&mut |id, _| reached.push(id));
                }
            }
            reached.sort_unstable();
            reached.dedup();
            is_found
        })
    };
    let all = model.ids_of(Entity::IfcAlignment);
    let mut all: Vec<Record> = all.filter_map(|id| model.record(id).ok()).collect();
    if all.len() > 1 {
        all.sort_by_cached_key(|it| distance(it).unwrap_or(usize::MAX));
    }
    all
}

/// What to put where, to give an alignment its name.
fn edit(
    file: &[u8],
    format: FileFormat,
    alignment: &Record,
    name: &str,
) -> Option<(Range<usize>, String)> {
    let old = if format == FileFormat::Xml {
        let id = find(file, alignment.text("GlobalId")?.as_bytes())?.end;
        let tag = &file[id..id + file[id..].iter().position(|byte| *byte == b'>')?];
        let start = find(tag, b" Name=\"")?.end;
        id + start..id + start + find(&tag[start..], b"\"")?.start
    } else {
        let span = alignment.span_of("Name").range();
        match file.get(span.clone())? {
            b"$" => return Some((span, format!("'{name}'"))),
            [b'\'', .., b'\''] => span.start + 1..span.end - 1,
            _ => return None,
        }
    };
    // A name with unusual characters is what its case is about, so it stays behind the new one.
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b" -".contains(byte);
    Some(match file[old.clone()].iter().all(is_plain) {
        true => (old, name.to_owned()),
        false => (old.start..old.start, format!("{name} ")),
    })
}

fn find(text: &[u8], part: &[u8]) -> Option<Range<usize>> {
    let start = text.windows(part.len().max(1)).position(|it| it == part)?;
    Some(start..start + part.len())
}

/// Of every object, and also in a file that cannot be parsed. Two that were equal stay so.
fn replace_global_ids(file: &mut [u8], name: &str) {
    for start in 1..file.len().saturating_sub(GLOBAL_ID_LENGTH) {
        let (quote, end) = (file[start - 1], start + GLOBAL_ID_LENGTH);
        let old = &file[start..end];
        let is_global_id = b"'\"".contains(&quote)
            && file[end] == quote
            && DIGITS[..4].contains(&old[0])
            && old.iter().all(|byte| DIGITS.contains(byte));
        if is_global_id {
            let old = String::from_utf8_lossy(old);
            let [high, low] = ["high", "low"].map(|half| mixed(&format!("{half} {name} {old}")));
            let mut bits = u128::from(high) << 64 | u128::from(low);
            for digit in file[start..end].iter_mut().rev() {
                (*digit, bits) = (DIGITS[(bits % 64) as usize], bits / 64);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::cases::Suite;
    use crate::protocol::Implementation;
    use crate::reference::Reference;
    use crate::results_table::name;

    #[test]
    fn every_alignment_gets_a_name_and_a_global_id_of_its_own_and_nothing_else_changes() {
        let (mut names, mut global_ids) = (BTreeSet::new(), BTreeSet::new());
        for (index, case) in Suite::embedded().unwrap().cases.into_iter().enumerate() {
            // Files that are generated or rendered from rows all have one form.
            let file = case.row.cells.get("file");
            let is_written = file.is_some() && !case.row.place.contains("generated");
            if !is_written && index % 16 != 0 {
                continue;
            }
            let mut request = case.request().unwrap();
            let (file, shown) = renamed(&request, &name(&case));
            let before = Reference.evaluate(&request);
            request.file = file;
            let after = Reference.evaluate(&request);
            assert_eq!(
                before.violations.len(),
                after.violations.len(),
                "{}",
                case.name
            );
            if before.violations.is_empty() {
                assert_eq!(before.answer, after.answer, "{}", case.name);
            }
            let Ok(model) = Model::from_bytes("case", request.file) else {
                continue;
            };
            for (index, alignment) in alignments(&model, request.curve).iter().enumerate() {
                let text = |name| alignment.text(name).unwrap_or_default().to_owned();
                assert!(
                    index > 0 || text("Name") == shown && shown.starts_with(&name(&case)),
                    "{}",
                    case.name
                );
                assert!(
                    names.insert(text("Name")) && global_ids.insert(text("GlobalId")),
                    "{}",
                    case.name
                );
            }
        }
        assert!(names.len() > 200);
    }
}
