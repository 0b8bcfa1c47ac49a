//! Plays an element against its arguments, and turns those plays into a term that denotes it.

use std::convert::Infallible;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::elements::{Ask, Element, Point};
use crate::core::{Constant, Term, TermId, Testing, TypeId};
use crate::search::prover::Prover;

/// One play of a function against its arguments.
pub struct Play {
    /// What it asked, each with the answer that it went on from.
    pub moves: Vec<(Ask, Ask)>,
    /// The cell that it got to.
    pub cell: Point,
    pub end: End,
}

pub enum End {
    /// The function fails at the cell.
    Fails,
    /// It asks this, and the argument fails.
    ArgumentFails(Ask),
    /// It has heard every answer, and does not ask these.
    Rests(Vec<Ask>),
}

/// Plays that share their first moves.
#[derive(Default)]
struct Tree {
    /// What to go on with at this cell.
    leaves: Vec<TermId>,
    asks: IndexMap<Ask, Answers, FxBuildHasher>,
}

type Answers = IndexMap<Ask, Tree, FxBuildHasher>;

#[derive(Default)]
pub struct Definitions(FxHashMap<(Testing, Element), TermId>);

impl Prover<'_> {
    /// Plays the function of type `ty` that is dominant where `function` says, against arguments
    /// that are dominant where `argument` says.
    pub(super) fn play<E>(
        &mut self,
        ty: TypeId,
        mut function: impl FnMut(&mut Self, Point) -> bool,
        mut argument: impl FnMut(&mut Self, usize, Point) -> Result<bool, E>,
    ) -> Result<Play, E> {
        let (mut cell, mut moves) = (self.refinement.elements.bottom(ty), Vec::new());
        let end = 'play: loop {
            if function(self, cell) {
                break End::Fails;
            }
            let asks = self.refinement.elements.asks(cell);
            let (asked, unasked): (Vec<Ask>, _) =
                asks.iter().partition(|it| function(self, it.failing));
            for &ask in &asked {
                if argument(self, ask.argument, ask.cell)? {
                    break 'play End::ArgumentFails(ask);
                }
            }
            for &ask in &asked {
                for &answer in self.refinement.elements.asks(ask.cell).iter() {
                    let next = self.refinement.elements.raised(cell, ask.argument, answer.failing);
                    if next != cell && argument(self, ask.argument, answer.failing)? {
                        moves.push((ask, answer));
                        cell = next;
                        continue 'play;
                    }
                }
            }
            break End::Rests(unasked);
        };
        Ok(Play { moves, cell, end })
    }

    /// As [`Prover::play`], against the arguments `point`.
    pub(super) fn play_at(
        &mut self,
        ty: TypeId,
        function: impl FnMut(&mut Self, Point) -> bool,
        point: Point,
    ) -> Play {
        let parts = self.refinement.elements.parts(point);
        let argument = |prover: &mut Self, at: usize, inner| {
            Ok::<_, Infallible>(prover.refinement.elements.holds(parts[at], inner))
        };
        let Ok(play) = self.play(ty, function, argument);
        play
    }

    pub(super) fn play_element(&mut self, element: Element, point: Point) -> Play {
        let holds = |prover: &mut Self, point| prover.refinement.elements.holds(element, point);
        self.play_at(self.refinement.elements.type_of(element), holds, point)
    }

    /// The constant that has the dominant outcome, or the other one.
    pub(super) fn ground_constant(&mut self, testing: Testing, dominant: bool) -> TermId {
        let converges = dominant == (testing == Testing::May);
        self.terms.ground(if converges { Constant::Err } else { Constant::Div })
    }

    /// A closed term that denotes `element`.
    pub(super) fn term_of(&mut self, testing: Testing, element: Element) -> TermId {
        if let Some(&known) = self.refinement.definitions.0.get(&(testing, element)) {
            return known;
        }
        let term = self.term_with(testing, element, &[], 0);
        self.refinement.definitions.0.insert((testing, element), term);
        term
    }

    pub(super) fn terms_of(&mut self, testing: Testing, point: Point) -> Vec<TermId> {
        let parts = self.refinement.elements.parts(point);
        parts.iter().map(|&it| self.term_of(testing, it)).collect()
    }

    /// `head` applied to terms for `point`.
    pub(super) fn at_point(&mut self, testing: Testing, head: TermId, point: Point) -> TermId {
        let arguments = self.terms_of(testing, point);
        self.terms.apply(head, &arguments)
    }

    /// Terms for the cell `point` that, when they reach the cell of an ask in `holes`, go on with the
    /// program beside it. Those programs have no free variable from `fresh` on.
    pub(super) fn terms_with(
        &mut self,
        testing: Testing,
        point: Point,
        holes: &[(Ask, TermId)],
        fresh: u32,
    ) -> Vec<TermId> {
        let parts = self.refinement.elements.parts(point);
        let term = |(at, &part): (usize, &Element)| {
            let here = holes.iter().filter(|hole| hole.0.argument == at);
            match here.map(|hole| (hole.0.cell, hole.1)).collect::<Vec<_>>() {
                holes if holes.is_empty() => self.term_of(testing, part),
                holes => self.term_with(testing, part, &holes, fresh),
            }
        };
        parts.iter().enumerate().map(term).collect()
    }

    fn term_with(
        &mut self,
        testing: Testing,
        element: Element,
        holes: &[(Point, TermId)],
        fresh: u32,
    ) -> TermId {
        let ty = self.refinement.elements.type_of(element);
        let failure = self.ground_constant(testing, true);
        let least = self.refinement.elements.least_points(element);
        let targets = least.iter().map(|&point| (point, failure));
        let mut root = Tree::default();
        for (point, leaf) in targets.chain(holes.iter().copied()) {
            let play = self.play_element(element, point);
            let mut tree = &mut root;
            for (ask, answer) in play.moves {
                tree = tree.asks.entry(ask).or_default().entry(answer).or_default();
            }
            match play.end {
                End::ArgumentFails(ask) => drop(tree.asks.entry(ask).or_default()),
                End::Fails | End::Rests(_) => tree.leaves.push(leaf),
            }
        }
        let root = self.shortened(root);
        let parameters = self.terms.fresh_arguments(ty, fresh);
        let body = self.term_of_tree(testing, &root, &parameters, fresh + parameters.len() as u32);
        match self.terms.get(body) {
            Term::Const(constant, _) => self.terms.make(Term::Const(constant, ty)),
            _ => self.abstracted(&parameters, body),
        }
    }

    /// Leaves out an ask that the next ones repeat, as in `f (fun a b => f tt)` for `f tt`.
    fn shortened(&mut self, mut tree: Tree) -> Tree {
        for ask in tree.asks.keys().copied().collect::<Vec<_>>() {
            let mut is_repeated = false;
            for (answer, rest) in std::mem::take(&mut tree.asks[&ask]) {
                let rest = self.shortened(rest);
                let is_repeat = |(next, answers): (&Ask, _)| {
                    !tree.asks.contains_key(next) && self.repeats(*next, answers, [ask, answer])
                };
                if rest.leaves.is_empty() && rest.asks.iter().all(is_repeat) {
                    tree.asks.extend(rest.asks);
                    is_repeated = true;
                } else {
                    tree.asks[&ask].insert(answer, rest);
                }
            }
            if is_repeated && tree.asks[&ask].is_empty() {
                tree.asks.shift_remove(&ask);
            }
        }
        tree
    }

    /// Whether `next` fails when `ask` does, and fails or is answered only after `ask` has `answer`.
    fn repeats(&mut self, next: Ask, answers: &Answers, [ask, answer]: [Ask; 2]) -> bool {
        let elements = &mut self.refinement.elements;
        let mut reached = answers.keys().map(|it| it.failing).chain([next.cell]);
        next.argument == ask.argument
            && elements.point_is_below(ask.cell, next.cell)
            && reached.all(|it| elements.point_is_below(it, answer.failing))
    }

    fn term_of_tree(
        &mut self,
        testing: Testing,
        tree: &Tree,
        parameters: &[TermId],
        fresh: u32,
    ) -> TermId {
        let mut summands = tree.leaves.clone();
        for (ask, answers) in &tree.asks {
            let hole =
                |(&answer, rest)| (answer, self.term_of_tree(testing, rest, parameters, fresh));
            let holes: Vec<_> = answers.iter().map(hole).collect();
            let arguments = self.terms_with(testing, ask.cell, &holes, fresh);
            summands.push(self.terms.apply(parameters[ask.argument], &arguments));
        }
        let failure = self.ground_constant(testing, true);
        if summands.contains(&failure) {
            return failure;
        }
        let plus = self.terms.ground(Constant::Plus);
        let sum = summands.into_iter().reduce(|a, b| self.terms.apply(plus, &[a, b]));
        sum.unwrap_or_else(|| self.ground_constant(testing, false))
    }
}
