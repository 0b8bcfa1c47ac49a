//! The table of contracts, and the two relations on it: fitting a type, and covering a need.

use rustc_hash::FxHashSet;

use super::{Place, Reason, Rejection, each, require};
use crate::certificate::{Contract, ContractId};
use crate::core::{Type, TypeId, Types};

/// Calls are made of earlier needs, and needs of earlier calls in increasing order.
pub fn check_table(table: &[Contract]) -> Result<(), Rejection> {
    each(table, Place::Contract, |index, contract| {
        let (parts, parts_are_calls) = match contract {
            Contract::Numeral(_) => return Ok(()),
            Contract::Call(needs) => (needs, false),
            Contract::All(calls) => {
                require(calls.is_sorted_by(|a, b| a < b), Reason::NotCanonical)?;
                (calls, true)
            }
        };
        parts.iter().try_for_each(|part| {
            let part = table[..index].get(part.index()).ok_or(Reason::Dangling)?;
            let is_call = matches!(part, Contract::Call(_));
            require(is_call == parts_are_calls, Reason::ContractKind)
        })
    })
}

/// A table that has passed [`check_table`].
#[derive(Clone, Copy)]
pub struct Contracts<'a>(pub &'a [Contract]);

impl<'a> Contracts<'a> {
    pub fn get(self, id: ContractId) -> Result<&'a Contract, Reason> {
        self.0.get(id.index()).ok_or(Reason::Dangling)
    }

    /// The needs of a call.
    pub fn needs(self, call: ContractId) -> Result<&'a [ContractId], Reason> {
        match self.get(call)? {
            Contract::Call(needs) => Ok(needs),
            _ => Err(Reason::ContractKind),
        }
    }

    /// Whether whatever meets `granted` meets `wanted`. `None` grants nothing.
    pub fn covers(self, granted: Option<ContractId>, wanted: ContractId) -> Result<bool, Reason> {
        Ok(match self.get(wanted)? {
            _ if granted == Some(wanted) => true,
            Contract::All(calls) => self.grants(granted, calls),
            _ => false,
        })
    }

    /// The calls that a need lists.
    pub fn calls(self, need: Option<ContractId>) -> &'a [ContractId] {
        match need.map(|need| self.get(need)) {
            Some(Ok(Contract::All(calls))) => calls,
            _ => &[],
        }
    }

    /// Whether `need` lists every one of `calls`.
    pub fn grants(self, need: Option<ContractId>, calls: &[ContractId]) -> bool {
        let listed = self.calls(need);
        calls.iter().all(|call| listed.binary_search(call).is_ok())
    }

    /// Checks that `id` has the shape of `ty`. `fitted` remembers the pairs that have passed.
    pub fn fit(
        self,
        id: ContractId,
        ty: TypeId,
        types: &Types,
        fitted: &mut FxHashSet<(ContractId, TypeId)>,
    ) -> Result<(), Reason> {
        match self.get(id)? {
            Contract::Numeral(_) => require(!ty.is_pointed(), Reason::ContractType),
            Contract::All(calls) if calls.is_empty() => Ok(()),
            _ if !fitted.insert((id, ty)) => Ok(()),
            Contract::All(calls) => {
                calls.iter().try_for_each(|&call| self.fit(call, ty, types, fitted))
            }
            Contract::Call(needs) => {
                let mut rest = ty;
                for &need in needs {
                    let Type::Arrow(from, to) = types.get(rest) else {
                        return Err(Reason::ContractType);
                    };
                    self.fit(need, from, types, fitted)?;
                    rest = to;
                }
                require(rest == TypeId::ANSWER, Reason::ContractType)
            }
        }
    }
}
