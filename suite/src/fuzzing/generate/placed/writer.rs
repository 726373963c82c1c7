//! Writing linear placements, referents and map conversions in any release.

use glam::{DVec2, DVec3};
use ifc_gauge_kernel::internal::{FileBuilder, Id, List, Real, Schema};

use super::{Map, Referent};
use crate::fuzzing::generate::frame::Frame;
use crate::fuzzing::generate::in_unit;

pub(crate) struct Writer {
    pub file: FileBuilder,
    /// The basis curve of every placement.
    pub curve: Id,
    /// The PlacementRelTo of every placement.
    pub parent: Id,
    pub along_horizontal: bool,
}

impl Writer {
    fn is_legacy(&self) -> bool {
        self.file.schema != Schema::Ifc4x3
    }

    pub(crate) fn length(&self, metres: f64) -> Real {
        Real(in_unit(metres, self.file.units.metres))
    }

    fn axes(&mut self, frame: &Frame) -> [Id; 2] {
        [frame.axis.unwrap_or(DVec3::Z.into()), frame.ref_direction]
            .map(|it| self.file.direction(&it))
    }

    pub(crate) fn local_placement(&mut self, frame: &Frame) -> Id {
        let location = frame.location.map(|it| self.length(it).0);
        let (location, [z, x]) = (self.file.point(&location), self.axes(frame));
        let axes = self
            .file
            .add(format_args!("IFCAXIS2PLACEMENT3D({location},{z},{x})"));
        self.file.add(format_args!("IFCLOCALPLACEMENT($,{axes})"))
    }

    pub(crate) fn point(&mut self, distance: f64, offset: DVec3) -> Id {
        let stated = |metres: f64| match metres {
            0.0 => "$".to_owned(),
            _ => self.length(metres).to_string(),
        };
        let (d, curve) = (self.length(distance), self.curve);
        let [l, a, v] = offset.to_array().map(stated);
        let flag = if self.along_horizontal { ".T." } else { "$" };
        self.file.add(match self.is_legacy() {
            true => format!("IFCDISTANCEEXPRESSION({d},{a},{v},{l},{flag})"),
            false => {
                format!("IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({d}),{a},{v},{l},{curve})")
            }
        })
    }

    pub(crate) fn placement(&mut self, point: Id, axes: Option<&Frame>) -> Id {
        let (curve, parent) = (self.curve, self.parent);
        if !self.is_legacy() {
            let axes = axes
                .map(|it| self.axes(it))
                .map_or("$,$".into(), |[z, x]| format!("{z},{x}"));
            let relative = self
                .file
                .add(format_args!("IFCAXIS2PLACEMENTLINEAR({point},{axes})"));
            return self
                .file
                .add(format_args!("IFCLINEARPLACEMENT({parent},{relative},$)"));
        }
        let orientation = axes.map_or("$".into(), |frame| {
            let axes = frame.transform().matrix3;
            // The part along Z must make no difference.
            let [y, z] = [axes.y_axis + 0.5 * axes.z_axis, axes.z_axis]
                .map(|it| self.file.direction(&it.to_array()));
            self.file
                .add(format_args!("IFCORIENTATIONEXPRESSION({y},{z})"))
                .to_string()
        });
        let parent = if self.file.schema == Schema::Ifc4x1 {
            String::new()
        } else {
            format!("{parent},")
        };
        self.file.add(format_args!(
            "IFCLINEARPLACEMENT({parent}{curve},{point},{orientation},$)"
        ))
    }

    pub(crate) fn referents(&mut self, referents: &[Referent]) -> Vec<Id> {
        self.along_horizontal = true;
        let mut written = Vec::new();
        for (position, referent) in referents.iter().enumerate() {
            let point = self.point(referent.distance, DVec3::ZERO);
            let (placement, restart) = (
                self.placement(point, None),
                if self.is_legacy() { ",$" } else { "" },
            );
            let id = self.file.rooted(
                "IFCREFERENT",
                format_args!("$,$,$,{placement},$,.STATION.{restart}"),
            );
            let measure = |station| format!("IFCLENGTHMEASURE({})", self.length(station));
            let incoming = referents[..position]
                .last()
                .map(|before| before.station_at(referent.distance));
            let is_rising = if referent.sense > 0.0 { 'T' } else { 'F' };
            let values = [
                ("Station", Some(measure(referent.station))),
                ("IncomingStation", incoming.map(measure)),
                (
                    "HasIncreasingStation",
                    Some(format!("IFCBOOLEAN(.{is_rising}.)")),
                ),
            ];
            let stated = values.into_iter().filter_map(|(name, value)| {
                Some(format!("IFCPROPERTYSINGLEVALUE('{name}',$,{},$)", value?))
            });
            let values: Vec<Id> = stated.map(|value| self.file.add(value)).collect();
            let set = self.file.rooted(
                "IFCPROPERTYSET",
                format_args!("'Pset_Stationing',$,{}", List(&values)),
            );
            self.file.rooted(
                "IFCRELDEFINESBYPROPERTIES",
                format_args!("$,$,({id}),{set}"),
            );
            written.push(id);
        }
        written
    }

    pub(crate) fn nest(&mut self, alignment: Id, referents: &[Id]) {
        let nested = format_args!("$,$,{alignment},{}", List(referents));
        self.file.rooted("IFCRELNESTS", nested);
    }

    pub(crate) fn map(&mut self, context: Id, map: &Map) {
        let unit = self.file.unit("LENGTHUNIT", "METRE", map.metres);
        let target = self.file.add(format_args!(
            "IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,{unit})"
        ));
        let [e, n, h] = map.shift.to_array().map(|it| Real(it / map.metres));
        let Some(DVec2 { x, y }) = map.x_axis else {
            self.file.add(format_args!("IFCRIGIDOPERATION({context},{target},IFCLENGTHMEASURE({e}),IFCLENGTHMEASURE({n}),{h})"));
            return;
        };
        let [x, y, scale] = [x, y, self.file.units.metres / map.metres].map(Real);
        let (shared, [fx, fy, fz]) = (
            format!("{context},{target},{e},{n},{h},{x},{y},{scale}"),
            map.factors.to_array().map(Real),
        );
        self.file.add(match map.factors == DVec3::ONE {
            true => format!("IFCMAPCONVERSION({shared})"),
            false => format!("IFCMAPCONVERSIONSCALED({shared},{fx},{fy},{fz})"),
        });
    }
}
