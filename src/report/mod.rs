//! What a checked certificate establishes, for a person or as JSON.

mod abstraction;
mod biorders;
mod path;
mod ranks;
mod retractions;
mod separation;
mod text;

use serde::Serialize;

use crate::certificate::{Evidence, Shown, Verdict};
use crate::core::{Claim, Program, Statement, Testing};
use crate::input::{Input, Notation};
use crate::kernel::Checked;
use crate::pictures::Picture;
use crate::syntax::{Printer, Vocabulary};
use abstraction::Abstraction;
use biorders::{Findings, Reader};
use path::RejectedPath;
use retractions::Found;
use separation::Separation;

/// A report lists at most this many definitions. More would bury the verdicts.
const MOST_DEFINITIONS: usize = 100;

/// How a claim or a whole file stands, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Standing {
    Proved,
    Unknown,
    Refuted,
}

#[derive(Serialize)]
pub struct Report {
    #[serde(skip_serializing_if = "Option::is_none")]
    valid: Option<bool>,
    claims: Vec<Entry>,
    shows: Vec<Entry>,
    /// What the names in the statements mean, when no source vouches for them.
    #[serde(skip)]
    preamble: Vec<String>,
}

/// One claim or query.
#[derive(Serialize)]
struct Entry {
    name: String,
    verdict: Standing,
    statement: String,
    /// What stopped the search.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// The values of the binders at which the claim fails.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    instance: Vec<Binding>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    separations: Vec<Separation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<RejectedPath>,
    #[serde(skip_serializing_if = "Option::is_none")]
    retraction: Option<Found>,
    /// Why a retraction exists, where the report has no terms for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    theorem: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    abstraction: Option<Abstraction>,
    #[serde(flatten)]
    findings: Findings,
    /// The other findings that refute the claim, and its rank or cycle, as sentences.
    #[serde(skip)]
    remarks: Vec<String>,
}

#[derive(Serialize)]
struct Binding {
    name: String,
    value: String,
}

impl Report {
    /// The report on `checked`, in the words of `input` if its statements are known to be that file's.
    pub fn new(checked: &Checked, input: Option<&Input>) -> Report {
        let (certificate, notation) = (checked.certificate(), input.map(|input| &input.notation));
        let vocabulary = match notation {
            Some(Notation::Language(vocabulary)) => *vocabulary,
            _ => Vocabulary::OF_CERTIFICATES,
        };
        let mut printer = Printer::new(checked.program(), vocabulary);
        let mut reader = Reader::new(checked, vocabulary);
        let claims = certificate.claims.iter();
        let claims = claims
            .map(|(claim, verdict)| Entry::of_claim(claim, verdict, &mut printer, &mut reader));
        let mut claims: Vec<_> = claims.collect();
        let mut scratch = None;
        for (entry, (claim, verdict)) in claims.iter_mut().zip(&certificate.claims) {
            let evidence = verdict.evidence();
            entry.retraction = Found::of(checked, claim, evidence, vocabulary, &mut scratch);
            let remark = |it| ranks::remark(checked, it, &mut printer);
            entry.remarks.extend(evidence.iter().filter_map(remark));
        }
        if let (Some(Notation::Scheme(symbols)), [safe]) = (notation, &mut claims[..]) {
            safe.statement = "the automaton accepts the tree".to_owned();
            safe.remarks.clear();
            // The symbols go by the places of definitions, which an equivalent certificate need not keep.
            let is_aligned = |input: &Input| names(input.program()).eq(names(checked.program()));
            if safe.verdict == Standing::Refuted && input.is_some_and(is_aligned) {
                safe.path = RejectedPath::recover(checked, symbols);
            }
        }
        let shows = certificate.shows.iter().map(|(show, shown)| {
            let statement = printer.query(show.query);
            let standing = match shown {
                Shown::Unknown(reason) => return Entry::unknown(&show.name, statement, reason),
                Shown::Unstable(..) => Standing::Refuted,
                _ => Standing::Proved,
            };
            Entry {
                abstraction: Abstraction::new(checked.program(), vocabulary, show.query, shown),
                findings: Findings::of_query(shown, &mut reader),
                ..Entry::new(&show.name, standing, statement)
            }
        });
        Report { valid: None, claims, shows: shows.collect(), preamble: Vec::new() }
    }

    /// The report of `certify verify`.
    pub fn verified(checked: &Checked, input: Option<&Input>) -> Report {
        let preamble = input.is_none().then(|| preamble(checked.program()));
        Report {
            valid: Some(true),
            preamble: preamble.unwrap_or_default(),
            ..Report::new(checked, input)
        }
    }

    pub fn standing(&self) -> Standing {
        let verdicts = self.entries().map(|entry| entry.verdict);
        verdicts.max().unwrap_or(Standing::Proved)
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a report has only text and lists") + "\n"
    }

    /// A picture of each domain and each algorithm.
    pub fn pictures(&self) -> Vec<Picture> {
        let pictures = self.shows.iter().map(|entry| Picture {
            name: entry.name.clone(),
            title: format!("{} : {}", Printer::name(&entry.name), entry.statement),
            graphs: entry.findings.graphs(),
        });
        pictures.filter(|it| !it.graphs.is_empty()).collect()
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.claims.iter().chain(&self.shows)
    }
}

fn names(program: &Program) -> impl Iterator<Item = &String> {
    program.definitions.iter().map(|it| &it.name)
}

fn preamble(program: &Program) -> Vec<String> {
    let count = program.definitions.len() + program.tables.len() + program.structures.len();
    if count > MOST_DEFINITIONS {
        return vec![format!(
            "The statements rest on {count} definitions, too many to list. `--source FILE` checks them."
        )];
    }
    let mut printer = Printer::new(program, Vocabulary::OF_CERTIFICATES);
    let definitions = program.definitions.iter();
    let mut lines: Vec<_> = definitions.map(|it| printer.definition(it)).collect();
    lines.extend(program.tables.iter().map(|table| printer.table(table)));
    lines.extend(program.structures.iter().map(Printer::structure));
    lines
}

impl Entry {
    fn new(name: &str, verdict: Standing, statement: String) -> Entry {
        Entry {
            name: name.to_owned(),
            verdict,
            statement,
            reason: None,
            instance: Vec::new(),
            separations: Vec::new(),
            path: None,
            abstraction: None,
            retraction: None,
            theorem: None,
            findings: Findings::default(),
            remarks: Vec::new(),
        }
    }

    fn unknown(name: &str, statement: String, reason: &str) -> Entry {
        Entry { reason: Some(reason.to_owned()), ..Entry::new(name, Standing::Unknown, statement) }
    }

    fn of_claim<'a>(
        claim: &'a Claim,
        verdict: &Verdict,
        printer: &mut Printer<'a>,
        reader: &mut Reader<'a>,
    ) -> Entry {
        let statement = printer.claim(claim);
        let (standing, instance, evidence) = match verdict {
            Verdict::Unknown(reason) => return Entry::unknown(&claim.name, statement, reason),
            Verdict::Proved(evidence) => (Standing::Proved, &[][..], evidence),
            Verdict::Refuted { instance, evidence } => (Standing::Refuted, &instance[..], evidence),
        };
        let mut entry = Entry::new(&claim.name, standing, statement);
        entry.findings = Findings::of_claim(claim, evidence, standing == Standing::Proved, reader);
        let values = claim.binders.iter().zip(instance);
        entry.instance.extend(values.map(|(binder, &value)| Binding {
            name: binder.name.clone(),
            value: printer.term(value),
        }));
        for piece in evidence {
            match *piece {
                Evidence::Separates { testing, reversed, ref arguments, .. } => {
                    let describe = |printer: &mut Printer| {
                        Separation::new(&claim.statement, testing, reversed, arguments, printer)
                    };
                    entry.separations.push(printer.within(claim, describe));
                }
                Evidence::Coordinates => entry.theorem = Some(retractions::COORDINATES),
                _ if matches!(claim.statement, Statement::Retract { .. }) => {}
                _ if standing == Standing::Refuted => entry.remarks.extend(remark(piece)),
                _ => {}
            }
        }
        entry
    }
}

fn remark(evidence: &Evidence) -> Option<String> {
    let sentence = match *evidence {
        Evidence::Converges(Testing::May, _) => "Some run of the program converges.",
        Evidence::Diverges(Testing::May, _) => "No run of the program converges.",
        Evidence::Converges(Testing::Must, _) => "Every run of the program converges.",
        Evidence::Diverges(Testing::Must, _) => "Some run of the program diverges.",
        Evidence::Refines { testing, reversed, .. }
        | Evidence::Rewrites { testing, reversed, .. } => {
            let testing = if testing == Testing::May { "may" } else { "must" };
            let [lower, upper] = if reversed { ["right", "left"] } else { ["left", "right"] };
            return Some(format!(
                "Under {testing} testing, the {lower} side is below the {upper}."
            ));
        }
        _ => return None,
    };
    Some(sentence.to_owned())
}
