//! Builds exports with `lake`. They take turns in one folder, so that the library is built once.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{env, fs, io, thread};

use certify::export;
use certify::kernel::Checked;

static TURN: Mutex<()> = Mutex::new(());

pub struct Lake {
    folder: PathBuf,
    _turn: MutexGuard<'static, ()>,
}

impl Lake {
    /// Waits for the folder, or says that the test is skipped.
    pub fn find() -> Option<Lake> {
        if Command::new("lake").arg("--version").output().is_err() {
            let required = env::var("LEAN").is_ok_and(|value| value == "required");
            assert!(!required, "LEAN=required, but lake is not on PATH");
            let current = thread::current();
            let test = current.name().unwrap_or("a Lean test");
            // The test harness hides what `eprintln!` prints.
            let notice = format!("SKIPPED {test}: lake is not on PATH\n");
            io::stderr().write_all(notice.as_bytes()).unwrap();
            return None;
        }
        Some(Lake {
            folder: Path::new(env!("CARGO_TARGET_TMPDIR")).join("lean"),
            _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner),
        })
    }

    pub fn export(&self, checked: &Checked) -> &Self {
        for entry in fs::read_dir(&self.folder).into_iter().flatten() {
            match entry.unwrap().path() {
                path if path.ends_with(".lake") => {}
                path if path.is_dir() => fs::remove_dir_all(path).unwrap(),
                path => fs::remove_file(path).unwrap(),
            }
        }
        export::write_project(checked, &self.folder).unwrap();
        self
    }

    #[track_caller]
    pub fn edit(&self, file: &str, change: impl FnOnce(&str) -> String) -> &Self {
        let text = crate::read(&self.folder, file);
        let changed = change(&text);
        assert_ne!(changed, text, "the edit changes nothing");
        fs::write(self.folder.join(file), changed).unwrap();
        self
    }

    fn build(&self, targets: &[&str]) -> (bool, String) {
        let mut command = Command::new("lake");
        let done = command.arg("build").args(targets).current_dir(&self.folder).output();
        let done = done.unwrap();
        let log = [done.stdout, done.stderr].concat();
        (done.status.success(), String::from_utf8_lossy(&log).into())
    }

    #[track_caller]
    pub fn accepts(&self) {
        self.builds(&[]);
    }

    #[track_caller]
    pub fn builds(&self, targets: &[&str]) {
        let (built, log) = self.build(targets);
        assert!(built && !log.contains("warning"), "{log}");
    }

    /// Lean accepts a user's own file beside the export.
    #[track_caller]
    pub fn accepts_file(&self, name: &str, text: &str) {
        fs::write(self.folder.join(name), text).unwrap();
        let mut command = Command::new("lake");
        let done = command.args(["env", "lean", name]).current_dir(&self.folder).output().unwrap();
        assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stdout));
    }

    /// The build fails in a file whose path starts with `place`, and says `reason`.
    #[track_caller]
    pub fn rejects(&self, place: &str, reason: &str) {
        let (built, log) = self.build(&[]);
        let explained = log.contains(&format!("error: {place}")) && log.contains(reason);
        assert!(!built && explained, "{log}");
    }
}
