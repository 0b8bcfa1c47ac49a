//! Narrows a source file to some of its claims and queries.

use super::{Input, InputError};
use crate::source::{nearest, normalise};
use crate::syntax::printable;

impl Input {
    /// Drops each claim and query that is not among `names`. It is an error if a name is neither.
    pub fn keep_only(&mut self, names: &[impl AsRef<str>]) -> Result<(), InputError> {
        let names: Vec<_> = names.iter().map(|it| normalise(it.as_ref().into())).collect();
        let program = &mut self.program;
        let claims = program.claims.iter().map(|claim| claim.name.as_str());
        let known = claims.chain(program.shows.iter().map(|show| show.name.as_str()));
        if let Some(name) = names.iter().find(|name| !known.clone().any(|it| it == *name)) {
            let help = nearest(name, known).map(|meant| format!("; did you mean `{meant}`?"));
            let (file, name, help) =
                (&self.sources[0].name, printable(name), help.unwrap_or_default());
            return Err(InputError::whole_file(format!(
                "{file} has no claim or query named `{name}`{help}"
            )));
        }
        let mut kept = program.claims.iter().map(|claim| names.contains(&claim.name));
        self.places.claims.retain(|_| kept.next() == Some(true));
        program.claims.retain(|claim| names.contains(&claim.name));
        program.shows.retain(|show| names.contains(&show.name));
        Ok(())
    }
}
