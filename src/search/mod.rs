//! The untrusted search for proofs. `docs/search.md` explains how it works.

mod assemble;
mod biorders;
mod claims;
mod engine;
mod events;
mod library;
mod limits;
mod matching;
mod proof;
mod prover;
mod refine;
mod retractions;
mod simulation;
mod stability;
mod supervisor;
mod terms;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use crate::certificate::{Certificate, Shown, Verdict};
use crate::core::{Claim, Program, Show, Statement};
use crate::hints::Hints;
use assemble::{Assembly, Batch};
pub(crate) use biorders::Objection;
use limits::Deadline;
use prover::Prover;
pub(crate) use supervisor::{Item, Supervisor};

/// Claims in one batch share their lemmas. The split does not depend on the number of threads, and
/// so neither does the certificate.
const BATCHES: usize = 16;

/// The search recurses as deep as calls nest. Only the part that it touches takes memory.
const STACK_BYTES: usize = 256 << 20;

/// How to search. Start from the default, since later releases may add fields.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The time allowed for each claim.
    pub timeout: Duration,
    /// How many claims are searched at once.
    pub jobs: usize,
    /// The most elements that a listed domain may have.
    pub max_elements: usize,
    /// How many answers deep an algorithm at a type with `N` is listed.
    pub depth: u32,
}

impl Default for Options {
    fn default() -> Self {
        Options { timeout: Duration::from_secs(30), jobs: 1, max_elements: 10_000, depth: 4 }
    }
}

/// Looks for bad input that only evaluation reveals. The program that comes with the objection has its terms.
pub(crate) fn objection(program: &Program, options: &Options) -> Option<(Program, Objection)> {
    let is_event = |claim: &Claim| matches!(claim.statement, Statement::Event { .. });
    if program.tables.is_empty() && !program.claims.iter().any(is_event) {
        return None;
    }
    let mut prover = Prover::new(program, options);
    let objection = prover.objection()?;
    let terms = prover.terms;
    Some((Program { terms, ..program.clone() }, objection))
}

/// Gives every claim of `program` a verdict, which the kernel has yet to check.
///
/// [`crate::decide`] also uses a file's hints, and runs the kernel.
pub fn decide(program: &Program, options: &Options) -> Certificate {
    supervised(program, &Hints::default(), options, &())
}

/// [`decide`] with `hints`, and with `supervisor` asked before each claim and query, and told after it.
pub(crate) fn supervised(
    program: &Program,
    hints: &Hints,
    options: &Options,
    supervisor: &dyn Supervisor,
) -> Certificate {
    let claims = batches(&program.claims).map(|claims| (claims, &[][..]));
    let shows = batches(&program.shows).map(|shows| (&[][..], shows));
    let groups: Vec<Group> = claims.chain(shows).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        let mut done = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            match groups.get(index) {
                Some(&group) => {
                    done.push((index, search(program, hints, group, options, supervisor)))
                }
                None => return done,
            }
        }
    };
    let mut batches: Vec<(usize, Batch)> = std::thread::scope(|scope| {
        let spawn = |_| {
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            thread.spawn_scoped(scope, work).ok()
        };
        // If the system refuses more threads, those that it gave take all the batches.
        let threads: Vec<_> = (0..options.jobs.min(groups.len())).map_while(spawn).collect();
        let joined = threads.into_iter().map(|thread| thread.join());
        let done = joined.flat_map(|it| it.unwrap_or_else(|it| std::panic::resume_unwind(it)));
        done.collect()
    });
    batches.extend(work());
    batches.sort_unstable_by_key(|batch| batch.0);
    let mut assembly = Assembly::new(program);
    for (_, batch) in batches {
        assembly.add(batch);
    }
    assembly.finish()
}

/// What one prover works on.
type Group<'a> = (&'a [Claim], &'a [Show]);

fn batches<T>(items: &[T]) -> impl Iterator<Item = &[T]> {
    items.chunks(items.len().div_ceil(BATCHES).max(1))
}

fn search(
    program: &Program,
    hints: &Hints,
    (claims, shows): Group,
    options: &Options,
    supervisor: &dyn Supervisor,
) -> Batch {
    let mut prover = Prover::new(program, options);
    let (mut verdicts, mut results) = (Vec::new(), Vec::new());
    for claim in claims {
        let decide = || prover.decide_advised(claim, hints, options.timeout);
        let verdict = supervisor.attend(Item::Claim(&claim.name), decide);
        verdicts.push(verdict.unwrap_or_else(Verdict::Unknown));
    }
    for show in shows {
        prover.deadline = Deadline::after(options.timeout);
        let shown = supervisor.attend(Item::Query(&show.name), || prover.answer(show.query));
        results.push(shown.unwrap_or_else(Shown::Unknown));
    }
    Batch { terms: prover.terms, proof: prover.proof, verdicts, results }
}
