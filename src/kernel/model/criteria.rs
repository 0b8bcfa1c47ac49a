//! Families of events, and when an algorithm is total, finitely safe or finite-branching.

use super::cells::Obligations;
use super::chains::Done;
use crate::certificate::{Criterion, Listing, Range, Step, SymbolicEvent};
use crate::core::{CellArgument, Program, Statement, Term, TermId, Testing, Type, TypeId};
use crate::kernel::load::closed_type;
use crate::kernel::{Meter, Reason, require, statements};

const N: TypeId = TypeId::NUMERAL;

/// Whether the algorithm has the event of `statement`, whose variables are below `fresh`.
pub fn symbolic_event(
    (program, steps, meter): (&mut Program, &[Step], &Meter),
    statement: &Statement,
    fresh: usize,
    evidence: &SymbolicEvent,
) -> Result<bool, Reason> {
    let tables = (&mut program.terms, &program.definitions[..]);
    let mut obligations = Obligations::new(tables, meter, evidence.testing, fresh as u32);
    let holds = obligations.event(statement, &evidence.grounds)?;
    obligations.discharge(steps, &evidence.steps).map(|()| holds)
}

pub fn listing(
    (program, steps, meter): (&mut Program, &[Step], &Meter),
    testing: Testing,
    subject: TermId,
    listing: &Listing,
) -> Done {
    require(listing.testing == testing, Reason::WrongTesting)?;
    for (claim, evidence) in &listing.events {
        statements::claim(program, claim, meter)?;
        let is_subject = claim.statement.terms().first() == Some(&subject);
        require(is_subject && !claim.negated, Reason::WrongTerm)?;
        let agree = claim.mode.testings() == [testing] && evidence.testing == testing;
        require(agree, Reason::WrongTesting)?;
        let (statement, fresh) = (&claim.statement, claim.binders.len());
        let holds = symbolic_event((program, steps, meter), statement, fresh, evidence)?;
        require(holds, Reason::NotInAlgorithm)?;
    }
    listing.criteria.iter().try_for_each(|(criterion, ids)| {
        let tables = (&mut program.terms, &program.definitions[..]);
        let mut obligations = Obligations::new(tables, meter, testing, 0);
        obligations.criterion(subject, criterion)?;
        obligations.discharge(steps, ids)
    })
}

impl Obligations<'_> {
    fn closed_cell(&mut self, term: TermId, cell: &[CellArgument]) -> Result<Vec<TermId>, Reason> {
        cell.iter().flatten().try_for_each(|&it| closed_type(self.terms, it).map(drop))?;
        self.cell(term, cell)
    }

    /// Forms the obligations of `criterion` for the closed `term`.
    pub fn criterion(&mut self, term: TermId, criterion: &Criterion) -> Done {
        let (ty, from) = (self.terms.type_of(term), self.terms.make(Term::Num(0)));
        require(ty.is_pointed(), Reason::WrongType)?;
        match *criterion {
            Criterion::Total => self.total(true, term),
            Criterion::Partial => self.total(false, term),
            Criterion::Flat => require(self.is_flat(ty)?, Reason::NotFlat),
            Criterion::Bounded(to) => {
                let mut walls = self.terms.fresh_arguments(ty, 0);
                self.fresh = walls.len() as u32;
                let range = Some(Range { from, to: Some(self.given(to, N)?) });
                for wall in &mut walls {
                    let ty = self.terms.type_of(*wall);
                    let is_ground = |&it: &TypeId| it == N || it == TypeId::ANSWER;
                    require(self.parameters(ty)?.iter().all(is_ground), Reason::NotFlat)?;
                    if ty.is_pointed() {
                        let states = [self.top(ty)?, self.constant(true, ty)];
                        *wall = self.patch(&[], range, states)?;
                    }
                }
                let cells = [walls.clone(), self.empty(&walls)];
                self.list.push(cells.map(|it| self.terms.apply(term, &it)));
                Ok(())
            }
            Criterion::Limit(ref cell) => {
                let mut cell = self.closed_cell(term, cell)?;
                self.oblige(true, term, &cell)?;
                let range = Some(Range { from, to: Some(self.index()) });
                for state in &mut cell {
                    let ty = self.terms.type_of(*state);
                    if ty.is_pointed() {
                        require(self.is_flat(ty)?, Reason::NotFlat)?;
                        let unit = self.constant(false, ty);
                        *state = self.patch(&[], range, [*state, unit])?;
                    }
                }
                self.oblige(false, term, &cell)
            }
            Criterion::Fan(ref cell, ref question, from) => {
                let cell = self.closed_cell(term, cell)?;
                self.oblige(false, term, &cell)?;
                self.confine(Some(Range { from, to: None }))?;
                let question = self.question(&cell, question)?;
                self.at_point(true, (term, &cell), &question)
            }
            Criterion::OrderedSafe(from) | Criterion::OrderedBranching(from) => {
                let universal = self.terms.types.arrow(N, TypeId::UNARY);
                let fits = self.terms.types.get(ty) == Type::Arrow(universal, TypeId::ANSWER);
                require(fits, Reason::WrongType)?;
                let (endless, index) = (Some(Range { from, to: None }), Some(self.index()));
                self.confine(endless)?;
                let [fail, unit] = [true, false].map(|it| self.constant(it, universal));
                let top = self.top(universal)?;
                let wall = self.patch(&[], Some(Range { from, to: index }), [top, fail])?;
                let gap = self.patch(&[index], None, [unit, wall])?;
                self.oblige(false, term, &[gap])?;
                self.confine(None)?;
                let fails = matches!(criterion, Criterion::OrderedBranching(_));
                let limit = self.patch(&[], endless, [top, if fails { unit } else { fail }])?;
                self.oblige(fails, term, &[limit])
            }
        }
    }
}
