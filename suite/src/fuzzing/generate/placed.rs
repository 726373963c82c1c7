//! What stands on an alignment: linear placements, an offset curve through them, stations and a map.

use glam::{DVec2, DVec3};
use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{Design, Dialect, Entity, FileBuilder, Id, List, Real, Schema};

use super::frame::Frame;
use super::{Draw, FARTHEST, draw_units};

/// In metres.
const WIDEST_OFFSET: f64 = 20.0;

/// In metres, until it is written.
#[derive(Debug)]
pub(crate) struct Placed {
    /// The PlacementRelTo of every placement, in the releases that have one.
    pub parent: Frame,
    /// In order of distance.
    pub posts: Vec<Post>,
    /// In order of distance. The first is at 0, and the others are equations.
    pub referents: Vec<Referent>,
    pub map: Map,
}

#[derive(Debug)]
pub(crate) struct Post {
    pub distance: f64,
    /// Ahead, to the left and up.
    pub offset: DVec3,
    /// Given axes. Its location is not used.
    pub axes: Option<Frame>,
}

#[derive(Debug)]
pub(crate) struct Referent {
    pub distance: f64,
    pub station: f64,
    /// 1 for rising stations, and −1 for falling ones.
    pub sense: f64,
}

impl Referent {
    pub(crate) fn station_at(&self, distance: f64) -> f64 {
        self.station + self.sense * (distance - self.distance)
    }
}

#[derive(Debug)]
pub(crate) struct Map {
    /// The map unit.
    metres: f64,
    pub shift: DVec3,
    /// Of any length. `None` makes a rigid operation.
    pub x_axis: Option<DVec2>,
    /// Other than 1 in an IfcMapConversionScaled.
    pub factors: DVec3,
}

/// A file, and the instances that it can be asked about.
pub(crate) struct PlacedFile {
    pub text: String,
    pub alignment: u64,
    pub curve: u64,
    /// One for each post.
    pub products: Vec<u64>,
    pub offset_curve: u64,
}

impl Placed {
    /// `joints` are those of the alignment. Nothing stands near one, where the frame may jump.
    pub(crate) fn draw(draw: &mut Draw, joints: &[f64], dialect: Dialect) -> Self {
        let stretches = joints.windows(2).filter(|pair| pair[1] - pair[0] > 0.005);
        let places: Vec<f64> = stretches
            .map(|pair| 0.6 * pair[0] + 0.4 * pair[1])
            .chain([0.0])
            .collect();
        let distances = |draw: &mut Draw| {
            let mut distances = draw.some_of(&places);
            distances.truncate(4);
            distances.sort_by(f64::total_cmp);
            distances
        };
        let post = |draw: &mut Draw, distance| Post {
            distance,
            offset: DVec3::from([(); 3].map(|()| draw.within(WIDEST_OFFSET))),
            axes: draw.one_in(3).then(|| Frame::draw(draw, true)),
        };
        let posts = distances(draw)
            .into_iter()
            .map(|at| post(draw, at))
            .collect();
        let equations = distances(draw).into_iter().filter(|at| *at > 0.0);
        let referents = [0.0].into_iter().chain(equations).map(|distance| Referent {
            distance,
            station: draw.within(1e5),
            sense: draw.pick(&[1.0, 1.0, 1.0, -1.0]),
        });
        let referents = referents.collect();
        let x_axis =
            Some(DVec2::new(draw.within(2.0), draw.within(2.0))).filter(|it| *it != DVec2::ZERO);
        // Only IFC 4.3 has the rigid and the scaled operation.
        let is_final = dialect != Dialect::Legacy;
        let x_axis = if is_final {
            x_axis.filter(|_| !draw.one_in(4))
        } else {
            x_axis.or(Some(DVec2::X))
        };
        let is_scaled = is_final && x_axis.is_some() && draw.one_in(3);
        let map = Map {
            metres: draw_units(draw).metres,
            shift: DVec3::from([FARTHEST, FARTHEST, 1000.0].map(|reach| draw.within(reach))),
            x_axis,
            factors: DVec3::from([(); 3].map(|()| {
                if is_scaled {
                    1.0 + draw.within(0.01)
                } else {
                    1.0
                }
            })),
        };
        Self {
            parent: Frame::draw(draw, true),
            posts,
            referents,
            map,
        }
    }

    /// `None` unless the dialect can express the design. A legacy distance is in plan if
    /// `along_horizontal`, and otherwise along the slope.
    pub(crate) fn write(
        &self,
        design: &Design,
        dialect: Dialect,
        along_horizontal: bool,
    ) -> Option<PlacedFile> {
        let bare = Model::from_bytes("bare", design.write(dialect).ok()?.0.into()).ok()?;
        let mut file = FileBuilder::new(bare.schema(), design.units);
        let written = design.write_into(&mut file, dialect, None).ok()?;
        let first = |entity| bare.ids_of(entity).next().map(Id);
        let mut writer = Writer {
            curve: first(Entity::IfcAlignmentCurve).unwrap_or(written.curve),
            parent: Id::default(),
            along_horizontal,
            file,
        };
        writer.parent = writer.local_placement(&self.parent);
        let points: Vec<Id> = self
            .posts
            .iter()
            .map(|it| writer.point(it.distance, it.offset))
            .collect();
        let products = self.posts.iter().zip(&points).map(|(post, point)| {
            let placement = writer.placement(*point, post.axes.as_ref());
            writer
                .file
                .rooted(
                    "IFCBUILDINGELEMENTPROXY",
                    format_args!("'Post',$,$,{placement},$,$,$"),
                )
                .0
        });
        let (products, curve) = (products.collect(), writer.curve);
        let offset_curve = writer
            .file
            .add(format_args!(
                "IFCOFFSETCURVEBYDISTANCES({curve},{},$)",
                List(&points)
            ))
            .0;
        writer.referents(written.alignment, &self.referents);
        writer.map(first(Entity::IfcGeometricRepresentationContext)?, &self.map);
        Some(PlacedFile {
            text: writer.file.text(),
            alignment: written.alignment.0,
            curve: curve.0,
            products,
            offset_curve,
        })
    }
}

struct Writer {
    file: FileBuilder,
    curve: Id,
    parent: Id,
    along_horizontal: bool,
}

impl Writer {
    fn is_legacy(&self) -> bool {
        self.file.schema != Schema::Ifc4x3
    }

    fn length(&self, metres: f64) -> Real {
        Real(metres / self.file.units.metres)
    }

    fn axes(&mut self, frame: &Frame) -> [Id; 2] {
        [frame.axis.unwrap_or(DVec3::Z.into()), frame.ref_direction]
            .map(|it| self.file.direction(&it))
    }

    fn local_placement(&mut self, frame: &Frame) -> Id {
        let location = frame.location.map(|it| self.length(it).0);
        let (location, [z, x]) = (self.file.point(&location), self.axes(frame));
        let axes = self
            .file
            .add(format_args!("IFCAXIS2PLACEMENT3D({location},{z},{x})"));
        self.file.add(format_args!("IFCLOCALPLACEMENT($,{axes})"))
    }

    fn point(&mut self, distance: f64, offset: DVec3) -> Id {
        let ([d, l, a, v], curve) = (
            [distance, offset.x, offset.y, offset.z].map(|it| self.length(it)),
            self.curve,
        );
        let flag = if self.along_horizontal { ".T." } else { "$" };
        self.file.add(match self.is_legacy() {
            true => format!("IFCDISTANCEEXPRESSION({d},{a},{v},{l},{flag})"),
            false => {
                format!("IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({d}),{a},{v},{l},{curve})")
            }
        })
    }

    fn placement(&mut self, point: Id, axes: Option<&Frame>) -> Id {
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

    fn referents(&mut self, alignment: Id, referents: &[Referent]) {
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
            let values = [
                ("Station", measure(referent.station)),
                ("IncomingStation", incoming.map_or("$".into(), measure)),
                (
                    "HasIncreasingStation",
                    format!(
                        "IFCBOOLEAN(.{}.)",
                        if referent.sense > 0.0 { 'T' } else { 'F' }
                    ),
                ),
            ];
            let values = values.map(|(name, value)| {
                self.file
                    .add(format_args!("IFCPROPERTYSINGLEVALUE('{name}',$,{value},$)"))
            });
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
        // The order of the list must make no difference.
        written.reverse();
        self.file.rooted(
            "IFCRELNESTS",
            format_args!("$,$,{alignment},{}", List(&written)),
        );
    }

    fn map(&mut self, context: Id, map: &Map) {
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
