//! Lays a report out for a person.

use super::{Entry, Found, RejectedPath, Report, Separation, Standing};
use crate::syntax::{Printer, printable};

/// A longer name does not push the other statements to the right.
const WIDEST_NAME: usize = 24;
const LONGEST_STATEMENT: usize = 120;
/// The width of the verdicts' column.
const INDENT: &str = "         ";

impl Standing {
    fn word(self) -> &'static str {
        match self {
            Standing::Proved => "proved",
            Standing::Unknown => "unknown",
            Standing::Refuted => "refuted",
        }
    }

    /// The terminal's code for green, yellow or red.
    fn colour(self) -> u8 {
        match self {
            Standing::Proved => 32,
            Standing::Unknown => 33,
            Standing::Refuted => 31,
        }
    }
}

impl Report {
    pub fn to_text(&self, colour: bool) -> String {
        let mut lines = self.preamble.clone();
        lines.extend((!lines.is_empty()).then(String::new));
        let widths = self.entries().map(|entry| entry.name.chars().count());
        let width = widths.filter(|&it| it <= WIDEST_NAME).max().unwrap_or(0);
        for entry in self.entries() {
            let mut verdict = format!("{:1$}", entry.verdict.word(), INDENT.len());
            if colour {
                verdict = format!("\x1b[1;{}m{verdict}\x1b[0m", entry.verdict.colour());
            }
            let name = Printer::name(&entry.name);
            // `verify` vouches for the whole statement. Elsewhere the reader has just written it.
            let cut = entry.statement.char_indices().nth(LONGEST_STATEMENT);
            let statement = match cut.filter(|_| self.valid.is_none()) {
                Some((end, _)) => &format!("{} …", &entry.statement[..end]),
                None => &entry.statement,
            };
            lines.push(format!("{verdict}{name:width$}   {statement}"));
            lines.extend(entry.notes().iter().map(|note| format!("{INDENT}{note}")));
        }
        lines.push(self.summary());
        lines.join("\n") + "\n"
    }

    /// How many claims and queries have each verdict.
    pub fn summary(&self) -> String {
        let standings = [Standing::Proved, Standing::Refuted, Standing::Unknown];
        let counts = standings.iter().filter_map(|&standing| {
            let count = self.entries().filter(|it| it.verdict == standing).count();
            (count > 0).then(|| format!("{count} {}", standing.word()))
        });
        let counts = counts.collect::<Vec<_>>().join(", ");
        let counts = if counts.is_empty() { "no claims" } else { &counts };
        match self.valid {
            Some(true) => format!("The certificate is valid: {counts}."),
            _ => format!("{counts}."),
        }
    }
}

impl Entry {
    /// The lines under the verdict.
    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        notes.extend(self.reason.iter().map(|it| printable(it).into_owned()));
        for (place, binding) in self.instance.iter().enumerate() {
            let opening = if place == 0 { "It fails for" } else { "and" };
            let name = Printer::name(&binding.name);
            notes.push(format!("{opening:>12}  {name} := {}", binding.value));
        }
        notes.extend(self.separations.iter().flat_map(Separation::lines));
        notes.extend(self.path.iter().flat_map(RejectedPath::lines));
        notes.extend(self.retraction.iter().flat_map(Found::lines));
        notes.extend(self.theorem.map(String::from));
        notes.extend(self.abstraction.iter().flat_map(|it| it.lines()));
        notes.extend(self.findings.lines());
        notes.extend(self.remarks.iter().cloned());
        notes
    }
}
