//! Which distance along an export belongs to which along its design.

use glam::{DAffine2, DVec2, FloatExt};

use super::trace::{Foot, INSET, Trace};

/// A stretch of the design, and the stretch of the export that keeps step with it.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub design: [f64; 2],
    pub export: [f64; 2],
}

impl Span {
    /// Both distances at a share of the way.
    pub fn at(self, share: f64) -> [f64; 2] {
        [self.design, self.export].map(|[from, to]| from.lerp(to, share))
    }

    pub fn between(from: [f64; 2], to: [f64; 2]) -> Self {
        Self {
            design: [from[0], to[0]],
            export: [from[1], to[1]],
        }
    }

    /// The longer of the two stretches.
    pub fn length(self) -> f64 {
        let [design, export] = [self.design, self.export].map(|[from, to]| (to - from).abs());
        design.max(export)
    }
}

pub(super) fn ascending([first, second]: [f64; 2]) -> [f64; 2] {
    [first.min(second), first.max(second)]
}

/// An export laid over a design.
#[derive(Clone, Copy)]
pub(super) struct Overlay<'t, 'a> {
    pub design: &'t Trace<'a>,
    pub export: &'t Trace<'a>,
    /// Takes the export's points to where they would be without a displacement. It keeps shapes.
    pub correction: DAffine2,
    pub is_reversed: bool,
}

impl Overlay<'_, '_> {
    pub fn point(&self, distance: f64) -> Option<DVec2> {
        let point = self.export.point(distance)?;
        Some(self.correction.transform_point2(point))
    }

    fn enlargement(&self) -> f64 {
        self.correction.matrix2.x_axis.length()
    }

    /// The export's distance for each metre along the design.
    pub fn pace(&self) -> f64 {
        let sense = if self.is_reversed { -1.0 } else { 1.0 };
        sense / (self.export.scale * self.enlargement())
    }

    /// The export's distances at the design's start and end, if it is whole.
    pub fn export_ends(&self) -> [f64; 2] {
        let [start, end] = self.export.ends();
        if self.is_reversed {
            [end, start]
        } else {
            [start, end]
        }
    }

    /// The design's length and the export's.
    pub fn lengths(&self) -> [f64; 2] {
        let export = self.export.length() * self.enlargement();
        [self.design.length(), export]
    }

    pub fn shorter(&self) -> f64 {
        let [design, export] = self.lengths();
        design.min(export)
    }

    pub fn is_equally_long(&self, tolerance: f64) -> bool {
        let [design, export] = self.lengths();
        (design - export).abs() <= tolerance.max(1e-3)
    }

    /// Equal distances from the start.
    pub fn by_distance(&self) -> Span {
        let (from, length) = (
            [self.design.ends()[0], self.export_ends()[0]],
            self.shorter(),
        );
        Span::between(from, [from[0] + length, from[1] + length * self.pace()])
    }

    /// The point of the design that is nearest to the export's at `distance`.
    pub fn foot(&self, distance: f64, expected: f64) -> Option<Foot> {
        self.design.nearest(self.point(distance)?, expected)
    }

    /// From the later of the two starts to the earlier of the two ends.
    pub fn common(&self) -> Option<Span> {
        let end = |end: usize| {
            let (design, export) = (self.design.ends()[end], self.export_ends()[end]);
            let target = self.design.point(design)?;
            let target = self.correction.inverse().transform_point2(target);
            let on_export = self.export.nearest(target, export)?;
            let on_design = self.foot(export, design)?;
            Some(
                if on_export.cost(export) * self.enlargement() < on_design.cost(design) {
                    [design, on_export.distance]
                } else {
                    [on_design.distance, export]
                },
            )
        };
        let span = Span::between(end(0)?, end(1)?);
        let runs_on = (span.export[1] - span.export[0]) * self.pace() > 0.0;
        (runs_on && span.design[1] > span.design[0]).then_some(span)
    }

    /// Each end of a piece of either curve, with the nearest point of the other.
    pub fn by_nearest_point(&self) -> Vec<Span> {
        let (mut spans, Some(common)) = (Vec::new(), self.common()) else {
            return Vec::new();
        };
        let [first, last] = ascending(common.export);
        let clipped = self.export.pieces.iter();
        let mut pieces: Vec<[f64; 2]> = clipped
            .map(|[from, to]| [from.max(first), to.min(last)])
            .filter(|[from, to]| to - from > 4.0 * INSET)
            .collect();
        if self.is_reversed {
            pieces.reverse();
        }
        let mut reached = [common.design[0], common.export[0]];
        for piece in pieces {
            self.follow(piece, &mut reached, &mut spans);
        }
        spans
    }

    fn follow(&self, piece: [f64; 2], reached: &mut [f64; 2], spans: &mut Vec<Span>) -> Option<()> {
        let mut knot = |end: usize| {
            let distance = piece[end ^ usize::from(self.is_reversed)];
            let point = self.export.within(piece, distance)?;
            let expected = reached[0] + (distance - reached[1]) / self.pace();
            let point = self.correction.transform_point2(point);
            *reached = [self.design.nearest(point, expected)?.distance, distance];
            Some(*reached)
        };
        let (mut from, to) = (knot(0)?, knot(1)?);
        let undone = self.correction.inverse();
        let inner = self.design.cuts_between([from[0], to[0].max(from[0])]);
        for &cut in inner {
            let target = undone.transform_point2(self.design.point(cut)?);
            let [low, high] = ascending([from[1], to[1]]);
            let foot = self.export.foot_on(piece, target)?;
            let next = [cut, foot.distance.max(low).min(high)];
            spans.push(Span::between(from, next));
            from = next;
        }
        spans.push(Span::between(from, to));
        Some(())
    }
}
