//! The command, tested as a user runs it. `make refresh` rewrites the snapshots and the example certificates.

mod abstraction;
mod bad_schemes;
mod bad_sources;
mod biorders;
mod command;
mod encodings;
mod events;
mod examples;
mod faults;
mod hints;
mod language;
mod library;
mod limits;
#[cfg(unix)]
mod manual;
mod matching;
mod numerals;
mod options;
mod paper;
mod pictures;
mod retractions;
mod run;
mod schemes;
mod structures;
#[cfg(target_os = "linux")]
mod terminal;
mod usage;
mod verify;
