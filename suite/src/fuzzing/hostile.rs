//! A well-formed file with hostile values and references, through every rule and through evaluation.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::fmt;
use std::sync::{LazyLock, OnceLock};

use ifc_gauge_kernel::internal::{self, Data, Entity, Instance, Schema, Value};

use super::generate::{Alignment, Draw, Placed, PolyCurve, Scope, Specimen};
use super::repeats::once;
use super::{CASES, exercise, random_bytes, show, spf};
use crate::protocol::Dialect;

const MOST_EDITS: usize = 8;

/// The ends of the range, numbers whose squares leave it, and angles at which formulas divide by 0.
const NUMBERS: [f64; 18] = [
    0.0,
    1e308,
    f64::MAX,
    5e-324,
    1e-310,
    f64::MIN_POSITIVE,
    1e155,
    1e-160,
    1e103,
    1e-103,
    1e17,
    1e-17,
    1e6,
    1e-6,
    1.0,
    FRAC_PI_2,
    PI,
    TAU,
];

const ITEMS: [&str; 16] = [
    "T",
    "F",
    "U",
    "LINE",
    "CIRCULARARC",
    "CLOTHOID",
    "CUBIC",
    "VIENNESEBEND",
    "HELMERTCURVE",
    "SINECURVE",
    "PARABOLICARC",
    "CUBICPARABOLA",
    "CARTESIAN",
    "DISCONTINUOUS",
    "EXA",
    "ATTO",
];

const TYPES: [&str; 4] = [
    "IFCPARAMETERVALUE",
    "IFCLENGTHMEASURE",
    "IFCARCINDEX",
    "IFCLINEINDEX",
];

type Parsed = (Schema, Vec<Instance>);

/// One for each of `CASES`.
static PARSED_CASES: LazyLock<Vec<OnceLock<Option<Parsed>>>> =
    LazyLock::new(|| vec![OnceLock::new(); CASES.len()]);

/// Returns whether a curve of the edited file still gave a point.
pub fn run(bytes: &[u8]) -> bool {
    once(&mut Draw::new(bytes), (), |draw| {
        let Some(file) = hostile_file(draw) else {
            return false;
        };
        once(&mut Draw::new(&[]), &file, |_| {
            show(&file);
            exercise::model(&spf::open(file.as_bytes()).expect("the edits keep the syntax"))
        })
    })
}

/// Random bytes, which pick cases and edit them.
pub fn seeds() -> Vec<Vec<u8>> {
    (0..256).map(|index| random_bytes(0, index)).collect()
}

fn hostile_file(draw: &mut Draw) -> Option<String> {
    let sound = if draw.one_in(3) {
        let dialect = draw.pick(&Dialect::OF_CURVES);
        let specimen = Specimen::draw(draw, &Scope::WIDE, dialect, true);
        parsed(&specimen.write().ok()?.file)
    } else if draw.one_in(4) {
        parsed(&placed_file(draw)?)
    } else if draw.one_in(8) {
        let (file, ..) = PolyCurve::draw(draw).write_as_alignment();
        parsed(file.as_bytes())
    } else {
        let position = draw.below(CASES.len());
        let parse = || parsed(&CASES[position].rendered().ok()?.file);
        PARSED_CASES[position].get_or_init(parse).clone()
    };
    let (schema, mut instances) = sound?;
    for _ in 0..=draw.below(MOST_EDITS) {
        edit(draw, &mut instances)?;
    }
    let other = draw.one_in(16).then(|| draw.pick(&Schema::ALL));
    let schema = other.unwrap_or(schema).name();
    let data = fmt::from_fn(|f| instances.iter().try_for_each(|it| writeln!(f, "{it}")));
    Some(format!(
        "ISO-10303-21;HEADER;FILE_SCHEMA(('{schema}'));ENDSEC;DATA;\n{data}ENDSEC;END-ISO-10303-21;"
    ))
}

fn parsed(file: &[u8]) -> Option<Parsed> {
    let model = spf::open(file).ok()?;
    // ifcXML does not give the attribute order of every entity, and so cannot be written as SPF.
    let is_xml = model.source().trim_ascii_start().starts_with(b"<");
    let instances = model.instances().collect::<Result<_, _>>().ok();
    Some((model.schema(), instances.filter(|_| !is_xml)?))
}

fn placed_file(draw: &mut Draw) -> Option<Vec<u8>> {
    let (asked, written) = draw.pick(&[
        (Dialect::Legacy, internal::Dialect::Legacy),
        (Dialect::Geometry, internal::Dialect::Geometry),
    ]);
    let design = Alignment::draw(draw, &Scope::REALISTIC, asked, asked == Dialect::Geometry)
        .design()
        .ok()?;
    let placed = Placed::draw(draw, &design.centreline().ok()?.joints(), written);
    Some(placed.write(&design, written, draw.one_in(2))?.text.into())
}

fn edit(draw: &mut Draw, instances: &mut Vec<Instance>) -> Option<()> {
    let position = draw.below(instances.len());
    let other = instances.get(position)?.clone();
    let reference = Data::Reference(other.id);
    match draw.below(16) {
        0..=7 => {
            let value = any_value(draw, instances, |data| matches!(data, Data::Real(_)))?;
            value.data = Data::Real(hostile_number(draw, value.number()?));
        }
        8 | 9 => {
            any_value(draw, instances, |data| matches!(data, Data::Reference(_)))?.data = reference
        }
        10 => {
            let value = any_value(draw, instances, |data| matches!(data, Data::Enumeration(_)))?;
            value.data = Data::Enumeration(draw.pick(&ITEMS).into());
        }
        11 => {
            let value = any_value(draw, instances, |data| matches!(data, Data::List(_)))?;
            if let Data::List(items) = &mut value.data {
                edit_list(draw, items);
            }
        }
        12 | 13 => {
            let value = any_value(draw, instances, |_| true)?;
            value.data = match draw.below(8) {
                0 => Data::Omitted,
                1 => Data::Derived,
                2 => Data::Integer(draw.pick(&[0, 1, 2, -1, i64::MAX, i64::MIN])),
                3 => Data::Real(hostile_number(draw, 1.0)),
                4 => Data::Text("=\u{1b}[2J\u{1f600}".into()),
                5 => Data::List(vec![value.clone()]),
                6 => Data::Typed(draw.pick(&TYPES).into(), Box::new(value.clone())),
                _ => reference,
            };
        }
        14 => instances[position].parts[0].name = draw.pick(Entity::ALL).name().to_uppercase(),
        // Takes the place of another instance, which makes cycles; or leaves references dangling.
        _ => {
            let victim = draw.below(instances.len());
            match draw.below(3) {
                0 => instances[victim].parts = other.parts,
                1 => instances[victim].id = other.id,
                _ => _ = instances.remove(victim),
            }
        }
    }
    Some(())
}

fn hostile_number(draw: &mut Draw, before: f64) -> f64 {
    let number = match draw.below(8) {
        0 => draw.any_finite(),
        1 => -before,
        2 => before.next_up(),
        3 => before * draw.pick(&[1e3, 1e-3, 1e9, 1e-9]),
        _ => draw.sign() * draw.pick(&NUMBERS),
    };
    number.clamp(f64::MIN, f64::MAX)
}

fn edit_list(draw: &mut Draw, items: &mut Vec<Value>) {
    match draw.below(4) {
        0 => items.clear(),
        1 => items.reverse(),
        2 => _ = items.pop(),
        _ => items.extend(items.clone()),
    }
}

/// One of the values, at any depth, that `is_wanted` accepts.
fn any_value<'a>(
    draw: &mut Draw,
    instances: &'a mut [Instance],
    is_wanted: fn(&Data) -> bool,
) -> Option<&'a mut Value> {
    let parts = instances.iter_mut().flat_map(|it| &mut it.parts);
    let mut waiting: Vec<&mut Value> = parts.flat_map(|part| &mut part.values).collect();
    let mut found = Vec::new();
    // A list is either a candidate itself, or opened to offer its items.
    let opens_wanted = draw.one_in(2);
    while let Some(value) = waiting.pop() {
        let holds_wanted = value
            .items()
            .is_some_and(|items| items.iter().any(|it| is_wanted(&it.data)));
        if is_wanted(&value.data) && !(holds_wanted && opens_wanted) {
            found.push(value);
            continue;
        }
        match &mut value.data {
            Data::List(items) => waiting.extend(items),
            Data::Typed(_, inner) => waiting.push(inner),
            _ => {}
        }
    }
    let position = draw.below(found.len());
    found.into_iter().nth(position)
}
