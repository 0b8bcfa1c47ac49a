//! Prints events, and proves those at finite types by the theorems of `Certify/Ocds/Listing.lean`.

use super::ExportError;
use super::denotations::fact;
use super::notation::{Doc, Printer, Scope, list};
use super::words::testing_name;
use crate::certificate::{Algorithm, Certificate, DenotationId, Event};
use crate::core::{Answer, CellArgument, TermId, Terms};

pub fn applied(head: String, arguments: impl IntoIterator<Item = Doc>) -> Doc {
    let arguments = arguments.into_iter().map(|it| Doc::line().append(it));
    let arguments = Doc::concat(arguments).nest(2);
    Doc::text(head).append(arguments).group()
}

pub fn bracketed(doc: Doc) -> Doc {
    Doc::text("(").append(doc).append(")")
}

pub fn cell(
    states: &[CellArgument],
    printer: &mut Printer,
    scope: &mut Scope,
) -> Result<Doc, ExportError> {
    let state = |state: &CellArgument| match *state {
        Some(term) => Ok(Doc::text(".some ").append(printer.quoted(term, scope)?)),
        None => Ok(Doc::text(".none")),
    };
    let states = states.iter().map(state).collect::<Result<_, _>>()?;
    Ok(list(states, Doc::softline()))
}

pub fn event(
    (at, answer): (&[CellArgument], &Answer),
    printer: &mut Printer,
    scope: &mut Scope,
) -> Result<Doc, ExportError> {
    let at = cell(at, printer, scope)?;
    Ok(match answer {
        Answer::Fails => applied(".fails".into(), [at]),
        Answer::Asks(position, asked) => {
            let asked = cell(asked, printer, scope)?;
            applied(".asks".into(), [at, Doc::as_string(position), asked])
        }
    })
}

/// A proof of `ReadsCell`. `None` is a `_`.
fn reads_cell(states: impl DoubleEndedIterator<Item = Option<DenotationId>>) -> String {
    states.rfold(".nil".into(), |rest, state| match state {
        Some(id) => format!("(.term {} {rest})", fact(id)),
        None => format!("(.empty {rest})"),
    })
}

/// A proof of `ReadsEvent`, from one of `ReadsCell` for its own cell and for the cell that it asks.
fn reads_event(at: String, asks: Option<(u32, String)>) -> String {
    let Some((position, asked)) = asks else {
        return format!("(.fails {at})");
    };
    let first = format!("(.first {asked})");
    let value = (1..position).fold(first, |value, _| format!("(.later {value})"));
    format!("(.asks {at} {value})")
}

/// A proof of the evidence `event` about a claim's cell and answer, by `theorem`.
pub fn by_denotation(
    theorem: &str,
    (cell, answer): (&[CellArgument], &Answer),
    algorithm: DenotationId,
    event: &Event,
) -> String {
    let written = |cell: &[CellArgument], ids: &[DenotationId]| {
        reads_cell(cell.iter().zip(ids).map(|(term, &id)| term.map(|_| id)))
    };
    let asks = match (answer, &event.asks) {
        (Answer::Asks(position, cell), Some((_, ids))) => Some((*position, written(cell, ids))),
        _ => None,
    };
    let reads = reads_event(written(cell, &event.at), asks);
    format!("{}.{theorem} {reads} (by decide +kernel)", fact(algorithm))
}

/// The statement that `shown` lists the algorithm of its denotation's term.
pub fn algorithm_statement(
    shown: &Algorithm,
    (certificate, terms): (&Certificate, &Terms),
    printer: &mut Printer,
    scope: &mut Scope,
) -> Result<Doc, ExportError> {
    let term = |id: &DenotationId| -> TermId { certificate.denotations[id.index()].term };
    let states = |ids: &[DenotationId]| ids.iter().map(term).map(Some).collect::<Vec<_>>();
    let listed = |it: &Event, printer: &mut Printer, scope: &mut Scope| {
        let asks = |(position, ids): &(u32, Vec<_>)| Answer::Asks(*position, states(ids));
        let answer = it.asks.as_ref().map_or(Answer::Fails, asks);
        event((&states(&it.at), &answer), printer, scope)
    };
    let own = &certificate.denotations[shown.denotation.index()];
    let (testing, ty) = (testing_name(own.testing), terms.type_of(own.term));
    let head = format!("Certify.HasAlgorithm {testing} ⟪: {}⟫", printer.ty(ty));
    let subject = printer.quoted(own.term, scope)?;
    let least = shown.events.iter().map(|it| listed(it, printer, scope));
    let least = list(least.collect::<Result<_, _>>()?, Doc::line());
    let mut indices = Vec::new();
    for (index, cells) in &shown.indices {
        let index = listed(index, printer, scope)?.append(",");
        let cells = cells.iter().map(|it| cell(&states(it), printer, scope));
        let cells = list(cells.collect::<Result<_, _>>()?, Doc::line());
        let pair = index.append(Doc::line()).append(cells);
        indices.push(bracketed(pair.nest(1).group()));
    }
    Ok(applied(head, [subject, least, list(indices, Doc::line())]))
}

/// A proof of `Paired`, from one for each position.
fn paired(proofs: impl ExactSizeIterator<Item = String>) -> String {
    let closing = ")".repeat(proofs.len());
    let opening: String = proofs.map(|it| format!("(.cons {it}\n    ")).collect();
    format!("{opening}.nil{closing}")
}

/// A proof of [`algorithm_statement`].
pub fn algorithm_proof(shown: &Algorithm) -> String {
    let cell = |ids: &Vec<DenotationId>| reads_cell(ids.iter().copied().map(Some));
    let event = |it: &Event| {
        let asks = it.asks.as_ref().map(|(at, ids)| (*at, cell(ids)));
        reads_event(cell(&it.at), asks)
    };
    let indices = shown
        .indices
        .iter()
        .map(|(index, cells)| format!("(.mk {} {})", event(index), paired(cells.iter().map(cell))));
    format!(
        "{}.hasAlgorithm\n    {}\n    {}\n    (by decide +kernel)",
        fact(shown.denotation),
        paired(shown.events.iter().map(event)),
        paired(indices)
    )
}
