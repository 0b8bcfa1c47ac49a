//! Claims, queries, definitions and tables as `.lnd` text.

use super::Printer;
use crate::core::{
    Answer, Claim, Definition, Mode, Power, Query, Relation, Statement, Table, TermId, Testing,
};

fn mode_words(mode: Mode) -> &'static str {
    match mode {
        Mode::May => "may",
        Mode::Must => "must",
        Mode::BoundedMust => "bounded must",
        Mode::Both => "both",
    }
}

impl<'a> Printer<'a> {
    /// What stands after the name of a claim. The `:` is left out if there are no binders.
    pub fn claim(&mut self, claim: &'a Claim) -> String {
        let mut text = String::new();
        for binder in &claim.binders {
            let (name, ty) = (Self::name(&binder.name), self.ty(binder.ty));
            text += &format!("({name} : {ty}) ");
        }
        text += if text.is_empty() { "" } else { ": " };
        text += if claim.negated { "not " } else { "" };
        self.source_names = claim.names.iter();
        let statement = self.within(claim, |printer| printer.statement(&claim.statement));
        self.source_names = [].iter();
        match claim.statement {
            Statement::State { .. } => text + &statement,
            _ => format!("{text}{} {statement}", mode_words(claim.mode)),
        }
    }

    pub fn testing(testing: Testing) -> &'static str {
        match testing {
            Testing::May => "may",
            Testing::Must => "must",
        }
    }

    /// Runs `print` with the binders of `claim` in scope.
    pub fn within<T>(&mut self, claim: &'a Claim, print: impl FnOnce(&mut Self) -> T) -> T {
        self.enter(claim);
        let printed = print(self);
        self.leave();
        printed
    }

    /// Brings the binders of `claim` into scope, and gives their names.
    pub fn enter(&mut self, claim: &Claim) -> &[String] {
        let names = claim.binders.iter().map(|binder| Self::name(&binder.name));
        self.free = names.map(String::from).collect();
        &self.free
    }

    pub fn leave(&mut self) {
        self.free.clear();
    }

    fn statement(&mut self, statement: &Statement) -> String {
        match statement {
            Statement::State { structure, events, property } => {
                self.state_claim(*structure, events, property)
            }
            Statement::Converge(program) => format!("converge {}", self.term(*program)),
            Statement::Compare(left, relation, right) => {
                let symbol = match relation {
                    Relation::Below => "<=",
                    Relation::Equivalent => "==",
                    Relation::StrictlyBelow => "<",
                };
                format!("{} {symbol} {}", self.term(*left), self.term(*right))
            }
            Statement::Stable(table) => format!("stable {}", self.table_name(*table)),
            Statement::Retract { source, target, power, by } => {
                let (source, target) = (self.ty(*source), self.ty(*target));
                let base = if target.contains(' ') { &format!("({target})") } else { &target };
                let host = match power {
                    Power::Exactly(1) => target.clone(),
                    Power::Exactly(count) => format!("{base}^{count}"),
                    Power::Some => format!("{base}^_"),
                };
                let by = self.list(" by ", by.iter().copied().map(Some));
                format!("retract {source} into {host}{by}")
            }
            Statement::Event { term, cell, answer } => {
                let (term, cell) = (self.term(*term), self.list(" at ", cell.iter().copied()));
                match answer {
                    Answer::Fails => format!("event {term}{cell} fails"),
                    Answer::Asks(position, asked) => {
                        let asked = self.list(" at ", asked.iter().copied());
                        format!("event {term}{cell} asks {position}{asked}")
                    }
                }
            }
        }
    }

    /// The entries after `opening`, or nothing if there are none.
    fn list(&mut self, opening: &str, entries: impl Iterator<Item = Option<TermId>>) -> String {
        let mut text = String::new();
        for entry in entries {
            text += if text.is_empty() { opening } else { ", " };
            text += &entry.map_or("_".to_owned(), |term| self.term(term));
        }
        text
    }

    fn table_name(&self, index: u32) -> String {
        Self::name(&self.program.tables[index as usize].name).into_owned()
    }

    pub fn query(&mut self, query: Query) -> String {
        let (mode, word, subject) = match query {
            Query::Domain(ty) => return format!("domain {}", self.ty(ty)),
            Query::Denotation(mode, term) => (mode, "denotation", self.term(term)),
            Query::Abstraction(mode, term) => (mode, "abstraction", self.term(term)),
            Query::Algorithm(mode, term) => (mode, "algorithm", self.term(term)),
            Query::TableAlgorithm(mode, table) => (mode, "algorithm", self.table_name(table)),
            Query::Term(mode, table) => (mode, "term", self.table_name(table)),
        };
        format!("{} {word} {subject}", mode_words(mode))
    }

    pub fn definition(&mut self, definition: &'a Definition) -> String {
        let ty = self.ty(self.program.terms.type_of(definition.body));
        self.source_names = definition.names.iter();
        let body = self.term(definition.body);
        self.source_names = [].iter();
        format!("def {} : {ty} := {body}", Self::name(&definition.name))
    }

    pub fn table(&mut self, table: &Table) -> String {
        let (name, ty) = (Self::name(&table.name), self.ty(table.ty));
        let mut text = format!("table {name} : {ty} :=");
        for row in &table.rows {
            let patterns = self.list(" ", row.patterns.iter().copied());
            text += &format!("\n  |{patterns} => {}", self.term(row.result));
        }
        text
    }
}
