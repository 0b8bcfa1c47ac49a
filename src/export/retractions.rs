//! Retractions and paths of programs, by the theorems of `Certify/Soundness/Equations.lean`.
//!
//! A retraction's terms may be huge as trees, so Lean knows them by their entries alone.

use super::formula::Finding;
use super::laws::Equation;
use super::notation::Printer;
use super::terms::TermTable;
use super::words::{BY_KERNEL, mode_name, testing_name};
use super::{Module, steps};
use crate::certificate::{Certificate, Evidence, Link, Retraction, RetractionId};
use crate::core::{Mode, Power, Term, TermId, Testing, TypeId};

impl Equation {
    fn of_entry(
        id: RetractionId,
        entry: &Retraction,
        testing: Testing,
        table: &mut TermTable,
    ) -> Self {
        Equation {
            name: name(id, testing),
            sides: table.terms.retraction_equation(entry.source, &entry.by),
            is_bounded: entry.mode == Mode::BoundedMust,
        }
    }
}

fn name(id: RetractionId, testing: Testing) -> String {
    format!("retraction{}{}", id.0, testing_name(testing))
}

/// A link, with the programs that it joins.
pub struct Move {
    pub from: TermId,
    to: TermId,
    /// Lean's `Link`, but for the program that it leads to.
    text: String,
    /// Whether Lean must know `from` to be free of `choose`.
    pub is_bounded: bool,
}

/// Follows the links from the program `start`.
pub fn follow(
    start: TermId,
    (testing, links): (Testing, &[Link]),
    certificate: &Certificate,
    table: &mut TermTable,
) -> Vec<Move> {
    let mut moves: Vec<Move> = Vec::new();
    for &link in links {
        let from = moves.last().map_or(start, |last| last.to);
        let Equation { name, sides: [a, b], is_bounded } = match link {
            Link::Step(id) => {
                let to = certificate.steps[id.index()].concluded[0];
                let text = format!(".step {}", steps::entry(id));
                moves.push(Move { from, to, text, is_bounded: false });
                continue;
            }
            Link::Lemma(lemma) => Equation::of_lemma(lemma, testing, table),
            Link::Retraction(id) => {
                Equation::of_entry(id, &certificate.retractions[id.index()], testing, table)
            }
        };
        let Term::App(context, side) = table.terms.get(from) else {
            unreachable!("the kernel rewrote its last argument")
        };
        let to = table.terms.apply(context, &[if side == a { b } else { a }]);
        let text = format!("{} {name}", if is_bounded { ".within" } else { ".everywhere" });
        moves.push(Move { from, to, text, is_bounded });
    }
    moves
}

/// A Lean list of `Link`s.
pub fn path(moves: &[Move], table: &mut TermTable) -> String {
    let links = moves.iter().map(|it| format!("{} {}", it.text, table.entry(it.to)));
    format!("[{}]", links.collect::<Vec<_>>().join(", "))
}

/// The module `Proof.Retractions`, with the `equations` of the table, if any claim needs it.
pub fn module(certificate: &Certificate, equations: String) -> Option<Module> {
    let mut evidence = certificate.claims.iter().flat_map(|(_, verdict)| verdict.evidence());
    let has_coordinates = evidence.any(|it| *it == Evidence::Coordinates);
    let imports = Vec::from_iter(has_coordinates.then(|| "Certify.Biorder.Coordinates".into()));
    (has_coordinates || !equations.is_empty())
        .then_some(Module { imports, declarations: equations })
}

/// The equation of an entry of the table, as a theorem for each testing.
pub fn equations(
    (id, entry): (RetractionId, &Retraction),
    findings: &[Finding],
    table: &mut TermTable,
) -> String {
    let theorem = |&testing: &Testing| {
        let equation = Equation::of_entry(id, entry, testing, table);
        let [a, b] = equation.sides.map(|side| table.entry(side));
        let [forth, back] = [false, true].map(|reversed| {
            let found = findings.iter().find(|it| it.about == (testing, reversed, true));
            &found.expect("the kernel found both directions").proof
        });
        format!(
            "{}  fun _ θ => have side0 := θ.itself {a}; have side1 := θ.itself {b};\n  \
             ⟨{forth},\n    {back}⟩\n\n",
            equation.header(testing, table)
        )
    };
    entry.mode.testings().iter().map(theorem).collect()
}

/// That some terms make a retraction.
pub fn statement(mode: Mode, types: [TypeId; 2], power: Power, printer: &mut Printer) -> String {
    let [source, target] = types.map(|ty| printer.ty(ty));
    let retract = format!("Certify.Retract {} ⟪: {source}⟫ ⟪: {target}⟫", mode_name(mode));
    match power {
        Power::Exactly(count) => format!("{retract} {count}"),
        Power::Some => format!("∃ n, {retract} n"),
    }
}

/// A proof of [`statement`] from an entry of the table.
pub fn witness(
    id: RetractionId,
    entry: &Retraction,
    power: Power,
    table: &mut TermTable,
) -> String {
    let equations: Vec<_> = entry.mode.testings().iter().map(|&it| name(id, it)).collect();
    let equations = match &equations[..] {
        [only] => only.clone(),
        both => format!("⟨{}⟩", both.join(", ")),
    };
    let sides = table.terms.retraction_equation(entry.source, &entry.by);
    let ([a, b], count) = (sides.map(|side| table.entry(side)), entry.by.len() - 1);
    let mode = mode_name(entry.mode);
    let proof = format!(
        "checked.retraction (a := {a}) (b := {b}) {mode} _ _ {count} {equations} {BY_KERNEL}"
    );
    match power {
        Power::Exactly(_) => proof,
        Power::Some => format!("⟨{count}, {proof}⟩"),
    }
}
