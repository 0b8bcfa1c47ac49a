//! Writes to standard output and standard error without ever panicking.

use std::io::{self, IsTerminal, Write};

use annotate_snippets::{Group, Level, Renderer};

use crate::syntax::printable;

#[derive(Clone, Copy)]
pub enum Stream {
    Output,
    Error,
}

impl Stream {
    pub fn is_terminal(self) -> bool {
        match self {
            Stream::Output => io::stdout().is_terminal(),
            Stream::Error => io::stderr().is_terminal(),
        }
    }

    /// Whether a person is looking, at a terminal that can redraw a line.
    pub fn is_watched(self) -> bool {
        self.is_terminal() && std::env::var_os("TERM").is_some_and(|value| value != "dumb")
    }

    /// Whether that person has not asked for plain text.
    pub fn has_colour(self) -> bool {
        self.is_watched() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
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

pub fn complain(message: &str) {
    announce(Level::ERROR, message);
}

pub fn warn(message: &str) {
    announce(Level::WARNING, message);
}

fn announce(level: Level, message: &str) {
    let renderer = if Stream::Error.has_colour() { Renderer::styled() } else { Renderer::plain() };
    tell(&renderer.render(&[Group::with_title(level.primary_title(printable(message)))]));
}
