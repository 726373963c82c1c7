//! What the page in `suite/page/` calls, as WebAssembly. An `Err` is thrown to its script as text.

// Other targets have no caller, and compile this so that it is linted.
#![cfg_attr(not(target_os = "unknown"), allow(dead_code))]

mod lookup;

use ifc_gauge_kernel::{LandXml, Model};
#[cfg(target_os = "unknown")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::findings::{Checked, html, json};
use crate::text;

/// A file that arrives in pieces, so that it is in memory only once.
#[cfg_attr(target_os = "unknown", wasm_bindgen)]
pub struct Input {
    name: String,
    bytes: Vec<u8>,
}

#[cfg_attr(target_os = "unknown", wasm_bindgen)]
impl Input {
    pub fn new(name: String, size: f64) -> Result<Self, String> {
        let mut bytes = Vec::new();
        match bytes.try_reserve_exact(size as usize) {
            Ok(()) => Ok(Self { name, bytes }),
            Err(_) => Err(shown(format_args!(
                "{name}: the file is too large for a browser; use the command `ifc-gauge check`"
            ))),
        }
    }

    pub fn push(&mut self, piece: &[u8]) {
        self.bytes.extend_from_slice(piece);
    }
}

/// What `check` writes with `--format json` and with `--html`.
#[cfg_attr(target_os = "unknown", wasm_bindgen(getter_with_clone))]
pub struct Outputs {
    pub json: String,
    pub html: String,
}

#[cfg_attr(target_os = "unknown", wasm_bindgen)]
pub struct IfcFile {
    model: Model,
}

#[cfg_attr(target_os = "unknown", wasm_bindgen)]
impl IfcFile {
    pub fn new(input: Input) -> Result<Self, String> {
        let model = Model::from_bytes(&input.name, input.bytes).map_err(shown)?;
        Ok(Self { model })
    }

    pub fn check(&self, design: Option<Input>, tolerance: Option<f64>) -> Result<Outputs, String> {
        let design = design.map(|input| LandXml::from_bytes(&input.name, input.bytes));
        let design = design.transpose().map_err(shown)?;
        let model = &self.model;
        let checked = Checked::of(model.name().into(), model, tolerance, design.as_ref());
        let html = html::file_page(&[(model, &checked)]).map_err(shown)?;
        let mut json = Vec::new();
        json::write(&mut json, &[checked]).map_err(shown)?;
        let json = String::from_utf8(json).map_err(shown)?;
        Ok(Outputs { json, html })
    }

    /// A JSON list of the alignments, each with `id` and `name`.
    pub fn alignments(&self) -> String {
        let entry = |id: u64| {
            let name = self.model.label(id).unwrap_or_default();
            // A script's numbers cannot hold every instance number.
            serde_json::json!({ "id": format!("#{id}"), "name": text::line(&name, 100) })
        };
        serde_json::Value::from_iter(self.model.alignments().into_iter().map(entry)).to_string()
    }

    /// The place of a station as engineers write it, as JSON.
    pub fn at_station(&self, alignment: &str, station: &str) -> Result<String, String> {
        lookup::json(&self.model, alignment, lookup::At::Station(station)).map_err(shown)
    }

    /// The place at some metres from the start, as JSON.
    pub fn at_distance(&self, alignment: &str, distance: f64) -> Result<String, String> {
        lookup::json(&self.model, alignment, lookup::At::Distance(distance)).map_err(shown)
    }
}

/// An error as the command prints it.
fn shown(error: impl std::fmt::Display) -> String {
    text::printable(&error.to_string()).into_owned()
}
