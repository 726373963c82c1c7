//! Dangling, duplicate and cyclic references, and inverse attributes.

use std::collections::{BTreeMap, HashMap};

use crate::file::{Entity, Findings, Inverse, Model, Record, Span, code};

#[derive(Default)]
pub(super) struct References {
    /// What each known instance is defined in terms of, and where it says so.
    edges: BTreeMap<u64, Vec<(u64, Span)>>,
    /// The referrers of each instance through each of `Inverse::ALL`.
    referrers: HashMap<(u64, usize), Vec<u64>>,
    /// Whether some referrer may have been missed, so that too few of them prove nothing.
    is_incomplete: bool,
}

impl References {
    pub fn note_unreadable(&mut self) {
        self.is_incomplete = true;
    }

    pub fn note(&mut self, record: &Record, findings: &mut Findings) {
        let (model, id) = (record.model, record.id);
        for (position, value) in record.values.iter().enumerate() {
            let attribute = record
                .attributes
                .get(position)
                .map_or("an attribute", |attribute| attribute.name);
            value.each_reference(&mut |target, span| match model.entity_of(target) {
                None => {
                    let message =
                        format!("{attribute} refers to #{target}, which is not in the file");
                    findings.add(model.finding(code::DANGLING_REFERENCE, Some(id), span, message));
                }
                // A whole contains its parts, so that edge runs through the relation.
                Some(_) if attribute == "RelatingObject" => {
                    self.edges.entry(target).or_default().push((id, span))
                }
                Some(Entity::Other | Entity::IfcCartesianPoint | Entity::IfcDirection) => {}
                Some(_) if record.entity != Entity::Other => {
                    self.edges.entry(id).or_default().push((target, span))
                }
                Some(_) => {}
            });
        }
        for (position, inverse) in Inverse::ALL
            .iter()
            .enumerate()
            .filter(|(_, inverse)| record.entity.is_a(inverse.from))
        {
            self.is_incomplete |=
                record.values.len() != record.attributes.len() && inverse.least > 0;
            let Some(value) = record.get(inverse.attribute) else {
                continue;
            };
            value.each_reference(&mut |target, _| {
                let referrers = self.referrers.entry((target, position)).or_default();
                referrers.extend((referrers.last() != Some(&id)).then_some(id));
            });
        }
    }

    pub fn report(self, model: &Model, findings: &mut Findings) {
        for twins in model
            .index
            .entries
            .windows(2)
            .filter(|pair| pair[0].id == pair[1].id)
        {
            let (id, line) = (twins[0].id, model.line_at(model.start_of(&twins[0])));
            findings.add(model.finding(
                code::DUPLICATE_ID,
                Some(id),
                model.start_of(&twins[1]),
                format!("#{id} is already defined on line {line}"),
            ));
        }
        self.report_cycles(model, findings);
        self.report_inverses(model, findings);
    }

    /// Depth first, with a stack of its own, since a file can chain any number of instances.
    fn report_cycles(&self, model: &Model, findings: &mut Findings) {
        let mut is_open: HashMap<u64, bool> = HashMap::new();
        for (&root, edges) in &self.edges {
            if is_open.contains_key(&root) {
                continue;
            }
            is_open.insert(root, true);
            let mut stack = vec![(root, edges.iter())];
            while let Some((id, edges)) = stack.last_mut() {
                let id = *id;
                let Some(&(target, span)) = edges.next() else {
                    is_open.insert(id, false);
                    stack.pop();
                    continue;
                };
                match (is_open.get(&target), self.edges.get(&target)) {
                    (Some(true), _) => {
                        let message =
                            format!("#{id} depends on #{target}, which in turn depends on #{id}");
                        findings.add(model.finding(code::REFERENCE_CYCLE, Some(id), span, message));
                    }
                    (None, Some(edges)) => {
                        is_open.insert(target, true);
                        stack.push((target, edges.iter()));
                    }
                    _ => {}
                }
            }
        }
    }

    fn report_inverses(&self, model: &Model, findings: &mut Findings) {
        // A composite curve that the table lacks, such as IfcBoundaryCurve, uses segments too.
        let used_by_other = std::cell::LazyCell::new(|| {
            let mut used = std::collections::HashSet::new();
            let others = model
                .records()
                .filter(|record| record.entity == Entity::Other);
            others.for_each(|other| {
                other
                    .values
                    .iter()
                    .take(1)
                    .for_each(|value| value.each_reference(&mut |id, _| _ = used.insert(id)))
            });
            used
        });
        for (position, inverse) in Inverse::ALL.iter().enumerate() {
            for id in model.ids_of(inverse.owner) {
                let referrers = self
                    .referrers
                    .get(&(id, position))
                    .map_or(&[][..], Vec::as_slice);
                let is_too_many = inverse.most.is_some_and(|most| referrers.len() > most);
                let is_too_few = referrers.len() < inverse.least && !self.is_incomplete;
                if !(is_too_many
                    || (is_too_few
                        && !(inverse.from.has_other_subtypes() && used_by_other.contains(&id))))
                {
                    continue;
                }
                let entry = &model.index.numbered(id)[0];
                if !inverse
                    .schemas
                    .contains(entry.entity.nearest_schema(model.schema()))
                {
                    continue;
                }
                let Inverse {
                    name,
                    from,
                    attribute,
                    ..
                } = inverse;
                let message = match referrers {
                    [first, second, ..] => format!(
                        "{name} allows one {}, but both #{first} and #{second} have this in {attribute}",
                        from.name()
                    ),
                    _ => format!(
                        "{name} requires an {} that has this in {attribute}, and there is none",
                        from.name()
                    ),
                };
                let span = model
                    .record(id)
                    .map_or(model.start_of(entry), |record| record.span);
                findings.add(model.finding(code::INVERSE_CARDINALITY, Some(id), span, message));
            }
        }
    }
}
