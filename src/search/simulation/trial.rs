//! A short run of a closed program with a few values for each `choose`. It only guesses, to say what is worth proving.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::core::{Constant, Term, TermId, Testing};
use crate::search::prover::Prover;

const STEPS: usize = 1_200;
const SMALL_CHOICES: u64 = 5;
const DEEPEST_PROGRAM: u32 = 300;

impl Prover<'_> {
    /// Whether `program` seems to converge. A run that is still going at the end seems not to.
    pub(super) fn seems_to_converge(&mut self, testing: Testing, program: TermId) -> bool {
        let constants = self.simulation.constants.iter().copied();
        let choices = (0..SMALL_CHOICES).chain(constants.filter(|&it| it >= SMALL_CHOICES));
        let choices: Vec<TermId> = choices.map(|it| self.terms.make(Term::Num(it))).collect();
        let (mut pending, mut seen) = (VecDeque::from([program]), FxHashSet::default());
        for _ in 0..STEPS {
            let Some(program) = pending.pop_front() else {
                return testing == Testing::Must;
            };
            self.simulation.work += 2;
            // Under must testing a program met again may close a cycle, so it is run again.
            if testing == Testing::May && !seen.insert(program) {
                continue;
            }
            if self.terms.depth(program) > DEEPEST_PROGRAM {
                return false;
            }
            if let Some(next) = self.terms.head_step(program, self.definitions) {
                pending.push_back(next);
                continue;
            }
            let (head, arguments) = self.terms.spine(program);
            match (self.terms.get(head), testing) {
                (Term::Const(Constant::Err, _), Testing::May) => return true,
                (Term::Const(Constant::Div, _), Testing::Must) => return false,
                (Term::Const(Constant::Plus, _), _) => pending.extend(arguments),
                (Term::Choose, _) => {
                    let each = choices.iter();
                    pending.extend(each.map(|&it| self.terms.apply(arguments[0], &[it])));
                }
                _ => {}
            }
        }
        false
    }
}
