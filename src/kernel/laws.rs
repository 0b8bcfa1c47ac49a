//! The rules that rest on an equation: a definition's, a library lemma's or a retraction's.

use rustc_hash::FxHashMap;

use super::steps::{StepCheck, cited};
use super::{Meter, Reason, require};
use crate::certificate::{Link, Replacement, Retraction, Step};
use crate::core::{Constant, Lemma, Mode, Program, Term, TermId, Terms, Testing};

fn sides(
    terms: &mut Terms,
    meter: &Meter,
    lemma: Lemma,
    testing: Testing,
) -> Result<[TermId; 2], Reason> {
    let (_, at, _) = lemma.parts();
    require(terms.types.contains(at) && at.is_pointed(), Reason::WrongType)?;
    meter.spend(terms.types.parameters(at).len().saturating_pow(2).saturating_mul(16) + 10_000)?;
    Ok(lemma.sides(terms, testing))
}

/// `K b` for the program `K a`, where `a` and `b` are the sides of an equation.
fn rewritten(terms: &mut Terms, program: TermId, [a, b]: [TermId; 2]) -> Result<TermId, Reason> {
    match terms.get(program) {
        Term::App(context, side) if side == a => Ok(terms.make(Term::App(context, b))),
        Term::App(context, side) if side == b => Ok(terms.make(Term::App(context, a))),
        _ => Err(Reason::Mismatch),
    }
}

impl StepCheck<'_> {
    /// `d ā ⊢ fix (λd. body) ā`, or the converse.
    pub fn recursion(&mut self) -> Result<(), Reason> {
        let [(p, left), (q, right)] = self.implication()?.map(|it| (it, self.terms.spine(it).0));
        let (folded, head, other) = match self.terms.get(left) {
            Term::Def(..) => (p, left, q),
            _ => (q, right, p),
        };
        let definitions = self.definitions;
        let unfolded = self.meter.form(self.terms, |terms| {
            let fixed = terms.as_fixed_point(head, definitions).ok_or(Reason::WrongForm)?;
            Ok(terms.apply(fixed, &terms.spine(folded).1))
        })?;
        require(unfolded == other, Reason::Mismatch)
    }

    /// From `f t Z̄ ⊢ t Z̄`, conclude `fix f ā ⊢ t ā`.
    pub fn induction(&mut self, pair: &Replacement) -> Result<(), Reason> {
        let [p, q] = self.implication()?;
        self.replacement(pair, &Default::default())?;
        let (head, arguments) = self.terms.spine(p);
        self.meter.spend(arguments.len())?;
        let fix = Term::Const(Constant::Fix, self.terms.type_of(pair.upper));
        require(self.terms.get(head) == fix, Reason::WrongForm)?;
        let (&f, rest) = arguments.split_first().ok_or(Reason::WrongForm)?;
        require(self.terms.get(pair.lower) == Term::App(f, pair.upper), Reason::Mismatch)?;
        let bound = self.meter.form(self.terms, |terms| Ok(terms.apply(pair.upper, rest)))?;
        require(bound == q, Reason::Mismatch)
    }

    /// From `Bᵢ[t̄/d̄] Z̄ ⊢ tᵢ Z̄` for each definition `dᵢ` with the body `Bᵢ`, conclude `dⱼ ā ⊢ tⱼ ā`.
    pub fn mutual_induction(&mut self, members: &[(u32, Replacement)]) -> Result<(), Reason> {
        let [p, q] = self.implication()?;
        let mut bounds = FxHashMap::default();
        for (index, pair) in members {
            self.replacement(pair, &Default::default())?;
            bounds.insert(Term::Def(*index, self.terms.type_of(pair.upper)), pair.upper);
        }
        let bound = |terms: &mut Terms, part, _| bounds.get(&terms.get(part)).copied();
        for (index, pair) in members {
            let body = self.definitions.get(*index as usize).ok_or(Reason::Dangling)?.body;
            let round = self.meter.form(self.terms, |terms| Ok(terms.rewrite(body, bound)))?;
            require(round == pair.lower, Reason::Mismatch)?;
        }
        let (head, arguments) = self.terms.spine(p);
        let head = bound(self.terms, head, 0).ok_or(Reason::WrongForm)?;
        let upper = self.meter.form(self.terms, |terms| Ok(terms.apply(head, &arguments)))?;
        require(upper == q, Reason::Mismatch)
    }

    /// `K a ⊢ K b`, where the lemma says that `a ≃ b` in all contexts.
    pub fn lemma(&mut self, lemma: Lemma) -> Result<(), Reason> {
        let [p, q] = self.implication()?;
        let testing = self.step.testing.ok_or(Reason::WrongTesting)?;
        let holds = lemma.parts().2.iter().any(|it| it.serves(testing, false));
        require(holds, Reason::WrongTesting)?;
        let sides = sides(self.terms, self.meter, lemma, testing)?;
        require(rewritten(self.terms, p, sides)? == q, Reason::Mismatch)
    }
}

/// What the links of one piece of evidence may cite.
pub struct Laws<'a> {
    pub steps: &'a [Step],
    pub retractions: &'a [Retraction],
    pub meter: &'a Meter,
    pub testing: Testing,
    pub is_bounded: bool,
}

impl Laws<'_> {
    /// The program that `link` leads to from `from`.
    pub fn follow(
        &self,
        program: &mut Program,
        from: TermId,
        link: Link,
    ) -> Result<TermId, Reason> {
        let terms = &mut program.terms;
        let (modes, sides): (&[Mode], _) = match link {
            Link::Step(id) => {
                let step = cited(self.steps, id, Some(self.testing))?;
                require(step.assumed == [from] && step.concluded.len() == 1, Reason::WrongStep)?;
                return Ok(step.concluded[0]);
            }
            Link::Lemma(lemma) => (lemma.parts().2, sides(terms, self.meter, lemma, self.testing)?),
            Link::Retraction(id) => {
                let entry = self.retractions.get(id.index()).ok_or(Reason::Dangling)?;
                self.meter.spend(entry.by.len())?;
                (&[entry.mode], terms.retraction_equation(entry.source, &entry.by))
            }
        };
        let serves = |is_bounded| modes.iter().any(|it| it.serves(self.testing, is_bounded));
        require(serves(self.is_bounded), Reason::WrongTesting)?;
        if !serves(false) {
            self.meter.bounded(program, &[from])?;
        }
        rewritten(&mut program.terms, from, sides)
    }
}
