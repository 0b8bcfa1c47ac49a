//! The clauses of the obstacle `contradiction`, as `Certify/Checker/Clauses.lean` reads them.

use rustc_hash::FxHashSet;

use super::ExportError;
use super::records::{Record, Table, digit};
use super::steps::{self, Literal};
use super::terms::TermTable;
use super::words::mode_name;
use crate::certificate::{Clause, Warrant};
use crate::core::{Claim, Power, Statement, Term, TermId, Testing};

/// The literals of a clause, each with its testing.
fn literals(clause: &Clause) -> impl Iterator<Item = (Testing, Literal)> {
    let left = clause.assumed.iter().map(|&(testing, it)| (testing, (it, true)));
    left.chain(clause.concluded.iter().map(|&(testing, it)| (testing, (it, false))))
}

/// Gives entries to the programs of the trials.
pub fn number_trials(clauses: &[Clause], table: &mut TermTable) {
    let trials = clauses.iter().filter(|it| matches!(it.by, Warrant::Trial { .. }));
    for (_, (program, _)) in trials.flat_map(literals) {
        table.entry(program);
    }
}

/// The table of clauses, and the theorem `passes` about it. `steps` has the literals of each step.
pub fn checks(
    claim: &Claim,
    clauses: &[Clause],
    steps: &[Vec<Literal>],
    terms: &mut TermTable,
) -> Result<String, ExportError> {
    let Statement::Retract { source, target, power: Power::Exactly(count), .. } = claim.statement
    else {
        unreachable!("the kernel takes this evidence for no other statement")
    };
    let [trip, identity] = terms.terms.general_equation(source, target, count);
    let (mut table, mut earlier) = (Table::default(), Vec::new());
    for clause in clauses {
        let digits = digits(clause, steps, terms);
        let (rule, operands) = warrant(clause, &digits, identity, &earlier, terms);
        let record = [vec![3, rule, digit(digits.len())], digits.clone(), operands].concat();
        let work = 2 * record.len();
        table.push(record, work);
        earlier.push(digits);
    }
    let (pages, expression) = table.definitions("clauses")?;
    let (mode, a, b) = (mode_name(claim.mode), terms.entry(trip), terms.entry(identity));
    let check = format!("(certificate.checkClause {mode} {a} {b} clauses)");
    let (theorems, proof) = table.checks("clauses", &check);
    let pages: String = pages.iter().map(|it| format!("noncomputable {it}\n")).collect();
    let theorems: String = theorems.into_iter().map(|it| it.0).collect();
    Ok(format!(
        "{pages}noncomputable def clauses : Checker.Table := {expression}\n\n{theorems}\
         theorem passes : Upto {check} (clauses.size + 1) :=\n  {proof}\n\n"
    ))
}

/// The literals of a clause as digits. One that cites a step starts with the step's, in their order.
fn digits(clause: &Clause, steps: &[Vec<Literal>], terms: &mut TermTable) -> Record {
    let mut all: Vec<_> = literals(clause).collect();
    if let Warrant::Step(step) = clause.by {
        let cited: Vec<_> = steps[step.index()].iter().map(|&it| (all[0].0, it)).collect();
        let listed: FxHashSet<_> = cited.iter().copied().collect();
        all.retain(|it| !listed.contains(it));
        all.splice(..0, cited);
    }
    let encode = |(testing, (program, left)): (Testing, Literal)| {
        4 * terms.entry(program) + 2 * u32::from(testing == Testing::Must) + u32::from(left)
    };
    all.into_iter().map(encode).collect()
}

/// The number of a clause's warrant, and its operands.
fn warrant(
    clause: &Clause,
    digits: &[u32],
    identity: TermId,
    earlier: &[Record],
    terms: &mut TermTable,
) -> (u32, Record) {
    let first = || literals(clause).next().expect("the kernel saw a program");
    let modes = || 1 + u32::from(first().0 == Testing::Must);
    match clause.by {
        Warrant::Step(step) => (0, vec![modes(), steps::entry(step)]),
        Warrant::Trial { ref arguments, step } => {
            let ((program, left), expected) = (first().1, terms.terms.apply(identity, arguments));
            let literal = 2 * terms.entry(program) + u32::from(left);
            (1, vec![modes(), literal, terms.entry(expected), steps::entry(step)])
        }
        Warrant::Tie => {
            let mut subject = first().1.0;
            if digits.len() == 3
                && let Term::App(partial, _) = terms.terms.get(subject)
                && let Term::App(function, _) = terms.terms.get(partial)
            {
                subject = function;
            }
            (2, vec![terms.entry(subject)])
        }
        Warrant::Resolution(ref premises) => {
            let premises = premises.iter().map(|&id| (id + 1, earlier[id as usize].clone()));
            (3, steps::links(digits, premises))
        }
    }
}
