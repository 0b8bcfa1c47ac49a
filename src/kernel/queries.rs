//! Checks the result of each query.

use super::erasure::erasure;
use super::model::criteria::listing;
use super::model::denotations::Semantics;
use super::model::events::{Events, is_permutation};
use super::model::tables::Tabulated;
use super::{Place, Reason, Rejection, each, require};
use crate::certificate::{Definability, Shown};
use crate::core::{Mode, Program, Query, TermId, Testing};

pub fn check(program: &mut Program, semantics: &Semantics) -> Result<(), Rejection> {
    each(&semantics.certificate.shows, Place::Show, |_, (show, shown)| {
        if let (Query::Abstraction(_, own), Shown::Abstraction { term, definitions }) =
            (show.query, shown)
        {
            return erasure(program, semantics.meter, (own, *term), definitions);
        }
        let (Query::Algorithm(mode, term), Shown::Families(results)) = (show.query, shown) else {
            return query(program, semantics, show.query, shown);
        };
        let (steps, meter) = (&semantics.certificate.steps, semantics.meter);
        for_each_testing(mode, results, |it, all| listing((program, steps, meter), it, term, all))
    })
}

/// Checks one result for each testing of `mode`.
fn for_each_testing<T>(
    mode: Mode,
    results: &[T],
    mut check: impl FnMut(Testing, &T) -> Result<(), Reason>,
) -> Result<(), Reason> {
    require(results.len() == mode.testings().len(), Reason::Incomplete)?;
    let mut each = mode.testings().iter().zip(results);
    each.try_for_each(|(&testing, result)| check(testing, result))
}

fn query(
    program: &Program,
    semantics: &Semantics,
    query: Query,
    shown: &Shown,
) -> Result<(), Reason> {
    let defined = |testing, table, shown: &Definability| -> Result<TermId, Reason> {
        let tabulated = Tabulated::check(semantics, program, table, &shown.tabulation)?;
        require(tabulated.testing == testing, Reason::WrongTesting)?;
        tabulated.denoted_by(program, shown)?;
        Ok(shown.term)
    };
    match (query, shown) {
        (_, Shown::Unknown(_)) => Ok(()),
        (Query::Domain(ty), Shown::Domain { elements, extensional, stable }) => {
            let (domain, ocds, states) = semantics.elements(*elements)?;
            require(domain.testing == Testing::May, Reason::WrongTesting)?;
            require(domain.ty == ty, Reason::WrongType)?;
            semantics.meter.spend(16 * states.len() * ocds.events().len())?;
            let [by_inclusion, by_failure] = ocds.covers(&states);
            let agree =
                is_permutation(by_inclusion, extensional) && is_permutation(by_failure, stable);
            require(agree, Reason::WrongResult)
        }
        (Query::Denotation(mode, term), Shown::Denotation(results)) => {
            for_each_testing(mode, results, |testing, &(own, short)| {
                let own = semantics.of(own, testing, term)?;
                require(*semantics.state(short, testing, own.ty)? == own.state, Reason::WrongResult)
            })
        }
        (Query::Term(mode, table), Shown::Term(results)) => {
            for_each_testing(mode, results, |testing, it| defined(testing, table, it).map(drop))
        }
        (Query::Algorithm(mode, _) | Query::TableAlgorithm(mode, _), Shown::Algorithm(results)) => {
            for_each_testing(mode, results, |testing, shown| {
                let term = match (query, &shown.table) {
                    (Query::Algorithm(_, term), None) => term,
                    (Query::TableAlgorithm(_, table), Some(it)) => defined(testing, table, it)?,
                    _ => return Err(Reason::WrongForm),
                };
                let events = Events {
                    semantics,
                    types: &program.terms.types,
                    algorithm: semantics.of(shown.denotation, testing, term)?,
                };
                events.listing(shown)
            })
        }
        (
            Query::Term(mode, table) | Query::TableAlgorithm(mode, table),
            Shown::Unstable(tabulation, fault),
        ) => {
            let tabulated = Tabulated::check(semantics, program, table, tabulation)?;
            require(mode.testings().contains(&tabulated.testing), Reason::WrongTesting)?;
            tabulated.unstable(fault)
        }
        _ => Err(Reason::WrongForm),
    }
}
