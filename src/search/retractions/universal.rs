//! The chain of retractions from any pointed type into `U`, after the paper's Section 7.

use super::shapes::{Maps, Shape, composite, function};
use crate::core::{Mode, Term, Type, TypeId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

const N: TypeId = TypeId::NUMERAL;
const O: TypeId = TypeId::ANSWER;

pub struct Universal<'a, 'p> {
    prover: &'a mut Prover<'p>,
    mode: Mode,
    /// `N -> o`
    sequence: TypeId,
    nat: TypeId,
    u: TypeId,
}

impl<'a, 'p> Universal<'a, 'p> {
    pub fn new(prover: &'a mut Prover<'p>, mode: Mode) -> Self {
        let types = &mut prover.terms.types;
        let (sequence, u) = (types.arrow(N, O), types.arrow(N, TypeId::UNARY));
        let nat = types.arrow(sequence, O);
        Universal { prover, mode, sequence, nat, u }
    }

    /// The links from `ty` to `U`. There are none for `U` itself.
    pub fn links(&mut self, ty: TypeId) -> Result<Vec<Maps>, Stop> {
        if ty == self.u {
            return Ok(Vec::new());
        }
        if let Some(direct) = self.prover.by_arguments(ty, self.u)? {
            return Ok(vec![direct]);
        }
        let Type::Arrow(from, to) = self.prover.terms.types.get(ty) else {
            unreachable!("`o` has no argument to place");
        };
        let is_continuous = matches!(self.mode, Mode::May | Mode::BoundedMust);
        let links = if ty == self.nat {
            vec![self.sets()]
        } else if from == N && to == self.u {
            vec![self.streams(TypeId::UNARY)]
        } else if from == N {
            self.in_result(N, to)?
        } else if from == O && to == self.nat {
            vec![self.absorb()]
        } else if self.prover.terms.types.parameters(from).iter().all(|&it| it == N) {
            return self.with_sequence(from, to);
        } else if !is_continuous && self.prover.terms.types.is_finite(ty) {
            let coordinates = self.prover.coordinates(self.mode.testings()[0], ty, None)?;
            vec![self.shaped(Shape::Tuple(coordinates))]
        } else if !is_continuous {
            return Err(Stop::NotContinuous);
        } else if from == self.u && to == O {
            vec![self.index_tree()]
        } else if from == self.u && to == self.u {
            return self.reflexive();
        } else {
            let argument = self.links(from)?;
            let mut links = Vec::from_iter(self.in_argument(argument, to));
            links.extend(self.in_result(self.u, to)?);
            let reflexive = self.reflexive()?;
            links.extend(composite(&mut self.prover.terms, reflexive));
            return Ok(links);
        };
        self.onwards(links)
    }

    fn onwards(&mut self, mut links: Vec<Maps>) -> Result<Vec<Maps>, Stop> {
        links.extend(self.links(links[links.len() - 1].target)?);
        Ok(links)
    }

    fn shaped(&mut self, shape: Shape) -> Maps {
        shape.maps(&mut self.prover.terms)
    }

    /// `from → to` into `from → U`.
    fn in_result(&mut self, from: TypeId, to: TypeId) -> Result<Vec<Maps>, Stop> {
        let links = self.links(to)?;
        let inner = composite(&mut self.prover.terms, links);
        Ok(Vec::from_iter(inner.map(|it| self.shaped(Shape::Result(vec![from], it)))))
    }

    fn in_argument(&mut self, links: Vec<Maps>, result: TypeId) -> Option<Maps> {
        let inner = composite(&mut self.prover.terms, links)?;
        Some(self.shaped(Shape::Argument(inner, result)))
    }

    /// The same arguments in another order.
    fn reordered(&mut self, source: &[TypeId], target: &[TypeId]) -> Result<Maps, Stop> {
        let [source, target] = [source, target].map(|it| self.prover.terms.types.function(it, O));
        Ok(self.prover.by_arguments(source, target)?.expect("each argument has its place"))
    }

    /// The paper's proof that `U` is reflexive.
    fn reflexive(&mut self) -> Result<Vec<Maps>, Stop> {
        let (tree, absorb) = (self.index_tree(), self.absorb());
        let mut links = vec![
            self.reordered(&[self.u, N, O], &[N, O, self.u])?,
            self.shaped(Shape::Result(vec![N, O], tree)),
            self.reordered(&[N, O, N, self.sequence], &[N, N, O, self.sequence])?,
            self.shaped(Shape::Result(vec![N, N], absorb)),
        ];
        let sets = self.links(self.nat)?;
        let sets = composite(&mut self.prover.terms, sets).expect("`nat` is not `U`");
        links.push(self.shaped(Shape::Result(vec![N, N], sets)));
        self.onwards(links)
    }

    /// An argument that takes only numerals goes into `N → o`, which needs no continuity.
    fn with_sequence(&mut self, from: TypeId, to: TypeId) -> Result<Vec<Maps>, Stop> {
        let count = self.prover.terms.types.parameters(from).len();
        let mut argument = Vec::new();
        for rest in (0..count.saturating_sub(1)).rev() {
            let element = self.prover.terms.types.function(&vec![N; rest], O);
            argument.push(self.streams(element));
        }
        if count == 0 {
            argument.extend(self.prover.by_arguments(O, self.sequence)?);
        }
        let mut links = Vec::from_iter(self.in_argument(argument, to));
        if to != O {
            links.extend(self.in_result(self.sequence, to)?);
            links.push(self.reordered(&[self.sequence, N, O], &[N, O, self.sequence])?);
        }
        self.onwards(links)
    }

    fn library(&mut self, names: &[&str], at: TypeId) -> Maps {
        let (terms, testing) = (&mut self.prover.terms, self.mode.testings()[0]);
        let by: Vec<_> = names.iter().map(|it| terms.library(it, at, testing)).collect();
        Maps::of(terms, by)
    }

    /// `N → N → element` into `N → element`.
    fn streams(&mut self, element: TypeId) -> Maps {
        self.library(&["merge", "unmerge"], element)
    }

    /// `U → o` into `N → nat`.
    fn index_tree(&mut self) -> Maps {
        self.library(&["tree", "walk"], O)
    }

    /// `nat` into `U`. Without `choose` it takes a second function, so the target is `N → U`.
    fn sets(&mut self) -> Maps {
        if self.mode != Mode::BoundedMust {
            return self.library(&["set", "pick"], O);
        }
        let pair = self.library(&["set", "bound", "sweep"], O);
        self.shaped(Shape::Tuple(pair))
    }

    /// `o → nat` into `nat`, with the argument as the head of the continuation.
    fn absorb(&mut self) -> Maps {
        let (terms, testing) = (&mut self.prover.terms, self.mode.testings()[0]);
        let [cons, tail] = ["cons", "tail"].map(|it| terms.library(it, O, testing));
        let source = terms.types.arrow(O, self.nat);
        let injection = function(terms, &[source, self.sequence], |terms, variables| {
            let zero = terms.make(Term::Num(0));
            let parts = [terms.apply(variables[1], &[zero]), terms.apply(tail, &variables[1..])];
            terms.apply(variables[0], &parts)
        });
        let projection = function(terms, &[self.nat, O, self.sequence], |terms, variables| {
            let stream = terms.apply(cons, &variables[1..]);
            terms.apply(variables[0], &[stream])
        });
        Maps::of(terms, [injection, projection])
    }
}
