//! Proves that terms are a retraction by cancelling the retractions that they are made of.

use rustc_hash::{FxHashMap, FxHashSet};

use super::atoms::{Atoms, spine};
use super::shapes::Maps;
use crate::certificate::{Evidence, Link, RetractionId};
use crate::core::{Claim, Constant, Mode, Term, TermId, Terms};
use crate::search::limits::Stop;
use crate::search::prover::Prover;
use crate::search::terms::visit;

/// Two programs that convert, while these terms stay atoms.
type Stretch = ([TermId; 2], Atoms);

impl Prover<'_> {
    pub(super) fn by_parts(&mut self, claim: &Claim, maps: &Maps) -> Result<Vec<Evidence>, Stop> {
        let equation = self.terms.retraction_equation(maps.source, &maps.by);
        let ty = self.terms.type_of(equation[0]);
        let variables = self.terms.fresh_arguments(ty, claim.binders.len() as u32);
        let [mut program, end] = equation.map(|it| self.terms.apply(it, &variables));
        let mut atoms = Atoms::from_iter(maps.by.iter().copied());
        let (mut stretches, mut laws) = (Vec::new(), Vec::new());
        let (mut form, mut opened) = (program, Atoms::from_iter(maps.by.iter().copied()));
        self.open(&maps.by, &mut atoms, true)?;
        loop {
            form = self.short_form(form, &atoms, usize::MAX, &mut FxHashMap::default())?;
            if form == self.terms.apply(variables[0], &variables[1..]) {
                break;
            }
            let Some((part, context)) = self.cancellation(form, &atoms) else {
                let mut present = Vec::new();
                visit(&self.terms, form, |it| {
                    present.extend(atoms.get(&it));
                    !atoms.contains(&it)
                });
                // Definitions that call each other would be opened for ever.
                present.retain(|&it| opened.insert(it));
                self.open(&present, &mut atoms, false)?;
                continue;
            };
            if part == *maps || part.by.iter().any(|&it| !self.terms.is_closed(it)) {
                return Err(Stop::NoRetractionFound);
            }
            laws.push(Link::Retraction(self.entry(claim.mode, &part)?));
            let sides = self.terms.retraction_equation(part.source, &part.by);
            let [before, after] = sides.map(|it| self.terms.apply(context, &[it]));
            stretches.push(([program, before], atoms.clone()));
            (program, form) = (after, after);
        }
        if laws.is_empty() {
            return Err(Stop::NoRetractionFound);
        }
        stretches.push(([program, end], atoms));
        let mut evidence = Vec::new();
        for reversed in [false, true] {
            let links = self.path(&stretches, &laws, reversed)?;
            let each = |&testing| Evidence::Rewrites { testing, reversed, links: links.clone() };
            evidence.extend(claim.mode.testings().iter().map(each));
        }
        Ok(evidence)
    }

    /// The entry that proves `by` a retraction, and the sides of its equation.
    pub fn proved_part(
        &mut self,
        mode: Mode,
        by: Vec<TermId>,
    ) -> Option<(RetractionId, [TermId; 2])> {
        let part = Maps::new(&mut self.terms, by)?;
        let entry = self.entry(mode, &part).ok()?;
        Some((entry, self.terms.retraction_equation(part.source, &part.by)))
    }

    fn path(
        &mut self,
        stretches: &[Stretch],
        laws: &[Link],
        reversed: bool,
    ) -> Result<Vec<Link>, Stop> {
        let mut links = Vec::new();
        for (place, ([from, to], atoms)) in stretches.iter().enumerate() {
            let programs = if reversed { [*to, *from] } else { [*from, *to] };
            let step = self.around_atoms(programs, atoms, &mut FxHashMap::default())?;
            links.push(Link::Step(self.exactly(programs, step)));
            links.extend(laws.get(place));
        }
        if reversed {
            links.reverse();
        }
        Ok(links)
    }

    /// Replaces each of `present` that composes other closed terms by those. Fails if none does.
    /// The claim's own terms are opened even if they only move their arguments about.
    fn open(&self, present: &[TermId], atoms: &mut Atoms, is_top: bool) -> Result<(), Stop> {
        let (terms, mut is_composite) = (&self.terms, false);
        for &atom in present {
            let body = match terms.get(atom) {
                Term::Def(index, _) => self.definitions[index as usize].body,
                _ => atom,
            };
            let (mut inner, mut is_recursive) = (Vec::new(), false);
            visit(terms, body, |part| {
                let node = terms.get(part);
                is_recursive |= matches!(node, Term::Const(Constant::Fix, _));
                let is_primitive = matches!(node, Term::Const(..) | Term::Eq | Term::Choose);
                let is_whole = part == body && matches!(node, Term::Lam(..));
                let is_inner = terms.is_closed(part) && !is_primitive && !is_whole;
                inner.extend((is_inner && terms.type_of(part).is_pointed()).then_some(part));
                !is_inner
            });
            if !is_recursive && !inner.contains(&atom) && (is_top || !inner.is_empty()) {
                is_composite |= !inner.is_empty();
                atoms.remove(&atom);
                atoms.extend(inner);
            }
        }
        if is_composite { Ok(()) } else { Err(Stop::NoRetractionFound) }
    }

    /// A part that `form` calls as `p (i₁ m) … (iₙ m)`, and `form` as a function of what stands for
    /// `λx. p (i₁ x) … (iₙ x)` in all those calls.
    fn cancellation(&mut self, form: TermId, atoms: &Atoms) -> Option<(Maps, TermId)> {
        let mut trips = Vec::new();
        find_trips(&self.terms, form, atoms, &mut FxHashSet::default(), &mut trips);
        let part = trips.iter().rev().find_map(|it| Maps::new(&mut self.terms, it.by.clone()))?;
        let ty = self.terms.types.arrow(part.source, part.source);
        let hole = self.terms.make(Term::Free(self.terms.free_bound(form), ty));
        // A call comes after those in its element, so each is rewritten once.
        let mut replaced = FxHashMap::default();
        let holed = |terms: &mut Terms, term, replaced: &FxHashMap<TermId, TermId>| {
            terms.rewrite(term, |_, it, _| replaced.get(&it).or(atoms.get(&it)).copied())
        };
        for trip in trips.iter().filter(|it| it.by == part.by) {
            let element = holed(&mut self.terms, trip.element, &replaced);
            replaced.insert(trip.call, self.terms.apply(hole, &[element]));
        }
        let body = holed(&mut self.terms, form, &replaced);
        Some((part, self.abstracted(&[hole], body)))
    }
}

/// The term `call` is `p (i₁ element) … (iₙ element)`, where `by` is `i₁ … iₙ p`.
struct Trip {
    call: TermId,
    by: Vec<TermId>,
    element: TermId,
}

/// Lists the round trips through atoms in `term`, each after those inside it.
fn find_trips(
    terms: &Terms,
    term: TermId,
    atoms: &Atoms,
    seen: &mut FxHashSet<TermId>,
    trips: &mut Vec<Trip>,
) {
    if atoms.contains(&term) || !seen.insert(term) {
        return;
    }
    if let Term::Lam(_, body) = terms.get(term) {
        return find_trips(terms, body, atoms, seen, trips);
    }
    let (head, arguments) = spine(terms, term, atoms);
    for &argument in &arguments {
        find_trips(terms, argument, atoms, seen, trips);
    }
    trips.extend(leading_trip(terms, term, head, &arguments, atoms));
}

/// The round trip that `term`, which is `head arguments…`, starts with.
fn leading_trip(
    terms: &Terms,
    term: TermId,
    head: TermId,
    arguments: &[TermId],
    atoms: &Atoms,
) -> Option<Trip> {
    let injected = |argument: &TermId| match terms.get(*argument) {
        Term::App(injection, element) if atoms.contains(&injection) => Some((injection, element)),
        _ => None,
    };
    let (_, element) = injected(arguments.first().filter(|_| atoms.contains(&head))?)?;
    let arity = |it| terms.types.parameters(terms.type_of(it)).len();
    let count = arity(head).checked_sub(arity(element))?;
    let of_element = |it| injected(it).filter(|it| it.1 == element).map(|it| it.0);
    let injections = arguments.get(..count)?.iter().map(of_element);
    let by = injections.chain([Some(head)]).collect::<Option<_>>()?;
    let call = arguments[count..].iter().fold(term, |call, _| match terms.get(call) {
        Term::App(function, _) => function,
        _ => unreachable!("it has that many arguments"),
    });
    Some(Trip { call, by, element })
}
