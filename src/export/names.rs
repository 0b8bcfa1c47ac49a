//! Turns names from a certificate, which may be any text, into distinct Lean identifiers.

use std::fmt::{self, Display};

use rustc_hash::FxHashSet;

use crate::core::Program;

/// The words that Lean reads as keywords, unless they are quoted.
const KEYWORDS: &str = include_str!("keywords.txt");

/// What the notation or the layout of the project gives a meaning, so that no term may be called so.
const RESERVED: [&str; 11] = [
    "err", "div", "eq", "choose", "suc", "_root_", "Certify", "Claims", "Proof", "Source", "Types",
];

/// One component of a Lean name.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Name(String);

impl Name {
    /// Keeps the characters of a `.lnd` name, and spells out any other.
    pub fn new(text: &str) -> Name {
        let spell = |c: char| match c == '\'' || unicode_ident::is_xid_continue(c) {
            true => c.to_string(),
            false => format!("_u{:x}_", u32::from(c)),
        };
        Name(text.chars().map(spell).collect())
    }

    /// This name, or failing that the first of `name_2`, `name_3`, … that is free, counting from `hint`.
    pub fn or_numbered(self, hint: usize, is_free: impl Fn(&Name) -> bool) -> Name {
        let numbered = (hint.max(2)..).map(|number| Name(format!("{}_{number}", self.0)));
        let mut candidates = std::iter::once(self.clone()).chain(numbered);
        let found = candidates.find(|name| !name.0.is_empty() && is_free(name));
        found.expect("only finitely many names are taken")
    }

    pub fn is_reserved(&self) -> bool {
        RESERVED.contains(&self.0.as_str())
    }
}

impl Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Name(text) = self;
        let plain = text.starts_with(|c: char| c.is_ascii_alphabetic())
            && text.is_ascii()
            && !(text.len() > 1 && KEYWORDS.split_ascii_whitespace().any(|word| word == text));
        match plain {
            true => write!(out, "{text}"),
            false => write!(out, "«{text}»"),
        }
    }
}

/// The names of a program's definitions and claims. Each kind has a namespace of its own.
pub struct Names {
    pub definitions: Vec<Name>,
    pub claims: Vec<Name>,
    /// These share the namespace of the claims.
    pub shows: Vec<Name>,
    pub tables: Vec<Name>,
    pub structures: Vec<Name>,
    defined: FxHashSet<Name>,
    claimed: FxHashSet<Name>,
}

impl Names {
    pub fn new(program: &Program) -> Names {
        let definitions = program.definitions.iter().map(|it| it.name.as_str());
        let definitions = distinct(definitions.collect(), |name| !name.is_reserved());
        let claims = program.claims.iter().map(|it| it.name.as_str());
        let shows = program.shows.iter().map(|it| it.name.as_str());
        let is_usable = |name: &Name| name.0 != "_root_";
        let mut claims = distinct(claims.chain(shows).collect(), is_usable);
        let tables = program.tables.iter().map(|it| it.name.as_str());
        let structures = program.structures.iter().map(|it| it.name.as_str());
        Names {
            defined: definitions.iter().cloned().collect(),
            claimed: claims.iter().cloned().collect(),
            definitions,
            shows: claims.split_off(program.claims.len()),
            claims,
            tables: distinct(tables.collect(), |name| !name.is_reserved()),
            structures: distinct(structures.collect(), |name| !name.is_reserved()),
        }
    }

    /// Whether a variable with this name would hide nothing.
    pub fn is_free(&self, name: &Name) -> bool {
        !name.is_reserved() && !self.defined.contains(name)
    }

    pub fn is_claim(&self, name: &Name) -> bool {
        self.claimed.contains(name)
    }
}

/// The first with a text that Lean can spell keeps it. The others get names that nobody asked for.
fn distinct(texts: Vec<&str>, allowed: impl Fn(&Name) -> bool) -> Vec<Name> {
    let asked: FxHashSet<&str> = texts.iter().copied().collect();
    let mut taken = FxHashSet::default();
    let name = |text: &&str| {
        let is_own = |name: &Name| name.0 == *text || !asked.contains(name.0.as_str());
        let is_free = |name: &Name| allowed(name) && is_own(name) && !taken.contains(name);
        let name = Name::new(text).or_numbered(2, is_free);
        taken.insert(name.clone());
        name
    };
    texts.iter().map(name).collect()
}
