//! Tables: stability witnesses, the points that break stability, and terms that denote them.

use std::rc::Rc;

use super::Listed;
use crate::certificate::{Definability, DenotationId, Evidence, Instability, Tabulation, Witness};
use crate::core::{Bits, Function, Table, TermId, Testing, Type};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

/// A table under one testing.
pub struct Tabulated {
    testing: Testing,
    pub tabulation: Tabulation,
    parameters: Vec<Rc<Listed>>,
    results: Rc<Listed>,
    rows: Vec<(Vec<Option<Bits>>, Bits)>,
}

impl Tabulated {
    /// The table's function, or the positions of an argument that it misses.
    fn function<'a>(&'a self) -> Result<Result<Function<'a>, Vec<usize>>, Stop> {
        let biorder = |it: &'a Rc<Listed>| (&it.model.ocds, it.states.iter().collect());
        let parameters: Vec<_> = self.parameters.iter().map(biorder).collect();
        Function::argument_count(&parameters).ok_or(Stop::LargeTable)?;
        let rows = self.rows.iter();
        let cases =
            rows.map(|(patterns, result)| (patterns.iter().map(Option::as_ref).collect(), result));
        Ok(Function::new(parameters, biorder(&self.results), &cases.collect::<Vec<_>>()))
    }

    fn total_function(&self) -> Result<Function<'_>, Stop> {
        self.function()?.map_err(|_| Stop::IllFormed)
    }
}

/// The least argument below `x` that yields `y`, or two that yield it while their meet does not.
fn least_argument(f: &Function, x: usize, y: &Bits) -> Result<usize, [usize; 2]> {
    let mut yielding = (0..f.len()).filter(|&z| f.is_stably_below(z, x) && f.yields(z, y));
    yielding.try_fold(x, |least, z| match f.meet(least, z) {
        meet if f.yields(meet, y) => Ok(meet),
        _ => Err([least, z]),
    })
}

impl Prover<'_> {
    pub(super) fn tabulate(&mut self, testing: Testing, table: &Table) -> Result<Tabulated, Stop> {
        let (mut rest, mut parameters) = (table.ty, Vec::new());
        for _ in 0..table.rows.first().map_or(0, |row| row.patterns.len()) {
            let Type::Arrow(from, to) = self.terms.types.get(rest) else {
                return Err(Stop::IllFormed);
            };
            parameters.push(self.domain(testing, from)?);
            rest = to;
        }
        let results = self.domain(testing, rest)?;
        let (mut ids, mut rows) = (Vec::new(), Vec::new());
        for row in &table.rows {
            let patterns =
                row.patterns.iter().map(|it| it.map(|it| self.denote(testing, it)).transpose());
            let patterns = patterns.collect::<Result<Vec<_>, _>>()?;
            let (pattern_ids, states) = patterns.into_iter().map(Option::unzip).unzip();
            let (id, state) = self.denote(testing, row.result)?;
            ids.push((pattern_ids, id));
            rows.push((states, state));
        }
        let tabulation = Tabulation {
            parameters: parameters.iter().map(|it| it.id).collect(),
            results: results.id,
            rows: ids,
        };
        Ok(Tabulated { testing, tabulation, parameters, results, rows })
    }

    fn elements_at(&self, table: &Tabulated, positions: &[usize]) -> Vec<DenotationId> {
        let parts = table.parameters.iter().zip(positions);
        parts.map(|(it, &at)| self.proof.domains[it.id.index()].elements[at]).collect()
    }

    fn terms_at(&self, table: &Tabulated, positions: &[usize]) -> Vec<TermId> {
        let elements = self.elements_at(table, positions).into_iter();
        elements.map(|it| self.proof.denotations[it.index()].term).collect()
    }

    pub(super) fn missing_argument(&self, table: &Tabulated) -> Option<Vec<TermId>> {
        Some(self.terms_at(table, &table.function().ok()?.err()?))
    }

    /// The stability witness, or where the table is not monotone and stable.
    pub(super) fn witness(
        &mut self,
        table: &Tabulated,
    ) -> Result<Result<Vec<Witness>, Instability>, Stop> {
        let f = table.total_function()?;
        let named = |prover: &Self, x| prover.elements_at(table, f.positions(x));
        let mut pairs = (0..f.len()).flat_map(|high| (0..f.len()).map(move |low| [low, high]));
        if let Some(pair) = pairs.clone().find(|it| !f.keeps_extensional_order(it[0], it[1])) {
            return Ok(Err(Instability::Extensional(pair.map(|x| named(self, x)))));
        }
        if let Some(pair) = pairs.find(|it| !f.keeps_stable_order(it[0], it[1])) {
            return Ok(Err(Instability::StableOrder(pair.map(|x| named(self, x)))));
        }
        let mut witness = Vec::new();
        for x in 0..f.len() {
            self.deadline.check()?;
            for y in f.results_below(x) {
                let least = match least_argument(&f, x, y) {
                    Ok(least) => least,
                    Err([left, right]) => {
                        let points = [left, right, x, f.meet(left, right)];
                        return Ok(Err(Instability::Meet(points.map(|x| named(self, x)))));
                    }
                };
                witness.push(Witness {
                    argument: named(self, x),
                    result: self.short_denotation(table.testing, &table.results.model, y)?,
                    least: named(self, least),
                });
            }
        }
        Ok(Ok(witness))
    }

    /// Whether `table` is monotone and stable, and why.
    pub fn stability(&mut self, testing: Testing, table: &Table) -> Result<(bool, Evidence), Stop> {
        let table = self.tabulate(testing, table)?;
        Ok(match self.witness(&table)? {
            Err(fault) => (false, Evidence::Unstable(table.tabulation, fault)),
            Ok(witness) => {
                let evidence = Evidence::Stable {
                    indices: table.total_function()?.sequentiality_indices(),
                    tabulation: table.tabulation,
                    witness,
                };
                (true, evidence)
            }
        })
    }

    /// A term for a table that is monotone and stable.
    pub(super) fn define(
        &mut self,
        source: &Table,
        table: &Tabulated,
    ) -> Result<Definability, Stop> {
        let f = table.total_function()?;
        let graph = (0..f.len()).map(|x| {
            let domains = table.parameters.iter().chain([&table.results]);
            let states = f.states(x).chain([f.result(x)]).cloned();
            domains.map(|it| it.model.clone()).zip(states).collect()
        });
        let term = self.term_of_graph(table.testing, source.ty, graph);
        let applications = (0..f.len()).map(|x| {
            let arguments = self.terms_at(table, f.positions(x));
            let applied = self.terms.apply(term, &arguments);
            self.denotation(table.testing, applied, f.result(x))
        });
        Ok(Definability {
            tabulation: table.tabulation.clone(),
            term,
            applications: applications.collect::<Result<_, _>>()?,
        })
    }
}
