//! A folder of IFC files that a person exported from the designs, answering as their program did.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use crate::cases::Case;
use crate::error::{Error, Result};
use crate::protocol::{
    Answer, Capabilities, Description, Implementation, Part, Quantity, Question, Reply, Request,
};
use crate::questions::writing::Inspection;
use crate::record::EXACT;
use crate::text;

/// How the name of an IFC file may end, in lower case.
const ENDINGS: [&str; 6] = [".ifc", ".ifczip", ".ifcxml", ".ifc.xml", ".ifc.zip", ".zip"];

pub(crate) struct WrittenFiles {
    name: String,
    /// By the name of their design.
    files: HashMap<String, Vec<PathBuf>>,
    /// The IFC files that are named after no design.
    pub strays: Vec<String>,
    capabilities: Capabilities,
}

impl WrittenFiles {
    /// A program declares nothing, so it is taken to offer each part and layer that one of its files has.
    pub(crate) fn open(folder: &Path, designs: &[Case]) -> Result<Self> {
        let mut files = ifc_files(folder).map_err(|e| Error::io("read the folder", folder, e))?;
        let (mut parts, mut dialects) = (BTreeSet::from([Part::Plan]), BTreeSet::new());
        let mut matched = HashMap::new();
        for design in designs.iter().filter_map(|case| case.design().ok()?) {
            let Some(paths) = files.remove(&design.name) else {
                continue;
            };
            let bytes = paths.iter().filter_map(|path| fs::read(path).ok());
            for file in bytes.filter_map(|it| Inspection::new(&design, &it, EXACT).ok()) {
                let is_offered = |part: &Part| part.is_in(&design) && file.has(*part);
                parts.extend(Part::ALL.into_iter().filter(is_offered));
                dialects.extend(file.dialects());
            }
            matched.insert(design.name, paths);
        }
        let mut strays: Vec<String> = files.values().flatten().map(|it| name_of(it)).collect();
        strays.sort();
        let absolute = folder.canonicalize().unwrap_or_else(|_| folder.into());
        Ok(Self {
            name: name_of(&absolute),
            files: matched,
            strays,
            capabilities: Capabilities {
                questions: vec![Question::Writing],
                writes: parts.into_iter().collect(),
                ..Capabilities::new(dialects, [Quantity::Position])
            },
        })
    }
}

/// By the name up to its first dot, since programs add their ending to that of the file that they imported.
fn ifc_files(folder: &Path) -> std::io::Result<HashMap<String, Vec<PathBuf>>> {
    let mut files: HashMap<String, Vec<PathBuf>> = HashMap::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = name_of(&path).to_lowercase();
        let is_ifc = ENDINGS.iter().any(|ending| name.ends_with(ending));
        if is_ifc && !name.starts_with(['.', '~']) && path.is_file() {
            let stem = name.split('.').next().unwrap_or_default().trim();
            let paths = files.entry(stem.replace(['_', ' '], "-")).or_default();
            paths.push(path);
            paths.sort();
        }
    }
    Ok(files)
}

fn name_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    text::printable(&name).into_owned()
}

impl Implementation for WrittenFiles {
    fn describe(&self) -> Description {
        let note = "Judged from files that were handed in; the suite did not run the program. It is taken to offer each part and layer that one of them has.";
        Description {
            notes: vec![note.into()],
            ..Description::new(&self.name, "(written files)", self.capabilities.clone())
        }
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        let design = request.design.as_ref();
        let paths = design.and_then(|design| self.files.get(&design.name));
        let answer = match paths.map_or(&[][..], Vec::as_slice) {
            [] => Answer::Unsupported("no file came back for this design".into()),
            [path] => fs::read(path).map_or_else(
                |e| Answer::Error(Error::io("read", path, e).to_string()),
                Answer::File,
            ),
            several => Answer::Error(format!(
                "several files came back for this design: {}; keep one",
                Vec::from_iter(several.iter().map(|path| name_of(path))).join(", ")
            )),
        };
        answer.into()
    }
}
