//! Terms for states of any type, and the obligations that speak of them.

use crate::certificate::{Range, Step, StepId};
use crate::core::{Constant, Definition, Term, TermId, Terms, Testing, Type, TypeId};
use crate::kernel::load::open_type;
use crate::kernel::steps::cited;
use crate::kernel::{Meter, Reason, require};

const O: TypeId = TypeId::ANSWER;
const N: TypeId = TypeId::NUMERAL;

/// Forms a list of obligations.
pub struct Obligations<'a> {
    pub terms: &'a mut Terms,
    pub(super) definitions: &'a [Definition],
    pub(super) meter: &'a Meter,
    pub testing: Testing,
    /// The first index that is not a binder's.
    pub fresh: u32,
    /// In each pair, if the first program fails then so must the second.
    pub list: Vec<[TermId; 2]>,
    /// The range that the variable `I` is confined to.
    pub(super) guard: Option<Range>,
    leq: TermId,
    paid: usize,
}

impl<'a> Obligations<'a> {
    pub fn new(
        (terms, definitions): (&'a mut Terms, &'a [Definition]),
        meter: &'a Meter,
        testing: Testing,
        fresh: u32,
    ) -> Self {
        let (paid, leq, list) = (terms.requests(), terms.library("leq", O, testing), Vec::new());
        Obligations { terms, definitions, meter, testing, fresh, list, guard: None, leq, paid }
    }

    /// Checks that the steps show the obligations, one for one.
    pub(super) fn discharge(mut self, steps: &[Step], ids: &[StepId]) -> Result<(), Reason> {
        require(ids.len() == self.list.len(), Reason::Incomplete)?;
        self.list.iter_mut().zip(ids).try_for_each(|(pair, &id)| {
            pair.rotate_left(usize::from(self.testing == Testing::Must));
            let step = cited(steps, id, Some(self.testing))?;
            self.meter.spend(step.assumed.len() + step.concluded.len())?;
            let only = |side: &[TermId], program| side.iter().all(|&it| it == program);
            let shown = only(&step.assumed, pair[0]) && only(&step.concluded, pair[1]);
            require(shown, Reason::WrongStep)
        })
    }

    /// Pays for all that has been formed, of which `term` is the last.
    pub(super) fn admit(&mut self, term: TermId) -> Result<TermId, Reason> {
        let before = std::mem::replace(&mut self.paid, self.terms.requests());
        self.meter.spend(10 * (1 + self.paid - before))?;
        self.meter.admit(self.terms, term)
    }

    /// A term of the certificate, which must have the type `ty` and no variable but the binders.
    pub(super) fn given(&self, term: TermId, ty: TypeId) -> Result<TermId, Reason> {
        require(open_type(self.terms, term)? == ty, Reason::WrongType)?;
        require(self.terms.free_bound(term) <= self.fresh, Reason::NotFresh).map(|()| term)
    }

    pub fn parameters(&self, ty: TypeId) -> Result<Vec<TypeId>, Reason> {
        let parameters = self.terms.types.parameters(ty);
        self.meter.spend(parameters.len()).map(|()| parameters)
    }

    /// Whether `ty` is pointed, and its parameters take only numerals.
    pub fn is_flat(&self, ty: TypeId) -> Result<bool, Reason> {
        self.parameters(ty)?.into_iter().try_fold(ty.is_pointed(), |flat, parameter| {
            Ok(flat && self.parameters(parameter)?.iter().all(|&it| it == N))
        })
    }

    /// The greatest element if `fails`, and otherwise the empty state.
    pub fn constant(&mut self, fails: bool, ty: TypeId) -> TermId {
        let converges = fails == (self.testing == Testing::May);
        self.terms.make(Term::Const(if converges { Constant::Err } else { Constant::Div }, ty))
    }

    /// The same at the type of `term`, unless that is a numeral, which stays.
    pub fn constant_for(&mut self, fails: bool, term: TermId) -> TermId {
        match self.terms.type_of(term) {
            N => term,
            ty => self.constant(fails, ty),
        }
    }

    /// The variable `I`.
    pub fn index(&mut self) -> TermId {
        self.terms.make(Term::Free(self.fresh, N))
    }

    /// Obliges `head arguments…` to fail or to survive, within the guard.
    pub fn oblige(
        &mut self,
        fails: bool,
        head: TermId,
        arguments: &[TermId],
    ) -> Result<(), Reason> {
        let (mut program, outcome) = (self.terms.apply(head, arguments), self.constant(fails, O));
        if let Some(range) = self.guard {
            let index = self.index();
            program = self.within(range, index, program, outcome);
        }
        let program = self.admit(program)?;
        self.list.push(if fails { [outcome, program] } else { [program, outcome] });
        Ok(())
    }

    fn within(&mut self, range: Range, numeral: TermId, yes: TermId, no: TermId) -> TermId {
        let yes = range.to.map_or(yes, |to| self.terms.apply(self.leq, &[to, numeral, no, yes]));
        self.terms.apply(self.leq, &[range.from, numeral, yes, no])
    }

    /// `inside` at the cells that match `pattern`, and `outside` at the others. A missing entry is running.
    pub fn patch(
        &mut self,
        pattern: &[Option<TermId>],
        range: Option<Range>,
        [inside, outside]: [TermId; 2],
    ) -> Result<TermId, Reason> {
        let types = self.parameters(self.terms.type_of(inside))?;
        let indexed = types.iter().zip((0..types.len() as u32).rev());
        let mut all: Vec<_> = indexed.map(|(&ty, at)| self.terms.make(Term::Var(at, ty))).collect();
        let [mut body, outside] = [inside, outside].map(|it| self.terms.apply(it, &all));
        all.retain(|&it| self.terms.type_of(it) == N);
        let eq = self.terms.make(Term::Eq);
        for (at, &numeral) in all.iter().enumerate().rev() {
            body = match pattern.get(at) {
                Some(&Some(value)) => self.terms.apply(eq, &[numeral, value, body, outside]),
                _ => self.within(range.ok_or(Reason::WrongForm)?, numeral, body, outside),
            };
        }
        let patched = self.terms.lambdas(&types, body);
        self.admit(patched)
    }

    /// The function that fails at exactly the elements of `ty` that are not total.
    pub fn probe(&mut self, ty: TypeId) -> Result<TermId, Reason> {
        let x = self.terms.make(Term::Var(0, ty));
        let body = match self.terms.types.get(ty) {
            Type::Arrow(N, to) => {
                let nodes = [Term::Var(1, ty), Term::Var(0, N), Term::Choose];
                let [x, n, choose] = nodes.map(|it| self.terms.make(it));
                let (probe, applied) = (self.probe(to)?, self.terms.apply(x, &[n]));
                let body = self.terms.apply(probe, &[applied]);
                Term::App(choose, self.terms.lambdas(&[N], body))
            }
            Type::Arrow(from, to) => {
                let top = self.top(from)?;
                Term::App(self.probe(to)?, self.terms.apply(x, &[top]))
            }
            _ => Term::Var(0, ty),
        };
        let body = self.terms.make(body);
        Ok(self.terms.lambdas(&[ty], body))
    }

    fn spread(&mut self, ty: TypeId) -> Result<TermId, Reason> {
        let Type::Arrow(from, to) = self.terms.types.get(ty) else { return self.probe(O) };
        let [mut rest, y] = [Term::Var(1, O), Term::Var(0, from)].map(|it| self.terms.make(it));
        if from.is_pointed() {
            let (probe, plus) = (self.probe(from)?, self.terms.ground(Constant::Plus));
            let probed = self.terms.apply(probe, &[y]);
            rest = self.terms.apply(plus, &[probed, rest]);
        }
        let spread = self.spread(to)?;
        let body = self.terms.apply(spread, &[rest]);
        Ok(self.terms.lambdas(&[O, from], body))
    }

    /// The greatest total element.
    pub fn top(&mut self, ty: TypeId) -> Result<TermId, Reason> {
        let (spread, unit) = (self.spread(ty)?, self.constant(false, O));
        let top = self.terms.apply(spread, &[unit]);
        self.admit(top)
    }

    /// Obliges `term` to be total, or not to be.
    pub fn total(&mut self, is_total: bool, term: TermId) -> Result<(), Reason> {
        let probe = self.probe(self.terms.type_of(term))?;
        self.oblige(!is_total, probe, &[term])
    }
}
