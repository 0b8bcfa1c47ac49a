//! What `--timings` prints.

use std::time::{Duration, Instant};

#[derive(Default)]
pub struct Timings {
    phases: Vec<(&'static str, Duration)>,
}

impl Timings {
    pub fn measure<T>(&mut self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.phases.push((phase, start.elapsed()));
        result
    }

    /// One line, such as `timings: read 0.21 ms, search 3.10 ms, memory 5120 kB`.
    pub fn summary(&self) -> String {
        let phases = self.phases.iter();
        let phases =
            phases.map(|(name, time)| format!("{name} {:.2} ms", time.as_secs_f64() * 1e3));
        let memory = peak_memory().map(|peak| format!("memory {peak}"));
        format!("timings: {}", phases.chain(memory).collect::<Vec<_>>().join(", "))
    }
}

/// The peak resident size, where the system reports it as Linux does.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(peak.trim().to_owned())
}
