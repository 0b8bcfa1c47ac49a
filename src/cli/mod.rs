//! The `certify` command. `docs/commands.md` describes it.

mod arguments;
mod terminal;
mod timings;

use std::mem::ManuallyDrop;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use crate::input::{self, Input, InputError, ReadError, Source, limits};
use crate::kernel::{self, Checked};
use crate::report::{Report, Standing};
use crate::syntax::printable;
use crate::{export, pictures, search};
use arguments::{Arguments, Command, Search};
use terminal::{Stream, tell};
use timings::Timings;

/// Room for the deepest terms that the limits allow. Only the part that is used takes memory.
const STACK_BYTES: usize = 512 << 20;

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES);
    let status = match worker.spawn(|| run(arguments)).map(|worker| worker.join()) {
        Ok(Ok(status)) => status,
        Ok(Err(panic)) => std::panic::resume_unwind(panic),
        Err(error) => Failure::Environment(format!("cannot start a thread: {error}")).announce(),
    };
    ExitCode::from(status as u8)
}

#[derive(Clone, Copy)]
enum Status {
    Proved = 0,
    RefutedOrRejected = 1,
    BadInput = 2,
    Unknown = 3,
}

impl From<Standing> for Status {
    fn from(standing: Standing) -> Status {
        match standing {
            Standing::Proved => Status::Proved,
            Standing::Refuted => Status::RefutedOrRejected,
            Standing::Unknown => Status::Unknown,
        }
    }
}

/// Why a command has no report.
enum Failure {
    Input(InputError),
    /// A file cannot be read or written.
    Environment(String),
    /// The user's certificate is not valid.
    Rejected(String),
    /// The search's own certificate is not valid.
    Unsound(String),
}

impl Failure {
    fn announce(self) -> Status {
        let (message, status) = match self {
            Failure::Input(error) => {
                tell(&error.render(Stream::Error.has_colour()));
                return Status::BadInput;
            }
            Failure::Environment(message) => (message, Status::BadInput),
            Failure::Rejected(reason) => {
                (format!("the certificate is rejected: {reason}"), Status::RefutedOrRejected)
            }
            Failure::Unsound(reason) => (
                format!(
                    "no verdict, because of a bug: the kernel rejects the search's proof: {reason}"
                ),
                Status::Unknown,
            ),
        };
        tell(&format!("error: {}", printable(&message)));
        status
    }
}

/// The process is about to end, so freeing a large table would only cost time.
type Kept<T> = ManuallyDrop<T>;

fn run(arguments: Arguments) -> Status {
    let mut job = Job { pictures: arguments.pictures.clone(), ..Job::default() };
    let outcome = match (&arguments.command, &arguments.file) {
        (Some(Command::Check { file, search, json }), _) => job.check(file, search, *json),
        (Some(Command::Verify { certificate, source, json }), _) => {
            job.verify(certificate, source.as_deref(), *json)
        }
        (Some(Command::Lean { certificate, output }), _) => job.export(certificate, output),
        (None, Some(file)) => job.certify(file, &arguments.search),
        (None, None) => unreachable!("clap requires a file or a subcommand"),
    };
    let status = outcome.map_or_else(Failure::announce, Status::from);
    if arguments.timings {
        tell(&job.timings.summary());
    }
    status
}

#[derive(Default)]
struct Job {
    timings: Timings,
    pictures: Option<PathBuf>,
}

impl Job {
    fn certify(&mut self, file: &Path, search: &Search) -> Result<Standing, Failure> {
        let input = self.read_source(file)?;
        let checked = self.decide(&input, search)?;
        let write = || send(Stream::Output, &Kept::new(checked.certificate().to_json()));
        self.timings.measure("write", write)?;
        let report = (self.timings).measure("report", || Report::new(&checked, Some(&input)));
        send(Stream::Error, &report.to_text(Stream::Error.has_colour()))?;
        self.conclude(&report)
    }

    fn check(&mut self, file: &Path, search: &Search, json: bool) -> Result<Standing, Failure> {
        let input = self.read_source(file)?;
        let checked = self.decide(&input, search)?;
        let report = (self.timings).measure("report", || Report::new(&checked, Some(&input)));
        publish(&report, json)?;
        self.conclude(&report)
    }

    fn verify(
        &mut self,
        path: &Path,
        source: Option<&Path>,
        json: bool,
    ) -> Result<Standing, Failure> {
        let input = source.map(|file| self.read_source(file)).transpose()?;
        let input = input.as_deref();
        let checked = self.read_certificate(path).and_then(|checked| {
            let same =
                input.map(|input| input::same_statements(input.program(), checked.program()));
            same.transpose().map_err(rejected).map(|_| checked)
        });
        if let (Err(Failure::Rejected(reason)), true) = (&checked, json) {
            let object = serde_json::json!({"valid": false, "reason": reason});
            send(Stream::Output, &format!("{object}\n"))?;
        }
        let checked = checked?;
        let report = (self.timings).measure("report", || Report::verified(&checked, input));
        publish(&report, json)?;
        self.conclude(&report)
    }

    fn export(&mut self, path: &Path, directory: &Path) -> Result<Standing, Failure> {
        let checked = self.read_certificate(path)?;
        let written =
            (self.timings).measure("export", || export::write_project(&checked, directory));
        written.map_err(|error| Failure::Environment(error.to_string()))?;
        let (report, directory) = (Report::new(&checked, None), directory.display());
        let summary = report.summary();
        tell(&format!("{summary} Run `lake build` in {directory} to have Lean check the project."));
        self.conclude(&report)
    }

    /// Draws the pictures, if they are wanted.
    fn conclude(&mut self, report: &Report) -> Result<Standing, Failure> {
        if let Some(directory) = &self.pictures {
            let draw = || pictures::write_all(&report.pictures(), directory);
            (self.timings.measure("pictures", draw)).map_err(Failure::Environment)?;
        }
        Ok(report.standing())
    }

    fn read_source(&mut self, file: &Path) -> Result<Kept<Input>, Failure> {
        let input = self.timings.measure("read", || Input::read(file));
        let input = input.map_err(Failure::Input)?;
        input.warnings.iter().for_each(|warning| warn(warning));
        Ok(Kept::new(input))
    }

    fn read_certificate(&mut self, path: &Path) -> Result<Kept<Checked>, Failure> {
        let certificate = self.timings.measure("parse", || {
            let source = match Source::read(path, limits::CERTIFICATE_BYTES) {
                Ok(source) => source,
                Err(ReadError::NotText(_, reason)) => return Err(Failure::Rejected(reason)),
                Err(error) => return Err(Failure::Environment(error.to_string())),
            };
            source.warning().iter().for_each(|warning| warn(warning));
            kernel::read(&source.text).map_err(rejected)
        })?;
        let checked = self.timings.measure("kernel", || kernel::check(certificate));
        checked.map(Kept::new).map_err(rejected)
    }

    fn decide(&mut self, input: &Input, search: &Search) -> Result<Kept<Checked>, Failure> {
        // Counting the cores reads several files, which one claim has no use for.
        let several = input.program().claims.len() + input.program().shows.len() > 1;
        let cores = || several.then(std::thread::available_parallelism)?.ok();
        let options = search::Options {
            max_elements: search.max_elements,
            timeout: search.timeout,
            jobs: search.jobs.or_else(cores).map_or(1, NonZeroUsize::get),
        };
        let object = || search::objection(input.program(), &options);
        if let Some((program, objection)) = self.timings.measure("validate", object) {
            return Err(Failure::Input(input.refuse(&program, &objection)));
        }
        let certificate =
            (self.timings).measure("search", || search::decide(input.program(), &options));
        let checked = self.timings.measure("kernel", || kernel::check(certificate));
        let checked = checked.map_err(|rejection| Failure::Unsound(rejection.to_string()))?;
        // The search is not trusted to have proved what it was asked.
        let compare = || input::same_statements(input.program(), checked.program());
        let same = self.timings.measure("compare", compare);
        same.map_err(|difference| Failure::Unsound(difference.to_string()))?;
        Ok(Kept::new(checked))
    }
}

fn rejected(reason: impl ToString) -> Failure {
    Failure::Rejected(reason.to_string())
}

fn warn(warning: &str) {
    tell(&format!("warning: {}", printable(warning)));
}

fn send(stream: Stream, text: &str) -> Result<(), Failure> {
    let failure = |error| Failure::Environment(format!("cannot write the output: {error}"));
    stream.write(text).map_err(failure)
}

fn publish(report: &Report, json: bool) -> Result<(), Failure> {
    let text = if json { report.to_json() } else { report.to_text(Stream::Output.has_colour()) };
    send(Stream::Output, &text)
}
