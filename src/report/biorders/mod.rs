//! What a certificate says about the model: domains, tables, events, algorithms and structures.

mod algorithms;
mod domains;
mod events;
mod lengths;
mod listings;
mod obstacles;
mod reader;
mod structures;
mod symbolic;
mod tables;

use serde::Serialize;

use crate::certificate::{Evidence, Shown};
use crate::core::{Claim, Testing};
use crate::pictures::Graph;
use crate::syntax::Printer;
use algorithms::Algorithm;
use domains::Domain;
use events::{Absence, Proof};
use listings::Listing;
use obstacles::Impossibility;
pub use reader::Reader;
use tables::{Instability, Stability};

/// The text report shows this many lines of a list. The JSON report has them all.
const MOST_LINES: usize = 24;

/// The findings for one claim or query. A list has an entry for each testing that matters.
#[derive(Default, Serialize)]
pub struct Findings {
    /// The length of a proved event, as an ordinal.
    #[serde(skip_serializing_if = "Option::is_none")]
    length: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    proofs: Vec<Proof>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    absences: Vec<Absence>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stability: Vec<Stability>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    instability: Vec<Instability>,
    /// Why a set of events lacks the property in question.
    #[serde(skip_serializing_if = "Option::is_none")]
    fault: Option<String>,
    /// Why there is no retraction.
    #[serde(skip_serializing_if = "Option::is_none")]
    obstacle: Option<Impossibility>,
    #[serde(flatten)]
    domain: Option<Domain>,
    /// The element that a term or a table denotes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    terms: Vec<Element>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    algorithms: Vec<Algorithm>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    listings: Vec<Listing>,
}

#[derive(Serialize)]
struct Element {
    testing: Testing,
    term: String,
}

impl Findings {
    pub fn of_claim<'a>(
        claim: &'a Claim,
        evidence: &[Evidence],
        proved: bool,
        reader: &mut Reader<'a>,
    ) -> Self {
        let mut findings = Findings::default();
        for piece in evidence {
            match piece {
                Evidence::Stable { tabulation, witness, indices } => {
                    (findings.stability).push(reader.stability(tabulation, witness, indices))
                }
                Evidence::Unstable(tabulation, points) => {
                    (findings.instability).push(reader.instability(tabulation, points));
                }
                Evidence::Event { algorithm, event, proof } if proof.is_empty() => {
                    findings.absences.push(reader.absence(*algorithm, event))
                }
                Evidence::Event { algorithm, proof, .. } => {
                    findings.proofs.push(reader.proof(*algorithm, proof))
                }
                Evidence::SymbolicEvent(evidence) => {
                    reader.symbolic(claim, evidence, &mut findings)
                }
                Evidence::Obstacle(obstacle) => {
                    findings.obstacle = Some(reader.impossibility(&claim.statement, obstacle));
                }
                Evidence::Evaluation => {
                    findings.fault = structures::fault(reader.program(), &claim.statement);
                }
                _ => {}
            }
        }
        let longest = findings.proofs.iter().max_by_key(|it| it.rank);
        let longest = longest.filter(|_| proved && !claim.negated);
        findings.length = longest.and_then(|proof| proof.length.clone());
        findings
    }

    pub fn of_query<'a>(shown: &'a Shown, reader: &mut Reader<'a>) -> Self {
        let mut findings = Findings::default();
        match shown {
            Shown::Domain { elements, extensional, stable } => {
                findings.domain = Some(reader.domain(*elements, extensional, stable))
            }
            Shown::Denotation(pairs) => {
                findings.terms.extend(pairs.iter().map(|&(_, short)| Element {
                    testing: reader.testing(short),
                    term: reader.term(short),
                }));
            }
            Shown::Term(terms) => findings.terms.extend(terms.iter().map(|it| Element {
                testing: reader.testing_of_table(&it.tabulation),
                term: reader.printer.term(it.term),
            })),
            Shown::Algorithm(algorithms) => {
                (findings.algorithms).extend(algorithms.iter().map(|it| reader.algorithm(it)));
            }
            Shown::Families(all) => {
                findings.listings.extend(all.iter().map(|it| reader.listing(it)))
            }
            Shown::Unstable(tabulation, points) => {
                (findings.instability).push(reader.instability(tabulation, points));
            }
            Shown::Unknown(_) | Shown::Abstraction { .. } => {}
        }
        findings
    }

    /// The lines under the verdict.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        lines.extend(self.proofs.iter().flat_map(Proof::lines));
        lines.extend(self.absences.iter().flat_map(Absence::lines));
        lines.extend(self.stability.iter().flat_map(Stability::lines));
        lines.extend(self.instability.iter().flat_map(Instability::lines));
        lines.extend(self.fault.clone());
        lines.extend(self.obstacle.iter().flat_map(Impossibility::lines));
        lines.extend(self.domain.iter().flat_map(Domain::lines));
        let denotes = |it: &Element| format!("{} it is  {}", under(it.testing), it.term);
        lines.extend(self.terms.iter().map(denotes));
        lines.extend(self.algorithms.iter().flat_map(Algorithm::lines));
        lines.extend(self.listings.iter().flat_map(Listing::lines));
        lines
    }

    /// The graphs that stand side by side in the picture, if there is one.
    pub fn graphs(&self) -> Vec<Graph> {
        let diagrams = self.domain.iter().flat_map(Domain::diagrams);
        (diagrams.chain(self.algorithms.iter().map(Algorithm::graph))).collect()
    }
}

fn under(testing: Testing) -> String {
    format!("Under {} testing", Printer::testing(testing))
}

/// The first of `lines`, indented, and how many more there are.
fn shortened(lines: Vec<String>) -> impl Iterator<Item = String> {
    shortened_to(MOST_LINES, lines)
}

fn shortened_to(most: usize, lines: Vec<String>) -> impl Iterator<Item = String> {
    let more = lines.len().saturating_sub(most);
    let rest = (more > 0).then(|| format!("… and {more} more, which `--json` lists"));
    let shown = lines.into_iter().take(most).chain(rest);
    shown.map(|line| format!("  {line}"))
}

/// Rows as lines, with their columns aligned unless an entry is very wide.
fn aligned<const N: usize>(rows: &[[String; N]]) -> Vec<String> {
    const WIDEST: usize = 60;
    let widths: [usize; N] = std::array::from_fn(|column| {
        let widths = rows.iter().take(MOST_LINES).map(|row| row[column].chars().count());
        widths.filter(|&it| it <= WIDEST).max().unwrap_or(0)
    });
    let line = |row: &[String; N]| {
        let padded = row.iter().zip(widths).map(|(text, width)| format!("{text:width$}"));
        padded.collect::<Vec<_>>().join("   ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
