//! What the EXPRESS schemas say about the entities that the kernel reads.

mod entities;
mod types;
mod version;

use std::fmt;
use std::sync::LazyLock;

pub use entities::Entity;

pub use version::{Schema, Schemas};

/// An explicit attribute.
#[derive(Debug, Clone, Copy)]
pub struct Attribute {
    /// Its IFC name.
    pub name: &'static str,
    /// The name that it went on to have, by which it can be read too.
    pub later_name: Option<&'static str>,
    /// Its type.
    pub of: Type,
    /// The releases in which it may be omitted.
    pub optional_in: Schemas,
    /// The releases that have it.
    pub schemas: Schemas,
}

/// An inverse attribute: how many instances of `from` may name an instance in their `attribute`.
#[derive(Debug, Clone, Copy)]
pub struct Inverse {
    /// Its IFC name.
    pub name: &'static str,
    /// The entity that has it.
    pub owner: Entity,
    /// The entity that refers to the owner.
    pub from: Entity,
    /// The attribute of `from` that does so.
    pub attribute: &'static str,
    /// The lower bound.
    pub least: usize,
    /// The upper bound.
    pub most: Option<usize>,
    /// The releases that have it.
    pub schemas: Schemas,
}

pub(crate) struct Definition {
    name: &'static str,
    supertype: Entity,
    schemas: Schemas,
    abstract_in: Schemas,
    attributes: &'static [Attribute],
}

/// Kinds by the length of their names, which settles most look-ups at once.
static BY_LENGTH: LazyLock<Vec<Vec<(u64, Entity)>>> = LazyLock::new(|| {
    let longest = Entity::ALL
        .iter()
        .map(|kind| kind.name().len())
        .max()
        .unwrap_or(0);
    let mut table = vec![Vec::new(); longest + 1];
    for &kind in Entity::ALL {
        table[kind.name().len()].push((ending(kind.name().as_bytes()), kind));
    }
    table
});

/// The last eight bytes of a name, whatever their case.
#[inline]
fn ending(name: &[u8]) -> u64 {
    name.last_chunk()
        .map_or(0, |last| u64::from_le_bytes(*last) | 0x2020_2020_2020_2020)
}

/// All explicit attributes in file order, by kind and schema.
static ATTRIBUTES: LazyLock<Vec<[Vec<Attribute>; Schema::ALL.len()]>> = LazyLock::new(|| {
    let inherited = |kind: Entity, schema: Schema| {
        let ancestry: Vec<Entity> = kind.ancestry_in(schema).collect();
        let all = ancestry
            .into_iter()
            .rev()
            .flat_map(|kind| kind.definition().attributes);
        all.filter(|attribute| attribute.schemas.contains(schema))
            .copied()
            .collect()
    };
    let kinds = Entity::ALL.iter().chain([&Entity::Other]);
    kinds
        .map(|&kind| Schema::ALL.map(|schema| inherited(kind, schema)))
        .collect()
});

const KINDS: usize = Entity::Other as usize + 1;

/// By kind and supertype.
static IS_A: LazyLock<[[bool; KINDS]; KINDS]> = LazyLock::new(|| {
    let mut table = [[false; KINDS]; KINDS];
    for &kind in Entity::ALL {
        for supertype in kind.ancestry() {
            table[kind as usize][supertype as usize] = true;
        }
    }
    table
});

impl Entity {
    /// The entity of that name in any letter case, or `Other`.
    #[inline]
    pub fn named(name: &[u8]) -> Self {
        let key = ending(name);
        let mut candidates = BY_LENGTH.get(name.len()).into_iter().flatten();
        let found = candidates
            .find(|(end, kind)| *end == key && kind.name().as_bytes().eq_ignore_ascii_case(name));
        found.map_or(Self::Other, |(_, kind)| *kind)
    }

    /// Its IFC name.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// The entity itself, then its supertypes.
    pub fn ancestry(self) -> impl Iterator<Item = Entity> {
        std::iter::successors(Some(self), |kind| Some(kind.definition().supertype))
            .take_while(|kind| *kind != Self::Other)
    }

    /// The same in that release, where RC2 has supertypes of its own.
    pub fn ancestry_in(self, schema: Schema) -> impl Iterator<Item = Entity> {
        let supertype = move |kind: &Entity| {
            let in_rc2 = entities::SUPERTYPES_IN_RC2
                .iter()
                .find(|(subtype, _)| schema == Schema::Ifc4x3Rc2 && subtype == kind);
            Some(in_rc2.map_or(kind.definition().supertype, |(_, supertype)| *supertype))
        };
        std::iter::successors(Some(self), supertype).take_while(|kind| *kind != Self::Other)
    }

    /// As [`Self::is_a`], in that release.
    pub(crate) fn is_a_in(self, supertype: Entity, schema: Schema) -> bool {
        match schema {
            Schema::Ifc4x3Rc2 => self.ancestry_in(schema).any(|kind| kind == supertype),
            _ => self.is_a(supertype),
        }
    }

    /// Whether it is `supertype` or one of its subtypes.
    pub fn is_a(self, supertype: Entity) -> bool {
        IS_A[self as usize][supertype as usize]
    }

    /// Whether that release has it.
    pub fn exists_in(self, schema: Schema) -> bool {
        self.definition().schemas.contains(schema)
    }

    /// Whether that release allows no instances of it.
    pub fn is_abstract_in(self, schema: Schema) -> bool {
        self.definition().abstract_in.contains(schema)
    }

    /// Whether an entity that is not in the table may be a subtype of this one.
    pub fn has_other_subtypes(self) -> bool {
        entities::WITH_OTHER_SUBTYPES.contains(&self)
    }

    /// `schema` if it has this entity, and otherwise the nearest one that does.
    pub fn nearest_schema(self, schema: Schema) -> Schema {
        if self.exists_in(schema) {
            return schema;
        }
        let having = Schema::ALL
            .into_iter()
            .filter(|other| self.exists_in(*other));
        having
            .min_by_key(|other| {
                // RC2 changed the legacy entities that it kept, so it stands for no other release.
                let is_stopgap = *other == Schema::Ifc4x3Rc2;
                (is_stopgap, (*other as usize).abs_diff(schema as usize))
            })
            .unwrap_or(schema)
    }

    /// The explicit attributes in file order, inherited ones first.
    pub fn attributes(self, schema: Schema) -> &'static [Attribute] {
        &ATTRIBUTES[self as usize][schema as usize]
    }

    /// The inverse attributes that have a bound, inherited ones included.
    pub fn inverses(self, schema: Schema) -> impl Iterator<Item = &'static Inverse> {
        Inverse::ALL.iter().filter(move |inverse| {
            inverse.schemas.contains(schema) && self.is_a_in(inverse.owner, schema)
        })
    }
}

/// What a number measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// IfcLengthMeasure
    Length,
    /// IfcPositiveLengthMeasure
    PositiveLength,
    /// IfcNonNegativeLengthMeasure
    NonNegativeLength,
    /// IfcPlaneAngleMeasure
    PlaneAngle,
    /// IfcRatioMeasure
    Ratio,
    /// IfcParameterValue
    Parameter,
    /// IfcReal
    Real,
}

/// An EXPRESS type. It displays as the schema writes it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Type {
    /// A real.
    Number(Measure),
    /// An integer, with the name of its type.
    Integer(&'static str),
    /// IfcBoolean
    Boolean,
    /// IfcLogical
    Logical,
    /// A name and the most characters allowed.
    Text(&'static str, Option<usize>),
    /// A name and its items. With no items listed, any is accepted.
    Enumeration(&'static str, &'static [&'static str]),
    /// A reference.
    Entity(Entity),
    /// An entity, or a select of entities, that the kernel does not read.
    OtherEntity(&'static str),
    /// IfcValue: any typed value.
    AnyValue,
    /// A name and its choices.
    Select(&'static str, &'static [Type]),
    /// A named aggregate, which a select writes as a typed value.
    Defined(&'static str, &'static Type),
    /// A list or a set.
    Aggregate {
        /// Whether its items must differ.
        is_set: bool,
        /// The fewest items.
        least: usize,
        /// The most items.
        most: Option<usize>,
        /// The type of each item.
        of: &'static Type,
    },
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::Number(Measure::Length) => "IfcLengthMeasure",
            Self::Number(Measure::PositiveLength) => "IfcPositiveLengthMeasure",
            Self::Number(Measure::NonNegativeLength) => "IfcNonNegativeLengthMeasure",
            Self::Number(Measure::PlaneAngle) => "IfcPlaneAngleMeasure",
            Self::Number(Measure::Ratio) => "IfcRatioMeasure",
            Self::Number(Measure::Parameter) => "IfcParameterValue",
            Self::Number(Measure::Real) => "IfcReal",
            Self::Boolean => "IfcBoolean",
            Self::Logical => "IfcLogical",
            Self::AnyValue => "IfcValue",
            Self::Entity(kind) => kind.name(),
            Self::Integer(name)
            | Self::Text(name, _)
            | Self::Enumeration(name, _)
            | Self::OtherEntity(name)
            | Self::Select(name, _)
            | Self::Defined(name, _) => name,
            Self::Aggregate {
                is_set,
                least,
                most,
                of,
            } => {
                let most = most.map_or("?".into(), |most| most.to_string());
                return write!(
                    f,
                    "{} [{least}:{most}] OF {of}",
                    if is_set { "SET" } else { "LIST" }
                );
            }
        })
    }
}
