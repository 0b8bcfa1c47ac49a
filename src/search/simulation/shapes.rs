//! Pairs of programs with variables for their numerals, so that goals can be told alike.

use std::rc::Rc;

use indexmap::IndexSet;

use super::frames::Frame;
use crate::certificate::Substitution;
use crate::core::{Term, TermId, Terms, TypeId};

/// Programs whose variables are numbered in order of appearance, those of type `N` first.
pub struct Shape {
    pub programs: [TermId; 2],
    pub frame: Rc<Frame>,
    /// How many of the numerals are not quotients, which come last.
    pub counters: usize,
    pub numerals: usize,
    /// Gives back the programs that this is the shape of.
    pub substitution: Substitution,
}

/// The shape of `programs` and `frame`, in which each of `hidden` is a variable too.
pub fn shape(terms: &mut Terms, programs: [TermId; 2], frame: &Frame, hidden: &[TermId]) -> Shape {
    let (mut parts, mut others) = (IndexSet::new(), IndexSet::new());
    for program in programs {
        terms.rewrite(program, |terms, part, _| {
            if terms.is_numeral(part) {
                parts.insert(part);
            } else if hidden.contains(&part) || matches!(terms.get(part), Term::Free(..)) {
                others.insert(part);
            } else {
                return None;
            }
            Some(part)
        });
    }
    parts.extend(frame.numerals.iter().filter(|it| !it.is_quotient).map(|it| it.term));
    let counters = parts.len();
    // A quotient has a variable of its own, even if it is a numeral that is there already.
    let (mut all, mut frame) = (Vec::from_iter(parts.iter().copied()), frame.clone());
    for slot in &mut frame.numerals {
        let known = parts.get_index_of(&slot.term).filter(|_| !slot.is_quotient);
        let index = known.unwrap_or(all.len());
        all.extend(known.is_none().then_some(slot.term));
        slot.term = terms.make(Term::Free(index as u32, TypeId::NUMERAL));
    }
    let numerals = all.len();
    all.extend(&others);
    let named = |(index, &part)| (terms.make(Term::Free(index, terms.type_of(part))), part);
    let substitution: Substitution = (0..).zip(&all).map(named).collect();
    let index =
        |part| parts.get_index_of(&part).or_else(|| Some(numerals + others.get_index_of(&part)?));
    Shape {
        programs: programs
            .map(|it| terms.rewrite(it, |_, part, _| Some(substitution[index(part)?].0))),
        frame: Rc::new(frame),
        counters,
        numerals,
        substitution,
    }
}

/// `programs` with their numerals erased, and their other variables numbered as they appear. The numerals go to `found`.
pub fn skeletons<const N: usize>(
    terms: &mut Terms,
    programs: [TermId; N],
    found: &mut Vec<TermId>,
) -> [TermId; N] {
    let mut variables = IndexSet::new();
    programs.map(|program| {
        terms.rewrite(program, |terms, part, _| match terms.get(part) {
            _ if terms.is_numeral(part) => {
                found.push(part);
                Some(terms.make(Term::Num(0)))
            }
            Term::Free(_, ty) => {
                Some(terms.make(Term::Free(variables.insert_full(part).0 as u32, ty)))
            }
            _ => None,
        })
    })
}
