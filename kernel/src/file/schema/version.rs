//! The releases of IFC.

/// A release of IFC, in order of publication.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Schema {
    /// IFC2X3
    Ifc2x3,
    /// IFC4
    Ifc4,
    /// IFC4X1, the first with alignments.
    Ifc4x1,
    /// IFC4X2
    Ifc4x2,
    /// The last release with the legacy alignment entities, and the only one with legacy cant.
    Ifc4x3Rc1,
    /// The first with the IFC 4.3 layout, which it lists in attributes.
    Ifc4x3Rc2,
    /// As it was in March 2021. It went on changing under that name until it was RC4.
    Ifc4x3Rc3,
    /// The last release candidate.
    Ifc4x3Rc4,
    /// IFC4X3_ADD2. Stands for IFC4X3, its TC1 and ADD1 too.
    Ifc4x3,
}

impl Schema {
    /// Every release.
    pub const ALL: [Self; 9] = [
        Self::Ifc2x3,
        Self::Ifc4,
        Self::Ifc4x1,
        Self::Ifc4x2,
        Self::Ifc4x3Rc1,
        Self::Ifc4x3Rc2,
        Self::Ifc4x3Rc3,
        Self::Ifc4x3Rc4,
        Self::Ifc4x3,
    ];

    /// Its name in FILE_SCHEMA.
    pub fn name(self) -> &'static str {
        [
            "IFC2X3",
            "IFC4",
            "IFC4X1",
            "IFC4X2",
            "IFC4X3_RC1",
            "IFC4X3_RC2",
            "IFC4X3_RC3",
            "IFC4X3_RC4",
            "IFC4X3_ADD2",
        ][self as usize]
    }

    /// Whether it is a release candidate of IFC 4.3.
    pub fn is_candidate(self) -> bool {
        (Self::Ifc4x3Rc1..=Self::Ifc4x3Rc4).contains(&self)
    }

    /// The releases whose shape an instance may have in a file of this one, this one first.
    pub(crate) fn shapes(self) -> impl Iterator<Item = Self> {
        std::iter::once(self).chain((self == Self::Ifc4x3Rc3).then_some(Self::Ifc4x3Rc4))
    }

    /// The release that a file means by `name`, however it spells it.
    pub fn named(name: &str) -> Option<Self> {
        let plain: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
        let beginnings = [
            ("IFC2X", Self::Ifc2x3),
            ("IFC4X1", Self::Ifc4x1),
            ("IFC4X2", Self::Ifc4x2),
            ("IFC4X3RC1", Self::Ifc4x3Rc1),
            ("IFC4X3RC2", Self::Ifc4x3Rc2),
            ("IFC4X3RC3", Self::Ifc4x3Rc3),
            ("IFC4X3RC", Self::Ifc4x3Rc4),
            ("IFC4X", Self::Ifc4x3),
            ("IFC43", Self::Ifc4x3),
            ("IFC4", Self::Ifc4),
        ];
        let plain = plain.to_ascii_uppercase();
        beginnings
            .into_iter()
            .find(|(beginning, _)| plain.starts_with(beginning))
            .map(|(_, schema)| schema)
    }
}

/// A set of releases.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Schemas(u16);

impl Schemas {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self::since(Schema::Ifc2x3);

    pub const fn between(first: Schema, last: Schema) -> Self {
        Self((2 << last as u8) - (1 << first as u8))
    }

    pub const fn since(first: Schema) -> Self {
        Self::between(first, Schema::Ifc4x3)
    }

    pub const fn only(schema: Schema) -> Self {
        Self::between(schema, schema)
    }

    pub const fn and(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    pub const fn contains(self, schema: Schema) -> bool {
        self.0 & (1 << schema as u8) != 0
    }
}
