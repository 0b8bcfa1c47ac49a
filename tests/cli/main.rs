//! The command, tested as a user runs it. `make refresh` rewrites the snapshots and the example certificates.

mod bad_schemes;
mod bad_sources;
mod biorders;
mod command;
mod encodings;
mod examples;
mod language;
mod limits;
mod pictures;
mod schemes;
mod structures;
mod usage;
mod verify;
