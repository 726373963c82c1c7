//! What stands on an alignment: linear placements, an offset curve through them, stations and a map.

mod writer;

use glam::{DVec2, DVec3};
use ifc_gauge_kernel::internal::{Design, Dialect, FileBuilder, Id, List};

use super::frame::Frame;
use super::{Draw, FARTHEST, draw_units};
pub(super) use writer::Writer;

/// In metres.
pub(super) const WIDEST_OFFSET: f64 = 20.0;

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

#[derive(Debug, Clone)]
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

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Map {
    /// The map unit.
    pub metres: f64,
    pub shift: DVec3,
    /// Of any length. `None` makes a rigid operation.
    pub x_axis: Option<DVec2>,
    /// Other than 1 in an IfcMapConversionScaled.
    pub factors: DVec3,
}

impl Map {
    /// Only the final IFC 4.3 has the rigid and the scaled operation.
    pub(super) fn draw(draw: &mut Draw, is_final: bool) -> Self {
        let x_axis =
            Some(DVec2::new(draw.within(2.0), draw.within(2.0))).filter(|it| *it != DVec2::ZERO);
        let x_axis = if is_final {
            x_axis.filter(|_| !draw.one_in(4))
        } else {
            x_axis.or(Some(DVec2::X))
        };
        let is_scaled = is_final && x_axis.is_some() && draw.one_in(3);
        Self {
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
        }
    }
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
        let map = Map::draw(draw, dialect != Dialect::Legacy);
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
        let mut file = FileBuilder::new(design.first_schema(dialect), design.units);
        let written = design.write_into(&mut file, dialect, None).ok()?;
        let context = file.context();
        let mut writer = Writer {
            curve: written.basis_curve,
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
        let mut referents = writer.referents(&self.referents);
        // The order of the list must make no difference.
        referents.reverse();
        writer.nest(written.alignment, &referents);
        writer.map(context, &self.map);
        Some(PlacedFile {
            text: writer.file.text(),
            alignment: written.alignment.0,
            curve: curve.0,
            products,
            offset_curve,
        })
    }
}
