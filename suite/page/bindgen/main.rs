//! Usage: bindgen MODULE FOLDER. The part of wasm-bindgen-cli that the page needs, which compiles far sooner.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = arguments.as_slice() else {
        return Err("usage: bindgen MODULE FOLDER".into());
    };
    Ok(wasm_bindgen_cli_support::Bindgen::new()
        .input_path(module)
        .no_modules(true)?
        .remove_name_section(true)
        .generate(folder)?)
}
