//! ISO 10303-21, the STEP physical file: [`scan`] indexes it, [`parse`] decodes one instance.

pub(crate) mod parse;
mod recent;
pub(crate) mod scan;
mod text;
pub(crate) mod write;

#[cfg(test)]
mod tests;
