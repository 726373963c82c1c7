//! The entity names that a scan has met lately. A file has few, over and over.

use crate::file::Entity;

/// Names with their `(`, so that none is the start of another.
pub(super) struct RecentNames<'a>([Option<(&'a [u8], Entity)>; 256]);

impl<'a> RecentNames<'a> {
    pub fn new() -> Self {
        Self([None; 256])
    }

    /// The kind of the entity that `text` begins with, if it is remembered.
    #[inline]
    pub fn kind(&self, text: &[u8]) -> Option<Entity> {
        let (name, kind) = self.0[slot(text)]?;
        text.starts_with(name).then_some(kind)
    }

    /// Notes the name of that length at the start of `text`, if its `(` follows at once.
    pub fn remember(&mut self, text: &'a [u8], length: usize, kind: Entity) {
        if text.get(length) == Some(&b'(') {
            self.0[slot(text)] = Some((&text[..=length], kind));
        }
    }
}

/// A Fibonacci hash of the first eight bytes.
#[inline]
fn slot(text: &[u8]) -> usize {
    let start = text
        .first_chunk()
        .map_or(0, |start| u64::from_le_bytes(*start));
    (start.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize
}

#[cfg(test)]
mod tests {
    use super::{Entity, RecentNames};

    #[test]
    fn a_name_is_not_taken_for_a_longer_one() {
        let mut recent = RecentNames::new();
        recent.remember(b"IFCALIGNMENT('a')", 12, Entity::IfcAlignment);
        assert_eq!(recent.kind(b"IFCALIGNMENT($)"), Some(Entity::IfcAlignment));
        assert_eq!(recent.kind(b"IFCALIGNMENTCANT($)"), None);
    }
}
