//! The ways to make a retraction out of others, and to recognise one that was so made.

use crate::core::{Constant, Definition, Term, TermId, Terms, Type, TypeId};

/// Terms that may be a retraction of `source` into a power of `target`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Maps {
    pub source: TypeId,
    pub target: TypeId,
    /// The injections, and then the projection.
    pub by: Vec<TermId>,
}

impl Maps {
    /// The terms with their types, if there is an injection and they fit together.
    pub fn new(terms: &mut Terms, by: Vec<TermId>) -> Option<Maps> {
        let (&projection, injections) = by.split_last()?;
        let first = terms.type_of(*injections.first()?);
        let Type::Arrow(source, target) = terms.types.get(first) else {
            return None;
        };
        let fits = source.is_pointed()
            && injections.iter().all(|&it| terms.type_of(it) == first)
            && terms.type_of(projection)
                == terms.types.function(&vec![target; injections.len()], source);
        fits.then_some(Maps { source, target, by })
    }

    pub fn of(terms: &mut Terms, by: impl Into<Vec<TermId>>) -> Maps {
        Maps::new(terms, by.into()).expect("the construction is well typed")
    }

    pub fn injections(&self) -> &[TermId] {
        &self.by[..self.by.len() - 1]
    }

    pub fn projection(&self) -> TermId {
        self.by[self.by.len() - 1]
    }
}

/// A retraction in terms of its parts. Each part has one injection, except in a `Tuple`.
pub enum Shape {
    /// One after another.
    Chain(Vec<Maps>),
    /// `Ā → S` into `Ā → T`.
    Result(Vec<TypeId>, Maps),
    /// `S → B` into `T → B`.
    Argument(Maps, TypeId),
    /// `S` into `N → T`, from `S` into `Tⁿ`.
    Tuple(Maps),
    /// `S` into `Tⁿ`, from `S` into `T`.
    Padded(Maps, usize),
}

/// `λx̄. body x̄`, where `body` adds no `λ` around a variable.
pub fn function(
    terms: &mut Terms,
    parameters: &[TypeId],
    body: impl FnOnce(&mut Terms, &[TermId]) -> TermId,
) -> TermId {
    let indexed = parameters.iter().zip((0..parameters.len() as u32).rev());
    let variables: Vec<_> = indexed.map(|(&ty, index)| terms.make(Term::Var(index, ty))).collect();
    let body = body(terms, &variables);
    terms.lambdas(parameters, body)
}

/// `if eq index 0 then t₀ else if eq index 1 then t₁ …`, and the last term for all other numerals.
pub fn select(terms: &mut Terms, index: TermId, options: &[TermId]) -> TermId {
    let (&last, others) = options.split_last().expect("there is an option");
    let (eq, conditional) = (Term::Eq, Term::Const(Constant::If, terms.type_of(last)));
    others.iter().enumerate().rev().fold(last, |rest, (place, &option)| {
        let [eq, conditional, place] =
            [eq, conditional, Term::Num(place as u64)].map(|it| terms.make(it));
        let test = terms.apply(eq, &[index, place]);
        terms.apply(conditional, &[test, option, rest])
    })
}

/// `f₁ (f₂ (… x))`, for the functions from the innermost out.
fn nested(terms: &mut Terms, x: TermId, functions: impl Iterator<Item = TermId>) -> TermId {
    functions.fold(x, |inner, function| terms.apply(function, &[inner]))
}

impl Shape {
    pub fn parts(&self) -> &[Maps] {
        match self {
            Shape::Chain(parts) => parts,
            Shape::Result(_, part)
            | Shape::Argument(part, _)
            | Shape::Tuple(part)
            | Shape::Padded(part, _) => std::slice::from_ref(part),
        }
    }

    pub fn maps(&self, terms: &mut Terms) -> Maps {
        let part = &self.parts()[0];
        let (source, target, projection) = (part.source, part.target, part.projection());
        let by = match self {
            Shape::Chain(parts) => {
                let inwards = parts.iter().map(|it| it.by[0]);
                let outwards = parts.iter().rev().map(Maps::projection);
                let last = parts[parts.len() - 1].target;
                vec![
                    function(terms, &[source], |terms, x| nested(terms, x[0], inwards)),
                    function(terms, &[last], |terms, y| nested(terms, y[0], outwards)),
                ]
            }
            Shape::Result(before, _) => {
                let lift = |(map, from)| {
                    let whole = terms.types.function(before, from);
                    function(terms, &[&[whole], &before[..]].concat(), |terms, variables| {
                        let result = terms.apply(variables[0], &variables[1..]);
                        terms.apply(map, &[result])
                    })
                };
                [(part.by[0], source), (projection, target)].map(lift).to_vec()
            }
            &Shape::Argument(_, result) => {
                let lift = |(map, from, to)| {
                    let whole = terms.types.arrow(from, result);
                    function(terms, &[whole, to], |terms, variables| {
                        nested(terms, variables[1], [map, variables[0]].into_iter())
                    })
                };
                [(projection, source, target), (part.by[0], target, source)].map(lift).to_vec()
            }
            Shape::Tuple(_) => {
                let injection = function(terms, &[source, TypeId::NUMERAL], |terms, variables| {
                    let each = part.injections().iter();
                    let options: Vec<_> =
                        each.map(|&it| terms.apply(it, &variables[..1])).collect();
                    select(terms, variables[1], &options)
                });
                let stream = terms.types.arrow(TypeId::NUMERAL, target);
                let projection = function(terms, &[stream], |terms, stream| {
                    (0..part.injections().len() as u64).fold(projection, |function, place| {
                        let place = terms.make(Term::Num(place));
                        nested(terms, place, [stream[0], function].into_iter())
                    })
                });
                vec![injection, projection]
            }
            &Shape::Padded(_, count) => {
                let unused = terms.make(Term::Const(Constant::Div, terms.type_of(part.by[0])));
                let mut by = vec![unused; count];
                by[0] = part.by[0];
                let first = |terms: &mut Terms, all: &[TermId]| terms.apply(projection, &all[..1]);
                by.push(function(terms, &vec![target; count], first));
                by
            }
        };
        Maps::of(terms, by)
    }

    /// For each part in the order of use, the round trip at `variables` with `hole` for that part's own.
    /// The parts before it have already cancelled.
    pub fn uses(&self, terms: &mut Terms, variables: &[TermId]) -> Vec<(&Maps, TermId)> {
        let mut uses = Vec::new();
        for (place, part) in self.parts().iter().enumerate().rev() {
            let ty = terms.types.arrow(part.source, part.source);
            let context = function(terms, &[ty], |terms, hole| {
                let (x, hole) = (variables[0], hole[0]);
                let (head, taken) = match self {
                    Shape::Chain(parts) => {
                        let inwards = parts[..place].iter().map(|it| it.by[0]);
                        let outwards = parts[..place].iter().rev().map(Maps::projection);
                        (nested(terms, x, inwards.chain([hole]).chain(outwards)), 0)
                    }
                    Shape::Result(before, _) => {
                        let result = terms.apply(x, &variables[1..=before.len()]);
                        (terms.apply(hole, &[result]), before.len())
                    }
                    Shape::Argument(..) => (nested(terms, variables[1], [hole, x].into_iter()), 1),
                    Shape::Tuple(_) | Shape::Padded(..) => (terms.apply(hole, &[x]), 0),
                };
                terms.apply(head, &variables[1 + taken..])
            });
            uses.push((part, context));
        }
        uses
    }

    /// The shape that gives exactly these terms, once the names at their top are unfolded.
    pub fn of(terms: &mut Terms, definitions: &[Definition], maps: &Maps) -> Option<Shape> {
        let unfold = |terms: &Terms, term: TermId| match terms.get(term) {
            Term::Def(index, _) => definitions[index as usize].body,
            _ => term,
        };
        let bodies: Vec<_> = maps.by.iter().map(|&it| unfold(terms, it)).collect();
        let [inwards, outwards] = [bodies[0], bodies[bodies.len() - 1]].map(|body| {
            let mut found = Vec::new();
            closed_functions(terms, body, true, &mut found);
            found
        });
        let (&outermost, count) = (outwards.first()?, maps.injections().len());
        if count > 1 {
            let shape = Shape::Padded(Maps::new(terms, vec![maps.by[0], outermost])?, count);
            let rebuilt = shape.maps(terms).by;
            return (rebuilt[count] == bodies[count]).then_some(shape);
        }
        let mut guesses = Vec::new();
        let links =
            inwards.iter().rev().zip(&outwards).map(|(&i, &p)| Maps::new(terms, vec![i, p]));
        let links = links.collect::<Option<Vec<_>>>().unwrap_or_default();
        if let [only] = &links[..] {
            let parameters = terms.types.parameters(maps.source);
            let count = parameters.len().saturating_sub(terms.types.parameters(only.source).len());
            guesses.push(Shape::Result(parameters[..count].to_vec(), only.clone()));
        } else if !links.is_empty() && links.windows(2).all(|it| it[0].target == it[1].source) {
            guesses.push(Shape::Chain(links));
        }
        if let (Type::Arrow(_, result), &[only]) = (terms.types.get(maps.source), &inwards[..]) {
            let part = Maps::new(terms, vec![outermost, only]);
            guesses.extend(part.map(|it| Shape::Argument(it, result)));
        }
        guesses.extend(Maps::new(terms, [&inwards[..], &[outermost]].concat()).map(Shape::Tuple));
        guesses.into_iter().find(|it| it.maps(terms).by == bodies)
    }
}

/// The largest closed terms that are applied to something in `term`, other than primitives, from left to right.
fn closed_functions(terms: &Terms, term: TermId, is_whole: bool, found: &mut Vec<TermId>) {
    match terms.get(term) {
        Term::Lam(_, body) if is_whole => closed_functions(terms, body, true, found),
        Term::Const(..) | Term::Eq | Term::Num(_) => {}
        _ if terms.is_closed(term) => found.push(term),
        // A shape is a tree of applications, so a deep term has none, and may be exponential.
        Term::App(function, argument) if found.len() < MOST_PARTS => {
            closed_functions(terms, function, false, found);
            closed_functions(terms, argument, false, found);
        }
        _ => {}
    }
}

const MOST_PARTS: usize = 100_000;
