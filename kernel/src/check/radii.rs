//! RadiusOfCurvature against the gradients that fix the shape (ALB012, U4).

use super::{Check, digits, words};
use crate::file::{Record, Schema, code};
use crate::geometry::ProfilePoint;
use crate::ifc::curvature;

const RADIUS: &str = "RadiusOfCurvature";
/// How far ALB012 lets the radius of a parabola be off, in the file's unit.
const BSI_PLAY: f64 = 1e-3;
/// A radius within this fraction of a mistaken one was made by that mistake.
const RECOGNISED: f64 = 0.01;

impl Check<'_, '_> {
    /// `is_bsi` says whether buildingSMART's rules reach the IfcAlignmentVerticalSegment.
    pub(super) fn vertical_radius(&mut self, segment: &Record, is_bsi: bool) -> Option<()> {
        let stated = segment.number(RADIUS).ok()?;
        let type_name = segment.enumeration("PredefinedType").ok()?;
        let distance = self
            .project
            .units
            .length(segment.number("StartDistAlong").ok()?);
        let finding = |rule, message: &str| {
            self.log
                .warning(rule, Some(segment.id), RADIUS, message)
                .at_distance(distance)
        };
        let is_parabola = type_name == "PARABOLICARC";
        if !is_parabola && type_name != "CIRCULARARC" {
            // Release candidates allowed the radius everywhere, and 0 stands for a straight.
            if self.is_final || (stated != 0.0 && type_name == "CONSTANTGRADIENT") {
                let message = format!("{RADIUS} is given on a segment that is no arc");
                self.log.add_once(
                    segment.id,
                    finding(code::VERTICAL_RADIUS, &message).with_bsi(is_bsi),
                    None,
                );
            }
            return None;
        }
        let rise = |name| {
            let gradient = segment.number(name).ok()?;
            Some(if is_parabola {
                gradient
            } else {
                ProfilePoint::new(0.0, gradient).direction.y
            })
        };
        let (width, change) = (
            segment.number("HorizontalLength").ok()?,
            rise("EndGradient")? - rise("StartGradient")?,
        );
        // Until RC3 the radius is a positive measure, and says nothing of crest or sag.
        let is_unsigned = self.model.schema() <= Schema::Ifc4x3Rc3 && stated > 0.0;
        let change = if is_unsigned { change.abs() } else { change };
        let implied = width / change;
        let fails_bsi =
            is_bsi && is_parabola && (change == 0.0 || (stated - implied).abs() > BSI_PLAY);
        // How far the end would move if a reader went by the radius.
        let offset = self
            .project
            .units
            .length(0.5 * width * (width * curvature(stated) - change))
            .abs();
        if !self.is_reported(offset, fails_bsi) {
            return None;
        }
        let is_about = |mistaken: f64| (stated / mistaken - 1.0).abs() < RECOGNISED;
        let cause = if is_about(-implied) {
            Some((
                code::RADIUS_SIGN,
                "has the opposite sign to the change of gradient",
            ))
        } else if is_about(0.01 * implied) || is_about(-0.01 * implied) {
            Some((
                code::K_VALUE,
                "holds a K value, a hundredth of the radius that the gradients give",
            ))
        } else {
            None
        };
        if let Some((rule, mistake)) = cause {
            self.log.add_once(
                segment.id,
                finding(rule, &format!("{RADIUS} {mistake}")).with_bsi(fails_bsi),
                None,
            );
            return None;
        }
        let given = if change == 0.0 {
            "the gradients are equal".into()
        } else {
            format!("length and gradients give {implied:.4}")
        };
        let limit = if offset > self.allowed {
            self.limit()
        } else {
            format!("ALB012 allows the radius to be off by {}", digits(BSI_PLAY))
        };
        let message = format!(
            "{RADIUS} is {stated:?}, but {given}, and going by it would move the end by {}; {limit}",
            words::length(offset)
        );
        self.log.add(
            finding(code::VERTICAL_RADIUS, &message)
                .sized(offset)
                .with_bsi(fails_bsi),
        );
        None
    }
}
