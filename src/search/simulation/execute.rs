//! Runs the two programs of a goal symbolically, as far as their next recursive calls.

use super::attempt::{Attempt, Failure};
use super::forms::{difference, opposite, value};
use super::guard::Guard;
use super::shapes::{Shape, shape};
use super::strategy::{Arguments, Schedule};
use crate::certificate::{Comparison, Form, Move, Side};
use crate::core::{Constant, Term, TermId, Testing, TypeId};

const MOST_NUMERALS: usize = 64;
const MOST_MOVES_ON_A_PATH: usize = 300;
const DEEPEST_PROGRAM: u32 = 2_000;

/// What the kernel has at one node of a goal's tree. The guard also counts the variables in use.
#[derive(Clone)]
pub struct Node {
    pub programs: [TermId; 2],
    pub guard: Guard,
    pub advanced: bool,
    /// Whether the goal has just begun, so that its recursive calls are to be unfolded.
    pub is_entry: bool,
    pub depth: usize,
}

impl Node {
    pub fn with(mut self, side: Side, program: TermId) -> Node {
        self.programs[side as usize] = program;
        self.advanced |= side == Side::Lower;
        self
    }
}

/// A jump, before the guard and the rank of its target are final.
pub struct Exit {
    pub shape: Shape,
    /// The values of the target's numerals.
    pub values: Vec<Form>,
    pub guard: Guard,
    pub advanced: bool,
    pub target: usize,
}

pub enum Planned {
    Move(Move),
    Jump(Exit),
}

/// What a program does next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Head {
    Step,
    Test,
    /// A choice whose every branch must be followed.
    Demonic,
    /// A choice that is ours to make.
    Angelic,
    /// A recursive call.
    Loop,
    /// A call of a variable.
    Unknown,
    Ended,
}

const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

impl Attempt<'_, '_> {
    pub fn play(&mut self, next: Move) {
        self.moves.push(Planned::Move(next));
    }

    pub fn value(&self, numeral: TermId) -> Result<Form, Failure> {
        value(&self.prover.terms, numeral).ok_or(Failure::Exhausted)
    }

    fn head(&mut self, side: Side, program: TermId) -> Head {
        let mut head = program;
        while let Term::App(function, _) = self.prover.terms.get(head) {
            head = function;
        }
        match self.prover.terms.get(head) {
            Term::Eq => Head::Test,
            Term::Free(..) => Head::Unknown,
            Term::Const(Constant::Err | Constant::Div, TypeId::ANSWER) => Head::Ended,
            Term::Const(Constant::Plus, TypeId::ANSWER) | Term::Choose => {
                match (side == Side::Lower) == (self.testing == Testing::May) {
                    true => Head::Demonic,
                    false => Head::Angelic,
                }
            }
            Term::Const(Constant::Fix, _) => Head::Loop,
            Term::Def(index, _) if self.prover.is_recursive(index) => Head::Loop,
            _ => Head::Step,
        }
    }

    /// Takes one head step, and then all that need no decision.
    fn reduce(&mut self, node: Node, side: Side) -> Result<Node, Failure> {
        let (mut program, mut steps) = (node.programs[side as usize], 0);
        while steps == 0 || self.head(side, program) == Head::Step {
            self.spend(2)?;
            let terms = &mut self.prover.terms;
            let next = terms.head_step(program, self.prover.definitions);
            let next = next.filter(|&it| terms.depth(it) <= DEEPEST_PROGRAM);
            (program, steps) = (next.ok_or(Failure::Exhausted)?, steps + 1);
        }
        self.play(Move::Reduce(side, steps));
        Ok(node.with(side, program))
    }

    /// Plans the tree below `node`.
    pub fn execute(&mut self, mut node: Node) -> Result<(), Failure> {
        self.spend(4 + node.guard.weight())?;
        node.depth += 1;
        if node.depth > MOST_MOVES_ON_A_PATH {
            return Err(Failure::Exhausted);
        }
        let [lower, upper] = node.programs;
        let [err, div] = [Constant::Err, Constant::Div].map(|it| self.prover.terms.ground(it));
        if lower == div || upper == err || lower == upper {
            self.play(Move::Done);
            return Ok(());
        }
        let heads = SIDES.map(|side| self.head(side, node.programs[side as usize]));
        let side_at = |head| SIDES.into_iter().find(|&side| heads[side as usize] == head);
        if let Some(side) = side_at(Head::Step) {
            let node = self.reduce(node, side)?;
            return self.execute(node);
        } else if let Some(side) = side_at(Head::Test) {
            return self.test(node, side);
        } else if let Some(side) = side_at(Head::Demonic) {
            return self.every(node, side);
        }
        let moving = self.moving(heads);
        match side_at(Head::Angelic) {
            Some(side) if moving.contains(&side) => self.choose(node, side),
            _ if moving.is_empty() => self.match_calls(node, heads),
            _ if std::mem::take(&mut node.is_entry) => {
                for side in moving {
                    node = self.reduce(node, side)?;
                }
                self.execute(node)
            }
            _ => match self.strategy.arguments {
                Arguments::Simplified if heads[1] == Head::Loop => self.simplify(node, 0),
                Arguments::Hidden => {
                    let looping = (0..2).filter(|&at| heads[at] == Head::Loop);
                    let passed = looping.flat_map(|at| self.passed(node.programs[at]));
                    let hidden: Vec<TermId> = passed.map(|it| it.1).collect();
                    self.jump(node, &hidden)
                }
                _ => self.jump(node, &[]),
            },
        }
    }

    /// The sides that go on, when neither has a move that is forced.
    fn moving(&self, heads: [Head; 2]) -> Vec<Side> {
        let is_at = |side: Side, head| heads[side as usize] == head;
        let mut sides = SIDES.to_vec();
        sides.retain(|&side| is_at(side, Head::Loop) || is_at(side, Head::Angelic));
        if sides.len() == 2 {
            sides.retain(|&side| match self.strategy.schedule {
                Schedule::Patient => is_at(side, Head::Loop),
                Schedule::Eager => true,
                Schedule::LowerFirst => side == Side::Lower,
                Schedule::UpperFirst => side == Side::Upper,
            });
        }
        sides
    }

    pub fn jump(&mut self, node: Node, hidden: &[TermId]) -> Result<(), Failure> {
        let shape = shape(&mut self.prover.terms, node.programs, hidden);
        if shape.numerals > MOST_NUMERALS {
            return Err(Failure::Exhausted);
        }
        let numerals = shape.substitution[..shape.numerals].iter();
        let values = numerals.map(|it| self.value(it.1));
        self.moves.push(Planned::Jump(Exit {
            values: values.collect::<Result<_, _>>()?,
            shape,
            guard: node.guard,
            advanced: node.advanced,
            target: 0,
        }));
        Ok(())
    }

    /// The two cases of `form`, in the kernel's order.
    pub fn split(&mut self, node: Node, form: Form) -> [Node; 2] {
        let mut cases = [node.clone(), node];
        cases[0].guard.assume(form.clone());
        cases[1].guard.assume(opposite(&form));
        self.play(Move::Split(form));
        cases
    }

    fn test(&mut self, node: Node, side: Side) -> Result<(), Failure> {
        let (_, arguments) = self.prover.terms.spine(node.programs[side as usize]);
        let (m, n) = (self.value(arguments[0])?, self.value(arguments[1])?);
        let gap = difference(&m, &n, 0);
        if gap.1.len() == 1 {
            let near = [gap.0 - 1, gap.0, gap.0 + 1];
            self.thresholds.extend(near.iter().flat_map(|&it| [it, -it]));
        }
        self.spend(8 * node.guard.cost())?;
        let shown = |high, low, gap| node.guard.bound(&difference(high, low, gap));
        let (comparison, branch) = if let Some(bound) = shown(&n, &m, 1) {
            (Comparison::Less(bound), arguments[3])
        } else if let Some(bound) = shown(&m, &n, 1) {
            (Comparison::Greater(bound), arguments[3])
        } else {
            match (shown(&m, &n, 0), shown(&n, &m, 0)) {
                (Some(above), Some(below)) => (Comparison::Equal(above, below), arguments[2]),
                (above, _) => {
                    let open = above.map_or(gap, |_| difference(&n, &m, 0));
                    let cases = self.split(node, open);
                    return cases.into_iter().try_for_each(|it| self.execute(it));
                }
            }
        };
        self.play(Move::Test(side, comparison));
        self.execute(node.with(side, branch))
    }

    /// Takes the next fresh variable, as a numeral.
    pub fn fresh_numeral(&mut self, node: &mut Node) -> TermId {
        let index = node.guard.variables();
        node.guard.extend_to(index + 1);
        self.prover.terms.make(Term::Free(index, TypeId::NUMERAL))
    }

    fn every(&mut self, mut node: Node, side: Side) -> Result<(), Failure> {
        let (_, mut branches) = self.prover.terms.spine(node.programs[side as usize]);
        if let [body] = &mut branches[..] {
            let numeral = self.fresh_numeral(&mut node);
            *body = self.prover.terms.apply(*body, &[numeral]);
        }
        self.play(Move::Every(side));
        let mut branches = branches.into_iter();
        branches.try_for_each(|it| self.execute(node.clone().with(side, it)))
    }

    fn match_calls(&mut self, mut node: Node, heads: [Head; 2]) -> Result<(), Failure> {
        let mismatch = Failure::Mismatch(node.programs);
        let [(head, lower), (other, upper)] = node.programs.map(|it| self.prover.terms.spine(it));
        if heads != [Head::Unknown; 2] || head != other {
            return Err(mismatch);
        }
        let (mut bounds, mut children) = (Vec::new(), Vec::new());
        for (position, (a, b)) in lower.into_iter().zip(upper).enumerate() {
            match self.prover.terms.type_of(a) {
                TypeId::NUMERAL => {
                    let (a, b) = (self.value(a)?, self.value(b)?);
                    let shown = |high, low| node.guard.bound(&difference(high, low, 0));
                    bounds.push(shown(&a, &b).zip(shown(&b, &a)).ok_or(mismatch)?);
                }
                TypeId::ANSWER => children.push((a, b)),
                _ if a == b => {}
                _ => node = self.lower_argument(node, position, a).ok_or(mismatch)?,
            }
        }
        self.play(Move::Match(bounds));
        children.into_iter().try_for_each(|(a, b)| {
            self.execute(node.clone().with(Side::Lower, a).with(Side::Upper, b))
        })
    }
}
