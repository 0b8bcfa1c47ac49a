//! Whether a certificate states what a source file does.
//!
//! Terms are compared as the infinite trees that unfolding their definitions gives. So the numbering
//! of terms and definitions does not matter, and neither does any name but a claim's or a query's,
//! and the labels of cells and values.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::core::{
    Answer, Claim, Program, Query, Show, Statement, Structure, Term, TermId, Type, TypeId,
};

/// Why a certificate is not for a source file.
#[derive(Debug, thiserror::Error)]
pub enum Difference {
    #[error("it lacks the source's {0} {1:?}")]
    Missing(&'static str, String),
    #[error("it has a {0} {1:?} that the source does not")]
    Extra(&'static str, String),
    #[error("its {0} {1:?} is not the source's, or uses a definition that is not")]
    Changed(&'static str, String),
}

/// Compares the claims and queries of two well-typed programs, in any order.
pub fn same_statements(source: &Program, certified: &Program) -> Result<(), Difference> {
    let mut comparison = Comparison::new(source, certified);
    let claims = [&source.claims[..], &certified.claims];
    match_by_name("claim", claims, |it| &it.name, |a, b| comparison.claim(a, b))?;
    let shows = [&source.shows[..], &certified.shows];
    match_by_name("query", shows, |it| &it.name, |a, b| comparison.show(a, b))
}

fn match_by_name<T>(
    kind: &'static str,
    [source, certified]: [&[T]; 2],
    name: impl Fn(&T) -> &String,
    mut same: impl FnMut(&T, &T) -> bool,
) -> Result<(), Difference> {
    let mut wanted: FxHashMap<_, _> = source.iter().map(|item| (name(item), item)).collect();
    for item in certified {
        match wanted.remove(name(item)) {
            Some(original) if same(original, item) => {}
            Some(_) => return Err(Difference::Changed(kind, name(item).clone())),
            None => return Err(Difference::Extra(kind, name(item).clone())),
        }
    }
    let missing = source.iter().find(|item| wanted.contains_key(name(item)));
    missing.map_or(Ok(()), |it| Err(Difference::Missing(kind, name(it).clone())))
}

/// Each method takes a part of the source and then a part of the certificate.
/// After one answers `false`, `equal` holds a wrong guess and nothing more may be asked.
struct Comparison<'a> {
    source: &'a Program,
    certified: &'a Program,
    /// The source's index for each type of the certificate, or an index that the source lacks.
    types: Vec<TypeId>,
    /// The terms that are equal unless a difference turns up: the source's, then the certificate's.
    equal: UnionFind<usize>,
}

impl<'a> Comparison<'a> {
    fn new(source: &'a Program, certified: &'a Program) -> Self {
        let (mut table, mut types) = (source.terms.types.clone(), Vec::<TypeId>::new());
        for &ty in certified.terms.types.nodes() {
            types.push(match ty {
                Type::Answer => TypeId::ANSWER,
                Type::Numeral => TypeId::NUMERAL,
                Type::Arrow(from, to) => table.arrow(types[from.index()], types[to.index()]),
            });
        }
        Comparison {
            source,
            certified,
            types,
            equal: UnionFind::new(source.terms.nodes().len() + certified.terms.nodes().len()),
        }
    }

    fn ty(&self, left: TypeId, right: TypeId) -> bool {
        left == self.types[right.index()]
    }

    fn term(&mut self, left: TermId, right: TermId) -> bool {
        let (source, certified) = (self.source, self.certified);
        let offset = source.terms.nodes().len();
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            if !self.equal.union(left.index(), offset + right.index()) {
                continue;
            }
            if !self.ty(source.terms.type_of(left), certified.terms.type_of(right)) {
                return false;
            }
            match (source.terms.get(left), certified.terms.get(right)) {
                (Term::Def(a, _), Term::Def(b, _)) => pending.push((
                    source.definitions[a as usize].body,
                    certified.definitions[b as usize].body,
                )),
                (Term::App(f, a), Term::App(g, b)) => pending.extend([(f, g), (a, b)]),
                (Term::Lam(_, a), Term::Lam(_, b)) | (Term::Suc(a), Term::Suc(b)) => {
                    pending.push((a, b));
                }
                (Term::Var(a, _), Term::Var(b, _)) | (Term::Free(a, _), Term::Free(b, _))
                    if a == b => {}
                (Term::Const(a, _), Term::Const(b, _)) if a == b => {}
                (Term::Num(a), Term::Num(b)) if a == b => {}
                (Term::Eq, Term::Eq) | (Term::Choose, Term::Choose) => {}
                _ => return false,
            }
        }
        true
    }

    fn slots(&mut self, left: &[Option<TermId>], right: &[Option<TermId>]) -> bool {
        pairwise(left, right, |a, b| match (*a, *b) {
            (Some(a), Some(b)) => self.term(a, b),
            _ => a == b,
        })
    }

    fn table(&mut self, left: u32, right: u32) -> bool {
        let left = &self.source.tables[left as usize];
        let right = &self.certified.tables[right as usize];
        self.ty(left.ty, right.ty)
            && pairwise(&left.rows, &right.rows, |a, b| {
                self.slots(&a.patterns, &b.patterns) && self.term(a.result, b.result)
            })
    }

    fn structure(&self, left: u32, right: u32) -> bool {
        let right = &self.certified.structures[right as usize];
        let renamed =
            Structure { name: right.name.clone(), ..self.source.structures[left as usize].clone() };
        renamed == *right
    }

    fn claim(&mut self, left: &Claim, right: &Claim) -> bool {
        (left.negated, left.mode) == (right.negated, right.mode)
            && pairwise(&left.binders, &right.binders, |a, b| self.ty(a.ty, b.ty))
            && self.form(&left.statement, &right.statement)
            && pairwise(&left.statement.terms(), &right.statement.terms(), |&a, &b| self.term(a, b))
    }

    /// Compares all of two statements but their terms.
    fn form(&mut self, left: &Statement, right: &Statement) -> bool {
        match (left, right) {
            (Statement::Converge(_), Statement::Converge(_)) => true,
            (Statement::Compare(_, a, _), Statement::Compare(_, b, _)) => a == b,
            (Statement::Stable(a), Statement::Stable(b)) => self.table(*a, *b),
            (
                Statement::State { structure, events, property },
                Statement::State {
                    structure: other,
                    events: other_events,
                    property: other_property,
                },
            ) => {
                (events, property) == (other_events, other_property)
                    && self.structure(*structure, *other)
            }
            (
                Statement::Retract { source, target, power, by: _ },
                Statement::Retract {
                    source: other_source,
                    target: other_target,
                    power: other_power,
                    by: _,
                },
            ) => {
                self.ty(*source, *other_source)
                    && self.ty(*target, *other_target)
                    && power == other_power
            }
            (
                Statement::Event { term: _, cell, answer },
                Statement::Event { term: _, cell: other_cell, answer: other_answer },
            ) => {
                self.slots(cell, other_cell)
                    && match (answer, other_answer) {
                        (Answer::Asks(i, a), Answer::Asks(j, b)) => i == j && self.slots(a, b),
                        _ => answer == other_answer,
                    }
            }
            _ => false,
        }
    }

    fn show(&mut self, left: &Show, right: &Show) -> bool {
        match (left.query, right.query) {
            (Query::Domain(a), Query::Domain(b)) => self.ty(a, b),
            (Query::Denotation(mode, a), Query::Denotation(other, b))
            | (Query::Abstraction(mode, a), Query::Abstraction(other, b))
            | (Query::Algorithm(mode, a), Query::Algorithm(other, b)) => {
                mode == other && self.term(a, b)
            }
            (Query::Term(mode, a), Query::Term(other, b))
            | (Query::TableAlgorithm(mode, a), Query::TableAlgorithm(other, b)) => {
                mode == other && self.table(a, b)
            }
            _ => false,
        }
    }
}

fn pairwise<T>(left: &[T], right: &[T], mut same: impl FnMut(&T, &T) -> bool) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(a, b)| same(a, b))
}
