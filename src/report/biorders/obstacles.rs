//! Why a retraction does not exist.

use indexmap::IndexSet;
use serde::Serialize;

use super::{Reader, shortened, shortened_to};
use crate::certificate::{Clause, Obstacle, RetractionId, Warrant};
use crate::core::{Order, Power, Statement, TypeId};

/// The text report shows this many elements. They can be long.
const MOST_ELEMENTS: usize = 12;

#[derive(Default, Serialize)]
pub struct Impossibility {
    reason: String,
    /// The pairs that the reason speaks of.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    gaps: Vec<Gap>,
    /// The elements that the reason speaks of.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    elements: Vec<String>,
}

/// `lower` is not below `upper`.
#[derive(Serialize)]
struct Gap {
    order: Order,
    lower: String,
    upper: String,
}

impl Reader<'_> {
    pub(super) fn impossibility(
        &mut self,
        statement: &Statement,
        obstacle: &Obstacle,
    ) -> Impossibility {
        let Statement::Retract { source, target, power, .. } = *statement else {
            unreachable!("the kernel takes this evidence for no other statement")
        };
        match *obstacle {
            Obstacle::Contradiction(ref clauses) => self.contradiction(clauses),
            Obstacle::Branching { source, target } => self.branching([source, target]),
            _ => self.no_embedding([source, target], power, obstacle),
        }
    }

    fn contradiction(&mut self, clauses: &[Clause]) -> Impossibility {
        let element = |clause: &Clause| match &clause.by {
            Warrant::Trial { arguments, .. } => Some(arguments[0]),
            _ => None,
        };
        let elements: IndexSet<_> = clauses.iter().filter_map(element).collect();
        let these = match elements.len() {
            1 => "this element".to_owned(),
            2 => "both of these elements".to_owned(),
            count => format!("all of these {count} elements"),
        };
        let elements = elements.into_iter().map(|it| self.printer.term(it)).collect();
        Impossibility {
            elements,
            ..said(format!("No injections and projection bring back {these}."))
        }
    }

    fn branching(&mut self, entries: [RetractionId; 2]) -> Impossibility {
        let [lower, upper] = entries.map(|id| &self.certificate().retractions[id.index()]);
        let types = &self.program().terms.types;
        let [needed, offered] = [lower.source, upper.target]
            .map(|ty| types.parameters(ty).iter().filter(|it| it.is_pointed()).count());
        let offered = if offered == 0 { "none".to_owned() } else { format!("at most {offered}") };
        let [source, target] = [lower.target, upper.source].map(|it| self.printer.ty(it));
        said(format!(
            "`{source}` can choose among {needed} exits, and each copy of `{target}` among {offered}. \
             Terms that serve both testings have no unit of choice to make up the difference."
        ))
    }

    fn no_embedding(
        &mut self,
        [source, target]: [TypeId; 2],
        power: Power,
        obstacle: &Obstacle,
    ) -> Impossibility {
        let [whole, target] = [source, target].map(|it| self.printer.ty(it));
        let Some((domain, elements)) = obstacle.sample() else {
            return said(format!(
                "`{whole}` has infinitely many elements, and a power of `{target}` has finitely many."
            ));
        };
        let subject = match self.type_of(elements[0]) {
            part if part == source => format!("`{whole}`"),
            part => format!("`{}`, which is a retract of `{whole}`,", self.printer.ty(part)),
        };
        let Obstacle::Separation { gaps, most, .. } = obstacle else {
            let size = self.certificate().domains[domain.index()].elements.len();
            let room = match power {
                Power::Exactly(n @ 2..) => format!("{n} copies of `{target}` have {}", size.pow(n)),
                _ => format!("`{target}` has {size}"),
            };
            return said(format!(
                "{subject} has at least {} elements, and {room}.",
                elements.len()
            ));
        };
        let pairs = match gaps.len() {
            1 => "this pair".to_owned(),
            count => format!("each of these {count} pairs"),
        };
        let kept = match most {
            0 => "none can".to_owned(),
            _ => format!("none keeps more than {most}"),
        };
        let reason = format!(
            "In {subject} some injection into `{target}` must keep {pairs} out of order, and {kept}."
        );
        let gaps = gaps.iter().map(|&(order, x, y)| Gap {
            order,
            lower: self.term(elements[x]),
            upper: self.term(elements[y]),
        });
        Impossibility { gaps: gaps.collect(), ..said(reason) }
    }
}

fn said(reason: String) -> Impossibility {
    Impossibility { reason, ..Impossibility::default() }
}

impl Impossibility {
    pub(super) fn lines(&self) -> Vec<String> {
        let gaps = self.gaps.iter().map(|Gap { order, lower, upper }| {
            let order = if *order == Order::Stable { "stably" } else { "extensionally" };
            format!("{lower}   is not {order} below   {upper}")
        });
        let elements = shortened_to(MOST_ELEMENTS, self.elements.clone());
        [self.reason.clone()].into_iter().chain(shortened(gaps.collect())).chain(elements).collect()
    }
}
