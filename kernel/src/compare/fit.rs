//! Whether an export is a design: where the design is, or displaced as a whole.

use glam::{DAffine2, DMat2, DVec2};

use super::spans::{Overlay, Span};
use super::trace::{Bounds, Trace, point, tangent};
use crate::file::words;

/// Curves that are farther apart, in metres, may be neighbouring tracks.
const NEAR: f64 = 2.0;
/// What a move or a turn that was made to fit may leave, in metres.
const CONGRUENT: f64 = 0.05;
const PROBES: usize = 16;
const FOOT: f64 = 0.3048;
const SURVEY_FOOT: f64 = 1200.0 / 3937.0;

/// What the files say that makes a displacement likely.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub tolerance: f64,
    /// The map conversion in plan.
    pub conversion: Option<DAffine2>,
    pub is_in_feet: bool,
}

/// A mistake that would put a whole alignment elsewhere.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Displacement {
    Swapped,
    SwappedInConversion,
    NeedlessConversion,
    WrongFoot,
    /// With what was taken for what.
    WrongUnit(&'static str),
    Local,
    Moved(DVec2),
    Turned(f64),
}

impl Displacement {
    /// Whether it was made to fit, so that any curve of the same shape would show it.
    pub fn is_fitted(self) -> bool {
        matches!(self, Self::Local | Self::Moved(_) | Self::Turned(_))
    }

    pub fn words(self) -> String {
        match self {
            Self::Swapped => "easting and northing are swapped".into(),
            Self::SwappedInConversion => {
                "easting and northing are swapped in the map conversion".into()
            }
            Self::NeedlessConversion => {
                "the design is in the file's local coordinates, before the map conversion".into()
            }
            Self::WrongFoot => {
                "the US survey foot and the international foot are confused, which differ by 2 ppm"
                    .into()
            }
            Self::WrongUnit(words) => words.into(),
            Self::Local => {
                "the file is in local coordinates, and has no map conversion to the design's".into()
            }
            Self::Moved(way) => {
                let parts = [(way.x, ["west", "east"]), (way.y, ["south", "north"])];
                let parts = parts
                    .into_iter()
                    .filter(|(part, _)| part.abs() >= 0.01 * way.length())
                    .map(|(part, names)| {
                        let name = names[usize::from(part > 0.0)];
                        format!("{} {name}", words::length(part.abs()))
                    });
                let parts: Vec<String> = parts.collect();
                format!("it is moved as a whole, {}", parts.join(" and "))
            }
            Self::Turned(angle) => {
                let sense = if angle > 0.0 { "counter-" } else { "" };
                let angle = words::angle(angle.abs());
                format!("it is turned as a whole, {angle} {sense}clockwise")
            }
        }
    }
}

/// How an export lies on a design, by a few probes.
#[derive(Clone, Copy)]
pub(super) struct Fit<'t, 'a> {
    pub overlay: Overlay<'t, 'a>,
    pub common: Span,
    /// With the farthest that it moves a probe.
    pub displacement: Option<(Displacement, f64)>,
    /// The mean gap and the largest, in metres, without the displacement.
    pub mean: f64,
    pub largest: f64,
}

fn shares() -> impl Iterator<Item = f64> {
    (0..PROBES).map(|probe| (probe as f64 + 0.5) / PROBES as f64)
}

fn overlays<'t, 'a>(design: &'t Trace<'a>, export: &'t Trace<'a>) -> [Overlay<'t, 'a>; 2] {
    [false, true].map(|is_reversed| Overlay {
        design,
        export,
        correction: DAffine2::IDENTITY,
        is_reversed,
    })
}

impl<'t, 'a> Fit<'t, 'a> {
    /// Whether it lies on the design, as far as the probes tell.
    pub fn is_exact(&self, tolerance: f64) -> bool {
        self.displacement.is_none() && self.largest <= tolerance
    }

    /// The export as it stands, if it is near the design over half of the shorter of the two, or
    /// has about its length and one of its ends.
    pub fn in_place(design: &'t Trace<'a>, export: &'t Trace<'a>, tolerance: f64) -> Option<Self> {
        (design.bounds().gap(export.bounds()) <= NEAR).then_some(())?;
        let [forwards, backwards] = overlays(design, export);
        let near = |overlay| Self::probed(overlay, tolerance);
        let near = [forwards, backwards].into_iter().filter_map(near);
        near.min_by(|a, b| a.mean.total_cmp(&b.mean)).or_else(|| {
            let [start, end] = end_gaps(&forwards)?;
            let is_as_long = forwards.lengths().map(|it| 0.75 * it < forwards.shorter());
            (start.max(end) <= NEAR || (start.min(end) <= NEAR && is_as_long == [true; 2]))
                .then(|| Self::regardless(design, export))
        })
    }

    /// Start to start and end to end, however far apart they are.
    pub fn regardless(design: &'t Trace<'a>, export: &'t Trace<'a>) -> Self {
        let common = Span {
            design: design.ends(),
            export: export.ends(),
        };
        Self {
            overlay: overlays(design, export)[0],
            common,
            displacement: None,
            mean: NEAR,
            largest: f64::INFINITY,
        }
    }

    fn probed(overlay: Overlay<'t, 'a>, tolerance: f64) -> Option<Self> {
        let common = overlay.common()?;
        (common.design[1] - common.design[0] >= 0.5 * overlay.shorter()).then_some(())?;
        let gap = |share| {
            let [expected, distance] = common.at(share);
            let foot = overlay.foot(distance, expected)?;
            let heading = overlay.pace().signum() * tangent(&overlay.export.at(distance)?);
            let heading = overlay.correction.transform_vector2(heading).normalize();
            Some(foot.gap).filter(|gap| *gap <= NEAR && heading.dot(foot.tangent) > 0.7)
        };
        let gaps: Vec<f64> = shares().filter_map(gap).collect();
        let far = PROBES - gaps.len();
        (far <= PROBES / 2).then_some(())?;
        // A move along a straight shows only at the ends.
        let ends = end_gaps(&overlay).filter(|_| overlay.is_equally_long(tolerance));
        let all = gaps.iter().copied().chain(ends.into_iter().flatten());
        Some(Self {
            overlay,
            common,
            displacement: None,
            mean: (gaps.iter().sum::<f64>() + NEAR * far as f64) / PROBES as f64,
            largest: all.fold(if far > 0 { f64::INFINITY } else { 0.0 }, f64::max),
        })
    }

    /// The displacement that accounts for nearly all that parts the two. One that needs no fitting
    /// comes first. `in_place` is how the export fits without any.
    pub fn displaced(
        design: &'t Trace<'a>,
        export: &'t Trace<'a>,
        in_place: Option<&Self>,
        setting: Setting,
    ) -> Option<Self> {
        let overlays = overlays(design, export);
        let known = known_mistakes(setting).filter(|(_, correction)| {
            let Bounds(low, high) = export.bounds();
            let [low, high] = [low, high].map(|corner| correction.transform_point2(corner));
            // Only a conversion turns the box.
            let is_turned = correction.matrix2.x_axis.abs().min_element() > 0.0;
            is_turned || design.bounds().gap(Bounds::around(low, high)) <= NEAR
        });
        let known = known.flat_map(|(mistake, correction)| {
            overlays.map(|overlay| Self::corrected(overlay, mistake, correction, setting))
        });
        let is_telling = |fit: &Self| fit.is_telling(in_place, setting);
        let known = known.flatten().filter(is_telling);
        let known = known.min_by(|a, b| a.mean.total_cmp(&b.mean));
        let fitted = |may_turn: bool| {
            let anchors = overlays.into_iter().flat_map(|it| [(it, 0), (it, 1)]);
            let mut fits = anchors.filter_map(|(overlay, end)| {
                let (mistake, correction) = rigid_motion(&overlay, end, may_turn, setting)?;
                Self::corrected(overlay, mistake, correction, setting)
            });
            fits.find(is_telling)
        };
        known.or_else(|| fitted(false)).or_else(|| fitted(true))
    }

    fn corrected(
        overlay: Overlay<'t, 'a>,
        mistake: Displacement,
        correction: DAffine2,
        setting: Setting,
    ) -> Option<Self> {
        let overlay = Overlay {
            correction,
            ..overlay
        };
        let fit = Self::probed(overlay, setting.tolerance)?;
        let moves = shares().filter_map(|share| {
            let point = overlay.export.point(fit.common.at(share)[1])?;
            Some(point.distance(correction.transform_point2(point)))
        });
        let size = moves.fold(0.0, f64::max);
        let most_left = if mistake.is_fitted() { CONGRUENT } else { NEAR };
        (size > setting.tolerance && fit.largest <= most_left.min(size / 20.0)).then_some(Self {
            displacement: Some((mistake, size)),
            ..fit
        })
    }

    /// Whether the fit can hardly be chance. A symmetric curve fits on itself the other way round,
    /// and any straight fits on a longer one.
    fn is_telling(&self, in_place: Option<&Self>, setting: Setting) -> bool {
        let Some((mistake, size)) = self.displacement else {
            return false;
        };
        // The wrong foot is nearly a move. Where no file is in feet, a small one is more likely that.
        let is_unlikely = mistake == Displacement::WrongFoot && !setting.is_in_feet && size < 0.2;
        if is_unlikely || in_place.is_some_and(|it| self.largest > it.largest / 10.0) {
            return false;
        }
        let length = self.overlay.design.length();
        let is_as_long = self
            .overlay
            .is_equally_long(setting.tolerance + 1e-5 * length);
        let is_small = in_place.is_some_and(|it| size <= (5.0 * it.largest).min(NEAR));
        let lands_from_afar = !mistake.is_fitted() && size > 100.0 * length;
        is_as_long || is_small || lands_from_afar || self.is_particular(setting.tolerance)
    }

    /// Whether the two share more than a straight or an arc, and closely.
    fn is_particular(&self, tolerance: f64) -> bool {
        let samples = shares().filter_map(|it| self.overlay.design.at(self.common.at(it)[0]));
        let [least, most] = samples.fold([f64::MAX, f64::MIN], |[least, most], it| {
            [least.min(it.curvature), most.max(it.curvature)]
        });
        (most - least) * self.common.length().powi(2) > 100.0 * CONGRUENT
            && self.largest <= tolerance.max(1e-3)
    }
}

fn end_gaps(overlay: &Overlay) -> Option<[f64; 2]> {
    let gap = |end: usize| {
        let design = overlay.design.point(overlay.design.ends()[end])?;
        Some(design.distance(overlay.point(overlay.export_ends()[end])?))
    };
    Some([gap(0)?, gap(1)?])
}

/// Each with what undoes it.
fn known_mistakes(setting: Setting) -> impl Iterator<Item = (Displacement, DAffine2)> {
    let feet = Displacement::WrongUnit("feet are taken for metres");
    let metres = Displacement::WrongUnit("metres are taken for feet");
    let scaled = [
        (Displacement::WrongFoot, SURVEY_FOOT / FOOT),
        (Displacement::WrongFoot, FOOT / SURVEY_FOOT),
        (feet, FOOT),
        (feet, SURVEY_FOOT),
        (metres, 1.0 / FOOT),
        (metres, 1.0 / SURVEY_FOOT),
        (
            Displacement::WrongUnit("millimetres are taken for metres"),
            1e-3,
        ),
        (
            Displacement::WrongUnit("metres are taken for millimetres"),
            1e3,
        ),
    ];
    let scaled = scaled.map(|(mistake, by)| (mistake, DAffine2::from_scale(DVec2::splat(by))));
    let swap = DAffine2::from_mat2(DMat2::from_cols(DVec2::Y, DVec2::X));
    let converted = setting.conversion.into_iter().flat_map(move |conversion| {
        let origin = conversion.translation;
        let back = DAffine2::from_translation(swap.transform_point2(origin) - origin);
        [
            (Displacement::SwappedInConversion, back),
            (Displacement::NeedlessConversion, conversion.inverse()),
        ]
    });
    let all = scaled.into_iter().chain([(Displacement::Swapped, swap)]);
    all.chain(converted).filter(|(_, undo)| undo.is_finite())
}

/// The motion that brings one end of the export to that of the design, if it brings the middle along.
fn rigid_motion(
    overlay: &Overlay,
    end: usize,
    may_turn: bool,
    setting: Setting,
) -> Option<(Displacement, DAffine2)> {
    let inwards = [0.5, -0.5][end] * overlay.shorter();
    let ends = |trace: &Trace, from: f64, along: f64| {
        let start = point(&trace.at(from)?);
        Some((start, trace.point(from + along)? - start))
    };
    let (design, wanted) = ends(overlay.design, overlay.design.ends()[end], inwards)?;
    let from = overlay.export_ends()[end];
    let (export, chord) = ends(overlay.export, from, inwards * overlay.pace())?;
    let angle = if may_turn {
        chord.perp_dot(wanted).atan2(chord.dot(wanted))
    } else {
        0.0
    };
    let turn = DAffine2::from_angle(angle);
    (turn.transform_vector2(chord).distance(wanted) <= CONGRUENT).then_some(())?;
    let mistake = match () {
        () if is_local(design, export, setting) => Displacement::Local,
        () if may_turn => Displacement::Turned(-angle),
        () => Displacement::Moved(export - design),
    };
    let [to, from] = [design, -export].map(DAffine2::from_translation);
    Some((mistake, to * turn * from))
}

/// Whether, of two points that should be the same, only the design's looks like one on a map.
pub(super) fn is_local(design: DVec2, export: DVec2, setting: Setting) -> bool {
    setting.conversion.is_none() && design.length() > (10.0 * export.length()).max(1e4)
}
