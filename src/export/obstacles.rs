//! Retractions that do not exist, each by the `Rule` that has the name of its obstacle.

use std::collections::BTreeSet;

use super::grids::{Grids, mask};
use super::notation::Printer;
use super::records::digit;
use super::steps::Literal;
use super::terms::TermTable;
use super::words::{BY_KERNEL, mode_name};
use super::{ExportError, Module, contradictions, retractions};
use crate::certificate::{DenotationId, DomainId, Evidence, Obstacle};
use crate::core::{Claim, Order, Power, Statement};
use crate::kernel::Checked;

/// The theorem that the retraction of this claim does not exist.
pub fn name(claim: usize) -> String {
    format!("Obstacles.claim{claim}")
}

/// The module `Proof.Obstacles`, if a claim rests on an obstacle. `clauses` has the literals of each step.
///
/// Where it uses the model it speaks of states alone, so it needs no denotation.
pub fn module(
    checked: &Checked,
    clauses: &[Vec<Literal>],
    table: &mut TermTable,
    printer: &mut Printer,
) -> Result<Option<Module>, ExportError> {
    let (grids, domains, imports, text) = Default::default();
    let mut writer = Writer { checked, clauses, grids, domains, imports, text };
    for (index, (claim, verdict)) in checked.certificate().claims.iter().enumerate() {
        let obstacle = verdict.evidence().iter().find_map(|it| match it {
            Evidence::Obstacle(obstacle) => Some(obstacle),
            _ => None,
        });
        obstacle.map(|it| writer.claim(index, claim, it, table, printer)).transpose()?;
    }
    let Writer { grids, imports, text, .. } = writer;
    let imports = imports.into_iter().map(String::from).collect();
    let declarations =
        format!("namespace Obstacles\n\n{}{text}end Obstacles\n\n", grids.declarations);
    Ok((!text.is_empty()).then_some(Module { imports, declarations }))
}

struct Writer<'a> {
    checked: &'a Checked,
    clauses: &'a [Vec<Literal>],
    grids: Grids,
    domains: BTreeSet<DomainId>,
    imports: BTreeSet<&'static str>,
    text: String,
}

impl Writer<'_> {
    fn claim(
        &mut self,
        index: usize,
        claim: &Claim,
        obstacle: &Obstacle,
        table: &mut TermTable,
        printer: &mut Printer,
    ) -> Result<(), ExportError> {
        let Statement::Retract { source, target, power, .. } = claim.statement else {
            unreachable!("the kernel takes this evidence for no other statement")
        };
        let mode = mode_name(claim.mode);
        let [from, into] = [source, target].map(|ty| format!("⟪: {}⟫", printer.ty(ty)));
        let about = format!("checked.wellTyped {mode} {from}");
        let (pattern, count) = match power {
            Power::Exactly(count) => ("retract", count.to_string()),
            Power::Some => ("⟨n, retract⟩", "n".into()),
        };
        let rule = match obstacle {
            Obstacle::Infinite => {
                self.imports.insert("Certify.Biorder.Infinite");
                format!("Rule.infinite {about} {into} {BY_KERNEL} {count}")
            }
            Obstacle::Counting { target, elements } => {
                let (sample, _) = self.sample(*target, elements)?;
                format!("Rule.counting {about} {sample} {count} {BY_KERNEL}")
            }
            Obstacle::Separation { target, elements, gaps, most } => {
                let (sample, states) = self.sample(*target, elements)?;
                let gaps = gaps.iter().map(|&(order, x, y)| {
                    let order = if order == Order::Stable { "stable" } else { "extensional" };
                    format!("(.{order}, {}, {}) ::\n    ", states[x], states[y])
                });
                let gaps: String = gaps.collect();
                let many = if power == Power::Some { "(Nat.succ_pos _)" } else { BY_KERNEL };
                format!(
                    "Rule.separation {about} {sample}\n    ({gaps}[]) {most} {BY_KERNEL} {count} {many}"
                )
            }
            Obstacle::Contradiction(clauses) => {
                self.imports.insert("Certify.Soundness.Contradiction");
                let declarations = contradictions::checks(claim, clauses, self.clauses, table)?;
                self.text +=
                    &format!("namespace claim{index}\n\n{declarations}end claim{index}\n\n");
                format!(
                    "Rule.contradiction checked claim{index}.passes {from} {into} {count} {BY_KERNEL}"
                )
            }
            &Obstacle::Branching { source, target } => {
                self.imports.insert("Certify.Theory.Branching");
                let [lower, upper] = [source, target].map(|id| {
                    let entry = &self.checked.certificate().retractions[id.index()];
                    let power = Power::Exactly(digit(entry.by.len() - 1));
                    let types = [entry.source, entry.target];
                    let statement = retractions::statement(entry.mode, types, power, printer);
                    format!(
                        "({} :\n      {statement})",
                        retractions::witness(id, entry, power, table)
                    )
                });
                format!(
                    "Rule.branching checked.wellTyped\n    {lower}\n    {upper}\n    {BY_KERNEL} {count}"
                )
            }
        };
        let statement = retractions::statement(claim.mode, [source, target], power, printer);
        self.text += &format!(
            "theorem claim{index} : ¬ {statement} := fun {pattern} =>\n  {rule} retract\n\n"
        );
        Ok(())
    }

    /// The operands that `counting` and `separation` share, and the states of the elements.
    fn sample(
        &mut self,
        target: DomainId,
        elements: &[DenotationId],
    ) -> Result<(String, Vec<String>), ExportError> {
        self.imports.insert("Certify.Biorder.Obstacles");
        let domain = format!("domain{}", target.index());
        if self.domains.insert(target) {
            let listed = &self.checked.certificate().domains[target.index()];
            let (model, states) = self.states(&listed.elements)?;
            self.text += &format!(
                "theorem {domain} : Masks.Domain.Of ⟨{model}, {}⟩ {model}_type :=\n  \
                 {model}_of.enumerated _ {BY_KERNEL}\n\n",
                list(&states)
            );
        }
        let (model, states) = self.states(elements)?;
        Ok((format!("{model}_of {domain}\n    {}", list(&states)), states))
    }

    /// The name of the structure that these denotations share, and their states.
    fn states(&mut self, ids: &[DenotationId]) -> Result<(String, Vec<String>), ExportError> {
        let terms = &self.checked.program().terms;
        let ty = terms.type_of(self.checked.certificate().denotations[ids[0].index()].term);
        let model = self.grids.model(&terms.types, ty);
        let states = ids.iter().map(|it| mask(&model.ocds, &self.checked.states()[it.index()]));
        Ok((self.grids.name(&terms.types, ty)?, states.collect()))
    }
}

fn list(states: &[String]) -> String {
    format!("[{}]", states.join(",\n    "))
}
