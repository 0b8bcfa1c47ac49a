//! Proves each decided claim from its evidence, by the theorems of `Certify/Soundness.lean`.

use std::fmt::Write;

use super::notation::{File, Printer, Scope, WIDTH};
use super::records::digit;
use super::terms::TermTable;
use super::{ExportError, steps};
use crate::certificate::{Evidence, Verdict};
use crate::core::{Claim, Mode, Relation, Statement, Term, TermId, Testing};

const BY_KERNEL: &str = "(by decide +kernel)";

/// A statement, in terms of what one piece of evidence establishes.
enum Formula {
    /// Convergence or refinement under a testing, perhaps reversed.
    Basic(Testing, bool),
    And(Box<Formula>, Box<Formula>),
    Not(Box<Formula>),
}

impl Formula {
    fn of(claim: &Claim) -> Formula {
        let and = |a, b| Formula::And(Box::new(a), Box::new(b));
        let not = |a| Formula::Not(Box::new(a));
        let holds = |reversed| {
            let testings = claim.mode.testings().iter();
            let each = testings.map(|&testing| Formula::Basic(testing, reversed));
            each.reduce(and).expect("a mode has a testing")
        };
        let statement = match claim.statement {
            Statement::Compare(_, Relation::Equivalent, _) => and(holds(false), holds(true)),
            Statement::Compare(_, Relation::StrictlyBelow, _) => {
                and(holds(false), not(holds(true)))
            }
            _ => holds(false),
        };
        if claim.negated {
            not(statement)
        } else {
            statement
        }
    }

    fn text(&self, basic: &impl Fn(Testing, bool) -> String) -> String {
        match self {
            Formula::Basic(testing, reversed) => basic(*testing, *reversed),
            Formula::And(a, b) => format!("({} ∧ {})", a.text(basic), b.text(basic)),
            Formula::Not(a) => format!("(¬ {})", a.text(basic)),
        }
    }

    /// A proof that the formula has this truth value, if the findings give one.
    fn proof(&self, truth: bool, findings: &[Finding]) -> Option<String> {
        let proof = |part: &Formula, truth| part.proof(truth, findings);
        Some(match (self, truth) {
            (&Formula::Basic(testing, reversed), _) => {
                let about = (testing, reversed, truth);
                let found = findings.iter().find(|it| it.about == about)?;
                format!("\n    ({})", found.proof)
            }
            (Formula::And(a, b), true) => {
                format!("(And.intro {} {})", proof(a, true)?, proof(b, true)?)
            }
            (Formula::And(a, b), false) => match proof(a, false) {
                Some(left) => format!("(mt And.left {left})"),
                None => format!("(mt And.right {})", proof(b, false)?),
            },
            (Formula::Not(a), true) => proof(a, false)?,
            (Formula::Not(a), false) => format!("(not_not_intro {})", proof(a, true)?),
        })
    }
}

struct Finding {
    /// The testing, whether the terms are reversed, and whether the basic formula holds.
    about: (Testing, bool, bool),
    proof: String,
}

fn testing_name(testing: Testing) -> &'static str {
    match testing {
        Testing::May => ".may",
        Testing::Must => ".must",
    }
}

/// A claim that is proved or refuted.
pub struct Decided<'a> {
    pub index: usize,
    claim: &'a Claim,
    evidence: &'a [Evidence],
    /// What a refutation puts for the binders.
    instance: Option<&'a [TermId]>,
    /// The free variable of each binder.
    variables: Vec<TermId>,
    /// The terms of the statement, at the instance.
    sides: Vec<TermId>,
}

impl<'a> Decided<'a> {
    pub fn new(
        index: usize,
        (claim, verdict): &'a (Claim, Verdict),
        table: &mut TermTable,
    ) -> Option<Self> {
        let (evidence, instance) = match verdict {
            Verdict::Proved(evidence) => (evidence, None),
            Verdict::Refuted { instance, evidence } => (evidence, Some(&instance[..])),
            Verdict::Unknown(_) => return None,
        };
        let binders = claim.binders.iter().zip(0..);
        let variable = |(binder, index): (&crate::core::Binder, _)| {
            table.terms.make(Term::Free(index, binder.ty))
        };
        let variables: Vec<_> = binders.map(variable).collect();
        let values = instance.into_iter().flatten().copied();
        let pairs: Vec<_> = variables.iter().copied().zip(values).collect();
        let sides = claim.statement.terms().into_iter();
        let sides = sides.map(|it| table.terms.substitute(it, &pairs)).collect();
        Some(Decided {
            index,
            claim,
            evidence,
            instance,
            variables,
            sides,
        })
    }

    /// Gives entries to the terms that Lean must know to be free of `choose`.
    pub fn number_bounded_terms(&self, table: &mut TermTable) {
        if self.claim.mode != Mode::BoundedMust {
            return;
        }
        for &term in self.instance.into_iter().flatten() {
            table.entry(term);
        }
        for evidence in self.evidence {
            self.finding(evidence, table);
        }
    }

    /// The theorem `claim{index}`, after definitions of the terms that it speaks of.
    pub fn theorem(
        &self,
        table: &mut TermTable,
        printer: &mut Printer,
    ) -> Result<String, ExportError> {
        let name = format!("claim{}", self.index);
        let fragment = match self.claim.mode {
            Mode::BoundedMust => ".bounded",
            _ => ".full",
        };
        let mut scope = Scope::new(File::Proof, &[]);
        let (mut parameters, mut binders, mut values) = (String::new(), String::new(), Vec::new());
        for binder in &self.claim.binders {
            let variable = scope.declare("value", printer.names);
            let ty = printer.ty(binder.ty);
            parameters += &format!(" ({variable} : Term)");
            binders += &format!(" ({variable} : Closed {fragment} ⟪: {ty}⟫)");
            values.push(variable.to_string());
        }
        let mut text = String::new();
        let mut define = |suffix: String, parameters: &str, term| {
            let body = printer.quoted(term, &mut scope)?.nest(2);
            let body = body.pretty(WIDTH);
            text +=
                &format!("noncomputable def {name}.{suffix}{parameters} : Term :=\n  {body}\n\n");
            Ok::<_, ExportError>(())
        };
        for (side, term) in self.claim.statement.terms().into_iter().enumerate() {
            define(format!("side{side}"), &parameters, term)?;
        }
        for (position, &term) in self.instance.into_iter().flatten().enumerate() {
            define(format!("value{position}"), "", term)?;
        }
        let general: String = values.iter().map(|it| format!(" {it}.term")).collect();
        let formula = Formula::of(self.claim);
        let statement = formula.text(&|testing, reversed| {
            let [first, second] = [reversed, !reversed].map(usize::from);
            let side = |side| format!("({name}.side{side}{general})");
            let testing = testing_name(testing);
            match self.sides.len() {
                1 => format!("Term.Converges {testing} {}", side(0)),
                _ => format!(
                    "Term.Refines {fragment} {testing} {} {}",
                    side(first),
                    side(second)
                ),
            }
        });
        let findings = self.evidence.iter().map(|it| self.finding(it, table));
        let findings: Vec<_> = findings.collect();
        let proof = formula.proof(self.instance.is_none(), &findings);
        let proof = proof.expect("the kernel evaluated the same formula");
        let mut valuation = format!("(Valuation.any certificate {fragment})");
        let mut arguments = String::new();
        let (header, conclusion) = match self.instance {
            None => {
                for ((value, &variable), binder) in
                    (values.iter().zip(&self.variables)).zip(&self.claim.binders)
                {
                    let (entry, ty) = (table.entry(variable), printer.ty(binder.ty));
                    valuation = format!("({valuation}.set {entry} ⟪: {ty}⟫ {value} {BY_KERNEL})");
                    let _ = write!(arguments, " (.hole {entry})");
                }
                (format!("{binders} :\n    {statement}"), proof)
            }
            Some(instance) => {
                let mut closed = String::new();
                for (position, (&term, binder)) in
                    instance.iter().zip(&self.claim.binders).enumerate()
                {
                    let (entry, ty) = (table.entry(term), printer.ty(binder.ty));
                    let value = format!("{name}.value{position}");
                    closed += &format!(
                        " (checked.closed {fragment} ⟪: {ty}⟫ {entry} {value} {BY_KERNEL})"
                    );
                    arguments += &format!(" {value}");
                }
                let all = if instance.is_empty() {
                    String::new()
                } else {
                    format!("∀{binders}, ")
                };
                (
                    format!(" :\n    ¬ {all}{statement}"),
                    format!("fun claim => absurd (claim{closed}) {proof}"),
                )
            }
        };
        text += &format!("theorem {name}{header} :=\n  let θ := {valuation}\n");
        for (side, &term) in self.sides.iter().enumerate() {
            let (entry, term) = (table.entry(term), format!("{name}.side{side}"));
            let reading = format!("θ {entry} ({term}{arguments}) {BY_KERNEL}");
            text += &match self.instance.is_none() && !values.is_empty() {
                true => format!(
                    "  have side{side} : θ.Reads {entry} ({term}{general}) := checked.readsOpen {reading};\n"
                ),
                false => format!("  have side{side} := checked.reads {reading};\n"),
            };
        }
        Ok(format!("{text}  {conclusion}\n\n"))
    }

    fn finding(&self, evidence: &Evidence, table: &mut TermTable) -> Finding {
        let programs = |table: &mut TermTable, reversed: bool, arguments: &[TermId]| {
            let [p, q] = [reversed, !reversed].map(|side| {
                let program = table.terms.apply(self.sides[usize::from(side)], arguments);
                table.entry(program)
            });
            format!("{p} {q}")
        };
        let (theorem, about, operands) = match *evidence {
            Evidence::Converges(testing, step) => (
                "converges",
                (testing, false, true),
                steps::entry(step).to_string(),
            ),
            Evidence::Diverges(testing, step) => (
                "diverges",
                (testing, false, false),
                steps::entry(step).to_string(),
            ),
            Evidence::Refines {
                testing,
                reversed,
                step,
            } => {
                let ty = table.terms.type_of(self.sides[0]);
                let variables = table.terms.fresh_arguments(ty, digit(self.variables.len()));
                let programs = programs(table, reversed, &variables);
                let operands = format!("{programs} {}", steps::entry(step));
                ("refines", (testing, reversed, true), operands)
            }
            Evidence::Separates {
                testing,
                reversed,
                ref arguments,
                converges,
                diverges,
            } => {
                let programs = programs(table, reversed, arguments);
                let [converges, diverges] = [converges, diverges].map(steps::entry);
                let operands = format!("{programs} {converges} {diverges}");
                ("separates", (testing, reversed, false), operands)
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
