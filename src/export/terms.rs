//! The tables of types, terms and definitions, as `Certify/Checker/Terms.lean` reads them.

use rustc_hash::FxHashMap;

use super::records::{Table, digit, wide};
use crate::core::{Constant, Definition, Program, Term, TermId, Terms, Type, TypeId};

#[derive(Clone, Copy)]
enum Tag {
    Err = 1,
    Plus,
    Eq,
    Choose,
    Num,
    Defn,
    Fix,
    Free,
    Var,
    Suc,
    Lam,
    App,
}

/// The place of a record's `right` digit.
const RIGHT: usize = 2;

/// Numbers terms as they are asked for, so that the table holds only what the proof mentions.
pub struct TermTable<'a> {
    /// The certificate's terms, and those that the export forms.
    pub terms: Terms,
    pub definitions: &'a [Definition],
    entries: FxHashMap<TermId, u32>,
    table: Table,
    /// Definitions and `fix`es whose records do not have their unfoldings yet.
    folded: Vec<TermId>,
}

impl<'a> TermTable<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut terms = program.terms.clone();
        let blank = (terms.ground(Constant::Div), 0);
        TermTable {
            terms,
            definitions: &program.definitions,
            entries: [blank].into_iter().collect(),
            table: Table::default(),
            folded: Vec::new(),
        }
    }

    /// The number that the next new term will get.
    pub fn next_entry(&self) -> u32 {
        digit(self.table.len() + 1)
    }

    /// The entry of `term`. Everything that it leads to gets one too.
    pub fn entry(&mut self, term: TermId) -> u32 {
        let entry = self.number(term);
        while let Some(head) = self.folded.pop() {
            let unfolded = self.unfold(head);
            let unfolded = self.number(unfolded);
            self.table.record_mut(self.entries[&head])[RIGHT] = unfolded;
        }
        entry
    }

    /// What `term` unfolds to, or itself.
    pub fn unfold(&mut self, term: TermId) -> TermId {
        self.terms.unfold(term, self.definitions).unwrap_or(term)
    }

    fn number(&mut self, term: TermId) -> u32 {
        if let Some(&entry) = self.entries.get(&term) {
            return entry;
        }
        let node = self.terms.get(term);
        let (tag, left, right) = match node {
            Term::App(function, argument) => {
                (Tag::App, self.number(function), self.number(argument))
            }
            Term::Lam(parameter, body) => (Tag::Lam, parameter.0, self.number(body)),
            Term::Suc(before) => (Tag::Suc, 0, self.number(before)),
            Term::Var(index, _) => (Tag::Var, index, 0),
            Term::Free(..) => (Tag::Free, 0, 0),
            Term::Def(index, _) => (Tag::Defn, index, 0),
            Term::Num(_) => (Tag::Num, 0, 0),
            Term::Eq => (Tag::Eq, 0, 0),
            Term::Choose => (Tag::Choose, 0, 0),
            Term::Const(Constant::Fix, at) => (Tag::Fix, at.0, 0),
            Term::Const(Constant::Err, TypeId::ANSWER) => (Tag::Err, 0, 0),
            Term::Const(Constant::Plus, TypeId::ANSWER) => (Tag::Plus, 0, 0),
            // In Lean the other constants are abbreviations of what they unfold to.
            Term::Const(..) => {
                let unfolded = self.unfold(term);
                let entry = self.number(unfolded);
                self.entries.insert(term, entry);
                return entry;
            }
        };
        let ty = self.terms.type_of(term).0;
        let (loose, level) = (self.terms.loose_bound(term), self.terms.free_bound(term));
        let mut record = vec![tag as u32, left, right, ty, loose, level];
        match node {
            Term::Num(value) => record.extend(wide(value)),
            Term::Def(..) | Term::Const(Constant::Fix, _) => self.folded.push(term),
            _ => {}
        }
        let entry = self.table.push(record, if loose == 0 { 3 } else { 5 });
        self.entries.insert(term, entry);
        entry
    }

    /// The tables of types, terms and definitions.
    pub fn finish(mut self) -> [Table; 3] {
        let mut definitions = Table::default();
        for (definition, index) in self.definitions.iter().zip(0..) {
            let ty = self.terms.type_of(definition.body);
            let name = self.terms.make(Term::Def(index, ty));
            definitions.push(vec![self.entry(name)], 0);
        }
        let mut types = Table::default();
        for ty in &self.terms.types.nodes()[1..] {
            match *ty {
                Type::Arrow(from, to) => types.push(vec![from.0, to.0], 0),
                _ => types.push(Vec::new(), 0),
            };
        }
        [types, self.table, definitions]
    }
}
