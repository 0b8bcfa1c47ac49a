//! Cites the theorem of the library that goes with each piece of evidence.

use super::evidence::Decided;
use super::formula::Finding;
use super::records::digit;
use super::terms::TermTable;
use super::words::{BY_KERNEL, mode_name, testing_name};
use super::{contradictions, obstacles, retractions, steps};
use crate::certificate::{Evidence, Obstacle, RetractionId};
use crate::core::{Mode, Statement, TermId};

impl Decided<'_> {
    /// Gives entries to the terms that Lean must know to be free of `choose`.
    pub fn number_bounded_terms(&self, table: &mut TermTable) {
        if self.claim.mode != Mode::BoundedMust {
            return;
        }
        for &term in self.instance.into_iter().flatten() {
            table.entry(term);
        }
        for evidence in self.evidence {
            if let Evidence::Obstacle(Obstacle::Contradiction(clauses)) = evidence {
                contradictions::number_trials(clauses, table);
            }
            let Evidence::Rewrites { testing, reversed, ref links } = *evidence else {
                self.finding(evidence, table);
                continue;
            };
            // The other programs on the way may reach `choose`.
            let ends = self.at_fresh_arguments(reversed, table);
            let moves = retractions::follow(ends[0], (testing, links), self.certificate, table);
            for program in moves.iter().filter(|it| it.is_bounded).map(|it| it.from).chain(ends) {
                table.entry(program);
            }
        }
    }

    /// The theorems of an entry of the table of retractions.
    pub fn equations(&self, table: &mut TermTable) -> String {
        let findings: Vec<_> = self.evidence.iter().map(|it| self.finding(it, table)).collect();
        let entry = &self.certificate.retractions[self.index];
        retractions::equations((RetractionId::at(self.index), entry), &findings, table)
    }

    /// The lower side and the upper, applied to `arguments`.
    fn programs(&self, reversed: bool, arguments: &[TermId], table: &mut TermTable) -> [TermId; 2] {
        [reversed, !reversed].map(|it| table.terms.apply(self.sides[usize::from(it)], arguments))
    }

    fn at_fresh_arguments(&self, reversed: bool, table: &mut TermTable) -> [TermId; 2] {
        let ty = table.terms.type_of(self.sides[0]);
        let variables = table.terms.fresh_arguments(ty, digit(self.variables.len()));
        self.programs(reversed, &variables, table)
    }

    pub fn finding(&self, evidence: &Evidence, table: &mut TermTable) -> Finding {
        let entries = |programs: [TermId; 2], table: &mut TermTable| {
            let [p, q] = programs.map(|program| table.entry(program));
            format!("{p} {q}")
        };
        let (theorem, about, operands) = match *evidence {
            Evidence::Converges(testing, step) => {
                ("converges", (testing, false, true), steps::entry(step).to_string())
            }
            Evidence::Diverges(testing, step) => {
                ("diverges", (testing, false, false), steps::entry(step).to_string())
            }
            Evidence::Refines { testing, reversed, step } => {
                let programs = entries(self.at_fresh_arguments(reversed, table), table);
                let operands = format!("{programs} {}", steps::entry(step));
                ("refines", (testing, reversed, true), operands)
            }
            Evidence::Rewrites { testing, reversed, ref links } => {
                let ends = self.at_fresh_arguments(reversed, table);
                let moves = retractions::follow(ends[0], (testing, links), self.certificate, table);
                let (ends, path) = (entries(ends, table), retractions::path(&moves, table));
                ("rewrites", (testing, reversed, true), format!("{ends} {path}"))
            }
            Evidence::Retraction(id) => {
                let Statement::Retract { power, .. } = self.claim.statement else {
                    unreachable!("the kernel takes this evidence for no other statement")
                };
                let entry = &self.certificate.retractions[id.index()];
                let proof = retractions::witness(id, entry, power, table);
                return Finding { about: (entry.mode.testings()[0], false, true), proof };
            }
            Evidence::Coordinates => {
                let mode = mode_name(self.claim.mode);
                let proof = format!("Rule.coordinates checked.wellTyped {mode} _ _ {BY_KERNEL}");
                return Finding { about: (self.claim.mode.testings()[0], false, true), proof };
            }
            Evidence::Obstacle(_) => {
                let about = (self.claim.mode.testings()[0], false, false);
                return Finding { about, proof: obstacles::name(self.index) };
            }
            Evidence::Separates { testing, reversed, ref arguments, converges, diverges } => {
                let programs = entries(self.programs(reversed, arguments, table), table);
                let [converges, diverges] = [converges, diverges].map(steps::entry);
                let operands = format!("{programs} {converges} {diverges}");
                ("separates", (testing, reversed, false), operands)
            }
            _ => {
                unreachable!("the kernel takes no other evidence for a convergence or a comparison")
            }
        };
        let sides = match (self.sides.len(), about.1) {
            (1, _) => "side0",
            (_, false) => "side0 side1",
            (_, true) => "side1 side0",
        };
        let testing = testing_name(about.0);
        let proof = format!("checked.{theorem} {sides} {testing} {operands} {BY_KERNEL}");
        Finding { about, proof }
    }
}
