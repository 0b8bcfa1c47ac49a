//! Copies verdicts and the results of queries, with the denotations and domains that they cite.

use super::Copier;
use crate::certificate::{
    Definability, DenotationId, DomainId, Event, Evidence, Instability, Obstacle, Segment, Shown,
    Tabulation, Verdict,
};

impl Copier<'_, '_> {
    pub(super) fn verdict(&mut self, verdict: &mut Verdict) {
        let evidence = match verdict {
            Verdict::Unknown(_) => return,
            Verdict::Proved(evidence) => evidence,
            Verdict::Refuted { instance, evidence } => {
                self.each_term(instance);
                evidence
            }
        };
        evidence.iter_mut().for_each(|piece| self.evidence(piece));
    }

    pub(super) fn evidence(&mut self, evidence: &mut Evidence) {
        match evidence {
            Evidence::Converges(_, step)
            | Evidence::Diverges(_, step)
            | Evidence::Refines { step, .. } => {
                *step = self.step(*step);
            }
            Evidence::Separates { arguments, converges, diverges, .. } => {
                self.each_term(arguments);
                (*converges, *diverges) = (self.step(*converges), self.step(*diverges));
            }
            Evidence::Stable { tabulation, witness, .. } => {
                self.tabulation(tabulation);
                for entry in witness {
                    self.denotations(entry.argument.iter_mut().chain(&mut entry.least));
                    self.denotations([&mut entry.result]);
                }
            }
            Evidence::Unstable(tabulation, fault) => self.instability(tabulation, fault),
            Evidence::Event { algorithm, event, proof } => {
                self.denotations([algorithm]);
                self.event(event);
                proof.iter_mut().for_each(|Segment::Event(event)| self.event(event));
            }
            Evidence::Rewrites { links, .. } => links.iter_mut().for_each(|it| self.link(it)),
            Evidence::Retraction(id) => *id = self.retraction(*id),
            Evidence::SymbolicEvent(evidence) => self.symbolic_event(evidence),
            Evidence::Obstacle(obstacle) => self.obstacle(obstacle),
            Evidence::Coordinates | Evidence::Evaluation => {}
        }
    }

    fn obstacle(&mut self, obstacle: &mut Obstacle) {
        match obstacle {
            Obstacle::Infinite => {}
            Obstacle::Counting { target, elements }
            | Obstacle::Separation { target, elements, .. } => {
                self.domain(target);
                self.denotations(elements);
            }
            Obstacle::Contradiction(clauses) => clauses.iter_mut().for_each(|it| self.clause(it)),
            Obstacle::Branching { source, target } => {
                (*source, *target) = (self.retraction(*source), self.retraction(*target));
            }
        }
    }

    pub(super) fn shown(&mut self, shown: &mut Shown) {
        match shown {
            Shown::Unknown(_) | Shown::Abstraction { .. } => {}
            Shown::Domain { elements, .. } => self.domain(elements),
            Shown::Denotation(pairs) => {
                self.denotations(pairs.iter_mut().flat_map(|(a, b)| [a, b]))
            }
            Shown::Families(results) => results.iter_mut().for_each(|it| self.listing(it)),
            Shown::Term(results) => results.iter_mut().for_each(|it| self.definability(it)),
            Shown::Unstable(tabulation, fault) => self.instability(tabulation, fault),
            Shown::Algorithm(results) => {
                for algorithm in results {
                    self.denotations([&mut algorithm.denotation]);
                    algorithm.table.iter_mut().for_each(|it| self.definability(it));
                    algorithm.events.iter_mut().for_each(|it| self.event(it));
                    for (event, cells) in &mut algorithm.indices {
                        self.event(event);
                        self.denotations(cells.iter_mut().flatten());
                    }
                }
            }
        }
    }

    fn event(&mut self, event: &mut Event) {
        let asked = event.asks.iter_mut().flat_map(|it| &mut it.1);
        self.denotations(event.at.iter_mut().chain(asked));
    }

    fn instability(&mut self, tabulation: &mut Tabulation, fault: &mut Instability) {
        self.tabulation(tabulation);
        let points = match fault {
            Instability::Extensional(points) | Instability::StableOrder(points) => &mut points[..],
            Instability::Meet(points) => points,
        };
        self.denotations(points.iter_mut().flatten());
    }

    fn definability(&mut self, shown: &mut Definability) {
        self.tabulation(&mut shown.tabulation);
        shown.term = self.term(shown.term);
        self.denotations(&mut shown.applications);
    }

    fn tabulation(&mut self, tabulation: &mut Tabulation) {
        for domain in tabulation.parameters.iter_mut().chain([&mut tabulation.results]) {
            self.domain(domain);
        }
        for (patterns, result) in &mut tabulation.rows {
            self.denotations(patterns.iter_mut().flatten().chain([result]));
        }
    }

    fn domain(&mut self, id: &mut DomainId) {
        let mut domain = self.proof.domains[id.index()].clone();
        domain.ty = self.ty(domain.ty);
        self.denotations(&mut domain.elements);
        let known = self.out.domains.iter().position(|it| *it == domain);
        *id = DomainId::at(known.unwrap_or_else(|| {
            self.out.domains.push(domain);
            self.out.domains.len() - 1
        }));
    }

    fn denotations<'i>(&mut self, ids: impl IntoIterator<Item = &'i mut DenotationId>) {
        for id in ids {
            *id = self.denotation(*id);
        }
    }

    fn denotation(&mut self, id: DenotationId) -> DenotationId {
        let local = &self.proof.denotations[id.index()];
        let key = (local.testing, self.term(local.term));
        if let Some(known) = self.out.denotations.get_index_of(&key) {
            return DenotationId::at(known);
        }
        let mut denotation = local.clone();
        denotation.term = key.1;
        for (arguments, step) in &mut denotation.tests {
            self.denotations(arguments);
            *step = self.step(*step);
        }
        DenotationId::at(self.out.denotations.insert_full(key, denotation).0)
    }
}
