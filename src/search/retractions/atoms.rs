//! βη-conversion that does not look inside some closed terms, the *atoms*.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::certificate::{Replacement, StepId};
use crate::core::{Constant, Term, TermId, Terms};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

pub type Atoms = FxHashSet<TermId>;

/// The head steps around a part are few, but for the tests of a long tuple.
const MOST_HEAD_STEPS: u32 = 100_000;

/// The head of `term`, which may be an atom that is itself an application, and its arguments.
pub fn spine(terms: &Terms, mut term: TermId, atoms: &Atoms) -> (TermId, Vec<TermId>) {
    let mut arguments = Vec::new();
    while let (Term::App(function, argument), false) = (terms.get(term), atoms.contains(&term)) {
        arguments.push(argument);
        term = function;
    }
    arguments.reverse();
    (term, arguments)
}

fn stays(terms: &Terms, term: TermId, atoms: &Atoms) -> bool {
    let (head, _) = spine(terms, term, atoms);
    let is_inert = matches!(terms.get(head), Term::Free(..) | Term::Const(Constant::Fix, _));
    is_inert || atoms.contains(&head) || !terms.type_of(term).is_pointed()
}

impl Prover<'_> {
    /// The first reduct of `program` whose head stays, and how many head steps lead there.
    fn until_atom(
        &mut self,
        mut program: TermId,
        atoms: &Atoms,
        limit: usize,
    ) -> Result<(TermId, u32), Stop> {
        self.deadline.check()?;
        for count in 0..MOST_HEAD_STEPS {
            let next = (!stays(&self.terms, program, atoms))
                .then(|| self.terms.head_step(program, self.definitions));
            match next.flatten() {
                _ if self.terms.requests() > limit => return Err(Stop::Budget),
                Some(next) => program = next,
                None => return Ok((program, count)),
            }
        }
        Err(Stop::NoRetractionFound)
    }

    /// The η-short normal form of `term`, unless the requests to the table of terms pass `limit`.
    pub fn short_form(
        &mut self,
        term: TermId,
        atoms: &Atoms,
        limit: usize,
        known: &mut FxHashMap<TermId, TermId>,
    ) -> Result<TermId, Stop> {
        if let Some(&form) = known.get(&term) {
            return Ok(form);
        }
        let (mut variables, mut call) = (Vec::new(), term);
        if !stays(&self.terms, term, atoms) {
            let fresh = self.terms.free_bound(term);
            variables = self.terms.fresh_arguments(self.terms.type_of(term), fresh);
            call = self.terms.apply(term, &variables);
            call = self.until_atom(call, atoms, limit)?.0;
        }
        let (mut body, arguments) = spine(&self.terms, call, atoms);
        for argument in arguments {
            let argument = self.short_form(argument, atoms, limit, known)?;
            body = self.terms.apply(body, &[argument]);
        }
        while let Term::App(function, last) = self.terms.get(body)
            && variables.last() == Some(&last)
            && self.terms.free_bound(function) < self.terms.free_bound(last)
        {
            variables.pop();
            body = function;
        }
        let form = self.abstracted(&variables, body);
        known.insert(term, form);
        Ok(form)
    }

    /// `lower ⊢ upper`, where the two have one normal form.
    pub fn around_atoms(
        &mut self,
        [lower, upper]: [TermId; 2],
        atoms: &Atoms,
        known: &mut FxHashMap<[TermId; 2], StepId>,
    ) -> Result<StepId, Stop> {
        if let Some(&step) = known.get(&[lower, upper]) {
            return Ok(step);
        }
        if lower == upper {
            return Ok(self.reduce(lower, upper, 0, false));
        }
        let (left, forwards) = self.until_atom(lower, atoms, usize::MAX)?;
        let (right, backwards) = self.until_atom(upper, atoms, usize::MAX)?;
        let [(head, own), (other_head, others)] =
            [left, right].map(|it| spine(&self.terms, it, atoms));
        if head != other_head {
            return Err(Stop::NoRetractionFound);
        }
        let mut pairs = Vec::new();
        for (lower, upper) in own.into_iter().zip(others).filter(|it| it.0 != it.1) {
            if !self.terms.type_of(lower).is_pointed() {
                return Err(Stop::NoRetractionFound);
            }
            let fresh = self.terms.free_bound(lower).max(self.terms.free_bound(upper));
            let programs = [lower, upper].map(|it| self.applied_to_fresh(it, fresh));
            let premise = self.around_atoms(programs, atoms, known)?;
            pairs.push(Replacement { lower, upper, fresh, premise });
        }
        let steps = [
            self.reduce(lower, left, forwards, false),
            self.replace(left, right, pairs),
            self.reduce(upper, right, backwards, true),
        ];
        let step = self.chain((lower, upper), &steps);
        known.insert([lower, upper], step);
        Ok(step)
    }
}
