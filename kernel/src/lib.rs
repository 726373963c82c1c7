//! Reference evaluation and checking of IFC alignment geometry.
//!
//! The kernel reads SPF, ifcXML and .ifczip, and evaluates alignments and curves of IFC2X3 to
//! IFC 4.3 by the standard's formulas. Results are in metres and radians. It starts no process
//! and prints nothing.
//!
//! ```
//! use ifc_gauge_kernel::Model;
//!
//! let file = "ISO-10303-21; HEADER; FILE_SCHEMA(('IFC4X1')); ENDSEC; DATA;
//!     #1=IFCCARTESIANPOINT((0.,0.));
//!     #2=IFCCIRCULARARCSEGMENT2D(#1,0.,200.,100.,.T.);
//!     ENDSEC; END-ISO-10303-21;";
//! let model = Model::from_bytes("arc.ifc", file.into())?;
//! assert!(model.validate().is_empty());
//!
//! let arc = model.curve(model.find("#2")?, None)?;
//! let sample = arc.at(50.0 * std::f64::consts::PI)?;
//! assert!((sample.x - 100.0).abs() < 1e-9 && (sample.y - 100.0).abs() < 1e-9);
//! assert_eq!(sample.z, None);
//!
//! let error = arc.at(201.0).unwrap_err();
//! assert_eq!(error.kind(), ifc_gauge_kernel::ErrorKind::OutOfRange);
//! assert!(error.to_string().starts_with("arc.ifc:3: #2 IfcCircularArcSegment2D: distance 201"));
//! # Ok::<(), ifc_gauge_kernel::Error>(())
//! ```
//!
//! Every alignment of a file, at each of its joints:
//!
//! ```no_run
//! let model = ifc_gauge_kernel::Model::open("railway.ifc")?;
//! for id in model.alignments() {
//!     let alignment = model.curve(id, None)?;
//!     for distance in alignment.joints() {
//!         println!("{:?}", alignment.at(distance)?);
//!     }
//! }
//! # Ok::<(), ifc_gauge_kernel::Error>(())
//! ```

// Modules that `internal` draws on are not held to documenting every field.
mod check;
mod curve;
#[allow(missing_docs)]
mod design;
#[allow(missing_docs)]
mod entities;
mod error;
mod finding;
#[allow(missing_docs)]
mod geometry;
#[allow(missing_docs)]
mod instance;
mod limits;
#[allow(missing_docs)]
mod lower;
#[allow(missing_docs)]
mod model;
mod rules;
#[allow(missing_docs)]
mod schema;
#[allow(missing_docs)]
mod spf;
#[allow(missing_docs)]
mod write;
mod xml;

pub use curve::{Curve, Layer};
pub use error::{Error, ErrorKind};
pub use finding::{Finding, Severity};
pub use geometry::Sample;
pub use model::Model;

/// What the ifc-gauge suite of the same version builds on. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::design::{
        ArcParameter, CantSegment, Design, HorizontalSegment, PlanShape, ProfileShape,
        SegmentHeader, Transition, VerticalSegment,
    };
    pub use crate::entities::alignment::AlignmentParts;
    pub use crate::entities::units::{Project, Units};
    pub use crate::geometry::{
        Centreline, Degenerate, HeightReference, Law, Segment, TransitionType,
    };
    pub use crate::instance::{Data, Instance, SimpleRecord, Span, Value};
    pub use crate::lower::DegenerateSegment;
    pub use crate::model::record::Record;
    pub use crate::schema::types::{Measure, Type};
    pub use crate::schema::{Attribute, Entity, Inverse, Schema, Schemas};
    pub use crate::spf::write::{List, Optional, Real, Text};
    pub use crate::write::{Dialect, FileBuilder, Id, Unwritable, Written};
}
