//! Why a program with numerals ends or goes on for ever, read off its simulation.

use crate::certificate::{Evidence, Form, Goal, Move, Rule};
use crate::core::Term;
use crate::kernel::Checked;
use crate::syntax::Printer;

/// Longer programs are not quoted.
const LONGEST: usize = 100;

/// The rank of a proof of convergence, or the cycle of a proof of divergence.
pub fn remark(checked: &Checked, evidence: &Evidence, printer: &mut Printer) -> Option<String> {
    let (Evidence::Converges(_, step) | Evidence::Diverges(_, step)) = *evidence else {
        return None;
    };
    let Rule::Simulation(goals) = &checked.certificate().steps.get(step.index())?.by else {
        return None;
    };
    let mut quoted = |program| {
        // The printer writes a variable with no name as `?0`.
        let text = printer.term(program).replace('?', "x");
        (text.len() <= LONGEST).then(|| format!("`{text}`"))
    };
    if let Evidence::Converges(..) = evidence {
        // Places that are constant only order the goals, so between two visits of one goal they play no part.
        let places = |goal: &Goal| {
            goal.rank.iter().filter(|it| !it.1.is_empty()).cloned().collect::<Vec<_>>()
        };
        let terms = &checked.program().terms;
        let is_named = |goal: &Goal| matches!(terms.get(terms.spine(goal.upper).0), Term::Def(..));
        let ranked = goals.iter().rev().filter(|it| !places(it).is_empty());
        let goal = ranked.max_by_key(|it| (is_named(it), places(it).len()))?;
        let rank = ordinal(&places(goal))?;
        let call = quoted(goal.upper).unwrap_or("its main loop".to_owned());
        Some(format!("Each return to {call} lowers the rank {rank}."))
    } else {
        let call = quoted(goals[on_cycle(goals)?].lower).unwrap_or("one loop".to_owned());
        Some(format!("A run can go round a cycle through {call}."))
    }
}

/// A goal that jumps lead back to. The first is left out, since its variables are the claim's.
fn on_cycle(goals: &[Goal]) -> Option<usize> {
    const MOST_EXAMINED: usize = 64;
    let targets = |from: usize| {
        goals[from].moves.iter().filter_map(|it| match *it {
            Move::Jump { goal, .. } => Some(goal as usize),
            _ => None,
        })
    };
    (1..goals.len().min(MOST_EXAMINED)).find(|&start| {
        let (mut seen, mut pending) = (vec![false; goals.len()], Vec::from_iter(targets(start)));
        while let Some(goal) = pending.pop() {
            if !std::mem::replace(&mut seen[goal], true) {
                pending.extend(targets(goal));
            }
        }
        seen[start]
    })
}

fn ordinal(places: &[Form]) -> Option<String> {
    let terms = places.iter().zip((0..places.len()).rev()).map(|(form, power)| {
        let mut text = linear(form);
        if text.contains(' ') && places.len() > 1 {
            text = format!("({text})");
        }
        match power {
            0 => text,
            1 => format!("ω·{text}"),
            _ => format!("ω^{power}·{text}"),
        }
    });
    terms.reduce(|sum, next| format!("{sum} + {next}"))
}

fn linear(Form(constant, variables): &Form) -> String {
    let named = variables.iter().map(|&(index, multiple)| match multiple.unsigned_abs() {
        1 => (multiple < 0, format!("x{index}")),
        size => (multiple < 0, format!("{size}·x{index}")),
    });
    let constant = (*constant != 0).then(|| (*constant < 0, constant.unsigned_abs().to_string()));
    let mut parts: Vec<_> = named.chain(constant).collect();
    parts.sort_by_key(|it| it.0);
    let mut text = String::new();
    for (is_negative, part) in parts {
        text += match (text.is_empty(), is_negative) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        text += &part;
    }
    text
}
