//! Whether a claim about a table, an event or a structure is true. `None` means that it is too large to tell.

use certify::core::{
    Answer, Cell, Claim, Filling, Ocds, Program, Property, Statement, Table, TermId, Testing, Type,
};

use super::correspondence::{Correspondence, tuples};
use super::states::{self, Set};
use crate::model::Model;
use crate::model::biorder::{Biorder, Graph};

pub fn holds(program: &Program, claim: &Claim) -> Option<bool> {
    let under = |&testing: &Testing| match &claim.statement {
        Statement::Stable(table) => {
            let table = &program.tables[*table as usize];
            let biorder = Biorder::of(&program.terms.types, table.ty)?;
            Some(biorder.elements.contains(&graph(program, table, testing)?))
        }
        Statement::Event { .. } => Some(length(program, &claim.statement, testing)?.is_some()),
        Statement::State { structure, events, property } => {
            let ocds = Ocds::declared(&program.structures[*structure as usize]).ok()?;
            has_property(&ocds, events, property)
        }
        _ => None,
    };
    let each: Vec<_> = claim.mode.testings().iter().map(under).collect::<Option<_>>()?;
    Some(each.iter().all(|&it| it) != claim.negated)
}

/// The results of `table` at all its arguments.
pub fn graph(program: &Program, table: &Table, testing: Testing) -> Option<Graph> {
    let (types, mut model) = (&program.terms.types, Model::new(program, testing)?);
    let (mut rest, mut biorders) = (table.ty, Vec::new());
    for _ in &table.rows.first()?.patterns {
        let Type::Arrow(from, to) = types.get(rest) else {
            return None;
        };
        biorders.push(Biorder::of(types, from)?);
        rest = to;
    }
    let mut graph = Vec::new();
    for argument in tuples(biorders.iter().map(|it| &it.elements[..])) {
        let row = table.rows.iter().find(|row| {
            let mut pairs = row.patterns.iter().zip(&argument);
            pairs.all(|(pattern, &it)| pattern.is_none_or(|p| model.denote(p).as_ref() == Some(it)))
        });
        graph.extend_from_slice(&model.denote(row?.result)?);
    }
    Some(graph.into())
}

/// The length of a shortest proof of the stated event, or `Some(None)` if the algorithm lacks it.
pub fn length(program: &Program, stated: &Statement, testing: Testing) -> Option<Option<usize>> {
    let Statement::Event { term, cell, answer } = stated else {
        return None;
    };
    let views = Correspondence::of(&program.terms.types, program.terms.type_of(*term))?;
    let mut model = Model::new(program, testing)?;
    let algorithm = views.strat(&model.denote(*term)?);
    let value = match answer {
        Answer::Fails => None,
        Answer::Asks(position, asked) => {
            let position = *position as usize - 1;
            let asked = number(&mut model, &views.parameters[position].views, asked)?;
            Some(views.model.asking(position, asked))
        }
    };
    let ocds = &views.model.ocds;
    let event = ocds.event((number(&mut model, &views, cell)?, value));
    let present = event.filter(|it| algorithm.contains(it));
    Some(present.map(|it| states::proof_length(ocds, &algorithm, it).unwrap()))
}

fn number(model: &mut Model, views: &Correspondence, cell: &Cell) -> Option<u32> {
    let state = |(position, entry): (usize, &Option<TermId>)| match entry {
        Some(term) => Some(views.parameters[position].views.strat(&model.denote(*term)?)),
        None => Some(Set::new()),
    };
    let states: Vec<_> = cell.iter().enumerate().map(state).collect::<Option<_>>()?;
    (0..views.model.ocds.cell_count() as u32).find(|&it| views.cell(it) == states)
}

fn has_property(ocds: &Ocds, events: &[Filling], property: &Property) -> Option<bool> {
    let set = |events: &[Filling]| events.iter().map(|&it| ocds.event(it)).collect::<Option<Set>>();
    let lower = set(events)?;
    let more = match property {
        Property::State => true,
        Property::Total => states::is_total(ocds, &lower),
        Property::Complete => states::is_complete(ocds, &lower),
        Property::Below(upper) => {
            let upper = set(upper)?;
            states::is_state(ocds, &upper) && states::is_stably_below(ocds, &lower, &upper)
        }
        other => panic!("the oracle does not know {other:?}"),
    };
    Some(more && states::is_state(ocds, &lower))
}
