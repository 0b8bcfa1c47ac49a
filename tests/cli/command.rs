//! Runs the `certify` binary as a user would.

use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

/// A scratch folder that commands run in, so that messages have short paths.
pub struct Folder(TempDir);

pub struct Outcome {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

impl Folder {
    pub fn with<T: AsRef<[u8]>>(files: &[(&str, T)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        for (name, content) in files {
            folder.write(name, content);
        }
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_certify"));
        command.args(arguments).current_dir(self.path());
        command
    }

    /// The command, after a shell has run `limits`.
    #[cfg(unix)]
    pub fn limited(&self, limits: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new("sh");
        command.args([
            "-c",
            &format!("{limits}; exec \"$@\""),
            "sh",
            env!("CARGO_BIN_EXE_certify"),
        ]);
        command.args(arguments).current_dir(self.path());
        command
    }

    /// Runs the command with 4 GB of address space, where the system can limit that.
    pub fn run(&self, arguments: &[&str]) -> Outcome {
        #[cfg(target_os = "linux")]
        return Outcome::of(&mut self.limited("ulimit -v 4194304", arguments));
        #[cfg(not(target_os = "linux"))]
        Outcome::of(&mut self.command(arguments))
    }
}

impl Outcome {
    pub fn of(command: &mut Command) -> Outcome {
        let done = command.output().unwrap();
        let errors = String::from_utf8(done.stderr).unwrap();
        assert!(!errors.contains("panicked"), "{errors}");
        let output = String::from_utf8(done.stdout).unwrap();
        // Such a claim is only `unknown`, which many tests allow.
        let is_buggy = |text: &str| text.contains("because of a bug");
        assert!(!is_buggy(&output) && !is_buggy(&errors), "{output}{errors}");
        Outcome {
            status: done.status.code().unwrap_or_else(|| panic!("killed: {errors}")),
            output,
            errors,
        }
    }

    #[track_caller]
    pub fn expect_status(self, status: i32) -> Outcome {
        assert_eq!(self.status, status, "{}{}", self.errors, self.output);
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.output).unwrap_or_else(|_| panic!("no JSON: {}", self.errors))
    }
}

/// `certify check` on a file with this name and text.
pub fn check(name: &str, text: &str, options: &[&str]) -> Outcome {
    Folder::with(&[(name, text)]).run(&[&["check", name], options].concat())
}
