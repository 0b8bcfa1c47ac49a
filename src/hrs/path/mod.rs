//! Recovers the rejected path of a scheme from its checked certificate.
//!
//! The facts determine one run, which a Krivine machine replays. The run can be a tower of exponentials
//! long, so the machine stops once only the failure is left, and runs each function on trees only once.

mod derivation;

use rustc_hash::FxHashMap;

use derivation::{Derivations, Effect, Head, Node};
pub use derivation::{Descent, Failure};

use crate::certificate::{ContractId, Outcome};
use crate::core::{Statement, Term, TermId, Terms, Type, TypeId};
use crate::kernel::Checked;

/// The machine gives up after this much work, which takes a few hundredths of a second.
const BUDGET: usize = 500_000;
const LONGEST_PATH: usize = 10_000;

pub struct Path {
    /// The moves from the root.
    pub descents: Vec<Descent>,
    /// Whether they lead all the way to the failure.
    pub is_complete: bool,
    /// Where the automaton fails. If the path is not complete, it may be known only to be one of several.
    pub failures: Vec<Failure>,
}

/// The path of the first claim, whose definitions from `first_terminal` on are terminals.
pub fn recover(checked: &Checked, first_terminal: u32) -> Option<Path> {
    let (program, certificate) = (checked.program(), checked.certificate());
    let Statement::Converge(start) = program.claims.first()?.statement else {
        return None;
    };
    let mut facts = certificate.facts.iter();
    let root = facts.rposition(|it| it.subject == start && it.outcome == Outcome::Converges)?;
    let derivations = Derivations::new(&program.terms, certificate, first_terminal);
    let mut machine = Machine {
        terms: &program.terms,
        derivations: &derivations,
        closures: vec![(Closure::Unused, Effect::default())],
        bindings: Vec::new(),
        stack: Vec::new(),
        shortcuts: FxHashMap::default(),
        descents: Vec::new(),
        remaining: Effect::default(),
        work: 0,
    };
    let reached = machine.run(root);
    let failures = reached.or(machine.remaining.only_failure());
    let failures = failures.map(|failure| vec![failure]).unwrap_or_else(|| {
        let facts = derivations.facts.iter().flatten();
        let mut failures: Vec<_> = facts.filter_map(|it| it.action?.err()).collect();
        failures.sort();
        failures.dedup();
        failures
    });
    Some(Path { descents: machine.descents, is_complete: reached.is_some(), failures })
}

/// An index into [`Machine::closures`].
type Value = usize;
const UNUSED: Value = 0;

/// The variables in scope: a range of [`Machine::bindings`], with the innermost last.
#[derive(Clone, Copy, Default)]
struct Scope {
    start: usize,
    end: usize,
}

#[derive(Clone, Copy)]
enum Closure {
    Unused,
    /// An index into [`Derivations::arguments`].
    Argument(usize, Scope),
    /// A tree that was given to a function. Reaching it shows what the function does.
    Watched {
        tree: Value,
        function: (Value, ContractId),
        position: usize,
        /// The length of the path when the function was entered.
        since: usize,
    },
}

/// A function on trees adds some descents to the path, and goes on with one of its arguments.
#[derive(Clone, Copy)]
struct Shortcut {
    descents: (usize, usize),
    position: usize,
    call: ContractId,
}

struct Machine<'a> {
    terms: &'a Terms,
    derivations: &'a Derivations<'a>,
    closures: Vec<(Closure, Effect)>,
    bindings: Vec<Value>,
    /// The arguments that are waiting, with the first on top. The state is at the bottom.
    stack: Vec<Value>,
    shortcuts: FxHashMap<(Value, ContractId), Shortcut>,
    descents: Vec<Descent>,
    /// All that the rest of the run could do.
    remaining: Effect,
    work: usize,
}

impl Machine<'_> {
    /// Runs until the automaton fails, or gives up.
    fn run(&mut self, root: usize) -> Option<Failure> {
        let (head, arguments) = (Head::Fact(root), (0, 0));
        let (mut node, mut scope) = (Node { head, arguments }, Scope::default());
        loop {
            for argument in (node.arguments.0..node.arguments.1).rev() {
                let value = self.close(argument, scope);
                self.stack.push(value);
            }
            self.spend(node.arguments.1 - node.arguments.0)?;
            (node, scope) = match node.head {
                Head::Variable(index, call) => self.enter(self.look_up(scope, index), call)?,
                Head::Fails => return None,
                Head::Fact(fact) => {
                    let fact = self.derivations.facts[fact].as_ref()?;
                    let outer = if fact.is_closed { Scope::default() } else { scope };
                    let live = self.bindings[outer.start..outer.end].iter().chain(&self.stack);
                    self.remaining =
                        live.fold(fact.effect, |all, &it| all.join(self.closures[it].1));
                    match (fact.action, self.remaining.only_failure()) {
                        (Some(Err(failure)), _) => return Some(failure),
                        (Some(Ok(descent)), _) => self.descents.push(descent),
                        (None, Some(failure)) if !self.remaining.descends => return Some(failure),
                        (None, _) => {}
                    }
                    (fact.body, self.bind(outer, fact.parameters)?)
                }
            };
        }
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        self.work += 1 + work;
        (self.work <= BUDGET && self.descents.len() <= LONGEST_PATH).then_some(())
    }

    fn look_up(&self, scope: Scope, index: u32) -> Value {
        self.bindings[scope.end - 1 - index as usize]
    }

    fn bind(&mut self, outer: Scope, parameters: usize) -> Option<Scope> {
        self.spend(outer.end - outer.start + self.stack.len())?;
        let (start, rest) = (self.bindings.len(), self.stack.len().checked_sub(parameters)?);
        self.bindings.extend_from_within(outer.start..outer.end);
        self.bindings.extend(self.stack.drain(rest..).rev());
        let end = self.bindings.len();
        Some(Scope { start, end })
    }

    fn close(&mut self, place: usize, scope: Scope) -> Value {
        let argument = self.derivations.arguments[place];
        match self.terms.get(argument.term) {
            Term::Var(index, _) => self.look_up(scope, index),
            _ if argument.calls.0 == argument.calls.1 => UNUSED,
            _ => {
                let used = self.terms.loose_variables(argument.term).iter();
                let effects = used.map(|&(index, _)| self.closures[self.look_up(scope, index)].1);
                let effect = effects.fold(argument.effect, Effect::join);
                self.closures.push((Closure::Argument(place, scope), effect));
                self.closures.len() - 1
            }
        }
    }

    /// The derivation of `call` for `value`, or the one that it is known to lead to.
    fn enter(&mut self, mut value: Value, mut call: ContractId) -> Option<(Node, Scope)> {
        loop {
            self.spend(0)?;
            match (self.closures[value].0, self.shortcuts.get(&(value, call))) {
                (_, Some(&shortcut)) => {
                    let (start, end) = shortcut.descents;
                    self.descents.extend_from_within(start..end);
                    (value, call) = (self.stack[shortcut.position], shortcut.call);
                    self.stack.truncate(1);
                }
                (Closure::Watched { tree, function, position, since }, _) => {
                    let descents = (since, self.descents.len());
                    self.shortcuts.insert(function, Shortcut { descents, position, call });
                    value = tree;
                }
                (Closure::Argument(place, scope), _) => {
                    let argument = self.derivations.arguments[place];
                    if self.takes_only_trees(argument.term) {
                        self.watch((value, call));
                    }
                    let calls = &self.derivations.calls[argument.calls.0..argument.calls.1];
                    let found = calls.binary_search_by_key(&call, |entry| entry.0).ok()?;
                    return Some((calls[found].1, scope));
                }
                (Closure::Unused, _) => return None,
            }
        }
    }

    fn takes_only_trees(&self, term: TermId) -> bool {
        let (types, mut ty) = (&self.terms.types, self.terms.type_of(term));
        let tree = Type::Arrow(TypeId::NUMERAL, TypeId::ANSWER);
        while let Type::Arrow(from, to) = types.get(ty)
            && types.get(from) == tree
        {
            ty = to;
        }
        types.get(ty) == tree
    }

    fn watch(&mut self, function: (Value, ContractId)) {
        let since = self.descents.len();
        for position in 1..self.stack.len() {
            let tree = self.stack[position];
            if tree != UNUSED {
                self.stack[position] = self.closures.len();
                let watched = Closure::Watched { tree, function, position, since };
                self.closures.push((watched, self.closures[tree].1));
            }
        }
    }
}
