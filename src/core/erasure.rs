//! What is left of a term without its numerals.

use rustc_hash::FxHashMap;

use super::{Constant, Term, TermId, Terms, Type, TypeId};

/// Erases the terms that a table has when this is made.
pub struct Eraser {
    /// The erasure of each type.
    types: Vec<TypeId>,
    /// The index of the erasure of each definition.
    partners: FxHashMap<u32, u32>,
    done: FxHashMap<TermId, TermId>,
    /// The table's count of requests at which to give up.
    limit: usize,
}

impl Eraser {
    /// The most nodes that it visits.
    pub const LIMIT: usize = 5_000_000;

    /// `partners` has the index of each definition, with that of its erasure.
    pub fn new(terms: &mut Terms, partners: &[(u32, u32)]) -> Eraser {
        let mut types: Vec<TypeId> = Vec::new();
        for ty in terms.types.nodes().to_vec() {
            types.push(match ty {
                Type::Arrow(TypeId::NUMERAL, to) => types[to.index()],
                Type::Arrow(from, to) => terms.types.arrow(types[from.index()], types[to.index()]),
                _ => TypeId::ANSWER,
            });
        }
        let (partners, limit) =
            (partners.iter().copied().collect(), terms.requests() + Self::LIMIT);
        Eraser { types, partners, done: FxHashMap::default(), limit }
    }

    /// The erasure of a term of pointed type, unless it has a free variable or a definition with no partner.
    pub fn erase(&mut self, terms: &mut Terms, term: TermId) -> Option<TermId> {
        if let Some(&known) = self.done.get(&term) {
            return Some(known);
        }
        let erased = match terms.get(term) {
            Term::Lam(TypeId::NUMERAL, body) => {
                let body = self.erase(terms, body)?;
                terms.rewrite(body, |terms, part, binders| match terms.get(part) {
                    _ if terms.loose_bound(part) <= binders => Some(part),
                    Term::Var(index, ty) => Some(terms.make(Term::Var(index - 1, ty))),
                    _ => None,
                })
            }
            Term::App(function, numeral) if !terms.type_of(numeral).is_pointed() => {
                self.erase(terms, function)?
            }
            Term::App(function, body) if terms.get(function) == Term::Choose => {
                self.erase(terms, body)?
            }
            node => {
                let node = match node {
                    Term::Var(index, ty) => Term::Var(index, self.types[ty.index()]),
                    Term::Def(index, ty) => {
                        Term::Def(*self.partners.get(&index)?, self.types[ty.index()])
                    }
                    Term::Const(constant, ty) => Term::Const(constant, self.types[ty.index()]),
                    Term::Lam(ty, body) => {
                        Term::Lam(self.types[ty.index()], self.erase(terms, body)?)
                    }
                    Term::App(f, a) => Term::App(self.erase(terms, f)?, self.erase(terms, a)?),
                    Term::Eq => Term::Const(Constant::Plus, TypeId::ANSWER),
                    Term::Choose => {
                        Term::Lam(TypeId::ANSWER, terms.make(Term::Var(0, TypeId::ANSWER)))
                    }
                    Term::Free(..) | Term::Num(_) | Term::Suc(_) => return None,
                };
                terms.make(node)
            }
        };
        self.done.insert(term, erased);
        (terms.requests() <= self.limit).then_some(erased)
    }
}
