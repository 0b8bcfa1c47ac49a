//! The table of contracts, as `Certify/Checker/Facts.lean` reads it.

use rustc_hash::FxHashMap;

use super::records::{Table, wide};
use crate::certificate::{Contract, ContractId};

/// The entry that every term meets.
pub const ANY: u32 = 0;

/// A contract in Lean's form. Its parts are entries.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Form {
    Outcome,
    Numeral(u64),
    /// A search tree of calls.
    Both {
        below: u32,
        rest: u32,
        pivot: u32,
    },
    /// The need of one argument, and the rest of the call.
    Call(u32, u32),
}

pub struct ContractTable {
    /// The entry of each of the certificate's contracts.
    translated: Vec<u32>,
    entries: FxHashMap<Form, u32>,
    forms: Vec<Form>,
    pub table: Table,
}

impl ContractTable {
    pub fn new(contracts: &[Contract]) -> Self {
        let mut this = ContractTable {
            translated: Vec::new(),
            entries: FxHashMap::default(),
            forms: Vec::new(),
            table: Table::default(),
        };
        for contract in contracts {
            let entry = match contract {
                Contract::Numeral(value) => this.make(Form::Numeral(*value)),
                Contract::Call(needs) => this.call(needs),
                Contract::All(calls) => {
                    let mut calls: Vec<_> = calls.iter().map(|&call| this.entry(call)).collect();
                    calls.sort_unstable();
                    calls.dedup();
                    this.all(&calls)
                }
            };
            this.translated.push(entry);
        }
        this
    }

    pub fn entry(&self, contract: ContractId) -> u32 {
        self.translated[contract.index()]
    }

    /// The form of an entry, unless it is [`ANY`].
    pub fn form(&self, entry: u32) -> Option<Form> {
        Some(self.forms[entry.checked_sub(1)? as usize])
    }

    pub fn make(&mut self, form: Form) -> u32 {
        *self.entries.entry(form).or_insert_with(|| {
            let record = match form {
                Form::Outcome => vec![1],
                Form::Numeral(value) => [[2, 0, 0], wide(value)].concat(),
                Form::Both { below, rest, pivot } => vec![3, below, rest, pivot],
                Form::Call(need, rest) => vec![4, need, rest],
            };
            self.forms.push(form);
            self.table.push(record, 2)
        })
    }

    /// The entry of the call with these needs.
    pub fn call(&mut self, needs: &[ContractId]) -> u32 {
        let outcome = self.make(Form::Outcome);
        needs.iter().rfold(outcome, |rest, &need| self.make(Form::Call(self.entry(need), rest)))
    }

    fn all(&mut self, calls: &[u32]) -> u32 {
        match calls {
            [] => ANY,
            &[call] => call,
            _ => {
                let (below, rest) = calls.split_at(calls.len() / 2);
                let pivot = rest[0];
                let (below, rest) = (self.all(below), self.all(rest));
                self.make(Form::Both { below, rest, pivot })
            }
        }
    }
}
