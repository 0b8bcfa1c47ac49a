//! States and proves the claims about declared structures, by `Certify/Ocds/Declared.lean`.

use super::names::Name;
use super::notation::{Doc, WIDTH};
use super::{ExportError, grids};
use crate::certificate::Verdict;
use crate::core::{Claim, Filling, Ocds, Property, Statement, Structure};

fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> Doc {
    let comma = Doc::text(",").append(Doc::softline());
    let items = Doc::intersperse(items.iter().map(|it| Doc::text(show(it))), comma);
    Doc::text("[").append(items.nest(2)).append("]")
}

fn pair((first, second): &(u32, u32)) -> String {
    format!("({first}, {second})")
}

fn set(events: &[Filling]) -> Doc {
    list(events, |(cell, value)| match value {
        Some(value) => format!("({cell}, .some {value})"),
        None => format!("({cell}, .none)"),
    })
}

/// A comment that gives the name behind each number.
fn legend(names: &[String]) -> String {
    let entry = |(number, name): (usize, &String)| format!("  -- {number}: {}\n", Name::new(name));
    names.iter().enumerate().map(entry).collect()
}

/// The definition of `structure`, as a person reads it.
pub fn definition(structure: &Structure, name: &Name) -> String {
    let enabling = |(event, cell): &(_, u32)| format!("({}, {cell})", pair(event));
    let lists = [
        ("cellOrder", list(&structure.cell_order, pair)),
        ("valueOrder", list(&structure.value_order, pair)),
        ("events", list(&structure.events, pair)),
        ("initial", list(&structure.initial, u32::to_string)),
        ("enabling", list(&structure.enabling, enabling)),
    ];
    let lists = lists.map(|(field, list)| {
        let doc = Doc::text(format!("  {field} := ")).append(list.nest(2));
        format!("{}\n", doc.pretty(WIDTH))
    });
    let (cells, values) = (&structure.cells, &structure.values);
    format!(
        "def {name} : Certify.Structure where\n{}  cells := {}\n{}  values := {}\n{}\n",
        legend(cells),
        cells.len(),
        legend(values),
        values.len(),
        lists.concat()
    )
}

/// The theorem `declares{index}`, that a grid presents the structure whose Lean name is `name`.
pub fn declaration(structure: &Structure, index: u32, name: &str) -> Result<String, ExportError> {
    let ocds = Ocds::declared(structure).expect("the kernel built this structure");
    Ok(format!(
        "noncomputable def grid{index} : Masks.Grid := {}\n\n\
         theorem declares{index} : grid{index}.declares {name} = true := by decide +kernel\n\n",
        grids::grid(&ocds)?
    ))
}

/// What a claim about the structure `name` says, before its own `not`.
pub fn statement(name: &str, events: &[Filling], property: &Property) -> Doc {
    let (predicate, other) = match property {
        Property::State => ("State", None),
        Property::Total => ("Total", None),
        Property::Complete => ("Complete", None),
        Property::Below(other) => ("Below", Some(&other[..])),
    };
    let sets = std::iter::once(events).chain(other);
    let sets = Doc::concat(sets.map(|it| Doc::line().append(set(it))));
    let head = Doc::text(format!("Certify.Structure.{predicate} {name}"));
    head.append(sets.nest(2)).group()
}

/// A proof of a decided claim about a structure, or of its negation if it is refuted.
pub fn proof((claim, verdict): &(Claim, Verdict)) -> String {
    let Statement::State { structure, property, .. } = &claim.statement else {
        unreachable!("only a claim about a structure has such a proof")
    };
    let theorem = match property {
        Property::State => "state_iff",
        Property::Total => "total_iff",
        Property::Complete => "complete_iff",
        Property::Below(_) => "below_iff",
    };
    let negations =
        usize::from(claim.negated) + usize::from(!matches!(verdict, Verdict::Proved(_)));
    let decision = format!("(Masks.Grid.{theorem} declares{structure})");
    let decision = (0..negations).fold(decision, |it, _| format!("(not_congr {it})"));
    format!("{decision}.2 (by decide +kernel)")
}
