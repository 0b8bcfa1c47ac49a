//! Tables as functions between biorders: whether they are stable, and whether a term denotes them.

use super::denotations::Semantics;
use crate::certificate::{Definability, DenotationId, Instability, Tabulation, Witness};
use crate::core::{Bits, Function, Program, Testing, TypeId};
use crate::kernel::load::closed_type;
use crate::kernel::{Reason, require};

/// A checked tabulation.
pub struct Tabulated<'a> {
    semantics: &'a Semantics<'a>,
    pub testing: Testing,
    table_type: TypeId,
    parameter_types: Vec<TypeId>,
    result_type: TypeId,
    parameter_elements: Vec<&'a [DenotationId]>,
    function: Function<'a>,
}

impl<'a> Tabulated<'a> {
    pub fn check(
        semantics: &'a Semantics<'a>,
        program: &Program,
        table: u32,
        tabulation: &Tabulation,
    ) -> Result<Self, Reason> {
        let table = &program.tables[table as usize];
        let (results, result_ocds, result_states) = semantics.elements(tabulation.results)?;
        let testing = results.testing;
        let (mut domains, mut parameters) = (Vec::new(), Vec::new());
        for &id in &tabulation.parameters {
            let (domain, ocds, states) = semantics.elements(id)?;
            require(domain.testing == testing, Reason::WrongTesting)?;
            domains.push(domain);
            parameters.push((ocds, states));
        }
        let parameter_types: Vec<_> = domains.iter().map(|it| it.ty).collect();
        let whole = [parameter_types.clone(), program.terms.types.parameters(results.ty)].concat();
        require(whole == program.terms.types.parameters(table.ty), Reason::WrongType)?;
        require(table.rows.len() == tabulation.rows.len(), Reason::WrongTerm)?;
        let state = |id, term| Ok::<_, Reason>(&semantics.of(id, testing, term)?.state);
        let mut rows = Vec::new();
        for (row, (patterns, result)) in table.rows.iter().zip(&tabulation.rows) {
            let counts = [row.patterns.len(), patterns.len()];
            require(counts == [domains.len(); 2], Reason::WrongType)?;
            let patterns = patterns.iter().zip(&row.patterns).map(|pair| match pair {
                (Some(id), Some(term)) => state(*id, *term).map(Some),
                (None, None) => Ok(None),
                _ => Err(Reason::WrongTerm),
            });
            rows.push((patterns.collect::<Result<_, _>>()?, state(*result, row.result)?));
        }
        let count = Function::argument_count(&parameters).ok_or(Reason::TooLarge)?;
        semantics.meter.spend(count * (count + rows.len() + result_states.len()))?;
        let function = Function::new(parameters, (result_ocds, result_states), &rows);
        Ok(Tabulated {
            semantics,
            testing,
            table_type: table.ty,
            parameter_types,
            result_type: results.ty,
            parameter_elements: domains.iter().map(|it| &it.elements[..]).collect(),
            function: function.map_err(|_| Reason::Incomplete)?,
        })
    }

    fn argument(&self, ids: &[DenotationId]) -> Result<usize, Reason> {
        let states = self.semantics.states(ids, self.testing, &self.parameter_types)?;
        self.semantics.meter.spend(self.function.len())?;
        Ok(self.function.argument(&states))
    }

    fn result(&self, id: DenotationId) -> Result<&Bits, Reason> {
        self.semantics.state(id, self.testing, self.result_type)
    }

    pub fn stable(&self, witness: &[Witness], indices: &[u32]) -> Result<(), Reason> {
        let f = &self.function;
        let mut witness = witness.iter();
        for x in 0..f.len() {
            let is_monotone = |z| f.keeps_extensional_order(z, x) && f.keeps_stable_order(z, x);
            require((0..f.len()).all(is_monotone), Reason::NotMonotone)?;
            for y in f.results_below(x) {
                let next = witness.next().ok_or(Reason::WrongWitness)?;
                let least = self.argument(&next.least)?;
                let yields = |z| f.is_stably_below(z, x) && f.yields(z, y);
                let is_least = (0..f.len()).all(|z| !yields(z) || f.is_stably_below(least, z));
                let is_about =
                    self.argument(&next.argument)? == x && self.result(next.result)? == y;
                require(is_about && yields(least) && is_least, Reason::WrongWitness)?;
            }
        }
        require(witness.next().is_none(), Reason::WrongWitness)?;
        require(f.sequentiality_indices() == indices, Reason::WrongResult)
    }

    pub fn unstable(&self, fault: &Instability) -> Result<(), Reason> {
        let (f, at) = (&self.function, |ids| self.argument(ids));
        let breaks = match fault {
            Instability::Extensional([low, high]) => {
                !f.keeps_extensional_order(at(low)?, at(high)?)
            }
            Instability::StableOrder([low, high]) => !f.keeps_stable_order(at(low)?, at(high)?),
            Instability::Meet([left, right, bound, meet]) => {
                let (left, right, bound, meet) = (at(left)?, at(right)?, at(bound)?, at(meet)?);
                f.is_stably_below(left, bound)
                    && f.is_stably_below(right, bound)
                    && meet == f.meet(left, right)
                    && *f.result(meet) != f.result(left).union(f.result(right))
            }
        };
        require(breaks, Reason::WrongWitness)
    }

    pub fn denoted_by(&self, program: &Program, shown: &Definability) -> Result<(), Reason> {
        let (terms, f) = (&program.terms, &self.function);
        let ty = closed_type(terms, shown.term)?;
        require(ty == self.table_type, Reason::WrongType)?;
        require(shown.applications.len() == f.len(), Reason::Incomplete)?;
        (0..).zip(&shown.applications).try_for_each(|(x, &id)| {
            let positions = f.positions(x).iter().zip(&self.parameter_elements);
            let arguments: Vec<_> = positions.map(|(&at, elements)| elements[at]).collect();
            let applied = self.semantics.get(id)?.term;
            let is_about = self.semantics.is_application(terms, applied, shown.term, &arguments);
            require(is_about, Reason::WrongTerm)?;
            require(self.result(id)? == f.result(x), Reason::WrongResult)
        })
    }
}
