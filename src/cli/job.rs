//! The commands that end in verdicts.

use std::mem::ManuallyDrop;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use super::arguments::{Reporting, Search, Selection};
use super::destination::{Destination, send};
use super::failure::Failure;
use super::progress;
use super::terminal::{Stream, tell, warn};
use crate::input::{self, Input};
use crate::kernel::{self, Checked};
use crate::report::{Report, Standing};
use crate::search::Supervisor;
use crate::source::{ReadError, Source, limits};
use crate::timings::Timings;
use crate::{decide, export, pictures, search};

/// The process is about to end, so freeing a large table would only cost time.
type Kept<T> = ManuallyDrop<T>;

#[derive(Default)]
pub struct Job {
    pub timings: Timings,
    pub pictures: Option<PathBuf>,
}

impl Job {
    pub fn certify(
        &mut self,
        file: &Path,
        search: &Search,
        output: Option<&Path>,
    ) -> Result<Standing, Failure> {
        let input = self.read_source(file, &search.selection)?;
        let destination = Destination::new(output, input.paths())?;
        let checked = self.decide(&input, search)?;
        // On a terminal the certificate would push the report out of sight.
        let is_wanted = output.is_some() || !Stream::Output.is_terminal();
        if is_wanted {
            let write = || destination.write(&Kept::new(checked.certificate().to_json()));
            self.timings.measure("write", write)?;
        }
        let report = (self.timings).measure("report", || Report::new(&checked, Some(&input)));
        send(Stream::Error, &report.to_text(Stream::Error.has_colour()))?;
        if !is_wanted {
            tell("To keep the certificate, add `-o FILE`.");
        }
        self.conclude(&report)
    }

    pub fn check(
        &mut self,
        file: &Path,
        search: &Search,
        how: &Reporting,
    ) -> Result<Standing, Failure> {
        let input = self.read_source(file, &search.selection)?;
        let destination = Destination::new(how.output.as_deref(), input.paths())?;
        let checked = self.decide(&input, search)?;
        let report = (self.timings).measure("report", || Report::new(&checked, Some(&input)));
        publish(&report, how.json, &destination)?;
        self.conclude(&report)
    }

    pub fn verify(
        &mut self,
        path: &Path,
        source: Option<&Path>,
        selection: &Selection,
        how: &Reporting,
    ) -> Result<Standing, Failure> {
        if source.is_none() && !selection.only.is_empty() {
            return Err(Failure::Usage(
                "`--only` picks claims of a source, so it needs `--source`".into(),
            ));
        }
        let input = source.map(|file| self.read_source(file, selection)).transpose()?;
        let input = input.as_deref();
        let inputs = input.into_iter().flat_map(Input::paths).chain([path]);
        let destination = Destination::new(how.output.as_deref(), inputs)?;
        let checked = self.read_certificate(path).and_then(|checked| {
            let same =
                input.map(|input| input::same_statements(input.program(), checked.program()));
            same.transpose().map_err(Failure::rejected).map(|_| checked)
        });
        if let (Err(Failure::Rejected(reason)), true) = (&checked, how.json) {
            let object = serde_json::json!({"valid": false, "reason": reason});
            destination.write(&format!("{object}\n"))?;
        }
        let checked = checked?;
        let report = (self.timings).measure("report", || Report::verified(&checked, input));
        publish(&report, how.json, &destination)?;
        self.conclude(&report)
    }

    pub fn export(&mut self, path: &Path, directory: &Path) -> Result<Standing, Failure> {
        let checked = self.read_certificate(path)?;
        let written =
            (self.timings).measure("export", || export::write_project(&checked, directory));
        written.map_err(|error| Failure::Usage(error.to_string()))?;
        let (report, directory) = (Report::new(&checked, None), directory.display());
        let summary = report.summary();
        tell(&format!("{summary} Run `lake build` in {directory} to have Lean check the project."));
        self.conclude(&report)
    }

    /// Draws the pictures, if they are wanted.
    fn conclude(&mut self, report: &Report) -> Result<Standing, Failure> {
        if let Some(directory) = &self.pictures {
            let draw = || pictures::write_all(&report.pictures(), directory);
            (self.timings.measure("pictures", draw)).map_err(Failure::Usage)?;
        }
        Ok(report.standing())
    }

    fn read_source(&mut self, file: &Path, selection: &Selection) -> Result<Kept<Input>, Failure> {
        let input = self.timings.measure("read", || Input::read(file));
        let mut input = input.map_err(Failure::Input)?;
        input.warnings.iter().for_each(|warning| warn(warning));
        if input.program().claims.is_empty() && input.program().shows.is_empty() {
            warn(&format!("{} has no claim and no query", input.name()));
        }
        if !selection.only.is_empty() {
            input.keep_only(&selection.only).map_err(Failure::Input)?;
        }
        Ok(Kept::new(input))
    }

    fn read_certificate(&mut self, path: &Path) -> Result<Kept<Checked>, Failure> {
        let certificate = self.timings.measure("parse", || {
            let source = match Source::read(path, limits::CERTIFICATE_BYTES) {
                Ok(source) => source,
                Err(ReadError::NotText(_, reason)) => return Err(Failure::Rejected(reason)),
                Err(error) => return Err(Failure::Usage(error.to_string())),
            };
            source.warning().iter().for_each(|warning| warn(warning));
            kernel::read(&source.text).map_err(|rejection| {
                match ["lnd", "hrs"].iter().any(|it| source.has_extension(it)) {
                    true => Failure::rejected(
                        "it is a source file; `certify FILE -o CERT` makes its certificate",
                    ),
                    false => Failure::rejected(rejection),
                }
            })
        })?;
        let checked = self.timings.measure("kernel", || kernel::check(certificate));
        checked.map(Kept::new).map_err(Failure::rejected)
    }

    fn decide(&mut self, input: &Input, search: &Search) -> Result<Kept<Checked>, Failure> {
        let total = input.program().claims.len() + input.program().shows.len();
        // Counting the cores reads several files, which one claim has no use for.
        let cores = || (total > 1).then(std::thread::available_parallelism)?.ok();
        let jobs = search.jobs.or_else(cores).map_or(1, NonZeroUsize::get);
        let options = search::Options {
            max_elements: search.max_elements,
            depth: search.depth,
            timeout: search.timeout,
            jobs: jobs.min(threads_that_fit()),
        };
        let mut work =
            |it: &dyn Supervisor| decide::supervised(input, &options, it, &mut self.timings);
        let checked =
            if Stream::Error.is_watched() { progress::show(total, work) } else { work(&()) };
        Ok(Kept::new(checked?))
    }
}

/// A thread's stack counts against `ulimit -v` even where it is not used, and must leave room for the heap.
fn threads_that_fit() -> usize {
    #[cfg(unix)]
    if let Some(bytes) = rustix::process::getrlimit(rustix::process::Resource::As).current {
        return (bytes >> 30).max(1) as usize;
    }
    usize::MAX
}

fn publish(report: &Report, json: bool, destination: &Destination) -> Result<(), Failure> {
    let text = if json { report.to_json() } else { report.to_text(destination.has_colour()) };
    destination.write(&text)
}
