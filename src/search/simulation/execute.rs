//! Runs the two programs of a goal symbolically, as far as their next recursive calls.

use std::rc::Rc;

use super::attempt::{Attempt, Failure};
use super::frames::Frame;
use super::guard::Guard;
use super::partitions::is_counting;
use super::shapes::{Shape, shape};
use super::strategy::{Arguments, Schedule};
use crate::certificate::{Form, Move, Side};
use crate::core::{Constant, Term, TermId, Testing, TypeId};
use crate::search::prover::Prover;
use crate::search::terms::DEEPEST_PROGRAM;

const MOST_NUMERALS: usize = 64;
const MOST_MOVES_ON_A_PATH: usize = 300;

/// What the kernel has at one node of a goal's tree. The guard also counts the variables in use.
#[derive(Clone)]
pub struct Node {
    pub programs: [TermId; 2],
    pub guard: Guard,
    pub advanced: bool,
    pub is_cut: bool,
    pub frame: Rc<Frame>,
    /// The last recursive definition on the way here, for which a hint could be given.
    pub caller: Option<u32>,
    /// The numerals that stand for a form over a divisor.
    pub quotients: Vec<(Form, u32, TermId)>,
    /// The programs that lemmas have replaced.
    pub rewritten: Vec<TermId>,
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

    /// What a cut through `middle` leaves to show.
    pub fn cut(mut self, middle: TermId) -> [Node; 2] {
        self.is_entry = false;
        let second = Node { is_cut: true, ..self.clone().with(Side::Lower, middle) };
        [self.with(Side::Upper, middle), second]
    }
}

/// A jump, before the guard and the rank of its target are final.
pub struct Exit {
    pub shape: Shape,
    /// The values of the target's numerals.
    pub values: Vec<Form>,
    pub node: Node,
    /// Whether the target has a new frame.
    pub enters: bool,
    pub target: usize,
}

pub enum Planned {
    Move(Move),
    Jump(Box<Exit>),
}

/// What a program does next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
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

pub const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

impl Prover<'_> {
    pub(super) fn head(&mut self, testing: Testing, side: Side, program: TermId) -> Head {
        let mut head = program;
        while let Term::App(function, _) = self.terms.get(head) {
            head = function;
        }
        match self.terms.get(head) {
            Term::Eq => Head::Test,
            Term::Free(..) => Head::Unknown,
            Term::Const(Constant::Err | Constant::Div, TypeId::ANSWER) => Head::Ended,
            Term::Const(Constant::Plus, TypeId::ANSWER) | Term::Choose => {
                match (side == Side::Lower) == (testing == Testing::May) {
                    true => Head::Demonic,
                    false => Head::Angelic,
                }
            }
            Term::Const(Constant::Fix, _) => Head::Loop,
            Term::Def(index, _) if self.is_recursive(index) => Head::Loop,
            _ => Head::Step,
        }
    }
}

impl Attempt<'_, '_> {
    pub fn play(&mut self, next: Move) {
        self.moves.push(Planned::Move(next));
    }

    fn heads(&mut self, node: &Node) -> [Head; 2] {
        SIDES.map(|side| self.prover.head(self.testing, side, node.programs[side as usize]))
    }

    /// Takes one head step, and then all that need no decision.
    fn reduce(&mut self, node: Node, side: Side) -> Result<Node, Failure> {
        let (mut program, mut steps) = (node.programs[side as usize], 0);
        while steps == 0 || self.prover.head(self.testing, side, program) == Head::Step {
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
        let [err, div] = self.prover.terms.err_and_div();
        if lower == div || upper == err || lower == upper {
            self.play(Move::Done);
            return Ok(());
        }
        let heads = self.heads(&node);
        if let Some(side) = SIDES.into_iter().find(|&side| heads[side as usize] == Head::Step) {
            let node = self.reduce(node, side)?;
            self.execute(node)
        } else if node.is_entry || self.prover.simulation.lemmas.is_empty() {
            self.advance(node)
        } else {
            self.cite(node)
        }
    }

    /// Goes on from a node at which neither program has a plain step.
    pub fn advance(&mut self, mut node: Node) -> Result<(), Failure> {
        let heads = self.heads(&node);
        let side_at = |head| SIDES.into_iter().find(|&side| heads[side as usize] == head);
        if let Some(side) = side_at(Head::Test) {
            return self.test(node, side);
        } else if let Some(side) = side_at(Head::Demonic) {
            return self.every(node, side);
        }
        if heads[0] == heads[1] && self.is_identified(&node) {
            return Ok(());
        }
        if self.strategy.arguments == Arguments::Summarised && !node.is_entry {
            for side in SIDES.into_iter().filter(|&it| heads[it as usize] == Head::Loop) {
                if let Some(summary) = self.summary_at(&node, side) {
                    return self.summarise(node, side, &summary);
                }
            }
        }
        let moving = self.moving(&node, heads);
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
                Arguments::Raised if heads[0] == Head::Loop => self.raise(node, 0),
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
    fn moving(&self, node: &Node, heads: [Head; 2]) -> Vec<Side> {
        let is_at = |side: Side, head| heads[side as usize] == head;
        let mut sides = SIDES.to_vec();
        sides.retain(|&side| is_at(side, Head::Loop) || is_at(side, Head::Angelic));
        let counts = node.programs.map(|it| is_counting(&self.prover.terms, it));
        if sides.len() == 2 {
            sides.retain(|&side| match self.strategy.schedule {
                Schedule::Aligned if counts.contains(&true) => counts[side as usize],
                Schedule::Patient | Schedule::Aligned => is_at(side, Head::Loop),
                Schedule::Eager => true,
                Schedule::LowerFirst => side == Side::Lower,
                Schedule::UpperFirst => side == Side::Upper,
            });
        }
        sides
    }

    /// Jumps, after entering the cases that the hints or the strategy have for these calls.
    pub fn jump(&mut self, node: Node, hidden: &[TermId]) -> Result<(), Failure> {
        let heads = self.heads(&node);
        let moving = self.moving(&node, heads);
        let moving = SIDES.map(|it| heads[it as usize] == Head::Loop && moving.contains(&it));
        let mut factors = self.hinted(&node, moving);
        factors.extend(self.partitioned(&node, moving));
        match factors.is_empty() {
            true => self.exit(node, hidden, false),
            false => {
                let frame = self.bare_frame(&node);
                self.enter(node, frame, &factors, hidden)
            }
        }
    }

    /// Jumps with the node's frame, which `is_new` if it has just been entered.
    pub fn exit(&mut self, node: Node, hidden: &[TermId], is_new: bool) -> Result<(), Failure> {
        let shape = shape(&mut self.prover.terms, node.programs, &node.frame, hidden);
        if shape.numerals > MOST_NUMERALS {
            return Err(Failure::Exhausted);
        }
        let numerals = shape.substitution[..shape.numerals].iter();
        let values = numerals.map(|it| self.value(it.1)).collect::<Result<_, _>>()?;
        let exit = Exit { shape, values, node, enters: is_new, target: 0 };
        self.moves.push(Planned::Jump(Box::new(exit)));
        Ok(())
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

    fn match_calls(&mut self, node: Node, heads: [Head; 2]) -> Result<(), Failure> {
        let [head, other] = node.programs.map(|it| self.prover.terms.spine(it).0);
        if heads != [Head::Unknown; 2] || head != other {
            return Err(self.stuck_at(node, Failure::Mismatch));
        }
        self.match_arguments(node)
    }

    /// Compares the arguments of two programs that have one head.
    pub fn match_arguments(&mut self, mut node: Node) -> Result<(), Failure> {
        let [lower, upper] = node.programs.map(|it| self.prover.terms.spine(it).1);
        let (mut bounds, mut children) = (Vec::new(), Vec::new());
        for (position, (a, b)) in lower.into_iter().zip(upper).enumerate() {
            match self.prover.terms.type_of(a) {
                TypeId::NUMERAL => match self.equal(&mut node, a, b) {
                    Some(equal) => bounds.push(equal),
                    None => return Err(self.stuck_at(node, Failure::Mismatch)),
                },
                TypeId::ANSWER => children.push((a, b)),
                _ if a == b => {}
                _ => match self.lower_argument(node.clone(), position, a) {
                    Some(smaller) => node = smaller,
                    None => return Err(self.stuck_at(node, Failure::Mismatch)),
                },
            }
        }
        self.play(Move::Match(bounds));
        children.into_iter().try_for_each(|(a, b)| {
            self.execute(node.clone().with(Side::Lower, a).with(Side::Upper, b))
        })
    }
}
