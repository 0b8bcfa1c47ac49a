//! Random small recursion schemes, and their trees by plain rewriting.

use std::rc::Rc;

use fastrand::Rng;

pub const TERMINALS: [(&str, usize); 5] = [("br", 2), ("a", 1), ("b", 1), ("c", 0), ("d", 0)];
/// The state that accepts every tree.
pub const TOP: usize = usize::MAX;

/// A simple type, as the types of its arguments.
#[derive(Clone, PartialEq)]
struct Sort(Vec<Sort>);

#[derive(Clone, Copy)]
enum Head {
    /// By the number of variables bound outside it.
    Variable(usize),
    Rule(usize),
    Terminal(usize),
}

enum Term {
    Call(Head, Vec<Term>),
    Function(usize, Box<Term>),
}

/// The children that must be accepted, counted from 0, each with a state. `None` rejects.
type Transition = Option<Vec<(usize, usize)>>;

pub struct Scheme {
    /// The number of parameters, and the body.
    rules: Vec<(usize, Term)>,
    /// By state, and then by terminal.
    pub transitions: Vec<Vec<Transition>>,
    alternating: bool,
}

struct Generator {
    rng: Rng,
    rules: Vec<Sort>,
    variables: Vec<Sort>,
}

impl Generator {
    fn sort(&mut self, order: usize) -> Sort {
        let arity = if order == 0 { 0 } else { self.rng.usize(1..=2) };
        let orders: Vec<_> = (0..arity).map(|_| self.rng.usize(..order)).collect();
        Sort(orders.into_iter().map(|it| self.sort(it)).collect())
    }

    fn term(&mut self, sort: &[Sort], depth: usize) -> Term {
        let tree = || Sort(Vec::new());
        let variables = (0..).map(Head::Variable).zip(self.variables.clone());
        let rules = (0..).map(Head::Rule).zip(self.rules.clone()).skip(1);
        let terminals = (0..).map(Head::Terminal).zip(TERMINALS.map(|it| Sort(vec![tree(); it.1])));
        let heads = variables.clone().chain(variables).chain(rules).chain(terminals);
        let fits = |(_, it): &(Head, Sort)| it.0.ends_with(sort) && (depth > 0 || it.0 == sort);
        let heads: Vec<_> = heads.filter(fits).collect();
        let tries = (0..2).filter_map(|_| self.rng.choice(&heads));
        match tries.max_by_key(|(_, it)| it.0.len().min(sort.len() + 1)) {
            Some((head, Sort(parameters))) if sort.is_empty() || self.rng.usize(..6) > 0 => {
                let given = parameters[..parameters.len() - sort.len()].iter();
                Term::Call(*head, given.map(|it| self.term(&it.0, depth - 1)).collect())
            }
            _ => Term::Function(sort.len(), Box::new(self.under(sort, &[], depth))),
        }
    }

    fn under(&mut self, parameters: &[Sort], sort: &[Sort], depth: usize) -> Term {
        self.variables.extend_from_slice(parameters);
        let body = self.term(sort, depth);
        self.variables.truncate(self.variables.len() - parameters.len());
        body
    }

    fn transition(&mut self, arity: usize, states: usize, alternating: bool) -> Transition {
        let rng = &mut self.rng;
        let obligations = if alternating {
            let count = rng.usize(arity.min(1)..=2 * arity);
            (0..count).map(|_| (rng.usize(..arity), rng.usize(..states))).collect()
        } else {
            let mut state = || {
                if rng.usize(..12) == 0 { TOP } else { rng.usize(..states) }
            };
            (0..arity).map(|child| (child, state())).collect()
        };
        (rng.usize(..5) > 0).then_some(obligations)
    }
}

pub fn state_name(state: usize) -> String {
    match state {
        TOP => "top".to_owned(),
        _ => format!("q{state}"),
    }
}

impl Scheme {
    pub fn generate(seed: u64) -> Scheme {
        let mut generator = Generator {
            rng: Rng::with_seed(seed),
            rules: vec![Sort(Vec::new())],
            variables: Vec::new(),
        };
        for _ in 0..generator.rng.usize(1..7) {
            let order = generator.rng.usize(..5);
            let sort = generator.sort(order);
            generator.rules.push(sort);
        }
        let rules = generator.rules.clone().into_iter().map(|Sort(sort)| {
            let left_out = usize::from(generator.rng.usize(..8) == 0);
            let (parameters, rest) = sort.split_at(sort.len().saturating_sub(left_out));
            (parameters.len(), generator.under(parameters, rest, 3))
        });
        let rules = rules.collect();
        let (states, alternating) = (generator.rng.usize(1..5), generator.rng.bool());
        let row = |_| TERMINALS.map(|it| generator.transition(it.1, states, alternating)).into();
        let mut transitions: Vec<Vec<_>> = (0..states).map(row).collect();
        // The first transition names the initial state.
        transitions[0][0].get_or_insert(vec![(0, 0), (1, 0)]);
        Scheme { rules, transitions, alternating }
    }

    pub fn text(&self) -> String {
        let mut text = "%BEGING\n".to_owned();
        for (index, (count, body)) in self.rules.iter().enumerate() {
            text += &format!("F{index}{} -> {}.\n", parameters(0, *count), body.text(*count));
        }
        let kind = if self.alternating { "ATA" } else { "A" };
        text += "%ENDG\n";
        if self.alternating {
            let ranks = TERMINALS.map(|(name, arity)| format!("{name} -> {arity}.\n"));
            text += &format!("%BEGINR\n{}%ENDR\n", ranks.concat());
        }
        text += &format!("%BEGIN{kind}\n");
        for (state, row) in self.transitions.iter().enumerate() {
            for ((name, _), transition) in TERMINALS.iter().zip(row) {
                if let Some(right) = self.right_side(transition, state % 2 == 0) {
                    text += &format!("q{state} {name} -> {right}.\n");
                }
            }
        }
        text + &format!("%END{kind}\n")
    }

    fn right_side(&self, transition: &Transition, spell_false: bool) -> Option<String> {
        let join =
            |obligations: &[(usize, usize)], separator, each: fn(usize, String) -> String| {
                let parts = obligations.iter().map(|it| each(it.0 + 1, state_name(it.1)));
                parts.collect::<Vec<_>>().join(separator)
            };
        match (transition, self.alternating) {
            (None, alternating) => (alternating && spell_false).then(|| "false".to_owned()),
            (Some(all), true) if all.is_empty() => Some("true".to_owned()),
            (Some(all), true) => {
                Some(join(all, " /\\ ", |child, state| format!("({child}, {state})")))
            }
            (Some(all), false) => Some(join(all, " ", |_, state| state)),
        }
    }

    pub fn root(&self) -> Tree<'_> {
        Tree(&self.rules[0].1, Rc::default())
    }

    /// The terminal at the root of `tree` and its children, unless finding them takes over `fuel` steps.
    pub fn unfold<'a>(&'a self, mut tree: Tree<'a>, fuel: usize) -> Option<(usize, Vec<Tree<'a>>)> {
        let mut waiting: Vec<Tree> = Vec::new();
        for _ in 0..fuel {
            let Tree(term, scope) = tree;
            let (count, body, outer) = match term {
                Term::Function(count, body) => (*count, &**body, &scope[..]),
                Term::Call(head, arguments) => {
                    waiting.extend(arguments.iter().rev().map(|it| Tree(it, scope.clone())));
                    match *head {
                        Head::Terminal(it) => {
                            return Some((it, waiting.into_iter().rev().collect()));
                        }
                        Head::Rule(rule) => (self.rules[rule].0, &self.rules[rule].1, &[][..]),
                        Head::Variable(level) => {
                            tree = scope[level].clone();
                            continue;
                        }
                    }
                }
            };
            let taken = waiting.drain(waiting.len() - count..).rev();
            tree = Tree(body, Rc::new(outer.iter().cloned().chain(taken).collect()));
        }
        None
    }
}

/// A term with the values of its variables.
#[derive(Clone)]
pub struct Tree<'a>(&'a Term, Rc<Vec<Tree<'a>>>);

fn parameters(outer: usize, count: usize) -> String {
    (outer..outer + count).map(|it| format!(" x{it}")).collect()
}

impl Term {
    fn text(&self, bound: usize) -> String {
        match self {
            Term::Function(count, body) => {
                format!("_fun{} -> {}", parameters(bound, *count), body.text(bound + count))
            }
            Term::Call(head, arguments) => {
                let head = match *head {
                    Head::Variable(level) => format!("x{level}"),
                    Head::Rule(rule) => format!("F{rule}"),
                    Head::Terminal(terminal) => TERMINALS[terminal].0.to_owned(),
                };
                (arguments.iter()).fold(head, |text, it| format!("{text} ({})", it.text(bound)))
            }
        }
    }
}
