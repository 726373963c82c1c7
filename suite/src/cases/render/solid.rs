//! A row's curve as the profile or the directrix of a solid, in a file that an ordinary reader opens.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use glam::DVec3;
use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{Entity, FileBuilder, Id, List, Real, Schema};

use super::cells::{self, Cells};
use super::extent::Extent;
use super::{Dialect, Rendered, from_row, units};
use crate::cases::SolidForm;

/// The largest depth of an extrusion and radius of a disk, in metres.
const DEEPEST: f64 = 5.0;
const THICKEST: f64 = 0.5;

type Row = BTreeMap<String, String>;

pub(crate) fn render(row: &Row, form: SolidForm, dialect: Dialect) -> Result<Rendered, String> {
    let plain = from_row(row, Dialect::Curve)?;
    let model = Model::from_bytes("the case", plain.file).map_err(|why| why.to_string())?;
    let units = units(&Cells::new(row))?;
    let schema = match dialect {
        Dialect::Ifc2x3 => Schema::Ifc2x3,
        Dialect::Ifc4 => Schema::Ifc4,
        _ => Schema::Ifc4x3,
    };
    let extent = Extent::of(&model, plain.curve, units.metres)?;
    let lifted = (!form.is_extruded()).then(|| in_space(row));
    let cells = Cells::new(lifted.as_ref().unwrap_or(row));
    let mut writer = Writer {
        file: FileBuilder::with_owner_history(schema, units),
        kind: cells::entity(cells.get("entity").unwrap_or_default())?,
        cells,
        extent,
    };
    let (item, representation_type) = match form.is_extruded() {
        true => (writer.extruded_area_solid(form)?, "SweptSolid"),
        false => (writer.swept_disk_solid(form)?, "AdvancedSweptSolid"),
    };
    let product = writer.file.building_element(item, representation_type);
    Ok(Rendered {
        file: writer.file.text().into_bytes(),
        curve: product.0,
    })
}

/// The same curve with three coordinates, as a directrix must have.
fn in_space(row: &Row) -> Row {
    const COORDINATES: [&str; 8] = [
        "location",
        "refdirection",
        "pnt",
        "orientation",
        "points",
        "coordlist",
        "trim1",
        "trim2",
    ];
    let mut lifted = row.clone();
    for (column, cell) in row {
        let attribute = column.rsplit('.').next().unwrap_or(column);
        if COORDINATES.contains(&attribute) {
            let lift = |item: &str| match item.split_whitespace().count() {
                2 => format!("{item} 0"),
                _ => item.to_owned(),
            };
            lifted.insert(
                column.clone(),
                cell.split('|').map(lift).collect::<Vec<_>>().join("|"),
            );
        }
        if let Some(placement) = column.strip_suffix("refdirection") {
            lifted
                .entry(format!("{placement}axis"))
                .or_insert("0 0 1".into());
        }
    }
    for (column, prefix) in [("entity", ""), ("basiscurve", "basiscurve.")] {
        if row
            .get(column)
            .is_some_and(|name| cells::entity(name).is_ok_and(|it| it.is_a(Entity::IfcConic)))
        {
            lifted
                .entry(format!("{prefix}position.location"))
                .or_insert("0 0 0".into());
        }
    }
    lifted
}

/// The greatest of 1, 2 and 5 times a power of ten that is within a size.
fn round_size(size: f64) -> f64 {
    let exponent = size.log10().floor();
    let sizes = [5, 2, 1].map(|digit| format!("{digit}e{exponent}").parse().unwrap_or(size));
    sizes
        .into_iter()
        .find(|round| *round <= size * (1.0 + 1e-9))
        .unwrap_or(size)
}

/// Without the last digits that a sine or a sum leaves.
fn tidy(number: f64) -> f64 {
    format!("{number:.11}").parse::<f64>().unwrap_or(number) + 0.0
}

/// Its lengths are in the file's unit.
struct Writer<'a> {
    file: FileBuilder,
    cells: Cells<'a>,
    kind: Entity,
    extent: Extent,
}

impl Writer<'_> {
    fn instance(&mut self, kind: Entity, prefix: &str) -> Result<Id, String> {
        self.cells.instance(&mut self.file, kind, prefix, &[])
    }

    fn origin(&mut self, dimension: usize) -> Id {
        let (point, axes) = (
            self.file.point(&vec![0.0; dimension]),
            ",$".repeat(dimension - 1),
        );
        self.file
            .add(format_args!("IFCAXIS2PLACEMENT{dimension}D({point}{axes})"))
    }

    fn polyline(&mut self, corners: &[DVec3], dimension: usize, is_closed: bool) -> Id {
        // Where it meets a point of the row, it has the very same numbers.
        let listed = ["Points", "Points.CoordList"].map(|name| self.cells.get(name));
        let words = listed
            .into_iter()
            .flatten()
            .flat_map(|cell| cell.split(['|', ' ']));
        let given: Vec<f64> = words.filter_map(|word| word.parse().ok()).collect();
        let written = |number: f64| {
            let is_it = |it: &f64| (it - number).abs() <= 1e-13 * it.abs();
            given
                .iter()
                .copied()
                .find(is_it)
                .unwrap_or_else(|| tidy(number))
        };
        let point = |corner: &DVec3| {
            self.file
                .point(&corner.to_array().map(written)[..dimension])
        };
        let mut points: Vec<Id> = corners.iter().map(point).collect();
        points.extend(is_closed.then_some(points[0]));
        self.file
            .add(format_args!("IFCPOLYLINE({})", List(&points)))
    }

    fn composite_curve(&mut self, segments: &[(Id, &str)]) -> Id {
        let segment = |(parent, transition): &(Id, &str)| {
            self.file.add(format_args!(
                "IFCCOMPOSITECURVESEGMENT(.{transition}.,.T.,{parent})"
            ))
        };
        let segments: Vec<Id> = segments.iter().map(segment).collect();
        self.file
            .add(format_args!("IFCCOMPOSITECURVE({},.F.)", List(&segments)))
    }

    fn extruded_area_solid(&mut self, form: SolidForm) -> Result<Id, String> {
        let is_conic = self.kind.is_a(Entity::IfcConic);
        let (position, profile) = match (self.extent.dimension, is_conic) {
            // A conic in space lends its Position to the solid.
            (3, true) => (
                self.instance(Entity::IfcAxis2Placement3D, "Position.")?,
                self.origin(2),
            ),
            (3, false) => {
                return Err("a profile needs a curve in two dimensions, or a whole conic".into());
            }
            (_, true) if self.cells.has_within("Position") => (
                self.origin(3),
                self.instance(Entity::IfcAxis2Placement2D, "Position.")?,
            ),
            (_, true) => (self.origin(3), self.origin(2)),
            (_, false) => (self.origin(3), Id::default()),
        };
        let sizes = ["Radius", "SemiAxis1", "SemiAxis2"].map(|name| self.cells.number(name));
        let written: Vec<String> = sizes
            .iter()
            .flatten()
            .map(|size| Real(*size).to_string())
            .collect();
        let (entity, attributes) = (
            self.kind.name().to_uppercase(),
            format!("{profile},{}", written.join(",")),
        );
        let area = match form {
            SolidForm::Parametric if is_conic => {
                format!("{entity}PROFILEDEF(.AREA.,$,{attributes})")
            }
            SolidForm::Parametric => {
                return Err("only a whole circle or ellipse is a parametric profile".into());
            }
            _ => {
                let outline = match is_conic {
                    true => self.file.add(format_args!("{entity}({attributes})")),
                    false => self.closed_curve()?,
                };
                match form {
                    SolidForm::Void if self.extent.dimension == 3 => {
                        return Err("a void needs a curve in two dimensions".into());
                    }
                    SolidForm::Void => format!(
                        "IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{},({outline}))",
                        self.plate()
                    ),
                    _ => format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{outline})"),
                }
            }
        };
        let (area, up) = (self.file.add(area), self.file.direction(&[0.0, 0.0, 1.0]));
        let depth = Real(round_size(
            (self.extent.size() / 4.0).min(DEEPEST / self.file.units.metres),
        ));
        Ok(self.file.add(format_args!(
            "IFCEXTRUDEDAREASOLID({area},{position},{up},{depth})"
        )))
    }

    /// The row's curve, with a chord if that is open.
    fn closed_curve(&mut self) -> Result<Id, String> {
        let (curve, [start, end]) = (self.instance(self.kind, "")?, self.extent.ends());
        let is_closed = self.extent.is_closed();
        if !is_closed {
            self.extent.points.push(start);
        }
        // An edge may cross an arc and miss its chords. A conic cannot meet its own chord.
        let margin = match self.kind {
            Entity::IfcTrimmedCurve => 0.0,
            _ => 2.0 * self.extent.sag,
        };
        if !self.extent.keeps_clear(margin) {
            return Err("its outline would meet itself, so it makes no profile".into());
        }
        if is_closed {
            return Ok(curve);
        }
        let chord = self.polyline(&[end, start], 2, false);
        Ok(self.composite_curve(&[(curve, "CONTINUOUS"), (chord, "CONTINUOUS")]))
    }

    /// A rectangle round the curve.
    fn plate(&mut self) -> Id {
        let ([low, high], step) = (self.extent.bounds(), round_size(self.extent.size() / 5.0));
        let (low, high) = (
            ((low / step).round() - 1.0) * step,
            ((high / step).round() + 1.0) * step,
        );
        self.polyline(
            &[low, low.with_x(high.x), high, low.with_y(high.y)],
            2,
            true,
        )
    }

    fn swept_disk_solid(&mut self, form: SolidForm) -> Result<Id, String> {
        let extent = &self.extent;
        match (form == SolidForm::DiskKinked, extent.sharpest_corner) {
            (true, corner)
                if self.kind != Entity::IfcPolyline
                    || extent.is_closed()
                    || corner > TAU / 4.0 + 1e-9 =>
            {
                return Err(
                    "a kinked disk needs an open IfcPolyline that turns by a right angle at most"
                        .into(),
                );
            }
            (false, 1e-6..) => {
                return Err("its curve has a corner, so its disk is `disk-kinked`".into());
            }
            _ => {}
        }
        let radius = round_size(
            (extent.tightest.min(extent.size() / 4.0) / 5.0).min(THICKEST / self.file.units.metres),
        );
        let (directrix, range) = match form {
            SolidForm::Disk => (self.instance(self.kind, "")?, None),
            SolidForm::DiskComposite => (self.between_straights()?, None),
            SolidForm::DiskCompositeToOne => (self.between_straights()?, Some([0.0, 1.0])),
            SolidForm::DiskCompositeParams => {
                let [start, end] = self.trims()?;
                (self.between_straights()?, Some([0.0, end - start + 2.0]))
            }
            SolidForm::DiskTrimmed => {
                let [start, end] = self.trims()?;
                (self.instance(self.kind, "")?, Some([0.0, end - start]))
            }
            _ if self.kind.is_a(Entity::IfcConic) => {
                (self.instance(self.kind, "")?, Some([0.0, self.turn()]))
            }
            _ if self.kind == Entity::IfcPolyline => {
                let edges = self
                    .cells
                    .get("Points")
                    .unwrap_or_default()
                    .matches('|')
                    .count();
                (self.instance(self.kind, "")?, Some([0.0, edges as f64]))
            }
            _ => {
                let (range, basis) = (self.trims()?, self.basis()?);
                (self.instance(basis, "BasisCurve.")?, Some(range))
            }
        };
        if !self.extent.keeps_clear(radius) {
            return Err("its disk would meet itself".into());
        }
        let written =
            |number: Option<f64>| number.map_or("$".into(), |number| Real(number).to_string());
        let inner = written((form == SolidForm::DiskHollow).then(|| tidy(0.8 * radius)));
        let [start, end] = [0, 1].map(|index| written(range.map(|range| range[index])));
        let radius = Real(radius);
        Ok(self.file.add(format_args!(
            "IFCSWEPTDISKSOLID({directrix},{radius},{inner},{start},{end})"
        )))
    }

    fn turn(&self) -> f64 {
        TAU / self.file.units.radians
    }

    fn basis(&self) -> Result<Entity, String> {
        let name = self
            .cells
            .get("BasisCurve")
            .ok_or("this disk needs an IfcTrimmedCurve")?;
        cells::entity(name)
    }

    /// The trims, if they are parameters that no reader could take otherwise.
    fn trims(&self) -> Result<[f64; 2], String> {
        let (is_line, cells) = (self.basis()? == Entity::IfcLine, &self.cells);
        let is_forwards = cells
            .get("SenseAgreement")
            .is_some_and(|it| it.eq_ignore_ascii_case("true"));
        match (cells.number("Trim1"), cells.number("Trim2")) {
            (Some(start), Some(end)) if is_forwards && start < end && (is_line || (start >= 0.0 && end <= self.turn())) => Ok([start, end]),
            _ => Err("a disk with parameters needs trims that are parameters, and rise without crossing the seam".into()),
        }
    }

    /// The row's curve, led in and out along its tangents.
    fn between_straights(&mut self) -> Result<Id, String> {
        if self.extent.is_closed() {
            return Err("a composite directrix needs an open curve".into());
        }
        let ([start, end], [leaving, arriving]) = (self.extent.ends(), self.extent.tangents);
        let length = round_size(self.extent.size() / 2.0);
        let (before, after) = (start - leaving * length, end + arriving * length);
        self.extent.points.insert(0, before);
        self.extent.points.push(after);
        let segments = [
            (
                self.polyline(&[before, start], 3, false),
                "CONTSAMEGRADIENT",
            ),
            (self.instance(self.kind, "")?, "CONTSAMEGRADIENT"),
            (self.polyline(&[end, after], 3, false), "DISCONTINUOUS"),
        ];
        Ok(self.composite_curve(&segments))
    }
}
