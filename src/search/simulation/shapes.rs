//! Pairs of programs with variables for their numerals, and the heads at which programs loop.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use crate::certificate::Substitution;
use crate::core::{Definition, Term, TermId, Terms, TypeId};

/// Programs whose variables are numbered in order of appearance, those of type `N` first.
pub struct Shape {
    pub programs: [TermId; 2],
    pub numerals: usize,
    /// Gives back the programs that this is the shape of.
    pub substitution: Substitution,
}

fn is_numeral(terms: &Terms, part: TermId) -> bool {
    terms.type_of(part) == TypeId::NUMERAL && terms.loose_bound(part) == 0
}

/// The shape of `programs`, in which each of `hidden` is a variable too.
pub fn shape(terms: &mut Terms, programs: [TermId; 2], hidden: &[TermId]) -> Shape {
    let (mut parts, mut others) = (IndexSet::new(), IndexSet::new());
    for program in programs {
        terms.rewrite(program, |terms, part, _| {
            if is_numeral(terms, part) {
                parts.insert(part);
            } else if hidden.contains(&part) || matches!(terms.get(part), Term::Free(..)) {
                others.insert(part);
            } else {
                return None;
            }
            Some(part)
        });
    }
    let numerals = parts.len();
    parts.extend(others);
    let named = |(index, &part)| (terms.make(Term::Free(index, terms.type_of(part))), part);
    let substitution: Substitution = (0..).zip(&parts).map(named).collect();
    let variable = |part| parts.get_index_of(&part).map(|at| substitution[at].0);
    Shape {
        programs: programs.map(|it| terms.rewrite(it, |_, part, _| variable(part))),
        numerals,
        substitution,
    }
}

/// `program` with its numerals and the names of its variables erased. The numerals go to `found`.
pub fn skeleton(terms: &mut Terms, program: TermId, found: &mut Vec<TermId>) -> TermId {
    terms.rewrite(program, |terms, part, _| match terms.get(part) {
        _ if is_numeral(terms, part) => {
            found.push(part);
            Some(terms.make(Term::Num(0)))
        }
        Term::Free(_, ty) => Some(terms.make(Term::Free(0, ty))),
        _ => None,
    })
}

/// The distinct nodes of `roots`, and of the definitions that they lead to.
pub fn reachable(terms: &Terms, definitions: &[Definition], roots: &[TermId]) -> Vec<Term> {
    let (mut pending, mut seen, mut nodes) = (roots.to_vec(), FxHashSet::default(), Vec::new());
    while let Some(term) = pending.pop() {
        if !seen.insert(term) {
            continue;
        }
        nodes.push(terms.get(term));
        match terms.get(term) {
            Term::Def(index, _) => pending.push(definitions[index as usize].body),
            Term::Lam(_, part) | Term::Suc(part) => pending.push(part),
            Term::App(function, argument) => pending.extend([function, argument]),
            _ => {}
        }
    }
    nodes
}
