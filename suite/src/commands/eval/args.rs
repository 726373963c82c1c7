//! The options of `eval`.

use std::path::PathBuf;

use clap::ValueEnum;

use crate::commands::input::{finite, positive};

/// Print exact points along the alignments or curves of an IFC file, or where its products stand
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ifc-gauge eval road.ifc                           every alignment, every 10 m and at every joint
  ifc-gauge eval road.ifc --curve A1 --at 0,250.5   two points of the alignment named A1
  ifc-gauge eval rail.ifc --layer geometry --step 1 the IFC 4.3 geometry layer, every metre
  ifc-gauge eval plan.ifc --curve 60 --param 0,1.5  a conic by its own parameter
  ifc-gauge eval rail.ifc --station 1+250 --map     the easting, northing and height of a station
  ifc-gauge eval rail.ifc --placement all           where everything that is placed along a curve stands

Numbers are in metres and radians, whatever the file's units. What the file does not define is left empty.")]
pub(crate) struct Args {
    /// An .ifc, .ifcXML or .ifczip file, or - for standard input
    pub(super) file: PathBuf,
    /// An instance number (24 or #24), GlobalId or name [default: every alignment]
    #[arg(long, value_name = "ID")]
    pub(super) curve: Option<String>,
    /// Distances in metres from the start
    #[arg(long, value_name = "D,...", group = "where", value_delimiter = ',', allow_hyphen_values = true, value_parser = finite)]
    pub(super) at: Vec<f64>,
    /// A point every D metres, and at every joint and end [default: 10]
    #[arg(long, value_name = "D", group = "where", allow_negative_numbers = true, value_parser = positive)]
    pub(super) step: Option<f64>,
    /// Values of a conic's own parameter u, in radians
    #[arg(long, value_name = "U,...", group = "where", value_delimiter = ',', allow_hyphen_values = true, value_parser = finite)]
    pub(super) param: Vec<f64>,
    /// Stations, in metres or as written: 1+234.5, or 12+34.56 in a file in feet
    #[arg(
        long,
        value_name = "S,...",
        group = "where",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    pub(super) station: Vec<String>,
    /// The origin and axes of a product or placement, named as a curve is, or of all linear placements
    #[arg(long, value_name = "ID|all", group = "where", conflicts_with_all = ["curve", "layer"])]
    pub(super) placement: Option<String>,
    /// Easting, northing and height in place of x, y and z, by the file's map conversion
    #[arg(long)]
    pub(super) map: bool,
    /// The IFC 4.3 layer of an alignment [default: the layout, where there is one]
    #[arg(long, value_enum)]
    pub(super) layer: Option<Layer>,
    /// The form of the output
    #[arg(long, value_enum, default_value = "csv")]
    pub(super) format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Layer {
    Layout,
    Geometry,
}

impl From<Layer> for ifc_gauge_kernel::Layer {
    fn from(layer: Layer) -> Self {
        match layer {
            Layer::Layout => Self::Layout,
            Layer::Geometry => Self::Geometry,
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Format {
    Csv,
    Json,
}
