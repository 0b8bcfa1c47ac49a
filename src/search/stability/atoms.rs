//! Calls of flat functions, and the programs that say what such a function asks.

use super::Tableau;
use crate::core::{Term, TermId, Terms, Type, TypeId};

/// Above the index of any variable of a claim or of a case.
const SPARE_INDEX: u32 = 1 << 30;

/// A function whose parameters are numerals, programs and streams of programs, with its arguments.
#[derive(Clone, PartialEq)]
pub struct Call {
    pub head: TermId,
    pub arguments: Vec<TermId>,
}

/// At some numerals, `head` asks its argument at `position`, or fails outright if there is none.
#[derive(Clone, PartialEq)]
pub struct Atom {
    pub head: TermId,
    pub position: Option<usize>,
    /// The numerals among the arguments, and then the one at which a stream is asked.
    pub numerals: Vec<TermId>,
}

/// Whether `ty` is `N -> o`.
pub fn is_stream(terms: &Terms, ty: TypeId) -> bool {
    terms.types.get(ty) == Type::Arrow(TypeId::NUMERAL, TypeId::ANSWER)
}

impl Call {
    /// The positions of the arguments that can be asked.
    pub fn positions(&self, terms: &Terms) -> Vec<usize> {
        let positions = 0..self.arguments.len();
        positions.filter(|&at| terms.type_of(self.arguments[at]).is_pointed()).collect()
    }

    pub fn atom(&self, terms: &Terms, position: Option<usize>, point: Option<TermId>) -> Atom {
        let numerals = self.arguments.iter().filter(|&&it| !terms.type_of(it).is_pointed());
        Atom { head: self.head, position, numerals: numerals.copied().chain(point).collect() }
    }
}

impl Atom {
    /// Whether it speaks of numerals alone, and of no unknown function.
    pub fn is_arithmetic(&self, terms: &Terms) -> bool {
        !matches!(terms.get(self.head), Term::Free(..))
    }

    pub fn is_test(&self, terms: &Terms) -> bool {
        terms.get(self.head) == Term::Eq
    }

    pub fn is_loop(&self, terms: &Terms) -> bool {
        self.is_arithmetic(terms) && !self.is_test(terms)
    }
}

impl Tableau<'_, '_> {
    pub(super) fn apply(&mut self, head: TermId, arguments: &[TermId]) -> TermId {
        self.prover.terms.apply(head, arguments)
    }

    pub(super) fn lambda(
        &mut self,
        ty: TypeId,
        body: impl FnOnce(&mut Self, TermId) -> TermId,
    ) -> TermId {
        let variable = self.prover.terms.make(Term::Free(SPARE_INDEX + self.binders, ty));
        self.binders += 1;
        let body = body(self, variable);
        self.binders -= 1;
        self.prover.abstracted(&[variable], body)
    }

    /// The constant `ground` at the type `ty`.
    pub(super) fn constant(&mut self, ground: TermId, ty: TypeId) -> TermId {
        let Term::Const(constant, _) = self.prover.terms.get(ground) else {
            unreachable!("the unit and the failure are constants");
        };
        self.prover.terms.make(Term::Const(constant, ty))
    }

    /// The stream that is `program` at `point`, and the unit elsewhere.
    pub(super) fn only_at(&mut self, point: TermId, program: TermId) -> TermId {
        let eq = self.prover.terms.make(Term::Eq);
        self.lambda(TypeId::NUMERAL, |it, other| it.apply(eq, &[point, other, program, it.unit]))
    }

    /// The call that has `program` where `atom` asks, and the unit everywhere else.
    pub(super) fn filled(&mut self, atom: &Atom, program: TermId) -> Call {
        let terms = &self.prover.terms;
        let types = terms.types.parameters(terms.type_of(atom.head));
        let mut numerals = atom.numerals.iter().copied();
        let argument = |(at, ty): (usize, TypeId)| match ty {
            TypeId::NUMERAL => numerals.next().expect("an atom has each numeral"),
            _ if atom.position != Some(at) => self.constant(self.unit, ty),
            TypeId::ANSWER => program,
            _ => self.only_at(atom.numerals[atom.numerals.len() - 1], program),
        };
        Call { head: atom.head, arguments: types.into_iter().enumerate().map(argument).collect() }
    }

    pub(super) fn program(&mut self, call: &Call) -> TermId {
        self.apply(call.head, &call.arguments)
    }

    /// [`Self::filled`] as a redex, in which the rule `replace` can reach `program`.
    pub(super) fn around(&mut self, atom: &Atom, program: TermId) -> TermId {
        let context = self.lambda(TypeId::ANSWER, |it, hole| {
            let call = it.filled(atom, hole);
            it.program(&call)
        });
        self.apply(context, &[program])
    }

    /// The program that fails just when `atom` holds, or its function fails outright.
    pub(super) fn stated(&mut self, atom: &Atom) -> TermId {
        self.around(atom, self.failure)
    }
}
