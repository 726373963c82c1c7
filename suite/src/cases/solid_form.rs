//! The ways in which a row's curve becomes a solid (docs/solids.md).

/// A way to build a solid from a curve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SolidForm {
    Extruded,
    Void,
    Parametric,
    Disk,
    DiskParams,
    DiskTrimmed,
    DiskHollow,
    DiskKinked,
    DiskComposite,
    DiskCompositeParams,
    DiskCompositeToOne,
}

/// Each form's word in the column `solids`, and what it is.
const FORMS: [(SolidForm, &str, &str); 11] = [
    (
        SolidForm::Extruded,
        "extruded",
        "A profile is extruded whose outline",
    ),
    (
        SolidForm::Void,
        "void",
        "A plate is extruded with a hole whose outline",
    ),
    (
        SolidForm::Parametric,
        "parametric",
        "A parametric profile is extruded whose outline",
    ),
    (
        SolidForm::Disk,
        "disk",
        "A disk is swept without parameters along a directrix that",
    ),
    (
        SolidForm::DiskParams,
        "disk-params",
        "A disk is swept from StartParam to EndParam along a stretch that",
    ),
    (
        SolidForm::DiskTrimmed,
        "disk-trimmed",
        "A disk is swept over the whole range of a trimmed directrix that",
    ),
    (
        SolidForm::DiskHollow,
        "disk-hollow",
        "A disk with an InnerRadius is swept along a stretch that",
    ),
    (
        SolidForm::DiskKinked,
        "disk-kinked",
        "A disk is swept round the corners of a directrix that",
    ),
    (
        SolidForm::DiskComposite,
        "disk-composite",
        "A disk is swept without parameters along two straights and a bend that",
    ),
    (
        SolidForm::DiskCompositeParams,
        "disk-composite-params",
        "A disk is swept over the summed parameters of two straights and a bend that",
    ),
    (
        SolidForm::DiskCompositeToOne,
        "disk-composite-to-one",
        "A disk is swept from 0 to 1 along two straights and a bend that",
    ),
];

impl SolidForm {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        FORMS.into_iter().map(|(form, ..)| form)
    }

    pub(super) fn parse(word: &str) -> Result<Self, String> {
        let found = FORMS
            .iter()
            .find(|(_, name, _)| name.eq_ignore_ascii_case(word));
        let names = || FORMS.map(|(_, name, _)| name).join(", ");
        found
            .map(|(form, ..)| *form)
            .ok_or_else(|| format!("`{word}` is no form of solid; use {}", names()))
    }

    pub(crate) fn is_extruded(self) -> bool {
        matches!(self, Self::Extruded | Self::Void | Self::Parametric)
    }

    pub(super) fn has_parameters(self) -> bool {
        !self.is_extruded() && !matches!(self, Self::Disk | Self::DiskComposite)
    }

    /// Its word, and the start of a sentence about it.
    pub(super) fn name_and_words(self) -> (&'static str, &'static str) {
        let (_, name, words) = FORMS[self as usize];
        (name, words)
    }
}
