//! The `certify` command. `docs/commands.md` describes it.

mod arguments;
mod destination;
mod failure;
mod job;
mod progress;
mod terminal;

use std::path::Path;
use std::process::ExitCode;

use clap::CommandFactory;

use crate::core::Query;
use crate::input::Input;
use crate::run;
use crate::syntax::library::{MODULES, Module};
use crate::syntax::{Printer, Vocabulary};
use arguments::{Arguments, Bounds, Command, Reporting};
use destination::{Destination, send};
use failure::{Failure, Status};
use job::Job;
use terminal::{Stream, tell, warn};

/// Room for the deepest terms that the limits allow. Only the part that is used takes memory.
const STACK_BYTES: usize = 512 << 20;

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let arguments = Arguments::of_process();
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES);
    let status = match worker.spawn(|| execute(arguments)).map(|worker| worker.join()) {
        Ok(Ok(status)) => status,
        Ok(Err(panic)) => std::panic::resume_unwind(panic),
        Err(error) => Failure::Usage(format!("cannot start a thread: {error}")).announce(),
    };
    ExitCode::from(status as u8)
}

fn execute(arguments: Arguments) -> Status {
    let mut job = Job { pictures: arguments.pictures.clone(), ..Job::default() };
    let status = dispatch(&arguments, &mut job).unwrap_or_else(Failure::announce);
    if arguments.timings {
        tell(&job.timings.summary());
    }
    status
}

fn dispatch(arguments: &Arguments, job: &mut Job) -> Result<Status, Failure> {
    let Some(command) = &arguments.command else {
        let file = arguments.file.as_ref().expect("clap requires a file or a subcommand");
        return job.certify(file, &arguments.search, arguments.output.as_deref()).map(Status::from);
    };
    let done = |()| Status::Proved;
    match command {
        Command::Check { file, search, reporting } => {
            job.check(file, search, reporting).map(Status::from)
        }
        Command::Verify { certificate, source, selection, reporting } => {
            job.verify(certificate, source.as_deref(), selection, reporting).map(Status::from)
        }
        Command::Lean { certificate, output } => job.export(certificate, output).map(Status::from),
        Command::Run { file, term, bounds, reporting } => {
            list_runs(file, term, bounds, reporting).map(done)
        }
        Command::Library { module } => print_library(module.as_deref()).map(done),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "certify", &mut script);
            send(Stream::Output, &String::from_utf8_lossy(&script)).map(done)
        }
    }
}

fn list_runs(file: &Path, term: &str, bounds: &Bounds, how: &Reporting) -> Result<(), Failure> {
    let input = Input::of_term(file, term).map_err(Failure::Input)?;
    input.warnings.iter().for_each(|warning| warn(warning));
    let destination = Destination::new(how.output.as_deref(), input.paths())?;
    let program = input.program();
    let Query::Denotation(_, term) = program.shows[0].query else {
        unreachable!("the term is read as this query");
    };
    let bounds =
        run::Bounds { steps: bounds.steps, up_to: bounds.up_to, listed: bounds.list.into() };
    let listing = run::run(program, term, bounds).ok_or_else(|| {
        let ty = Printer::new(program, Vocabulary::OF_CERTIFICATES).ty(program.terms.type_of(term));
        Failure::Usage(format!(
            "only an `o`, a `bool` or a `nat` can be run, and this term has type `{ty}`: give it arguments"
        ))
    })?;
    destination.write(&if how.json { listing.to_json() } else { listing.to_text() })
}

fn print_library(name: Option<&str>) -> Result<(), Failure> {
    let line = |module: &Module| format!("import {:10} -- {}\n", module.name, module.summary);
    match name.and_then(Module::named) {
        Some(module) => send(Stream::Output, module.text),
        None => send(Stream::Output, &MODULES.iter().map(line).collect::<String>()),
    }
}
