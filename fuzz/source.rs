//! What must hold of any bytes that are read as a source file.

use std::path::Path;

use certify::certificate::{Certificate, Shown, Verdict};
use certify::core::Program;
use certify::input::Input;
use certify::kernel::{self, Reason};

/// Either there is a message to show, or the kernel finds the statements well formed.
pub fn read(name: &str, bytes: &[u8]) {
    // No import can be found in a folder that does not exist.
    match Input::from_bytes(&Path::new("no-such-folder").join(name), bytes) {
        Err(error) => assert!(error.to_string().starts_with("error")),
        Ok(input) => {
            if let Err(rejection) = kernel::check(without_proofs(input.program())) {
                assert!(matches!(rejection.reason, Reason::Limit { .. }), "{rejection}");
            }
        }
    }
}

fn without_proofs(program: &Program) -> Certificate {
    let empty = certify::search::decide(&Program::default(), &Default::default());
    let (claims, shows) = (program.claims.iter().cloned(), program.shows.iter().cloned());
    Certificate {
        claims: claims.map(|claim| (claim, Verdict::Unknown(String::new()))).collect(),
        shows: shows.map(|show| (show, Shown::Unknown(String::new()))).collect(),
        definitions: program.definitions.clone(),
        tables: program.tables.clone(),
        structures: program.structures.clone(),
        types: program.terms.types.nodes().to_vec(),
        terms: program.terms.nodes().to_vec(),
        ..empty
    }
}
