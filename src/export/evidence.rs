//! Proves each decided claim from its evidence, by the theorems of `Certify/Soundness.lean`.

use std::borrow::Cow;

use super::formula::Formula;
use super::names::Name;
use super::notation::{Doc, File, Printer, Scope, WIDTH, list};
use super::terms::TermTable;
use super::words::{BY_KERNEL, fragment_name, testing_name};
use super::{ExportError, retractions};
use crate::certificate::{Certificate, Evidence, Retraction, Verdict};
use crate::core::{Binder, Claim, Mode, Statement, Term, TermId, Testing};

/// Each item, after a space.
fn spaced(items: impl Iterator<Item = String>) -> String {
    items.map(|item| format!(" {item}")).collect()
}

/// The terms that a claim relates. Those of a retraction are the sides of its equation.
fn sides(claim: &Claim, table: &mut TermTable) -> Vec<TermId> {
    match claim.statement {
        Statement::Retract { source, ref by, .. } if !by.is_empty() => {
            table.terms.retraction_equation(source, by).into()
        }
        _ => claim.statement.terms(),
    }
}

/// A binder of a claim, as the proof writes it.
struct Quantified {
    name: Name,
    ty: String,
}

/// A claim that is proved or refuted, or an entry of the table of retractions.
pub struct Decided<'a> {
    pub index: usize,
    pub certificate: &'a Certificate,
    pub claim: Cow<'a, Claim>,
    pub evidence: &'a [Evidence],
    /// What a refutation puts for the binders.
    pub instance: Option<&'a [TermId]>,
    /// The free variable of each binder.
    pub variables: Vec<TermId>,
    /// The terms that the statement speaks of, at the instance.
    pub sides: Vec<TermId>,
}

impl<'a> Decided<'a> {
    pub fn new(index: usize, certificate: &'a Certificate, table: &mut TermTable) -> Option<Self> {
        let (claim, verdict) = &certificate.claims[index];
        let (evidence, instance) = match verdict {
            Verdict::Proved(evidence) => (evidence, None),
            Verdict::Refuted { instance, evidence } => (evidence, Some(&instance[..])),
            Verdict::Unknown(_) => return None,
        };
        let binders = claim.binders.iter().zip(0..);
        let variable =
            |(binder, index): (&Binder, _)| table.terms.make(Term::Free(index, binder.ty));
        let variables: Vec<_> = binders.map(variable).collect();
        let values = instance.into_iter().flatten().copied();
        let pairs: Vec<_> = variables.iter().copied().zip(values).collect();
        let sides = sides(claim, table).into_iter();
        let sides = sides.map(|it| table.terms.substitute(it, &pairs)).collect();
        let claim = Cow::Borrowed(claim);
        Some(Decided { index, certificate, claim, evidence, instance, variables, sides })
    }

    pub fn retraction(index: usize, certificate: &'a Certificate, table: &mut TermTable) -> Self {
        let entry @ Retraction { evidence, .. } = &certificate.retractions[index];
        let claim: Cow<Claim> = Cow::Owned(entry.claim());
        let sides = sides(&claim, table);
        Decided { index, certificate, claim, evidence, instance: None, variables: vec![], sides }
    }

    /// The theorem `claim{index}`, after definitions of the terms that it speaks of.
    pub fn theorem(
        &self,
        table: &mut TermTable,
        printer: &mut Printer,
    ) -> Result<String, ExportError> {
        let mut scope = Scope::new(File::Proof, &[]);
        let binders = self.claim.binders.iter().map(|binder| Quantified {
            name: scope.declare("value", printer.names),
            ty: format!("⟪: {}⟫", printer.ty(binder.ty)),
        });
        let binders: Vec<_> = binders.collect();
        let definitions = self.definitions(&binders, &mut scope, printer)?;

        let formula = Formula::of(&self.claim);
        let findings = self.evidence.iter().map(|it| self.finding(it, table));
        let proof = formula.proof(self.instance.is_none(), &findings.collect::<Vec<_>>());
        let proof = proof.expect("the kernel evaluated the same formula");
        let (index, fragment) = (self.index, self.fragment());
        let bind = |it: &Quantified| format!("∀ {} : Closed {fragment} {}, ", it.name, it.ty);
        let quantifiers: String = binders.iter().map(bind).collect();
        let statement = match self.claim.statement {
            Statement::Retract { source, target, power, ref by } if by.is_empty() => {
                let text =
                    retractions::statement(self.claim.mode, [source, target], power, printer);
                formula.text(&|_, _| format!("({text})"))
            }
            _ => formula.text(&|testing, reversed| self.basic(testing, reversed, &binders)),
        };
        let (negation, proof) = match self.instance {
            None => ("", self.for_all(&binders, table) + &proof),
            Some(instance) => ("¬ ", self.at_instance(instance, &binders, table) + &proof),
        };
        Ok(format!(
            "{definitions}theorem claim{index} :\n    {negation}{quantifiers}{statement} :=\n{proof}\n\n"
        ))
    }

    fn fragment(&self) -> &'static str {
        fragment_name(self.claim.mode == Mode::BoundedMust)
    }

    /// `side0` and `side1` are the statement's terms as functions of its binders, and `value0`, … the instance.
    fn definitions(
        &self,
        binders: &[Quantified],
        scope: &mut Scope,
        printer: &mut Printer,
    ) -> Result<String, ExportError> {
        let parameters = spaced(binders.iter().map(|it| format!("({} : Term)", it.name)));
        let mut quoted = |terms: &[TermId]| -> Result<Vec<_>, _> {
            terms.iter().map(|&term| printer.quoted(term, scope)).collect()
        };
        let mut sides = quoted(&self.claim.statement.terms())?;
        let values = quoted(self.instance.unwrap_or_default())?;
        if let Statement::Retract { source, .. } = self.claim.statement
            && let Some(projection) = sides.pop()
        {
            let source = format!("⟪: {}⟫", printer.ty(source));
            let trip = Doc::text(format!("Term.roundTrip {source} "));
            let trip = trip.append(list(sides, Doc::line())).append(Doc::line()).append(projection);
            sides = vec![trip.group(), Doc::text(format!(".lam {source} (.var 0)"))];
        }
        let sides = sides.into_iter().enumerate();
        let sides = sides.map(|(side, term)| (format!("side{side}{parameters}"), term));
        let values = values.into_iter().enumerate();
        let values = values.map(|(position, term)| (format!("value{position}"), term));
        let define = |(header, body): (String, Doc)| {
            let (index, body) = (self.index, body.nest(2));
            format!(
                "noncomputable def claim{index}.{header} : Term :=\n  {}\n\n",
                body.pretty(WIDTH)
            )
        };
        Ok(sides.chain(values).map(define).collect())
    }

    fn side(&self, side: usize, arguments: impl Iterator<Item = String>) -> String {
        format!("(claim{}.side{side}{})", self.index, spaced(arguments))
    }

    fn general_side(&self, side: usize, binders: &[Quantified]) -> String {
        self.side(side, binders.iter().map(|it| format!("{}.term", it.name)))
    }

    fn basic(&self, testing: Testing, reversed: bool, binders: &[Quantified]) -> String {
        let [lower, upper] = [reversed, !reversed].map(|it| self.general_side(it.into(), binders));
        let (fragment, testing) = (self.fragment(), testing_name(testing));
        match self.sides.len() {
            1 => format!("Term.Converges {testing} {lower}"),
            _ => format!("Term.Refines {fragment} {testing} {lower} {upper}"),
        }
    }

    /// The start of a proof, which gives the free variables the values of the binders.
    fn for_all(&self, binders: &[Quantified], table: &mut TermTable) -> String {
        if binders.is_empty() {
            return self.closed_sides(&[], table);
        }
        let entries: Vec<_> = self.variables.iter().map(|&it| table.entry(it)).collect();
        let names = spaced(binders.iter().map(|it| it.name.to_string()));
        let mut text = format!("  fun{names} =>\n{}", self.valuation());
        for (Quantified { name, ty }, entry) in binders.iter().zip(&entries) {
            text += &format!("  let θ := θ.set {entry} {ty} {name} {BY_KERNEL};\n");
        }
        for (side, &term) in self.sides.iter().enumerate() {
            let (entry, general) = (table.entry(term), self.general_side(side, binders));
            let holed = self.side(side, entries.iter().map(|entry| format!("(.hole {entry})")));
            text += &format!("  have side{side} : θ.Reads {entry} {general} :=\n");
            text += &format!("    checked.readsOpen θ {entry} {holed} {BY_KERNEL};\n");
        }
        text
    }

    /// The start of a refutation, which applies the claim to the instance.
    fn at_instance(
        &self,
        instance: &[TermId],
        binders: &[Quantified],
        table: &mut TermTable,
    ) -> String {
        let value = |position| format!("claim{}.value{position}", self.index);
        let values: Vec<_> = (0..instance.len()).map(value).collect();
        let each = instance.iter().zip(binders).zip(&values);
        let closed = spaced(each.map(|((&term, binder), value)| {
            let (fragment, ty, entry) = (self.fragment(), &binder.ty, table.entry(term));
            format!("(checked.closed {fragment} {ty} {entry} {value} {BY_KERNEL})")
        }));
        let sides = self.closed_sides(&values, table);
        format!("{sides}  fun claim => absurd (claim{closed})")
    }

    fn valuation(&self) -> String {
        format!("  let θ := Valuation.any certificate {};\n", self.fragment())
    }

    fn closed_sides(&self, values: &[String], table: &mut TermTable) -> String {
        let mut text = self.valuation();
        for (side, &term) in self.sides.iter().enumerate() {
            let (entry, term) = (table.entry(term), self.side(side, values.iter().cloned()));
            text += &format!("  have side{side} := checked.reads θ {entry} {term} {BY_KERNEL};\n");
        }
        text
    }
}
