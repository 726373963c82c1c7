//! Imports point one way in both crates: down the kernel's layers, and nowhere in a circle.
//!
//! A name is followed through re-exports to the module that defines it. What passes between a
//! module and its own children does not count, and neither does test code.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each imports only from those after it.
const LAYERS: [&str; 8] = [
    "check", "landxml", "compare", "write", "ifc", "geometry", "numerics", "file",
];

/// The segments of a path.
type Name = Vec<String>;
/// The paths that each module mentions.
type Crate = BTreeMap<Name, Vec<Name>>;
/// Which siblings each module imports from, counting all within it.
type Graph = BTreeMap<Name, BTreeSet<Name>>;

fn read(path: &Path, module: &Name, modules: &mut Crate) {
    for entry in fs::read_dir(path).unwrap() {
        let path = entry.unwrap().path();
        let stem = path.file_stem().unwrap().to_string_lossy().into_owned();
        let child = [module.clone(), vec![stem.clone()]].concat();
        match stem.as_str() {
            "tests" | "testing" | "main" => {}
            _ if path.is_dir() => read(&path, &child, modules),
            _ if path.extension().is_none_or(|extension| extension != "rs") => {}
            _ => {
                let name = if stem == "mod" || stem == "lib" {
                    module.clone()
                } else {
                    child
                };
                modules.insert(name, mentions(&fs::read_to_string(&path).unwrap()));
            }
        }
    }
}

/// Every path in a `use`, and every other that starts with `crate` or `super`.
fn mentions(source: &str) -> Vec<Name> {
    let lines = source.lines().take_while(|line| *line != "mod tests {");
    let code: String = lines
        .flat_map(|line| [line.split("//").next().unwrap_or(""), " "])
        .collect();
    let spaced = code
        .replace("::", " :: ")
        .chars()
        .fold(String::new(), |mut spaced, character| {
            if character.is_alphanumeric() || "_:".contains(character) {
                spaced.push(character);
            } else {
                spaced.extend([' ', character, ' ']);
            }
            spaced
        });
    let (mut tokens, mut paths) = (spaced.split_whitespace().peekable(), Vec::new());
    while let Some(token) = tokens.peek() {
        if ["crate", "super"].contains(token) || tokens.next() == Some("use") {
            tree(&mut tokens, Vec::new(), &mut paths);
        }
    }
    paths
}

fn tree(
    tokens: &mut std::iter::Peekable<std::str::SplitWhitespace>,
    mut path: Name,
    paths: &mut Vec<Name>,
) {
    while let Some(token) = tokens.next() {
        if token == "{" {
            while tokens.next_if_eq(&"}").is_none() && tokens.peek().is_some() {
                if tokens.next_if_eq(&",").is_none() {
                    tree(tokens, path.clone(), paths);
                }
            }
            return;
        }
        path.push(token.to_owned());
        if tokens.next_if_eq(&"::").is_none() {
            break;
        }
    }
    paths.push(path);
}

/// The module that defines what `path` names, unless that is in another crate.
fn resolve(modules: &Crate, from: &Name, path: &[String]) -> Option<Name> {
    let mut module = from.clone();
    for (position, segment) in path.iter().enumerate() {
        let child = [module.clone(), vec![segment.clone()]].concat();
        match segment.as_str() {
            "crate" => module.clear(),
            "super" => _ = module.pop(),
            "self" => {}
            _ if modules.contains_key(&child) => module = child,
            _ if position == 0 => return None,
            _ => {
                let is_import = |other: &&Name| {
                    other.last() == Some(segment) && (module != *from || *other != path)
                };
                let Some(import) = modules.get(&module)?.iter().find(is_import) else {
                    break;
                };
                return resolve(modules, &module, &[import, &path[position + 1..]].concat());
            }
        }
    }
    Some(module)
}

fn graph(modules: &Crate) -> Graph {
    let mut graph = Graph::new();
    for (from, paths) in modules {
        for to in paths.iter().filter_map(|path| resolve(modules, from, path)) {
            if let Some(fork) = from.iter().zip(&to).position(|(a, b)| a != b) {
                graph
                    .entry(from[..=fork].to_vec())
                    .or_default()
                    .insert(to[..=fork].to_vec());
            }
        }
    }
    graph
}

fn graph_of(package: &str) -> Graph {
    let (root, mut modules) = (Path::new(env!("CARGO_MANIFEST_DIR")), Crate::new());
    read(&root.join(package).join("src"), &Vec::new(), &mut modules);
    graph(&modules)
}

/// The imports from which a chain of others leads back.
fn circles(graph: &Graph) -> Vec<String> {
    let leads = |from: &Name, to: &Name| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![from]);
        while let Some(module) = pending.pop() {
            pending.extend(
                graph
                    .get(module)
                    .into_iter()
                    .flatten()
                    .filter(|next| seen.insert(*next)),
            );
        }
        seen.contains(to)
    };
    let imports = graph
        .iter()
        .flat_map(|(from, all)| all.iter().map(move |to| (from, to)));
    imports
        .filter(|(from, to)| leads(to, from))
        .map(|(from, to)| format!("{} -> {}", from.join("::"), to.join("::")))
        .collect()
}

#[test]
fn each_layer_of_the_kernel_imports_only_from_those_below() {
    let graph = graph_of("../kernel");
    let rank = |module: &Name| {
        LAYERS
            .iter()
            .position(|layer| *layer == module[0])
            .expect("a layer")
    };
    assert!(graph[&vec!["ifc".to_owned()]].len() >= 3);
    for (from, all) in graph.iter().filter(|(from, _)| from.len() == 1) {
        for to in all {
            assert!(rank(from) < rank(to), "{from:?} imports from {to:?}");
            let is_mathematics = ["geometry", "numerics"].contains(&from[0].as_str());
            assert!(
                !is_mathematics || to[0] != "file",
                "{from:?} knows of files"
            );
        }
    }
}

#[test]
fn the_kernel_has_no_circle() {
    assert_eq!(circles(&graph_of("../kernel")), [""; 0]);
}

#[test]
fn the_suite_has_no_circle() {
    assert_eq!(circles(&graph_of(".")), [""; 0]);
}

#[test]
fn a_circle_is_found_through_a_re_export() {
    let modules = [
        ("", "pub use a::A;"),
        ("a", "use crate::{b::{B, C}};"),
        ("b", "fn f() -> super::A {}"),
        ("c", "use crate::A; // crate::b"),
    ];
    let modules = modules.map(|(name, source)| {
        (
            name.split_whitespace().map(String::from).collect(),
            mentions(source),
        )
    });
    assert_eq!(circles(&graph(&modules.into())), ["a -> b", "b -> a"]);
}
