//! Times whole commands, as a user would run them.

use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const CERTIFY: &str = env!("CARGO_BIN_EXE_certify");
const MOST_RUNS: usize = 11;
/// No further run starts after this many milliseconds.
const PATIENCE: f64 = 3_000.0;

/// Times are medians, in milliseconds.
pub struct Measurement {
    pub verdicts: String,
    pub search: f64,
    pub kernel: f64,
    pub whole: f64,
    pub verify: f64,
    pub certificate_bytes: u64,
    /// In kilobytes, where the system reports it.
    pub memory: Option<f64>,
    pub horsat: Option<f64>,
}

struct Run {
    time: f64,
    errors: String,
}

/// Runs `command` repeatedly with its output in a file, and returns the run with the median time.
fn median(command: &mut Command, output: &Path) -> std::io::Result<Run> {
    let mut runs: Vec<Run> = Vec::new();
    while runs.len() < MOST_RUNS && runs.iter().map(|run| run.time).sum::<f64>() < PATIENCE {
        command.stdout(File::create(output)?).stderr(Stdio::piped());
        let start = Instant::now();
        let done = command.output()?;
        let time = start.elapsed().as_secs_f64() * 1e3;
        let errors = String::from_utf8_lossy(&done.stderr).into_owned();
        runs.push(Run { time, errors });
    }
    runs.sort_by(|a, b| a.time.total_cmp(&b.time));
    Ok(runs.swap_remove(runs.len() / 2))
}

/// The number after `name` in the line that `--timings` prints.
fn figure(timings: &str, name: &str) -> Option<f64> {
    let mut words = timings.split(' ').skip_while(|&word| word != name);
    words.nth(1)?.parse().ok()
}

pub fn measure(input: &Path, folder: &Path) -> Result<Measurement, Box<dyn std::error::Error>> {
    let (certificate, scratch) = (folder.join("last.cert"), folder.join("last.txt"));
    let whole = median(Command::new(CERTIFY).arg(input).arg("--timings"), &certificate)?;
    let mut last_lines = whole.errors.lines().rev();
    let (timings, verdicts) = (last_lines.next().unwrap_or(""), last_lines.next().unwrap_or(""));
    let phase = |name| figure(timings, name).ok_or_else(|| whole.errors.clone());
    let verify = median(Command::new(CERTIFY).arg("verify").arg(&certificate), &scratch)?;
    if !verify.errors.is_empty() {
        return Err(verify.errors.into());
    }
    let is_scheme = input.extension().is_some_and(|it| it == "hrs");
    let horsat = || median(Command::new("horsat2").arg("-noce").arg(input), &scratch).ok();
    Ok(Measurement {
        verdicts: verdicts.trim_end_matches('.').to_owned(),
        search: phase("search")?,
        kernel: phase("kernel")?,
        whole: whole.time,
        verify: verify.time,
        certificate_bytes: certificate.metadata()?.len(),
        memory: figure(timings, "memory"),
        horsat: is_scheme.then(horsat).flatten().map(|run| run.time),
    })
}
