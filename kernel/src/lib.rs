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

// Each module imports only from those after it.
mod check;

mod landxml;

mod compare;

mod write;

// The printed formulas keep the symbols of their pages.
#[allow(non_snake_case)]
mod ifc;

mod geometry;

mod numerics;

mod file;

pub use file::{Error, ErrorKind, Finding, Model, Occurrence, Severity};
pub use geometry::Sample;
pub use ifc::{Curve, Layer, MapConversion, Placement, Stationing};
pub use landxml::LandXml;

/// What the ifc-gauge suite of the same version builds on. It may change in any release.
#[doc(hidden)]
pub mod internal {
    // Instances, and what the schemas say of them.
    pub use crate::file::{
        Attribute, Data, Entity, Instance, Inverse, Measure, Record, Schema, Type, Value,
    };

    // An alignment as plain numbers, to be changed, evaluated or written.
    pub use crate::geometry::{Law, TransitionType};
    pub use crate::ifc::{
        ArcParameter, CantSegment, Design, HorizontalSegment, PlanShape, ProfileShape,
        SegmentHeader, Transition, Units, VerticalSegment,
    };

    // Evaluation, by the exact forms and by the printed ones.
    pub use crate::geometry::{Centreline, DegenerateSegment, HeightReference, Segment};
    pub use crate::ifc::PrintedCurve;

    // Holding a file against its design.
    pub use crate::check::Compared;
    pub use crate::compare::{
        Comparison, Departure, DesignedAlignment, LayerComparison, Quantity, StationEquation,
        Unknown, Worst,
    };

    // A length as findings word it.
    pub use crate::file::words::length;

    // Writing files.
    pub use crate::file::spf::write::{List, Real, Text};
    pub use crate::write::{Dialect, FileBuilder, Id, Unwritable};
}
