//! Copies retractions, each after those that it cites.

use super::Copier;
use crate::certificate::{Clause, Link, RetractionId, Warrant};
use crate::core::Lemma;

impl Copier<'_, '_> {
    pub(super) fn retraction(&mut self, id: RetractionId) -> RetractionId {
        let mut entry = self.proof.retractions[id.index()].clone();
        (entry.source, entry.target) = (self.ty(entry.source), self.ty(entry.target));
        self.each_term(&mut entry.by);
        let key = (entry.mode, entry.target, entry.by.clone());
        if let Some(known) = self.out.retractions.get_index_of(&key) {
            return RetractionId::at(known);
        }
        entry.evidence.iter_mut().for_each(|piece| self.evidence(piece));
        RetractionId::at(self.out.retractions.insert_full(key, entry).0)
    }

    pub(super) fn clause(&mut self, clause: &mut Clause) {
        for (_, program) in clause.assumed.iter_mut().chain(&mut clause.concluded) {
            *program = self.term(*program);
        }
        match &mut clause.by {
            Warrant::Step(step) => *step = self.step(*step),
            Warrant::Trial { arguments, step } => {
                self.each_term(arguments);
                *step = self.step(*step);
            }
            Warrant::Tie | Warrant::Resolution(_) => {}
        }
    }

    pub(super) fn link(&mut self, link: &mut Link) {
        match link {
            Link::Step(step) => *step = self.step(*step),
            Link::Lemma(lemma) => self.lemma(lemma),
            Link::Retraction(id) => *id = self.retraction(*id),
        }
    }

    pub(super) fn lemma(&mut self, lemma: &mut Lemma) {
        if let Lemma::FirstOfPair(at)
        | Lemma::SecondOfPair(at)
        | Lemma::Streams(at)
        | Lemma::PairOfHalves(at)
        | Lemma::Rows(at) = lemma
        {
            *at = self.ty(*at);
        }
    }
}
