//! Bad input that shows only once terms have their denotations.

use super::{Input, InputError, Notation};
use crate::core::Program;
use crate::search::Objection;
use crate::syntax::{Printer, Vocabulary};

impl Input {
    /// The error for `objection`, whose terms are those of `program`.
    pub(crate) fn refuse(&self, program: &Program, objection: &Objection) -> InputError {
        let vocabulary = match self.notation {
            Notation::Language(vocabulary) => vocabulary,
            Notation::Scheme(_) => Vocabulary::OF_CERTIFICATES,
        };
        let mut printer = Printer::new(program, vocabulary);
        let diagnostic = match *objection {
            Objection::MissingArgument { table, testing, ref argument } => {
                let terms: Vec<_> = argument.iter().map(|&it| printer.term(it)).collect();
                let (terms, name) = (terms.join(", "), &program.tables[table as usize].name);
                let message = format!("the table `{name}` misses the argument `{terms}`");
                let testing = Printer::testing(testing);
                let error = self.places.tables[table as usize].error(message);
                let error = error.label(format!("no row matches it under {testing} testing"));
                let rest = vec!["_"; argument.len()].join(", ");
                error.help(format!("add a row for it, or end with `| {rest} => …`"))
            }
            Objection::NotTotal { claim, testing, term } => {
                let (name, spans) = &self.places.claims[claim];
                let terms = program.claims[claim].statement.terms();
                let mut in_cells = terms.iter().zip(spans).skip(1);
                let span = in_cells.find(|it| *it.0 == term).map_or(name, |it| it.1);
                let testing = Printer::testing(testing);
                let error = span.error("a term in a cell must denote a total state");
                let error = error.label(format!("this one can fail under {testing} testing"));
                error.help("the empty state is written `_`")
            }
        };
        InputError::invalid(self.sources.clone(), diagnostic.into())
    }
}
