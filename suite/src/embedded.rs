//! The files of `cases/` and `suite/adapters/`, as `CASES` and `ADAPTERS`: relative paths with `/`, sorted, and their bytes.

include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// The stylesheet of every page.
pub(crate) const STYLE: &str = include_str!("../templates/style.css");
