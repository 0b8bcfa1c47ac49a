//! The two files that a person reads: `Definitions.lean` and `Claims.lean`.

use super::names::Name;
use super::notation::{Doc, File, Printer, Scope, WIDTH};
use super::words::mode_name;
use super::{ExportError, model, retractions};
use crate::certificate::Verdict;
use crate::core::{Claim, Mode, Program, Relation, Statement};
use crate::kernel::Checked;

/// The entries of the `definitions%` command.
pub fn definitions(program: &Program, printer: &mut Printer) -> Result<String, ExportError> {
    let mut text = String::new();
    for (definition, name) in program.definitions.iter().zip(&printer.names.definitions) {
        let ty = printer.ty(program.terms.type_of(definition.body));
        let scope = &mut Scope::new(File::Definitions, &definition.names);
        let body = Doc::line().append(printer.term(definition.body, scope)?);
        let doc = Doc::text(format!("def {name} : {ty} :=")).append(body.nest(2));
        text += &format!("{}\n\n", doc.group().pretty(WIDTH));
    }
    Ok(text)
}

/// A theorem for each decided claim, and a proposition for each of the others.
pub fn claims(checked: &Checked, printer: &mut Printer) -> Result<String, ExportError> {
    let mut text = String::new();
    let named = checked.certificate().claims.iter().zip(&printer.names.claims);
    for (index, (decided @ (claim, verdict), name)) in named.enumerate() {
        let statement = match model::is_subject_of(claim) {
            true => model::proposition(decided, checked, printer, File::Claims)?,
            false => quantified(claim, printer)?,
        };
        let theorem = |statement| theorem(&name.to_string(), statement, &format!("claim{index}"));
        let (remark, doc) = match verdict {
            Verdict::Proved(_) => ("", theorem(statement.doc)),
            Verdict::Refuted { .. } => (
                "/-- The claim is refuted, and this is its negation. -/\n",
                theorem(statement.negated().doc),
            ),
            Verdict::Unknown(_) => (
                "/-- The claim is unknown. -/\n",
                Doc::text(format!("def {name} : Prop :="))
                    .append(Doc::line().append(statement.doc).nest(2)),
            ),
        };
        text += &format!("{remark}{}\n\n", doc.group().pretty(WIDTH));
    }
    Ok(text)
}

/// A theorem that cites its proof from the namespace `Proof`.
pub fn theorem(name: &str, statement: Doc, proof: &str) -> Doc {
    let proof = Doc::line().append(format!("Proof.{proof}"));
    let rest = Doc::line().append(statement).append(" :=").nest(2).group();
    Doc::text(format!("theorem {name} :")).append(rest.append(proof).nest(2))
}

pub struct Proposition {
    pub doc: Doc,
    /// Whether `¬` can stand before it without brackets.
    pub tight: bool,
}

impl Proposition {
    pub fn negated(self) -> Proposition {
        let doc = match self.tight {
            true => Doc::text("¬ ").append(self.doc),
            false => Doc::text("¬ (").append(self.doc).append(")"),
        };
        Proposition { doc, tight: true }
    }
}

fn quantified(claim: &Claim, printer: &mut Printer) -> Result<Proposition, ExportError> {
    let (mut scope, names) = scope_of(claim, File::Claims, printer);
    let terms = claim.statement.terms().into_iter();
    let terms = terms.map(|term| printer.quoted(term, &mut scope));
    let terms = terms.collect::<Result<Vec<_>, _>>()?;
    Ok(for_all(claim, &names, statement(claim, &terms, printer), printer))
}

/// The scope of a claim's terms, and the names of its binders.
pub fn scope_of<'a>(claim: &'a Claim, file: File, printer: &Printer) -> (Scope<'a>, Vec<Name>) {
    let mut scope = Scope::new(file, &claim.names);
    let names = claim.binders.iter().map(|it| scope.declare(&it.name, printer.names)).collect();
    (scope, names)
}

/// `body` under the claim's `not`, and under its binders if they have `names`.
pub fn for_all(
    claim: &Claim,
    names: &[Name],
    body: Proposition,
    printer: &mut Printer,
) -> Proposition {
    let body = if claim.negated { body.negated() } else { body };
    if names.is_empty() {
        return body;
    }
    let bounded = if claim.mode == Mode::BoundedMust { "ᵇ" } else { "" };
    let mut names = names.iter().map(Name::to_string);
    let binders = claim.binders.chunk_by(|a, b| a.ty == b.ty).map(|group| {
        let names = names.by_ref().take(group.len()).collect::<Vec<_>>().join(" ");
        Doc::softline().append(format!("({names} : ⟦{}⟧{bounded})", printer.ty(group[0].ty)))
    });
    let doc = Doc::text("∀").append(Doc::concat(binders)).append(",");
    let doc = doc.append(Doc::line().append(body.doc).nest(2)).group();
    Proposition { doc, tight: true }
}

/// `terms` are the printed [`Statement::terms`].
fn statement(claim: &Claim, terms: &[Doc], printer: &mut Printer) -> Proposition {
    let words = match claim.mode {
        Mode::May => "may",
        Mode::Must => "must",
        Mode::BoundedMust => "bounded must",
        Mode::Both => "both",
    };
    let related = |left: usize, symbol: &str, right: usize| {
        let doc = terms[left].clone().append(Doc::line());
        let doc = doc.append(format!("{symbol}[{words}] "));
        doc.append(terms[right].clone()).group()
    };
    let doc = match claim.statement {
        Statement::Converge(_) => terms[0].clone().append(format!(" ⇓[{words}]")),
        Statement::Compare(_, Relation::Below, _) => related(0, "≲", 1),
        Statement::Compare(_, Relation::Equivalent, _) => related(0, "≃", 1),
        Statement::Compare(_, Relation::StrictlyBelow, _) => {
            let doc = related(0, "≲", 1).append(" ∧").append(Doc::line());
            let doc = doc.append("¬ ").append(related(1, "≲", 0)).group();
            return Proposition { doc, tight: false };
        }
        Statement::Retract { source, target, power, .. } => match terms.split_last() {
            Some((projection, injections)) => {
                let (mode, source) = (mode_name(claim.mode), printer.ty(source));
                let comma = Doc::text(",").append(Doc::softline());
                Doc::text(format!("Certify.Retraction {mode} ⟪: {source}⟫ ["))
                    .append(Doc::intersperse(injections.iter().cloned(), comma))
                    .append("]")
                    .append(Doc::line().append(projection.clone()).nest(2).group())
            }
            None => Doc::text(retractions::statement(claim.mode, [source, target], power, printer)),
        },
        Statement::Stable(_) | Statement::Event { .. } | Statement::State { .. } => {
            unreachable!("it is about the model")
        }
    };
    Proposition { doc, tight: true }
}
