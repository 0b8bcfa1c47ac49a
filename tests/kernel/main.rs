//! Proofs that the kernel must accept, and for each rule the faulty ones that it must reject.

mod biorders;
mod boundary;
mod clauses;
mod contradiction;
mod erasure;
mod events;
mod evidence;
mod facts;
mod faults;
mod formats;
mod goals;
mod induction;
mod loading;
mod obstacles;
mod retractions;
mod simulation;
mod sketch;
mod steps;
