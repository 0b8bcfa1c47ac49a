//! Answers queries, and finds the bad input that only evaluation reveals.

use crate::certificate::Shown;
use crate::core::{Mode, Query, Statement, TermId, Testing};
use crate::search::limits::Stop;
use crate::search::prover::Prover;
use crate::search::simulation::Effort;

/// A fault of a source file that type checking cannot see.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objection {
    /// No row of a table matches an argument.
    MissingArgument {
        /// The index of the table.
        table: u32,
        /// The model in which patterns were matched.
        testing: Testing,
        /// A term for each pattern.
        argument: Vec<TermId>,
    },
    /// A term in a cell does not denote a total state.
    NotTotal {
        /// The index of the claim.
        claim: usize,
        /// The model in which it does not.
        testing: Testing,
        /// The term.
        term: TermId,
    },
}

impl Prover<'_> {
    pub fn answer(&mut self, query: Query) -> Shown {
        self.start_simulations();
        for effort in [Effort::Quick, Effort::Thorough] {
            self.simulation.effort = effort;
            match self.shown(query) {
                Err(Stop::Stuck) => {}
                shown => return shown.unwrap_or_else(|stop| Shown::Unknown(stop.to_string())),
            }
        }
        Shown::Unknown(self.stuck_reason())
    }

    fn for_each_testing<T>(
        &mut self,
        mode: Mode,
        mut result: impl FnMut(&mut Self, Testing) -> Result<T, Stop>,
    ) -> Result<Vec<T>, Stop> {
        mode.testings().iter().map(|&testing| result(self, testing)).collect()
    }

    fn shown(&mut self, query: Query) -> Result<Shown, Stop> {
        Ok(match query {
            Query::Domain(ty) => {
                let listed = self.domain(Testing::May, ty)?;
                let states: Vec<_> = listed.states.iter().collect();
                let [extensional, stable] = listed.model.ocds.covers(&states);
                Shown::Domain { elements: listed.id, extensional, stable }
            }
            // The erasure adds definitions, so it is formed once all batches are in the certificate.
            Query::Abstraction(_, term) => Shown::Abstraction { term, definitions: Vec::new() },
            Query::Denotation(mode, term) => {
                Shown::Denotation(self.for_each_testing(mode, |prover, testing| {
                    let (own, state) = prover.denote(testing, term)?;
                    let model = prover.model(prover.terms.type_of(term))?;
                    Ok((own, prover.short_denotation(testing, &model, &state)?))
                })?)
            }
            Query::Algorithm(mode, term)
                if !self.terms.types.is_finite(self.terms.type_of(term)) =>
            {
                Shown::Families(self.for_each_testing(mode, |prover, it| prover.listing(it, term))?)
            }
            Query::Algorithm(mode, term) => {
                let each = |prover: &mut Self, testing| prover.algorithm(testing, term, None);
                Shown::Algorithm(self.for_each_testing(mode, each)?)
            }
            Query::Term(mode, index) | Query::TableAlgorithm(mode, index) => {
                let (source, mut terms) = (&self.program.tables[index as usize], Vec::new());
                for &testing in mode.testings() {
                    let table = self.tabulate(testing, source)?;
                    if let Err(fault) = self.witness(&table)? {
                        return Ok(Shown::Unstable(table.tabulation, fault));
                    }
                    terms.push(self.define(source, &table)?);
                }
                if let Query::Term(..) = query {
                    return Ok(Shown::Term(terms));
                }
                let each = mode.testings().iter().zip(terms);
                let each = each.map(|(&testing, it)| self.algorithm(testing, it.term, Some(it)));
                Shown::Algorithm(each.collect::<Result<_, _>>()?)
            }
        })
    }

    /// The first objection to the program. What the search cannot evaluate raises none.
    pub fn objection(&mut self) -> Option<Objection> {
        let program = self.program;
        let mut uses = Vec::new();
        for (claim, stated) in program.claims.iter().enumerate() {
            match stated.statement {
                Statement::Stable(table) => uses.push((table, stated.mode)),
                Statement::Event { .. } => {
                    for &term in &stated.statement.terms()[1..] {
                        let mut testings = stated.mode.testings().iter().copied();
                        if let Some(testing) =
                            testings.find(|&it| self.is_total(it, term) == Ok(false))
                        {
                            return Some(Objection::NotTotal { claim, testing, term });
                        }
                    }
                }
                _ => {}
            }
        }
        for show in &program.shows {
            if let Query::Term(mode, table) | Query::TableAlgorithm(mode, table) = show.query {
                uses.push((table, mode));
            }
        }
        let is_unused = |table: &u32| uses.iter().all(|it| it.0 != *table);
        let unused: Vec<u32> = (0..program.tables.len() as u32).filter(is_unused).collect();
        uses.extend(unused.into_iter().map(|table| (table, Mode::May)));
        uses.into_iter().find_map(|(table, mode)| {
            mode.testings().iter().find_map(|&testing| {
                let tabulated = self.tabulate(testing, &program.tables[table as usize]).ok()?;
                Some(Objection::MissingArgument {
                    table,
                    testing,
                    argument: self.missing_argument(&tabulated)?,
                })
            })
        })
    }

    fn is_total(&mut self, testing: Testing, term: TermId) -> Result<bool, Stop> {
        let state = match self.state_of(testing, term) {
            Err(Stop::Infinite | Stop::Stuck) => return Ok(!self.is_partial(testing, term)?),
            state => state?,
        };
        Ok(self.model(self.terms.type_of(term))?.ocds.is_total(&state))
    }
}
