//! The meshes that the user of a closed viewer hands in, each beside the exported file of its solid (docs/solids.md).

mod gltf;
mod obj;
mod stl;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use ifc_gauge_kernel::Model;

use crate::cases::Case;
use crate::error::{Error, Result};
use crate::protocol::{Answer, Mesh};
use crate::questions::solid::{self, Convention, Division};
use crate::text;

/// What `export` writes beside the solids, and its name.
pub(crate) const NOTE: &str = include_str!("solids.txt");
pub(crate) const NOTE_FILE: &str = "solids.txt";

/// Deeper than an export.
const FOLDER_DEPTH: usize = 4;

/// Far more than one solid needs.
const MOST_BYTES: u64 = 256 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Format {
    Obj,
    Stl,
    Gltf,
}

impl Format {
    pub(crate) const ALL: [Self; 3] = [Self::Obj, Self::Stl, Self::Gltf];

    fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "obj" => Some(Self::Obj),
            "stl" => Some(Self::Stl),
            "gltf" | "glb" => Some(Self::Gltf),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        ["OBJ", "STL", "glTF"][self as usize]
    }

    /// The mesh in the file's own axes and unit. `neighbour` fetches a file that it names.
    pub(crate) fn parse(
        self,
        bytes: &[u8],
        neighbour: impl Fn(&str) -> Result<Vec<u8>, String>,
    ) -> Result<Mesh, String> {
        match self {
            Self::Obj => obj::parse(bytes),
            Self::Stl => stl::parse(bytes),
            Self::Gltf => gltf::parse(bytes, neighbour),
        }
    }
}

/// The answers in a folder's mesh files, by the name of the case.
#[derive(Default)]
pub(crate) struct MeshFiles {
    answers: HashMap<String, Answer>,
    /// How they were read, and which were not.
    pub remarks: Vec<String>,
}

/// A mesh as it was exported.
struct Exported<'c> {
    case: &'c Case,
    mesh: Mesh,
    /// The length unit of its IFC file.
    unit: f64,
    fitting: Vec<Convention>,
}

impl MeshFiles {
    /// `path` is a folder, or one file. A file that cannot be read costs only its own case.
    pub(crate) fn read(path: &Path, cases: &[Case]) -> Result<Self> {
        let root = match path.is_dir() {
            true => path,
            false => path
                .parent()
                .filter(|it| it.is_dir())
                .unwrap_or(Path::new(".")),
        };
        let solids = cases.iter().filter(|case| case.row.solid.is_some());
        let by_stem: HashMap<String, &Case> = solids
            .map(|case| (case.name.replace('@', "."), case))
            .collect();

        let (mut all, mut skipped) = (Self::default(), Vec::new());
        let mut exported: BTreeMap<Format, Vec<Exported>> = BTreeMap::new();
        for (file, format) in find(path)? {
            let shown = file.display();
            let Some(&case) = stem(&file).and_then(|stem| by_stem.get(&stem)) else {
                skipped.push(format!(
                    "{shown}, whose folder and name are those of no exported solid"
                ));
                continue;
            };
            if all.answers.contains_key(&case.name) {
                skipped.push(format!("{shown}, since another file answers its case"));
                continue;
            }
            let neighbour = |name: &str| read_within(root, &file.with_file_name(name));
            let answer =
                match read_within(root, &file).and_then(|bytes| format.parse(&bytes, neighbour)) {
                    Ok(mesh) => {
                        exported
                            .entry(format)
                            .or_default()
                            .push(Exported::new(case, mesh)?);
                        // Its convention is known only once all are read.
                        Answer::Mesh(Mesh::default())
                    }
                    Err(why) => {
                        Answer::Error(format!("cannot read {shown} as {}: {why}", format.name()))
                    }
                };
            all.answers.insert(case.name.clone(), answer);
        }
        for (format, exported) in exported {
            all.convert(format, exported);
        }
        all.remarks.extend(skipped.first().map(|first| {
            format!(
                "Skipped {}. The first is {first}.",
                text::count(skipped.len(), "mesh file")
            )
        }));
        Ok(all)
    }

    /// A program exports all in one way, so the convention that fits the most files holds for every one.
    fn convert(&mut self, format: Format, exported: Vec<Exported>) {
        let usual = Convention::in_metres(format == Format::Gltf);
        let votes = |it: Convention| {
            exported
                .iter()
                .filter(|file| file.fitting.contains(&it))
                .count()
        };
        let convention =
            Convention::all().fold(
                usual,
                |best, it| if votes(it) > votes(best) { it } else { best },
            );
        let files = text::count(exported.len(), &format!("{} file", format.name()));
        self.remarks.push(match convention == Convention::in_metres(false) {
            true => format!("Read {files} as Z-up, in metres."),
            false => format!("Read {files}. The export is {convention}, and is judged with Z up and in metres."),
        });
        for Exported {
            case, mesh, unit, ..
        } in exported
        {
            self.answers.insert(
                case.name.clone(),
                Answer::Mesh(convention.undo(&mesh, unit)),
            );
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.answers.is_empty()
    }

    pub(crate) fn answer(&self, case: &str) -> Answer {
        let none = || Answer::Unsupported("there is no mesh file for this case".into());
        self.answers.get(case).cloned().unwrap_or_else(none)
    }
}

impl<'c> Exported<'c> {
    fn new(case: &'c Case, mesh: Mesh) -> Result<Self> {
        let rendered = case.rendered()?;
        let model = Model::from_bytes(&case.name, rendered.file.clone()).ok();
        let unit = model
            .as_ref()
            .and_then(|model| Some(model.project().ok()?.units.metres))
            .unwrap_or(1.0);
        let truth = model.and_then(|model| solid::mesh(&model, rendered.curve, Division::USUAL));
        let fitting = Convention::fitting(&mesh, &truth.unwrap_or_default(), unit);
        Ok(Self {
            case,
            mesh,
            unit,
            fitting,
        })
    }
}

/// `form/name.dialect`, of a file that has its extension in place of `.ifc` or after it.
fn stem(file: &Path) -> Option<String> {
    let file = std::path::absolute(file).ok()?;
    let stem = format!(
        "{}/{}",
        file.parent()?.file_name()?.to_str()?,
        file.file_stem()?.to_str()?
    )
    .to_lowercase();
    Some(stem.strip_suffix(".ifc").unwrap_or(&stem).to_owned())
}

/// Links are followed only as far as they stay in the folder.
fn read_within(root: &Path, file: &Path) -> Result<Vec<u8>, String> {
    let failed = |why: std::io::Error| why.to_string();
    let real = file.canonicalize().map_err(failed)?;
    if !real.starts_with(root.canonicalize().map_err(failed)?) {
        return Err("it lies outside the folder of results".into());
    }
    match fs::metadata(&real).map_err(failed)? {
        it if !it.is_file() => Err("it is no ordinary file".into()),
        it if it.len() > MOST_BYTES => Err(format!("it is larger than {} MiB", MOST_BYTES >> 20)),
        _ => fs::read(real).map_err(failed),
    }
}

/// Whether a path is a mesh file, or a folder that holds one.
pub(crate) fn are_in(path: &Path) -> Result<bool> {
    Ok(!find(path)?.is_empty())
}

fn find(path: &Path) -> Result<Vec<(PathBuf, Format)>> {
    let mut files = Vec::new();
    match path.is_dir() {
        true => walk(path, 0, &mut files)?,
        false => files.extend(
            Format::of(path)
                .filter(|_| path.exists())
                .map(|it| (path.to_owned(), it)),
        ),
    }
    files.sort();
    Ok(files)
}

fn walk(folder: &Path, depth: usize, files: &mut Vec<(PathBuf, Format)>) -> Result<()> {
    let failed = |e| Error::io("read the folder", folder, e);
    for entry in fs::read_dir(folder).map_err(failed)? {
        let entry = entry.map_err(failed)?;
        let path = entry.path();
        // macOS leaves a hidden twin beside each file in an archive.
        if entry.file_name().to_string_lossy().starts_with('.') {
            continue;
        }
        match entry.file_type().map_err(failed)?.is_dir() {
            true if depth < FOLDER_DEPTH => walk(&path, depth + 1, files)?,
            true => {}
            false => files.extend(Format::of(&path).map(|format| (path, format))),
        }
    }
    Ok(())
}
