//! Why a retraction does not exist.

use serde::Serialize;

use super::{Reader, shortened};
use crate::certificate::Obstacle;
use crate::core::{Order, Power, Statement};

#[derive(Serialize)]
pub struct Impossibility {
    reason: String,
    /// The pairs that the reason speaks of.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    gaps: Vec<Gap>,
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
        let [whole, target] = [source, target].map(|it| self.printer.ty(it));
        let said = |reason| Impossibility { reason, gaps: Vec::new() };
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
        Impossibility { reason, gaps: gaps.collect() }
    }
}

impl Impossibility {
    pub(super) fn lines(&self) -> Vec<String> {
        let gaps = self.gaps.iter().map(|Gap { order, lower, upper }| {
            let order = if *order == Order::Stable { "stably" } else { "extensionally" };
            format!("{lower}   is not {order} below   {upper}")
        });
        [self.reason.clone()].into_iter().chain(shortened(gaps.collect())).collect()
    }
}
