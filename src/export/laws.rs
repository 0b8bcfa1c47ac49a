//! Library lemmas, and the steps by `lemma`, `recursion` and the inductions, which Lean checks apart from the tables.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::notation::Printer;
use super::steps;
use super::terms::TermTable;
use super::words::{BY_KERNEL, fragment_name, testing_name};
use crate::certificate::{Certificate, Evidence, Link, Replacement, Rule, StepId, Verdict};
use crate::core::{Lemma, Statement, Term, TermId, Testing};

/// An equation that Lean has as a theorem about two entries.
pub struct Equation {
    pub name: String,
    pub sides: [TermId; 2],
    /// Whether it holds in bounded contexts alone.
    pub is_bounded: bool,
}

impl Equation {
    pub fn of_lemma(lemma: Lemma, testing: Testing, table: &mut TermTable) -> Equation {
        let (name, at, modes) = lemma.parts();
        Equation {
            name: format!("{name}{}{}", at.0, testing_name(testing)),
            sides: lemma.sides(&mut table.terms, testing),
            is_bounded: !modes.iter().any(|mode| mode.serves(testing, false)),
        }
    }

    /// The theorem, up to its proof.
    pub fn header(&self, testing: Testing, table: &mut TermTable) -> String {
        let [a, b] = self.sides.map(|side| table.entry(side));
        let (fragment, testing) = (fragment_name(self.is_bounded), testing_name(testing));
        format!("theorem {} : certificate.Equates {fragment} {testing} {a} {b} :=\n", self.name)
    }
}

/// The module `Proof.Laws`.
pub struct Laws {
    /// Only those of the library that it cites.
    pub imports: BTreeSet<String>,
    pub declarations: String,
    /// The entry of each step, and the name of a proof that it follows from those before it.
    pub steps: Vec<(u32, String)>,
}

impl Laws {
    /// `None` if the certificate rests on no equation.
    pub fn new(
        certificate: &Certificate,
        table: &mut TermTable,
        printer: &mut Printer,
    ) -> Option<Laws> {
        let imports = ["Certify.Soundness.Equations", "Definitions", "Proof.Tables"];
        let imports = imports.map(String::from).into();
        let mut laws = Laws { imports, declarations: String::new(), steps: Vec::new() };
        for (lemma, testing) in cited_lemmas(certificate) {
            laws.lemma(lemma, testing, table, printer);
        }
        for (index, step) in certificate.steps.iter().enumerate() {
            let rule = match (&step.by, step.testing) {
                (Rule::Recursion, _) => {
                    laws.imports.insert("Certify.Soundness.Recursion".into());
                    "recursion".to_string()
                }
                (Rule::Induction(pair), _) => {
                    laws.imports.insert("Certify.Soundness.Recursion".into());
                    let operands = steps::replacement(table, pair).map(|it| it.to_string());
                    format!("induction {}", operands.join(" "))
                }
                (Rule::MutualInduction(members), _) => {
                    laws.imports.insert("Certify.Soundness.Recursion".into());
                    let members: Vec<_> = members.iter().map(|it| member(table, it)).collect();
                    format!("mutual_induction [{}]", members.join(", "))
                }
                (&Rule::Lemma(lemma), Some(testing)) => {
                    format!("lemma {}", Equation::of_lemma(lemma, testing, table).name)
                }
                _ => continue,
            };
            let step = steps::entry(StepId::at(index));
            laws.declarations += &format!(
                "theorem law{step} : certificate.StepFollows {step} := Rule.{rule} {BY_KERNEL}\n\n"
            );
            laws.steps.push((step, format!("law{step}")));
        }
        let retracts = certificate.claims.iter().any(|(claim, verdict)| {
            matches!(claim.statement, Statement::Retract { .. })
                && !matches!(verdict, Verdict::Unknown(_))
        });
        let rewrites = paths(certificate).next().is_some();
        let is_used = retracts || rewrites || !certificate.retractions.is_empty();
        (is_used || !laws.steps.is_empty()).then_some(laws)
    }

    /// Lean compares the kernel's terms for the lemma with those of `Certify/Library/Terms.lean`.
    fn lemma(
        &mut self,
        lemma: Lemma,
        testing: Testing,
        table: &mut TermTable,
        printer: &mut Printer,
    ) {
        let (name, at, _) = lemma.parts();
        let equation = Equation::of_lemma(lemma, testing, table);
        let (module, operands) = match lemma {
            Lemma::FirstOfPair(_)
            | Lemma::SecondOfPair(_)
            | Lemma::Streams(_)
            | Lemma::PairOfHalves(_)
            | Lemma::Rows(_) => ("Streams", format!(" _ _ ⟪: {}⟫ trivial", printer.ty(at))),
            Lemma::CountableStability => ("CountableStability", " _ _".into()),
            Lemma::FiniteSets => ("FiniteSets", String::new()),
            Lemma::IndexTree if equation.is_bounded => ("IndexTree", " _ _ (.inr rfl)".into()),
            Lemma::IndexTree => ("IndexTree", " _ _ (.inl rfl)".into()),
            Lemma::EndlessTree => ("EndlessTree", " _".into()),
            Lemma::WeakContinuity => ("WeakContinuity", " _".into()),
        };
        self.imports.insert(format!("Certify.Library.{module}"));
        self.declarations += &equation.header(testing, table);
        self.declarations += &format!("  .library (Lemma.{name} ·{operands}) {BY_KERNEL}\n\n");
    }
}

/// A `Member` of Lean's `mutualInduction`.
fn member(table: &mut TermTable, (index, pair): &(u32, Replacement)) -> String {
    let definition = table.terms.make(Term::Def(*index, table.terms.type_of(pair.upper)));
    let operands = steps::replacement(table, pair).map(|it| it.to_string());
    format!("⟨{}, {}⟩", table.entry(definition), operands.join(", "))
}

/// The links of all evidence by `rewrites`.
fn paths(certificate: &Certificate) -> impl Iterator<Item = (Testing, &[Link])> {
    let of_claims = certificate.claims.iter().flat_map(|(_, verdict)| verdict.evidence());
    let of_entries = certificate.retractions.iter().flat_map(|entry| &entry.evidence);
    of_claims.chain(of_entries).filter_map(|evidence| match evidence {
        Evidence::Rewrites { testing, links, .. } => Some((*testing, &links[..])),
        _ => None,
    })
}

fn cited_lemmas(certificate: &Certificate) -> IndexSet<(Lemma, Testing)> {
    let by_steps = certificate.steps.iter().filter_map(|step| match step.by {
        Rule::Lemma(lemma) => Some((lemma, step.testing?)),
        _ => None,
    });
    let by_links = paths(certificate).flat_map(|(testing, links)| {
        links.iter().filter_map(move |link| match *link {
            Link::Lemma(lemma) => Some((lemma, testing)),
            _ => None,
        })
    });
    by_steps.chain(by_links).collect()
}
