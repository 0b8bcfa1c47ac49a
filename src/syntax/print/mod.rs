//! Core terms and types as `.lnd` text that can be pasted back.

mod items;
mod names;
mod terms;

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

pub use names::printable;

use crate::core::{Program, TermId, Testing, Type, TypeId};

/// Text is cut after this many bytes, since a shared term can be exponential as a tree.
const LONGEST: usize = 100_000;

/// The names that still have the prelude's meaning, so that printed text may use them.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary {
    pub bool: bool,
    pub nat: bool,
    pub universal: bool,
    pub tt: bool,
    pub ff: bool,
}

impl Vocabulary {
    /// A certificate names no types, and may give `tt` and `ff` any meaning.
    pub const OF_CERTIFICATES: Vocabulary =
        Vocabulary { bool: true, nat: true, universal: true, tt: false, ff: false };
}

/// Where a term stands, from the loosest place to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    LeftOfChoice,
    Function,
    Argument,
}

pub struct Printer<'a> {
    pub(super) program: &'a Program,
    vocabulary: Vocabulary,
    /// The names that a bound variable must not hide.
    taken: FxHashSet<Cow<'a, str>>,
    /// The names of a claim's binders.
    free: Vec<String>,
    /// The source's names for the `λ`s still to come.
    source_names: std::slice::Iter<'a, String>,
    /// How many `λ`s each term has as a tree. It is filled when first needed.
    lambda_counts: Vec<usize>,
    /// The terms that [`Printer::define`] has named.
    defined: FxHashMap<TermId, String>,
    bound: Vec<String>,
    longest: usize,
    text: String,
}

impl<'a> Printer<'a> {
    pub fn new(program: &'a Program, vocabulary: Vocabulary) -> Self {
        let defined = program.definitions.iter().map(|it| it.name.as_str());
        Printer {
            program,
            vocabulary,
            taken: defined.chain(["tt", "ff"]).map(Cow::from).collect(),
            free: Vec::new(),
            source_names: [].iter(),
            lambda_counts: Vec::new(),
            defined: FxHashMap::default(),
            bound: Vec::new(),
            longest: LONGEST,
            text: String::new(),
        }
    }

    pub fn ty(&mut self, ty: TypeId) -> String {
        self.write_type(ty, Place::Alone);
        self.finish()
    }

    pub fn term(&mut self, term: TermId) -> String {
        self.write(term, Place::Alone);
        self.finish()
    }

    /// `term`, in brackets unless it can be an argument without them.
    pub fn argument(&mut self, term: TermId) -> String {
        self.write(term, Place::Argument);
        self.finish()
    }

    /// Writes the library's `leq` by the prelude's name from now on, unless the program gives that another meaning.
    pub fn name_leq(&mut self) {
        if self.defined.values().all(|it| it != "leq") {
            let leq = self.program.terms.clone().library("leq", TypeId::ANSWER, Testing::May);
            if self.program.definitions.iter().all(|it| it.name != "leq" || it.body == leq) {
                self.taken.insert("leq".into());
                self.defined.insert(leq, "leq".into());
            }
        }
    }

    /// A definition of the closed `term`, cut after `longest` bytes. From now on the term is printed by its name.
    pub fn define(&mut self, wish: &str, term: TermId, longest: usize) -> String {
        let mut name = Self::name(wish).into_owned();
        while !self.taken.insert(name.clone().into()) {
            name.push('\'');
        }
        let ty = self.ty(self.program.terms.type_of(term));
        self.longest = longest;
        let text = format!("def {name} : {ty} := {}", self.term(term));
        self.longest = LONGEST;
        self.defined.insert(term, name);
        text
    }

    fn finish(&mut self) -> String {
        let mut text = std::mem::take(&mut self.text);
        if text.len() > self.longest {
            let cut = (0..=LONGEST / 100).rfind(|&place| text.is_char_boundary(place));
            text.truncate(cut.unwrap_or(0));
            text.push_str(" … (too long to print)");
        }
        text
    }

    fn bracket(&mut self, needed: bool, inside: impl FnOnce(&mut Self)) {
        self.text.push_str(if needed { "(" } else { "" });
        inside(self);
        self.text.push_str(if needed { ")" } else { "" });
    }

    fn write_type(&mut self, ty: TypeId, place: Place) {
        let types = &self.program.terms.types;
        let sequence = Type::Arrow(TypeId::NUMERAL, TypeId::ANSWER);
        match types.get(ty) {
            _ if self.text.len() > self.longest => {}
            _ if ty == TypeId::BOOL && self.vocabulary.bool => self.text.push_str("bool"),
            Type::Arrow(TypeId::NUMERAL, TypeId::UNARY) if self.vocabulary.universal => {
                self.text.push('U');
            }
            Type::Arrow(from, TypeId::ANSWER)
                if types.get(from) == sequence && self.vocabulary.nat =>
            {
                self.text.push_str("nat");
            }
            Type::Answer => self.text.push('o'),
            Type::Numeral => self.text.push('N'),
            Type::Arrow(from, to) => self.bracket(place > Place::Alone, |printer| {
                printer.write_type(from, Place::Argument);
                printer.text.push_str(" -> ");
                printer.write_type(to, Place::Alone);
            }),
        }
    }
}
