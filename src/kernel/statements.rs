//! Checks that tables, claims and queries are well formed, whatever their verdicts.

use rustc_hash::FxHashSet;

use super::load::{closed_type, open_type};
use super::{Meter, Place, Reason, Rejection, each, require};
use crate::core::{
    Answer, Cell, Claim, Mode, Ocds, Power, Program, Query, Relation, Statement, Structure, Table,
    Term, TermId, Terms, Type, TypeId,
};

pub fn check(program: &Program, meter: &Meter) -> Result<(), Rejection> {
    each(&program.tables, Place::Table, |_, entry| table(&program.terms, entry))?;
    each(&program.structures, Place::Structure, |_, entry| declared(entry, meter).map(drop))?;
    let mut names = FxHashSet::default();
    each(&program.claims, Place::Claim, |_, entry| {
        let named = !entry.name.is_empty() && names.insert(&entry.name);
        require(named, Reason::BadName)?;
        claim(program, entry, meter)
    })?;
    each(&program.shows, Place::Show, |_, entry| match entry.query {
        Query::Domain(ty) => require(program.terms.types.contains(ty), Reason::Dangling),
        Query::Denotation(_, term) | Query::Algorithm(_, term) | Query::Abstraction(_, term) => {
            closed_type(&program.terms, term).map(drop)
        }
        Query::Term(_, index) | Query::TableAlgorithm(_, index) => {
            require((index as usize) < program.tables.len(), Reason::Dangling)
        }
    })
}

/// The structure of a declaration.
pub fn declared(structure: &Structure, meter: &Meter) -> Result<Ocds, Reason> {
    let events = structure.cells.len() + structure.events.len();
    let links = structure.cell_order.len() + structure.enabling.len();
    let values = structure.values.len().saturating_mul(structure.value_order.len());
    meter.spend(events.saturating_mul(events + links).saturating_add(values) / 8)?;
    Ok(Ocds::declared(structure)?)
}

fn table(terms: &Terms, table: &Table) -> Result<(), Reason> {
    require(terms.types.contains(table.ty), Reason::Dangling)?;
    require(terms.types.is_finite(table.ty), Reason::WrongType)?;
    for row in &table.rows {
        let mut rest = table.ty;
        for pattern in &row.patterns {
            let Type::Arrow(from, to) = terms.types.get(rest) else {
                return Err(Reason::WrongType);
            };
            if let Some(pattern) = *pattern {
                require(closed_type(terms, pattern)? == from, Reason::WrongType)?;
            }
            rest = to;
        }
        require(closed_type(terms, row.result)? == rest, Reason::WrongType)?;
    }
    Ok(())
}

pub fn claim(program: &Program, claim: &Claim, meter: &Meter) -> Result<(), Reason> {
    let terms = &program.terms;
    let mentioned = claim.statement.terms();
    for &term in &mentioned {
        open_type(terms, term)?;
    }
    binders(terms, claim, &mentioned, meter)?;
    if claim.mode == Mode::BoundedMust {
        meter.bounded(program, &mentioned)?;
    }
    let well_typed = match &claim.statement {
        Statement::Converge(term) => terms.type_of(*term) == TypeId::ANSWER,
        Statement::Compare(left, _, right) => {
            terms.type_of(*left) == terms.type_of(*right) && terms.type_of(*left).is_pointed()
        }
        Statement::Stable(index) => {
            return require((*index as usize) < program.tables.len(), Reason::Dangling);
        }
        Statement::State { structure, .. } => {
            return require((*structure as usize) < program.structures.len(), Reason::Dangling);
        }
        Statement::Retract { source, target, power, by } => {
            retraction_fits(terms, *source, *target, *power, by)
        }
        Statement::Event { term, cell, answer } => {
            let ty = terms.type_of(*term);
            let asked = match answer {
                Answer::Fails => true,
                Answer::Asks(position, cell) => (*position as usize)
                    .checked_sub(1)
                    .and_then(|index| terms.types.parameters(ty).get(index).copied())
                    .is_some_and(|argument| cell_fits(terms, argument, cell)),
            };
            asked && cell_fits(terms, ty, cell)
        }
    };
    require(well_typed, Reason::WrongType)
}

/// Every free variable of the statement is a binder, at the binder's type.
fn binders(
    terms: &Terms,
    claim: &Claim,
    mentioned: &[TermId],
    meter: &Meter,
) -> Result<(), Reason> {
    let is_inequation =
        matches!(claim.statement, Statement::Compare(_, Relation::Below | Relation::Equivalent, _));
    for binder in &claim.binders {
        require(terms.types.contains(binder.ty), Reason::Dangling)?;
        let allowed = !binder.ty.is_pointed() || (is_inequation && !claim.negated);
        require(allowed, Reason::PointedBinder)?;
    }
    let (mut pending, mut seen) = (mentioned.to_vec(), FxHashSet::default());
    while let Some(term) = pending.pop() {
        match terms.get(term) {
            _ if terms.free_bound(term) == 0 || !seen.insert(term) => {}
            Term::Free(index, ty) => {
                let binder = claim.binders.get(index as usize);
                require(binder.is_some_and(|it| it.ty == ty), Reason::NotClosed)?;
            }
            Term::App(function, argument) => pending.extend([function, argument]),
            Term::Lam(_, part) | Term::Suc(part) => pending.push(part),
            _ => {}
        }
    }
    meter.spend(4 * seen.len())
}

fn retraction_fits(
    terms: &Terms,
    source: TypeId,
    target: TypeId,
    power: Power,
    by: &[TermId],
) -> bool {
    let types = &terms.types;
    let pointed = |ty: TypeId| types.contains(ty) && ty.is_pointed();
    let Some((&projection, injections)) = by.split_last() else {
        return pointed(source) && pointed(target);
    };
    let mut rest = terms.type_of(projection);
    for &injection in injections {
        match (types.get(terms.type_of(injection)), types.get(rest)) {
            (Type::Arrow(a, b), Type::Arrow(c, to)) if [a, b, c] == [source, target, target] => {
                rest = to;
            }
            _ => return false,
        }
    }
    let counted = match power {
        Power::Exactly(count) => count as usize == injections.len(),
        Power::Some => true,
    };
    counted && rest == source && pointed(source) && pointed(target)
}

fn cell_fits(terms: &Terms, ty: TypeId, cell: &Cell) -> bool {
    let parameters = terms.types.parameters(ty);
    let fits = |(entry, &ty): (&Option<TermId>, &TypeId)| match *entry {
        Some(term) => terms.type_of(term) == ty,
        None => ty.is_pointed(),
    };
    ty.is_pointed() && cell.len() == parameters.len() && cell.iter().zip(&parameters).all(fits)
}
