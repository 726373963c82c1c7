//! Drawing an input for a question, a dialect and a level.

use ifc_gauge_kernel::internal::Units;

use super::{Asked, Habit, Input, Product, Stations};
use crate::cases::{Level, SolidForm};
use crate::fuzzing::generate::frame::Frame;
use crate::fuzzing::generate::{
    Alignment, Composite, Conic, CurveSegment, Draw, Geometry, PolyCurve, Scope, draw_units,
};
use crate::protocol::{Capabilities, Dialect, Part, Quantity, Question};

/// A question, how many shares of the inputs it gets, and the dialects in which it is scored.
const QUESTIONS: [(Question, usize, &[Dialect]); 6] = {
    use Dialect::{Curve, Geometry, Layout, Legacy};
    [
        (Question::Curve, 8, &[Legacy, Layout, Geometry, Curve]),
        (Question::Placement, 2, &[Legacy, Geometry]),
        (Question::Map, 1, &[Legacy, Geometry, Curve]),
        (Question::Station, 1, &[Layout]),
        (Question::Solid, 3, &Dialect::OF_SOLIDS),
        (Question::Writing, 3, &[Layout]),
    ]
};

/// One alignment in this many is long, since each costs as much as dozens of others.
const SELDOM: usize = 50;

impl Input {
    /// `None` if the implementation can be asked nothing.
    pub(crate) fn draw_question(
        draw: &mut Draw,
        capabilities: &Capabilities,
    ) -> Option<(Question, Dialect)> {
        let mut choices = Vec::new();
        for (question, shares, dialects) in QUESTIONS {
            let mut dialects = dialects.to_vec();
            dialects.retain(|dialect| capabilities.dialects.contains(dialect));
            if capabilities.questions.contains(&question) && !dialects.is_empty() {
                choices.extend(vec![(question, dialects); shares]);
            }
        }
        let (question, dialects) = choices.get(draw.below(choices.len().max(1)))?;
        Some((*question, draw.pick(dialects)))
    }

    /// Now and then it is not [within](Self::is_within) its level, and another has to be drawn.
    pub(crate) fn draw(
        draw: &mut Draw,
        (question, dialect): (Question, Dialect),
        level: Level,
        capabilities: &Capabilities,
    ) -> Self {
        let has_cant = capabilities.offers(Quantity::Cant) || capabilities.offers(Quantity::Bank);
        let mut drawing = Drawing {
            is_design: question == Question::Writing,
            draw,
            level,
            dialect,
        };
        let (geometry, asked) = match question {
            Question::Placement | Question::Map => drawing.product(question),
            Question::Station => {
                let alignment = Geometry::Alignment(drawing.alignment(false));
                let stations = Stations::draw(drawing.draw, level);
                (Some(alignment), Asked::Stations(stations))
            }
            Question::Solid => drawing.solid(),
            Question::Writing => drawing.design(capabilities),
            _ => (Some(drawing.curve(has_cant)), Asked::Points),
        };
        let mut input = Self {
            dialect,
            // A design is in metres and radians.
            units: match question {
                Question::Writing => Units::default(),
                _ => draw_units(drawing.draw),
            },
            geometry,
            asked,
            placements: Vec::new(),
            habits: Vec::new(),
        };
        if input.row().is_none() {
            drawing.surround(&mut input);
        }
        input
    }
}

struct Drawing<'a, 'b> {
    draw: &'a mut Draw<'b>,
    level: Level,
    dialect: Dialect,
    is_design: bool,
}

impl Drawing<'_, '_> {
    /// Whether to add something that core inputs lack.
    fn rarely(&mut self, one_in: usize) -> bool {
        self.level > Level::Core && self.draw.one_in(one_in)
    }

    /// Extreme inputs start from it too, since huge radii in every segment would leave nothing to see.
    fn scope(&self) -> Scope {
        Scope::of(self.level.min(Level::Edge))
    }

    fn curve(&mut self, has_cant: bool) -> Geometry {
        let scope = self.scope();
        match (self.dialect, self.draw.below(8)) {
            (Dialect::Curve, 0 | 1) => Geometry::PolyCurve(PolyCurve::draw(self.draw)),
            (Dialect::Curve, 2) => Geometry::Composite(Composite::draw(self.draw, &scope)),
            (Dialect::Curve, _) => {
                let mut conic = Conic::draw(self.draw, &scope);
                if self.rarely(10) {
                    conic.trim_to_almost_a_turn();
                }
                Geometry::Conic(conic)
            }
            (Dialect::Geometry, 0 | 1) => {
                Geometry::CurveSegment(CurveSegment::draw(self.draw, &scope))
            }
            _ => {
                let mut alignment = self.alignment(has_cant);
                if has_cant && self.dialect == Dialect::Geometry && self.draw.one_in(5) {
                    alignment.draw_constant_cant(self.draw, &scope);
                }
                if self.dialect == Dialect::Layout && self.rarely(3) {
                    alignment.omit_end_cant();
                }
                if self.rarely(6) {
                    alignment.start_profile_late();
                }
                Geometry::Alignment(alignment)
            }
        }
    }

    fn alignment(&mut self, has_cant: bool) -> Alignment {
        let (mut scope, is_long) = (self.scope(), self.draw.one_in(SELDOM));
        if is_long {
            (scope.length, scope.gradient) = (5.0..=100.0, 0.02);
        }
        let mut alignment = Alignment::draw(self.draw, &scope, self.dialect, has_cant);
        if is_long {
            // Each is just beyond a size that a list may be given.
            let most = match self.level {
                Level::Core => 70,
                // A sound library may need more than a reply's time to read three lists of a
                // thousand, or to write one.
                _ if alignment.has_cant() || self.is_design => 260,
                _ => 1030,
            };
            alignment.lengthen(self.draw.pick(&[70, 260, 1030]).min(most));
        }
        if !self.is_design && self.rarely(5) {
            alignment.draw_kink(self.draw);
        }
        if self.level == Level::Extreme {
            alignment.draw_flat_arc(self.draw, &Scope::of(Level::Extreme));
        }
        alignment
    }

    fn product(&mut self, question: Question) -> (Option<Geometry>, Asked) {
        // Under cant, offsets and axes are open (U23, U24).
        let mut alignment = (self.dialect != Dialect::Curve).then(|| self.alignment(false));
        let mut product = Product::default();
        if let Some(alignment) = &mut alignment {
            product.draw_place(self.draw, alignment, self.dialect, self.level);
        }
        if question == Question::Map {
            product.draw_map(self.draw, self.dialect);
        }
        (alignment.map(Geometry::Alignment), Asked::Product(product))
    }

    /// With the parts that the writer offers.
    fn design(&mut self, writer: &Capabilities) -> (Option<Geometry>, Asked) {
        let mut alignment =
            self.alignment(writer.writes(Part::Cant) && writer.writes(Part::Profile));
        if !writer.writes(Part::Profile) {
            alignment.remove_profile();
        }
        let stations = match writer.writes(Part::Stationing) && self.draw.one_in(3) {
            true => Stations::draw(self.draw, Level::Core),
            false => Stations::PLAIN,
        };
        (
            Some(Geometry::Alignment(alignment)),
            Asked::Design(stations),
        )
    }

    fn solid(&mut self) -> (Option<Geometry>, Asked) {
        let scope = self.scope();
        let curve = match self.draw.one_in(4) {
            true => Geometry::PolyCurve(PolyCurve::draw(self.draw)),
            false => Geometry::Conic(Conic::draw(self.draw, &scope)),
        };
        let forms: Vec<SolidForm> = SolidForm::scored().collect();
        (Some(curve), Asked::Solid(self.draw.pick(&forms)))
    }

    /// Gives it an ObjectPlacement, a rare prefix and habits.
    fn surround(&mut self, input: &mut Input) {
        let has_alignment = input.alignment().is_some();
        let is_moved = match (self.dialect, &input.asked) {
            (Dialect::Curve, Asked::Product(_)) => true,
            // An IFC4X1 placement has no parent (U26).
            (Dialect::Legacy, Asked::Product(_)) => false,
            (_, Asked::Product(_)) => self.draw.one_in(3),
            _ => has_alignment && self.draw.one_in(6),
        };
        for _ in 0..usize::from(is_moved) * self.draw.pick(&[1, 1, 2, 3]) {
            let is_3d = self.rarely(2);
            input.placements.push(Frame::draw(self.draw, is_3d));
        }
        if has_alignment && self.rarely(12) {
            input.units.metres = self.draw.pick(&[0.1, 10.0, 100.0, 1e-6]);
        }
        if has_alignment && self.rarely(12) {
            input.units.radians = self.draw.pick(&[0.001, 0.1]);
        }
        for habit in Habit::ALL {
            if self.rarely(8) {
                input.habits.push(habit);
            }
        }
    }
}
