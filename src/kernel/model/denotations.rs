//! The rules `denotation` and `domain`: the states that terms denote, and lists of all states.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::certificate::{Certificate, Denotation, DenotationId, Domain, DomainId};
use crate::core::{Bits, Model, Models, Ocds, Term, TermId, Terms, Testing, TypeId};
use crate::kernel::load::closed_type;
use crate::kernel::steps::cited;
use crate::kernel::{Meter, Place, Reason, Rejection, each, require};

/// What the kernel has established about the model.
pub struct Semantics<'a> {
    pub certificate: &'a Certificate,
    pub meter: &'a Meter,
    checked: Vec<Denoted>,
}

/// A checked denotation.
pub struct Denoted {
    pub testing: Testing,
    pub term: TermId,
    pub ty: TypeId,
    pub model: Rc<Model>,
    pub state: Bits,
}

/// For a type, a position and a denotation: the events whose points lie above it there, and below.
type Comparisons = FxHashMap<(TypeId, usize, DenotationId), [Bits; 2]>;

impl<'a> Semantics<'a> {
    pub fn check(
        terms: &Terms,
        certificate: &'a Certificate,
        meter: &'a Meter,
    ) -> Result<Self, Rejection> {
        let checked = Vec::new();
        let mut semantics = Semantics { certificate, meter, checked };
        let (mut models, mut comparisons) = (Models::default(), Comparisons::default());
        each(&certificate.denotations, Place::Denotation, |_, entry| {
            let denoted = semantics.denotation(terms, &mut models, &mut comparisons, entry)?;
            semantics.checked.push(denoted);
            Ok(())
        })?;
        each(&certificate.domains, Place::Domain, |_, it| semantics.domain(it))?;
        Ok(semantics)
    }

    pub fn into_states(self) -> Vec<Bits> {
        self.checked.into_iter().map(|it| it.state).collect()
    }

    pub fn get(&self, id: DenotationId) -> Result<&Denoted, Reason> {
        self.checked.get(id.index()).ok_or(Reason::Dangling)
    }

    /// The state of a denotation that must be at this testing and type.
    pub fn state(&self, id: DenotationId, testing: Testing, ty: TypeId) -> Result<&Bits, Reason> {
        let denoted = self.get(id)?;
        require(denoted.testing == testing, Reason::WrongTesting)?;
        require(denoted.ty == ty, Reason::WrongType)?;
        Ok(&denoted.state)
    }

    /// The states of one denotation for each of `types`.
    pub fn states(
        &self,
        ids: &[DenotationId],
        testing: Testing,
        types: &[TypeId],
    ) -> Result<Vec<&Bits>, Reason> {
        require(ids.len() == types.len(), Reason::WrongType)?;
        self.meter.spend(ids.len())?;
        let each = ids.iter().zip(types);
        each.map(|(&id, &ty)| self.state(id, testing, ty)).collect()
    }

    /// A denotation that must be of `term`.
    pub fn of(&self, id: DenotationId, testing: Testing, term: TermId) -> Result<&Denoted, Reason> {
        let denoted = self.get(id)?;
        require(denoted.testing == testing, Reason::WrongTesting)?;
        require(denoted.term == term, Reason::WrongTerm)?;
        Ok(denoted)
    }

    /// Whether `program` is `head` applied to the terms of `arguments`.
    pub fn is_application(
        &self,
        terms: &Terms,
        program: TermId,
        head: TermId,
        arguments: &[DenotationId],
    ) -> bool {
        let peel = |term, &id| match (terms.get(term), self.get(id)) {
            (Term::App(function, last), Ok(it)) if it.term == last => Some(function),
            _ => None,
        };
        arguments.iter().rev().try_fold(program, peel) == Some(head)
    }

    /// A checked domain, with its structure and the states of its elements.
    pub fn elements(&self, id: DomainId) -> Result<(&'a Domain, &Ocds, Vec<&Bits>), Reason> {
        let domain = self.certificate.domains.get(id.index());
        let domain = domain.ok_or(Reason::Dangling)?;
        self.meter.spend(domain.elements.len())?;
        let states = domain.elements.iter().map(|it| &self.checked[it.index()].state);
        let ocds = &self.checked[domain.elements[0].index()].model.ocds;
        Ok((domain, ocds, states.collect()))
    }

    fn denotation(
        &self,
        terms: &Terms,
        models: &mut Models,
        comparisons: &mut Comparisons,
        entry: &Denotation,
    ) -> Result<Denoted, Reason> {
        let Denotation { testing, term, .. } = *entry;
        let ty = closed_type(terms, term)?;
        let model = models.of(&terms.types, ty).map_err(|_| Reason::TooLarge)?;
        let (ocds, parameters) = (&model.ocds, terms.types.parameters(ty));
        let (mut state, mut excluded) = (ocds.empty(), ocds.empty());
        self.meter.spend(4 * ocds.events().len())?;
        for (arguments, step) in &entry.tests {
            let states = self.states(arguments, testing, &parameters)?;
            let step = cited(&self.certificate.steps, *step, Some(testing))?;
            let (program, fails) = match (&step.assumed[..], &step.concluded[..]) {
                (&[], &[program]) => (program, testing == Testing::May),
                (&[program], &[]) => (program, testing == Testing::Must),
                _ => return Err(Reason::WrongStep),
            };
            let is_test = self.is_application(terms, program, term, arguments);
            require(is_test, Reason::WrongStep)?;
            let mut settled = Bits::full(ocds.events().len());
            for (at, (&id, given)) in arguments.iter().zip(states).enumerate() {
                self.meter.spend(ocds.events().len() / 32)?;
                if !comparisons.contains_key(&(ty, at, id)) {
                    self.meter.spend(16 * ocds.events().len())?;
                }
                let [above, below] = comparisons.entry((ty, at, id)).or_insert_with(|| {
                    let part = |event| &model.point(event)[at];
                    let above = Bits::of(ocds.events().len(), |it| given.is_subset(part(it)));
                    [above, Bits::of(ocds.events().len(), |it| part(it).is_subset(given))]
                });
                settled = settled.intersection(if fails { above } else { below });
            }
            let known = if fails { &mut state } else { &mut excluded };
            *known = known.union(&settled);
        }
        require(ocds.is_state(&state), Reason::NotAState)?;
        let is_tested = ocds.next_events(&state).iter().all(|&it| excluded.has(it));
        require(is_tested, Reason::Untested)?;
        Ok(Denoted { testing, term, ty, model, state })
    }

    fn domain(&self, domain: &Domain) -> Result<(), Reason> {
        let mut states = FxHashSet::default();
        for &id in &domain.elements {
            let is_new = states.insert(self.state(id, domain.testing, domain.ty)?);
            require(is_new, Reason::NotCanonical)?;
        }
        let first = domain.elements.first().ok_or(Reason::Incomplete)?;
        let ocds = &self.get(*first)?.model.ocds;
        require(states.contains(&ocds.empty()), Reason::Incomplete)?;
        states.iter().try_for_each(|state| {
            self.meter.spend(8 * ocds.events().len())?;
            let mut next = ocds.next_events(state).into_iter();
            let is_closed = next.all(|it| states.contains(&ocds.with(state, it)));
            require(is_closed, Reason::Incomplete)
        })
    }
}
