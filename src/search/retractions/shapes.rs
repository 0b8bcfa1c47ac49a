//! The ways to make a retraction out of others.

use crate::core::{Constant, Term, TermId, Terms, Type, TypeId};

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

/// A retraction in terms of its parts.
pub enum Shape {
    /// One after another. Each takes every copy that the last has made.
    Chain(Vec<Maps>),
    /// `Ā → S` into `(Ā → T)ⁿ`, from `S` into `Tⁿ`.
    Result(Vec<TypeId>, Maps),
    /// `S → B` into `T → B`.
    Argument(Maps, TypeId),
    /// `S` into `N → T`, from `S` into `Tⁿ`.
    Tuple(Maps),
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

fn chained(terms: &mut Terms, parts: &[Maps]) -> Vec<TermId> {
    let (source, target) = (parts[0].source, parts[parts.len() - 1].target);
    let mut copies = vec![terms.make(Term::Var(0, source))];
    for part in parts {
        let pairs =
            copies.iter().flat_map(|&copy| part.injections().iter().map(move |&it| (it, copy)));
        copies = pairs.map(|(injection, copy)| terms.apply(injection, &[copy])).collect();
    }
    let mut by: Vec<_> = copies.iter().map(|&it| terms.lambdas(&[source], it)).collect();
    by.push(function(terms, &vec![target; by.len()], |terms, copies| {
        let project = |copies: Vec<TermId>, part: &Maps| {
            let groups = copies.chunks(part.injections().len());
            groups.map(|group| terms.apply(part.projection(), group)).collect()
        };
        parts.iter().rev().fold(copies.to_vec(), project)[0]
    }));
    by
}

/// The links as one retraction, unless there are none.
pub fn composite(terms: &mut Terms, mut links: Vec<Maps>) -> Option<Maps> {
    if links.len() > 1 { Some(Shape::Chain(links).maps(terms)) } else { links.pop() }
}

impl Shape {
    pub fn maps(&self, terms: &mut Terms) -> Maps {
        let part = match self {
            Shape::Chain(parts) => &parts[0],
            Shape::Result(_, part) | Shape::Argument(part, _) | Shape::Tuple(part) => part,
        };
        let (source, target, projection) = (part.source, part.target, part.projection());
        let by = match self {
            Shape::Chain(parts) => chained(terms, parts),
            Shape::Result(before, _) => {
                let mut lift = |map, from, count| {
                    let wholes = vec![terms.types.function(before, from); count];
                    function(terms, &[&wholes[..], before].concat(), |terms, variables| {
                        let (wholes, arguments) = variables.split_at(count);
                        let results: Vec<_> =
                            wholes.iter().map(|&it| terms.apply(it, arguments)).collect();
                        terms.apply(map, &results)
                    })
                };
                let mut by: Vec<_> =
                    part.injections().iter().map(|&it| lift(it, source, 1)).collect();
                by.push(lift(projection, target, by.len()));
                by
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
        };
        Maps::of(terms, by)
    }
}

/// The same retraction into `count` copies, of which the last ones are not used.
pub fn padded(terms: &mut Terms, maps: Maps, count: usize) -> Maps {
    let used = maps.injections().len();
    if used >= count {
        return maps;
    }
    // Both directions get one more layer, so that the parts cancel at one depth.
    let wrap = |&it: &TermId| function(terms, &[maps.source], |terms, x| terms.apply(it, x));
    let mut by: Vec<_> = maps.injections().iter().map(wrap).collect();
    by.resize(count, terms.make(Term::Const(Constant::Div, terms.type_of(by[0]))));
    let first = |terms: &mut Terms, all: &[TermId]| terms.apply(maps.projection(), &all[..used]);
    by.push(function(terms, &vec![maps.target; count], first));
    Maps::of(terms, by)
}
