//! Writes to standard output and standard error without ever panicking.

use std::io::{self, IsTerminal, Write};

#[derive(Clone, Copy)]
pub enum Stream {
    Output,
    Error,
}

impl Stream {
    /// Whether a person is looking, and has not asked for plain text.
    pub fn has_colour(self) -> bool {
        let is_terminal = match self {
            Stream::Output => io::stdout().is_terminal(),
            Stream::Error => io::stderr().is_terminal(),
        };
        is_terminal
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && std::env::var_os("TERM").is_some_and(|value| value != "dumb")
    }

    /// A reader that has gone away, as `head` does, is no error.
    pub fn write(self, text: &str) -> io::Result<()> {
        let send = |sink: &mut dyn Write| sink.write_all(text.as_bytes()).and(sink.flush());
        let written = match self {
            Stream::Output => send(&mut io::stdout()),
            Stream::Error => send(&mut io::stderr()),
        };
        match written {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            _ => written,
        }
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn tell(line: &str) {
    _ = Stream::Error.write(&format!("{line}\n"));
}
