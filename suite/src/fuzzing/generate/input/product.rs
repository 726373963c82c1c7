//! A post beside an alignment, on the map, or both.

use glam::{DVec2, DVec3};
use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{Entity, FileBuilder, Id, Schema, Units};

use crate::cases::Level;
use crate::cases::render::{self, Rendered};
use crate::fuzzing::generate::frame::Frame;
use crate::fuzzing::generate::placed::{Map, WIDEST_OFFSET, Writer};
use crate::fuzzing::generate::{
    Alignment, Draw, Features, Number, edits, in_units, those, to_digits,
};
use crate::protocol::{Dialect, Question};

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Product {
    /// Of the alignment's length, so that the post stays on it while it shrinks.
    share: f64,
    /// Whether it stands at a joint instead.
    is_at_joint: bool,
    /// Ahead, to the left and up.
    offset: [f64; 3],
    /// Given axes. Its location is not used.
    axes: Option<Frame>,
    /// Whether a legacy distance is measured along the slope.
    is_along_slope: bool,
    map: Option<Map>,
}

impl Product {
    /// It changes the alignment where the readings would otherwise differ.
    pub(super) fn draw_place(
        &mut self,
        draw: &mut Draw,
        alignment: &mut Alignment,
        dialect: Dialect,
        level: Level,
    ) {
        let (is_legacy, is_edge) = (dialect == Dialect::Legacy, level > Level::Core);
        self.share = draw.within(1.0).abs();
        self.is_at_joint = is_edge && draw.one_in(3);
        self.is_along_slope = is_legacy && draw.one_in(3);
        let wanted = [is_edge && draw.one_in(3), draw.one_in(2), draw.one_in(3)];
        self.offset = wanted.map(|it| if it { draw.within(WIDEST_OFFSET) } else { 0.0 });
        if is_edge && !is_legacy && draw.one_in(5) {
            let location = [0.0; 3];
            self.axes = Some(Frame {
                location,
                ..Frame::draw(draw, true)
            });
            alignment.make_straight_along_x();
        }
        if self.axes.is_some() || !self.is_scored(Some(alignment), dialect) {
            alignment.make_level();
        }
    }

    pub(super) fn draw_map(&mut self, draw: &mut Draw, dialect: Dialect) {
        self.map = Some(Map::draw(draw, dialect != Dialect::Legacy));
    }

    pub(super) fn question(&self) -> Question {
        match self.map {
            Some(_) => Question::Map,
            None => Question::Placement,
        }
    }

    /// Whether its origin is. The axes that are open are left out of the expected values.
    pub(super) fn is_scored(&self, alignment: Option<&Alignment>, dialect: Dialect) -> bool {
        let [ahead, _, up] = self.offset;
        // On a slope, only a legacy vertical offset and a lateral one have one meaning (U22).
        let minds_slope = ahead != 0.0 || (up != 0.0 && dialect != Dialect::Legacy);
        let is_sound = |map: &Map| {
            map.x_axis != Some(DVec2::ZERO) && (map.factors - 1.0).abs().max_element() <= 0.01
        };
        (0.0..=1.0).contains(&self.share)
            && (!minds_slope || alignment.is_none_or(Alignment::is_level))
            && self.axes.iter().all(Frame::is_sound)
            && self.map.iter().all(is_sound)
    }

    pub(super) fn write(
        &self,
        alignment: Option<&Alignment>,
        dialect: Dialect,
        units: Units,
    ) -> Result<Rendered, String> {
        let is_legacy = dialect == Dialect::Legacy;
        let schema = if is_legacy {
            Schema::Ifc4x1
        } else {
            Schema::Ifc4x3
        };
        let mut file = FileBuilder::new(schema, units);
        let mut curve = Id::default();
        if let Some(alignment) = alignment {
            let design = in_units(alignment.design().map_err(|it| it.to_string())?, units);
            let written = match is_legacy {
                true => design.write_into(&mut file, render::alignment_dialect(dialect)?, None),
                false => design.write_layers_into(&mut file),
            };
            curve = written.map_err(|it| it.to_string())?.curve;
        }
        let model = read_back(&file)?;
        let first = |entity| model.ids_of(entity).next().map(Id);
        let context = first(Entity::IfcGeometricRepresentationContext).unwrap_or_default();
        let mut writer = Writer {
            curve: first(Entity::IfcAlignmentCurve).unwrap_or(curve),
            // The alignment's own, as the only one so far (U26).
            parent: first(Entity::IfcLocalPlacement).unwrap_or_default(),
            along_horizontal: !self.is_along_slope,
            file,
        };
        let placement = match alignment {
            Some(alignment) => {
                let point = writer.point(self.distance(alignment), self.offset.into());
                writer.placement(point, self.axes.as_ref())
            }
            None => writer.local_placement(&Frame::ORIGIN),
        };
        let product = write_post(&mut writer, context, placement);
        if let Some(mut map) = self.map.clone() {
            // A rigid operation has no Scale to go from one unit to another (U31).
            if map.x_axis.is_none() {
                map.metres = units.metres;
            }
            writer.map(context, &map);
        }
        Ok(Rendered {
            file: writer.file.text().into_bytes(),
            curve: product.0,
        })
    }

    fn distance(&self, alignment: &Alignment) -> f64 {
        let length = alignment.whole_length();
        match self.is_at_joint {
            true => alignment.sharpest_joint(),
            false => to_digits(self.share * length, 4).min(length),
        }
    }

    pub(super) fn features(&self) -> Features {
        let [ahead, left, up] = self.offset.map(|offset| offset != 0.0);
        let mut features = those([
            ("placement", self.map.is_none()),
            ("at-joint", self.is_at_joint),
            ("longitudinal-offset", ahead),
            ("lateral-offset", left),
            ("vertical-offset", up),
            ("given-axes", self.axes.is_some()),
            ("along-slope", self.is_along_slope),
        ]);
        if let Some(map) = &self.map {
            features.extend(those([
                ("map", true),
                ("map-unit", map.metres != 1.0),
                ("map-shifted", map.shift != DVec3::ZERO),
                ("map-turned", map.x_axis.is_some_and(|x| x != DVec2::X)),
                ("rigid", map.x_axis.is_none()),
                ("unequal-factors", map.factors != DVec3::ONE),
            ]));
        }
        features
    }

    pub(super) fn simpler(&self) -> Vec<Self> {
        edits(
            self,
            &[
                &|it| it.axes = None,
                &|it| it.is_along_slope = false,
                &|it| it.is_at_joint = false,
                &|it| it.offset[0] = 0.0,
                &|it| it.offset[1] = 0.0,
                &|it| it.offset[2] = 0.0,
                &|it| it.map.iter_mut().for_each(|map| map.factors = DVec3::ONE),
                &|it| {
                    it.map
                        .iter_mut()
                        .for_each(|map| map.x_axis = Some(DVec2::X))
                },
                &|it| it.map.iter_mut().for_each(|map| map.shift = DVec3::ZERO),
                &|it| it.map.iter_mut().for_each(|map| map.metres = 1.0),
            ],
        )
    }

    pub(super) fn numbers(&mut self) -> Vec<Number<'_>> {
        let mut numbers = vec![Number::Ratio(&mut self.share)];
        numbers.extend(self.offset.iter_mut().map(Number::Length));
        numbers.extend(self.axes.iter_mut().flat_map(Frame::numbers));
        if let Some(Map {
            shift,
            x_axis,
            factors,
            ..
        }) = &mut self.map
        {
            let turn = x_axis.iter_mut().flat_map(AsMut::<[f64; 2]>::as_mut);
            let all = [shift, factors]
                .into_iter()
                .flat_map(AsMut::<[f64; 3]>::as_mut);
            numbers.extend(all.chain(turn).map(Number::Ratio));
        }
        numbers
    }
}

pub(super) fn read_back(file: &FileBuilder) -> Result<Model, String> {
    Model::from_bytes("input", file.text().into_bytes()).map_err(|it| it.to_string())
}

/// It has a body, since some libraries place only what they can draw.
fn write_post(writer: &mut Writer, context: Id, placement: Id) -> Id {
    let [width, depth, height] = [0.4, 0.2, 2.0].map(|size| writer.length(size));
    let file = &mut writer.file;
    let profile = file.add(format_args!(
        "IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{width},{depth})"
    ));
    let (origin, up) = (file.point(&[0.0; 3]), file.direction(&[0.0, 0.0, 1.0]));
    let position = file.add(format_args!("IFCAXIS2PLACEMENT3D({origin},$,$)"));
    let solid = file.add(format_args!(
        "IFCEXTRUDEDAREASOLID({profile},{position},{up},{height})"
    ));
    let body = file.add(format_args!(
        "IFCSHAPEREPRESENTATION({context},'Body','SweptSolid',({solid}))"
    ));
    let shape = file.add(format_args!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"));
    let attributes = format_args!("'Post',$,$,{placement},{shape},$,$");
    file.rooted("IFCBUILDINGELEMENTPROXY", attributes)
}
