//! A finite type as a retract of a power of `o -> o`, with a coordinate for each event that no other implies.
//!
//! The coordinate of "at this cell, asks that one" is `fun x => f (the cell, going on with x when so asked)`.
//! The projection plays every sequential algorithm at once, and lets each coordinate decide whether its question is put.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::elements::{Ask, Point};
use crate::core::{Constant, Term, TermId, Testing, TypeId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

#[derive(Default)]
struct Cell {
    /// Each question, with the answers that tell more and the cells that they lead to.
    questions: Vec<(Ask, Vec<(Ask, Point)>)>,
    /// The cells of arguments that have been asked on every way here.
    asked: Option<FxHashSet<(usize, Point)>>,
    /// How many answers lead here.
    ways: usize,
}

impl Cell {
    fn is_new(&self, ask: &Ask) -> bool {
        !self.asked.as_ref().is_some_and(|it| it.contains(&(ask.argument, ask.cell)))
    }

    /// The questions that have a coordinate. `None` is the failure, where no question's coordinate records it.
    fn events(&self) -> Vec<Option<Ask>> {
        let new = self.questions.iter().map(|it| it.0).filter(|it| self.is_new(it));
        let events: Vec<_> = new.map(Some).collect();
        if events.is_empty() { vec![None] } else { events }
    }
}

type Cells = IndexMap<Point, Cell, FxBuildHasher>;

impl Prover<'_> {
    /// How many coordinates the finite type `ty` has, unless they are more than `most`.
    pub fn coordinate_count(&mut self, ty: TypeId, most: usize) -> Result<usize, Stop> {
        let count = self.cells(ty, most)?.values().map(|cell| cell.events().len()).sum();
        if count <= most { Ok(count) } else { Err(Stop::LargePower) }
    }

    /// The injections of the finite type `ty`, and then the projection.
    pub fn coordinate_terms(&mut self, testing: Testing, ty: TypeId) -> Result<Vec<TermId>, Stop> {
        let cells = self.cells(ty, usize::MAX)?;
        let [function, rest] = [(0, ty), (1, TypeId::ANSWER)];
        let variables = [function, rest].map(|(index, ty)| self.terms.make(Term::Free(index, ty)));
        let mut by = Vec::new();
        for (&point, cell) in &cells {
            self.deadline.check()?;
            for event in cell.events() {
                let holes = Vec::from_iter(event.map(|ask| (ask, variables[1])));
                let arguments = self.terms_with(testing, point, &holes, 2);
                let call = self.terms.apply(variables[0], &arguments);
                by.push(self.abstracted(&variables, call));
            }
        }
        by.push(self.replay(testing, ty, &cells, by.len())?);
        Ok(by)
    }

    /// All the cells of `ty`, each after those that lead to it, unless they are more than `most`.
    fn cells(&mut self, ty: TypeId, most: usize) -> Result<Cells, Stop> {
        let elements = &mut self.refinement.elements;
        elements.empty(&self.terms.types, ty);
        let mut found = Cells::from_iter([(elements.bottom(ty), Cell::default())]);
        let mut done = 0;
        while let Some((&point, _)) = found.get_index(done) {
            self.deadline.check()?;
            for &ask in elements.asks(point).iter() {
                let answers = elements.asks(ask.cell);
                let lead = |&it: &Ask| (it, elements.raised(point, ask.argument, it.failing));
                let answers: Vec<_> = answers.iter().map(lead).filter(|it| it.1 != point).collect();
                answers.iter().for_each(|it| found.entry(it.1).or_default().ways += 1);
                found[done].questions.push((ask, answers));
            }
            if found.len() > most {
                return Err(Stop::LargePower);
            }
            done += 1;
        }
        let mut waiting: Vec<usize> = found.values().map(|it| it.ways).collect();
        let (mut ready, mut sorted) = (vec![0], Cells::default());
        while let Some(index) = ready.pop() {
            self.deadline.check()?;
            let (point, cell) = found.get_index_mut(index).expect("an index of the map");
            let (point, cell) = (*point, std::mem::take(cell));
            for (ask, answers) in &cell.questions {
                let mut asked = cell.asked.clone().unwrap_or_default();
                let others = cell.questions.iter().map(|it| it.0);
                let implied = others.filter(|it| {
                    it.argument == ask.argument && elements.point_is_below(it.cell, ask.cell)
                });
                asked.extend(implied.map(|it| (it.argument, it.cell)));
                for (_, next) in answers {
                    let (next, _, later) = found.get_full_mut(next).expect("it was found");
                    later
                        .asked
                        .get_or_insert_with(|| asked.clone())
                        .retain(|it| asked.contains(it));
                    waiting[next] -= 1;
                    ready.extend((waiting[next] == 0).then_some(next));
                }
            }
            sorted.insert(point, cell);
        }
        Ok(sorted)
    }

    /// The projection. A `let` names the play from each cell that has several ways to it.
    fn replay(
        &mut self,
        testing: Testing,
        ty: TypeId,
        cells: &Cells,
        count: usize,
    ) -> Result<TermId, Stop> {
        let whole = self.terms.types.function(&vec![TypeId::UNARY; count], ty);
        let variables = self.terms.fresh_arguments(whole, 0);
        let (mut coordinates, arguments) = variables.split_at(count);
        let fresh = (variables.len() + cells.len()) as u32;
        let (mut plays, mut named) = (IndexMap::<_, _, FxBuildHasher>::default(), Vec::new());
        for (&point, cell) in cells.iter().rev() {
            self.deadline.check()?;
            let (events, own);
            events = cell.events();
            (coordinates, own) = coordinates.split_at(coordinates.len() - events.len());
            let mut summands = Vec::new();
            if events == [None] {
                let unit = self.ground_constant(testing, false);
                summands.push(self.terms.apply(own[0], &[unit]));
            }
            for (ask, answers) in &cell.questions {
                let coordinate = events.iter().position(|it| *it == Some(*ask));
                if coordinate.is_some() || !answers.is_empty() {
                    let holes: Vec<_> = answers.iter().map(|it| (it.0, plays[&it.1])).collect();
                    let question = self.terms_with(testing, ask.cell, &holes, fresh);
                    let call = self.terms.apply(arguments[ask.argument], &question);
                    summands.push(coordinate.map_or(call, |it| self.terms.apply(own[it], &[call])));
                }
            }
            let plus = self.terms.ground(Constant::Plus);
            let sum = summands.into_iter().reduce(|a, b| self.terms.apply(plus, &[a, b]));
            let mut play = sum.expect("a cell has an event");
            if cell.ways > 1 {
                let name = Term::Free((variables.len() + named.len()) as u32, TypeId::ANSWER);
                let name = self.terms.make(name);
                named.push((name, std::mem::replace(&mut play, name)));
            }
            plays.insert(point, play);
        }
        let mut body = plays[plays.len() - 1];
        for (name, play) in named.into_iter().rev() {
            self.deadline.check()?;
            let rest = self.abstracted(&[name], body);
            body = self.terms.apply(rest, &[play]);
        }
        Ok(self.abstracted(&variables, body))
    }
}
