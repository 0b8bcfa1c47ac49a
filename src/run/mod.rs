//! `certify run`: the runs of a program, or the values of a `bool` or a `nat`, to a bound.
//!
//! It is for exploring. Nothing here is checked by the kernel.

mod graph;
mod listing;
mod paths;

use crate::core::{Program, TermId, TypeId};

#[derive(Clone, Copy)]
pub struct Bounds {
    /// The steps of evaluation, over all runs together.
    pub steps: u64,
    /// The largest numeral that `choose` takes.
    pub up_to: u64,
    /// The most runs or values to list.
    pub listed: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Choice {
    Left,
    Right,
    Numeral(u64),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum End {
    Truth(bool),
    Number(u64),
    Converges,
    /// The run reaches `div`.
    Diverges,
    /// The run returns to an earlier state.
    Repeats,
    Overflows,
    Unfinished,
}

#[derive(Clone, PartialEq, Eq)]
struct Run {
    end: End,
    choices: Vec<Choice>,
    /// The choices that are then made again and again.
    cycle: Vec<Choice>,
}

pub struct Listing {
    /// `o`, `bool` or `nat`.
    ty: &'static str,
    runs: Vec<Run>,
    has_more: bool,
    met_choose: bool,
    bounds: Bounds,
}

/// Runs the closed `term`, unless its type is not `o`, `bool` or `nat`.
pub fn run(program: &Program, term: TermId, bounds: Bounds) -> Option<Listing> {
    let mut terms = program.terms.clone();
    let continuation = terms.types.arrow(TypeId::NUMERAL, TypeId::ANSWER);
    let nat = terms.types.arrow(continuation, TypeId::ANSWER);
    let ty = match terms.type_of(term) {
        TypeId::ANSWER => "o",
        TypeId::BOOL => "bool",
        other => (other == nat).then_some("nat")?,
    };
    let observers = terms.fresh_arguments(terms.type_of(term), 0);
    let observed = terms.apply(term, &observers);
    let graph = graph::explore(&mut terms, &program.definitions, observed, bounds);
    let (mut runs, mut has_more) = graph.one_run_for_each_end(bounds.listed);
    if ty == "o" {
        let others = graph.runs(bounds.listed + 1).into_iter();
        let others: Vec<_> = others.filter(|run| !runs.contains(run)).collect();
        let room = bounds.listed.saturating_sub(runs.len());
        has_more = others.len() > room;
        runs.extend(others.into_iter().take(room));
        runs.sort_by_cached_key(|run| {
            (run.choices.len() + run.cycle.len(), [&run.choices[..], &run.cycle].concat())
        });
    } else {
        runs.sort_by_key(|run| (run.end != End::Truth(true), run.end));
    }
    Some(Listing { ty, runs, has_more, met_choose: graph.met_choose, bounds })
}
