//! States `event` claims, and proves them from their grounds by `Certify/Events/Steps.lean`.

use super::ExportError;
use super::events::{self, applied, bracketed};
use super::formula::{Finding, Formula};
use super::grounds::{Writer, entries, text};
use super::lengths::Length;
use super::names::Name;
use super::notation::{Doc, File, Printer, Scope, conjunction};
use super::statements::{Proposition, for_all, scope_of};
use super::terms::TermTable;
use super::words::{BY_KERNEL, testing_name};
use crate::certificate::{Certificate, Evidence, Grounds, SymbolicEvent, Verdict};
use crate::core::{Answer, CellArgument, Claim, Mode, Statement, TermId, Testing};
use crate::kernel::Checked;

/// Gives entries to the instances that Lean must know to be free of `choose`.
pub fn number_instances(certificate: &Certificate, table: &mut TermTable) {
    for (claim, verdict) in &certificate.claims {
        if let (Statement::Event { .. }, Mode::BoundedMust, Verdict::Refuted { instance, .. }) =
            (&claim.statement, claim.mode, verdict)
        {
            instance.iter().for_each(|&it| _ = table.entry(it));
        }
    }
}

/// `text`, where each of `names` stands for one of `values`.
pub fn with_values(names: &[Name], values: &[String], text: &str) -> String {
    let bind = |(name, value)| format!("let {name} : Term := {value}; ");
    format!("({}{text})", names.iter().zip(values).map(bind).collect::<String>())
}

pub fn holes(count: usize) -> Vec<String> {
    (0..count).map(|it| format!(".hole {it}")).collect()
}

/// An `event` claim, decided or not.
pub struct EventClaim<'a> {
    claim: &'a Claim,
    verdict: &'a Verdict,
    checked: &'a Checked,
    term: TermId,
    event: (&'a [CellArgument], &'a Answer),
}

impl<'a> EventClaim<'a> {
    pub fn new(claim: &'a Claim, verdict: &'a Verdict, checked: &'a Checked) -> Self {
        let Statement::Event { term, cell, answer } = &claim.statement else {
            unreachable!("the caller has an event claim")
        };
        EventClaim { claim, verdict, checked, term: *term, event: (cell, answer) }
    }

    /// The evidence `event` is about closed terms, so a claim that has no other loses its binders.
    fn scope(&self, file: File, printer: &Printer) -> (Scope<'a>, Vec<Name>) {
        let evidence = self.verdict.evidence();
        match !evidence.is_empty() && evidence.iter().all(|it| matches!(it, Evidence::Event { .. }))
        {
            true => (Scope::new(file, &self.claim.names), Vec::new()),
            false => scope_of(self.claim, file, printer),
        }
    }

    /// Whether the theorem says that the event is there, so that it can give a length.
    fn is_asserted(&self) -> bool {
        matches!(self.verdict, Verdict::Proved(_)) && !self.claim.negated
    }

    fn length(&self, evidence: &SymbolicEvent, names: &[Name]) -> Option<Length> {
        let Grounds::Proof { calls, chain, .. } = &evidence.grounds else { return None };
        let (fails, terms) = (*self.event.1 == Answer::Fails, &self.checked.program().terms);
        self.is_asserted().then(|| Length::of_proof(fails, calls, chain, (terms, names)))
    }

    /// The first evidence under `testing`, which is the one that the proof cites.
    fn evidence(&self, testing: Testing) -> Option<&'a Evidence> {
        let denotations = &self.checked.certificate().denotations;
        self.verdict.evidence().iter().find(|it| match it {
            Evidence::Event { algorithm, .. } => denotations[algorithm.index()].testing == testing,
            Evidence::SymbolicEvent(it) => it.testing == testing,
            _ => false,
        })
    }

    pub fn statement(&self, printer: &mut Printer, file: File) -> Result<Proposition, ExportError> {
        let (mut scope, names) = self.scope(file, printer);
        let ty = printer.ty(self.checked.program().terms.type_of(self.term));
        let term = printer.quoted(self.term, &mut scope)?;
        let event = bracketed(events::event(self.event, printer, &mut scope)?);
        let each = self.claim.mode.testings().iter().map(|&testing| {
            let (predicate, length) = match self.evidence(testing) {
                Some(Evidence::Event { proof, .. }) if self.is_asserted() => {
                    ("ProvesEvent", Some((proof.len() - 1).to_string()))
                }
                Some(Evidence::SymbolicEvent(it)) => match self.length(it, &names) {
                    Some(length) => ("HasProof", Some(length.stated())),
                    None => ("HasEvent", None),
                },
                _ => ("HasEvent", None),
            };
            let head = format!("Certify.{predicate} {} ⟪: {ty}⟫", testing_name(testing));
            applied(head, [term.clone(), event.clone()].into_iter().chain(length.map(Doc::text)))
        });
        let each: Vec<_> = each.collect();
        let body = Proposition { tight: each.len() == 1, doc: conjunction(each) };
        Ok(for_all(self.claim, &names, body, printer))
    }

    /// A proof of a decided claim, or of its negation if it is refuted.
    pub fn proof(
        &self,
        printer: &mut Printer,
        table: &mut TermTable,
    ) -> Result<String, ExportError> {
        // A binder's own name might hide one of Lean's that the proof uses.
        let (count, mut scope) =
            (self.scope(File::Proof, printer).1.len(), Scope::new(File::Proof, &[]));
        let names: Vec<_> = (0..count).map(|_| scope.declare("value", printer.names)).collect();
        let writer = &mut Writer { printer, scope: &mut scope };
        let (mut start, mut values) = (String::new(), holes(names.len()));
        let mut typings = String::from(".nil");
        if let (Verdict::Refuted { instance, .. }, false) = (self.verdict, names.is_empty()) {
            let fragment = if self.claim.mode == Mode::BoundedMust { "bounded" } else { "full" };
            values = instance.iter().map(|&it| writer.term(it)).collect::<Result<_, _>>()?;
            start += "fun claim => absurd (claim";
            for ((&term, value), binder) in instance.iter().zip(&values).zip(&self.claim.binders) {
                let (ty, entry) = (writer.printer.ty(binder.ty), table.entry(term));
                start +=
                    &format!(" (checked.closed .{fragment} ⟪: {ty}⟫ {entry} {value} {BY_KERNEL})");
            }
            start += ")";
        } else if !names.is_empty() {
            start =
                format!("fun {} =>", Vec::from_iter(names.iter().map(Name::to_string)).join(" "));
            typings =
                names.iter().rfold(typings, |rest, it| format!("(.cons ({it}).typed {rest})"));
        }
        let mut findings = Vec::new();
        for &testing in self.claim.mode.testings() {
            let (holds, proof) = match self.evidence(testing) {
                Some(Evidence::Event { algorithm, event, proof }) => {
                    let theorem = match (proof.is_empty(), self.is_asserted()) {
                        (true, _) => "lacksEvent",
                        (false, false) => "hasEvent",
                        (false, true) => "provesEvent",
                    };
                    (
                        !proof.is_empty(),
                        events::by_denotation(theorem, self.event, *algorithm, event),
                    )
                }
                Some(Evidence::SymbolicEvent(it)) => {
                    self.by_grounds(it, (&names, &values, &typings), writer)?
                }
                _ => continue,
            };
            findings.push(Finding { about: (testing, false, holds), proof });
        }
        let truth = matches!(self.verdict, Verdict::Proved(_));
        let proof = Formula::of(self.claim).proof(truth, &findings);
        Ok(start + &proof.expect("the kernel evaluated the same formula"))
    }

    /// Whether the event is there, and a proof of that. `values` stand for the binders in Lean's checker.
    fn by_grounds(
        &self,
        evidence: &SymbolicEvent,
        (names, values, typings): (&[Name], &[String], &str),
        writer: &mut Writer,
    ) -> Result<(bool, String), ExportError> {
        let ty = writer.printer.ty(self.checked.program().terms.type_of(self.term));
        let event = text(events::event(self.event, writer.printer, writer.scope)?);
        let parts = [writer.term(self.term)?, event, writer.grounds(&evidence.grounds)?];
        let parts = parts.map(|it| with_values(names, values, &it)).join("\n      ");
        let (testing, steps) = (testing_name(evidence.testing), entries(&evidence.steps));
        let shown = format!(
            "(checked.symbolicEvent {typings} {testing} ⟪: {ty}⟫\n      {parts}\n      {steps} {BY_KERNEL} :)"
        );
        Ok(match (&evidence.grounds, self.length(evidence, names)) {
            (_, Some(Length { sum, .. })) => {
                (true, format!("Certify.HasProof.steps ({sum}) {shown} (by omega)"))
            }
            (Grounds::Proof { .. }, None) => (true, format!("Certify.HasProof.hasEvent {shown}")),
            (grounds, None) => (*grounds == Grounds::Point, shown),
        })
    }
}
