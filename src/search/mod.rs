//! The untrusted search for proofs. `docs/search.md` explains how it works.

mod assemble;
mod claims;
mod engine;
mod limits;
mod proof;
mod prover;
mod refine;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use crate::certificate::Certificate;
use crate::core::{Claim, Program};
use assemble::{Assembly, Batch};
use limits::Deadline;
use prover::Prover;

/// Claims in one batch share their lemmas. The split does not depend on the number of threads, and
/// so neither does the certificate.
const BATCHES: usize = 16;

/// The search recurses as deep as calls nest. Only the part that it touches takes memory.
const STACK_BYTES: usize = 256 << 20;

/// How to search.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The time allowed for each claim.
    pub timeout: Duration,
    /// How many claims are searched at once.
    pub jobs: usize,
}

/// Gives every claim of `program` a verdict, which the kernel has yet to check.
pub fn decide(program: &Program, options: &Options) -> Certificate {
    let size = program.claims.len().div_ceil(BATCHES).max(1);
    let groups: Vec<&[Claim]> = program.claims.chunks(size).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        let mut done = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            match groups.get(index) {
                Some(claims) => done.push((index, search(program, claims, options.timeout))),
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
        let threads: Vec<_> = (0..options.jobs.min(groups.len()))
            .map_while(spawn)
            .collect();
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
    assembly.finish("no search answers queries")
}

fn search(program: &Program, claims: &[Claim], timeout: Duration) -> Batch {
    let mut prover = Prover::new(program);
    let decide = |claim| {
        prover.deadline = Deadline::after(timeout);
        prover.decide(claim)
    };
    Batch {
        verdicts: claims.iter().map(decide).collect(),
        terms: prover.terms,
        proof: prover.proof,
    }
}
