//! The numbers and points of a LandXML file in metres, and where a fault in one lies.

use std::collections::HashMap;

use glam::DVec2;

use crate::compare::{DesignedAlignment, Quantity, Unknown};
use crate::file::{Document, Element, Error, ErrorKind, Result, Span, excerpt, limits};
use crate::ifc::Units;

const LINEAR_UNITS: [(&str, f64); 8] = [
    ("meter", 1.0),
    ("millimeter", 1e-3),
    ("centimeter", 1e-2),
    ("kilometer", 1e3),
    ("USSurveyFoot", 1200.0 / 3937.0),
    ("foot", 0.3048),
    ("inch", 0.0254),
    ("mile", 1609.344),
];

/// No length or coordinate on Earth is larger in any unit, and squares of this do not overflow.
const LARGEST: f64 = 1e15;

pub(super) struct Reader<'d> {
    pub document: &'d Document,
    /// Angles are never read: exporters disagree on where they count from, and the points say it all.
    pub units: Units,
    pub is_imperial: bool,
    /// The CgPoints by name. `None` stands for a name that different points have.
    points: HashMap<&'d str, Option<&'d Element>>,
}

impl<'d> Reader<'d> {
    pub fn new(document: &'d Document) -> Result<Self> {
        let root = &document.root;
        let mut reader = Self {
            document,
            units: Units::default(),
            is_imperial: false,
            points: HashMap::new(),
        };
        let system = root.child("Units");
        let system = system.and_then(|it| it.child("Metric").or(it.child("Imperial")));
        let lacking = "has no Units with Metric or Imperial, so its lengths mean nothing";
        let system = system.ok_or_else(|| reader.invalid(root, lacking))?;
        reader.units.metres = reader.required_choice(system, "linearUnit", &LINEAR_UNITS)?;
        reader.is_imperial = system.name == "Imperial";
        reader.add_points(root);
        Ok(reader)
    }

    fn add_points(&mut self, parent: &'d Element) {
        for point in parent.children_named("CgPoint") {
            let name = point.value("name").unwrap_or_default();
            let known = self.points.entry(name).or_insert(Some(point));
            *known = known.filter(|it| it.text == point.text);
        }
        for group in parent.children_named("CgPoints") {
            self.add_points(group);
        }
    }

    fn error(&self, element: &Element, span: Span, complaint: &str) -> Error {
        let message = format!("{} {complaint}", excerpt(&element.name));
        self.document.error(ErrorKind::Invalid, span, message)
    }

    pub fn invalid(&self, element: &Element, complaint: &str) -> Error {
        self.error(element, element.span, complaint)
    }

    fn invalid_value(&self, element: &Element, name: &str, wanted: &str) -> Error {
        match element.attribute(name) {
            Some(it) => {
                let complaint = format!(
                    "has {name}=\"{}\", which is not {wanted}",
                    excerpt(&it.value)
                );
                self.error(element, it.span, &complaint)
            }
            None => self.invalid(element, &format!("lacks {name}, which must be {wanted}")),
        }
    }

    /// A remark on an element, with its place.
    fn remark(&self, element: &Element, remark: &str) -> String {
        let place = self.document.place(element.span);
        format!("the {} at {place} {remark}", element.name)
    }

    pub fn assume(&self, alignment: &mut DesignedAlignment, element: &Element, remark: &str) {
        alignment.assumptions.push(self.remark(element, remark));
    }

    pub fn unknown(
        &self,
        quantity: Quantity,
        stretch: [f64; 2],
        element: &Element,
        remark: &str,
    ) -> Unknown {
        Unknown {
            quantity,
            stretch,
            reason: self.remark(element, remark),
        }
    }

    pub fn choice<T: Copy>(
        &self,
        element: &Element,
        name: &str,
        choices: &[(&str, T)],
    ) -> Result<Option<T>> {
        let chosen = element.value(name);
        chosen
            .map(|_| self.required_choice(element, name, choices))
            .transpose()
    }

    pub fn required_choice<T: Copy>(
        &self,
        element: &Element,
        name: &str,
        choices: &[(&str, T)],
    ) -> Result<T> {
        named(choices, element.value(name)).ok_or_else(|| {
            let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
            self.invalid_value(element, name, &format!("one of {}", names.join(", ")))
        })
    }

    pub fn number(&self, element: &Element, name: &str) -> Result<f64> {
        let found = element.value(name).and_then(number);
        found.ok_or_else(|| self.invalid_value(element, name, "a number"))
    }

    pub fn length(&self, element: &Element, name: &str) -> Result<f64> {
        Ok(self.units.length(self.number(element, name)?))
    }

    pub fn optional_length(&self, element: &Element, name: &str) -> Result<Option<f64>> {
        let stated = element.value(name);
        stated.map(|_| self.length(element, name)).transpose()
    }

    /// A length that has no sign.
    pub fn size(&self, element: &Element, name: &str) -> Result<f64> {
        Some(self.length(element, name)?)
            .filter(|it| *it >= 0.0)
            .ok_or_else(|| self.invalid_value(element, name, "a length of 0 or more"))
    }

    /// A radius without its sign, or 0 for `INF`.
    pub fn radius(&self, element: &Element, name: &str) -> Result<f64> {
        match element.value(name).map(str::parse::<f64>) {
            Some(Ok(radius)) if radius.abs() > LARGEST => Ok(0.0),
            _ => Ok(self.length(element, name)?.abs()),
        }
    }

    /// The lengths in an element's text.
    pub fn lengths(&self, element: &Element) -> Result<Vec<f64>> {
        let length = |word| {
            let complaint = || format!("holds `{}`, which is not a number", excerpt(word));
            let found = number(word).map(|it| self.units.length(it));
            found.ok_or_else(|| self.invalid(element, &complaint()))
        };
        element.text.split_whitespace().map(length).collect()
    }

    /// The point that is the child `name`.
    pub fn point(&self, parent: &Element, name: &str) -> Result<DVec2> {
        let lacking = || self.invalid(parent, &format!("lacks its {name}"));
        self.coordinates(parent.child(name).ok_or_else(lacking)?)
    }

    /// Easting and northing, which the file has the other way round. A height is ignored.
    pub fn coordinates(&self, element: &Element) -> Result<DVec2> {
        let mut holder = element;
        for _ in 0..limits::REFERENCE_DEPTH {
            holder = match (&self.lengths(holder)?[..], holder.value("pntRef")) {
                (&[north, east] | &[north, east, _], _) => return Ok(DVec2::new(east, north)),
                ([], Some(name)) => self.named_point(holder, name)?,
                _ => {
                    let complaint = "must hold a northing and an easting, and perhaps a height";
                    return Err(self.invalid(holder, complaint));
                }
            };
        }
        Err(self.invalid(element, "has a pntRef that leads round in a circle"))
    }

    pub fn named_point(&self, user: &Element, name: &str) -> Result<&'d Element> {
        let found = self.points.get(name);
        found.copied().flatten().ok_or_else(|| {
            let how_many = found.map_or("no CgPoint has", |_| "several CgPoints have");
            let complaint = format!(
                "names the point `{}`, and {how_many} that name",
                excerpt(name)
            );
            self.invalid(user, &complaint)
        })
    }
}

pub(super) fn named<T: Copy>(choices: &[(&str, T)], word: Option<&str>) -> Option<T> {
    let word = word?;
    let found = choices.iter().find(|(it, _)| it.eq_ignore_ascii_case(word));
    found.map(|(_, meaning)| *meaning)
}

fn number(word: &str) -> Option<f64> {
    word.parse().ok().filter(|it: &f64| it.abs() <= LARGEST)
}
