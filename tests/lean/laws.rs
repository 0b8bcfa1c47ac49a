//! Lean accepts each use of an equation that the kernel allows, whether or not the search makes it.

use std::path::Path;

use certify::certificate::{
    Certificate, Evidence, Link, Replacement, Retraction, RetractionId, Rule, Step, StepId, Verdict,
};
use certify::core::{
    Binder, Claim, Constant, Lemma, Mode, Power, Program, Relation, Statement, Term, TermId,
    Testing, Type, TypeId,
};
use certify::input::Input;
use certify::kernel::{self, Checked};

use crate::lake::Lake;
use crate::{exported, read};

const DEFINITIONS: &str = "
def ping (n : N) (x : o) : o := eq n 3 x (pong (suc n) x) + ping n x
def pong (n : N) (x : o) : o := ping (suc n) x
def spin : o := spin
def plain : bool := fun x y => x
claim anchor : may converge ping 0 (plain spin err)
";

struct Builder {
    program: Program,
    steps: Vec<Step>,
    retractions: Vec<Retraction>,
    claims: Vec<(Claim, Verdict)>,
}

impl Builder {
    fn new() -> Builder {
        let input = Input::from_text(Path::new("laws.lnd"), DEFINITIONS);
        let program = input.unwrap_or_else(|error| panic!("{error}")).program().clone();
        Builder { program, steps: Vec::new(), retractions: Vec::new(), claims: Vec::new() }
    }

    fn step(&mut self, testing: Option<Testing>, [p, q]: [TermId; 2], by: Rule) -> Link {
        self.steps.push(Step { testing, assumed: vec![p], concluded: vec![q], by });
        Link::Step(StepId::at(self.steps.len() - 1))
    }

    fn claim(&mut self, mode: Mode, statement: Statement, verdict: Verdict) -> &mut Claim {
        let (name, negated) = (format!("c{}", self.claims.len()), false);
        let claim = Claim { name, binders: Vec::new(), negated, mode, statement, names: vec![] };
        self.claims.push((claim, verdict));
        &mut self.claims.last_mut().unwrap().0
    }

    /// Shows `a ≃ b` by `law` in the context `λh. h Z̄`, which ignores the argument `spare`.
    fn equivalence(
        &mut self,
        mode: Mode,
        [a, b]: [TermId; 2],
        (binders, spare): (u32, Term),
        law: impl Fn(&mut Builder, Testing, [TermId; 2]) -> Link,
    ) -> Vec<Evidence> {
        let terms = &mut self.program.terms;
        let (ty, spare) = (terms.type_of(a), terms.make(spare));
        let (hole, variables) = (terms.make(Term::Var(0, ty)), terms.fresh_arguments(ty, binders));
        let body = terms.apply(hole, &variables);
        let context = terms.lambdas(&[terms.type_of(spare), ty], body);
        let mut evidence = Vec::new();
        for &testing in mode.testings() {
            for (reversed, sides) in [(false, [a, b]), (true, [b, a])] {
                let terms = &mut self.program.terms;
                let ends = sides.map(|side| terms.apply(side, &variables));
                let inner = sides.map(|side| terms.apply(context, &[spare, side]));
                let links = vec![
                    self.step(None, [ends[0], inner[0]], Rule::Reduce(0, 1)),
                    law(self, testing, inner),
                    self.step(None, [inner[1], ends[1]], Rule::Reduce(1, 0)),
                ];
                evidence.push(Evidence::Rewrites { testing, reversed, links });
            }
        }
        evidence
    }

    /// Claims the lemma in `mode`, by a link, and by a step if it holds in all contexts.
    fn lemma(&mut self, lemma: Lemma, mode: Mode) {
        let sides @ [a, b] = lemma.sides(&mut self.program.terms, mode.testings()[0]);
        let statement = Statement::Compare(a, Relation::Equivalent, b);
        let evidence = self.equivalence(mode, sides, (0, Term::Eq), |_, _, _| Link::Lemma(lemma));
        self.claim(mode, statement.clone(), Verdict::Proved(evidence));
        if mode != Mode::BoundedMust {
            let evidence = self.equivalence(mode, sides, (0, Term::Choose), |this, testing, it| {
                this.step(Some(testing), it, Rule::Lemma(lemma))
            });
            self.claim(mode, statement, Verdict::Proved(evidence));
        }
    }

    /// The retraction whose equation is the lemma. `spare` stands in the context of each link.
    fn retraction(&mut self, lemma: Lemma, mode: Mode, count: usize, spare: Term) {
        let terms = &mut self.program.terms;
        let sides = lemma.sides(terms, mode.testings()[0]);
        let Term::Lam(source, body) = terms.get(sides[0]) else { unreachable!() };
        let (head, arguments) = terms.spine(body);
        let (own, parts) = arguments.split_at(arguments.len() - count);
        let injection = |&part| match terms.get(part) {
            Term::App(injection, _) => injection,
            _ => unreachable!(),
        };
        let mut by: Vec<_> = parts.iter().map(injection).collect();
        let Type::Arrow(_, target) = terms.types.get(terms.type_of(by[0])) else { unreachable!() };
        by.push(terms.apply(head, own));

        let mut law = Link::Lemma(lemma);
        for _ in 0..2 {
            let evidence = self.equivalence(mode, sides, (0, spare), |_, _, _| law);
            law = Link::Retraction(RetractionId::at(self.retractions.len()));
            self.retractions.push(Retraction { mode, source, target, by: by.clone(), evidence });
        }
        let retract = |power, by| Statement::Retract { source, target, power, by };
        let exactly = Power::Exactly(count as u32);
        let binder = Binder { name: "n".into(), ty: TypeId::NUMERAL };
        let evidence = self.equivalence(mode, sides, (1, spare), |_, _, _| law);
        self.claim(mode, retract(exactly, by), Verdict::Proved(evidence)).binders =
            vec![binder.clone()];

        let evidence = vec![Evidence::Retraction(RetractionId::at(self.retractions.len() - 1))];
        let instance = vec![self.program.terms.make(Term::Num(0))];
        for power in [exactly, Power::Some] {
            self.claim(mode, retract(power, vec![]), Verdict::Proved(evidence.clone()));
            let refuted =
                Verdict::Refuted { instance: instance.clone(), evidence: evidence.clone() };
            let denial = self.claim(mode, retract(power, vec![]), refuted);
            (denial.negated, denial.binders) = (true, vec![binder.clone()]);
        }
    }

    fn recursion(&mut self) {
        for (definition, index) in self.program.definitions.clone().iter().zip(0..) {
            let Program { terms, definitions, .. } = &mut self.program;
            let ty = terms.type_of(definition.body);
            let named = terms.make(Term::Def(index, ty));
            let fixed = terms.as_fixed_point(named, definitions).unwrap();
            let variables = terms.fresh_arguments(ty, 0);
            let [p, q] = [named, fixed].map(|head| terms.apply(head, &variables));
            self.step(None, [p, q], Rule::Recursion);
            self.step(Some(Testing::Must), [q, p], Rule::Recursion);
        }
    }

    /// `fix (λg. X) Z̄ ⊢ X Z̄`, for a free variable `X` of type `ty`.
    fn induction(&mut self, testing: Option<Testing>, ty: TypeId) {
        let terms = &mut self.program.terms;
        let (upper, variables) = (terms.make(Term::Free(0, ty)), terms.fresh_arguments(ty, 1));
        let [fix, step] =
            [Term::Const(Constant::Fix, ty), Term::Lam(ty, upper)].map(|it| terms.make(it));
        let (fixed, lower) = (terms.apply(fix, &[step]), terms.apply(step, &[upper]));
        let [p, round, q] = [fixed, lower, upper].map(|it| terms.apply(it, &variables));
        let premise = StepId::at(self.steps.len());
        self.step(None, [round, q], Rule::Reduce(1, 0));
        self.step(
            testing,
            [p, q],
            Rule::Induction(Replacement { lower, upper, fresh: 1, premise }),
        );
    }

    fn finish(self) -> Checked {
        let mut certificate = Certificate::stating(&self.program);
        certificate.claims = self.claims;
        certificate.steps = self.steps;
        certificate.retractions = self.retractions;
        kernel::check(certificate).unwrap()
    }
}

/// Lean compares the kernel's two sides of each lemma with its own, node for node.
#[test]
fn the_kernel_and_lean_have_the_same_lemmas() {
    let mut builder = Builder::new();
    let types = &mut builder.program.terms.types;
    let mixed = types.function(&[TypeId::BOOL, TypeId::NUMERAL, TypeId::ANSWER], TypeId::ANSWER);
    for at in [TypeId::ANSWER, mixed] {
        use Lemma::{FirstOfPair, PairOfHalves, Rows, SecondOfPair, Streams};
        for lemma in [FirstOfPair, SecondOfPair, Streams, PairOfHalves, Rows] {
            builder.lemma(lemma(at), Mode::Both);
        }
    }
    builder.lemma(Lemma::CountableStability, Mode::May);
    builder.lemma(Lemma::CountableStability, Mode::Must);
    builder.lemma(Lemma::FiniteSets, Mode::BoundedMust);
    builder.lemma(Lemma::IndexTree, Mode::May);
    builder.lemma(Lemma::IndexTree, Mode::BoundedMust);
    builder.lemma(Lemma::EndlessTree, Mode::Must);
    builder.lemma(Lemma::WeakContinuity, Mode::Must);
    let checked = builder.finish();
    let Some(lake) = Lake::find() else { return };
    lake.export(&checked).accepts();
    let other_lemma = |text: &str| text.replace("Lemma.first_of_pair", "Lemma.second_of_pair");
    lake.edit("Proof/Laws.lean", other_lemma).rejects("Proof/Laws.lean", "is false");
}

#[test]
fn recursion_and_chains_of_retractions() {
    let mut builder = Builder::new();
    builder.recursion();
    builder.induction(None, TypeId::BOOL);
    builder.induction(Some(Testing::Must), TypeId::ANSWER);
    builder.retraction(Lemma::Streams(TypeId::UNARY), Mode::Both, 1, Term::Eq);
    builder.retraction(Lemma::IndexTree, Mode::May, 1, Term::Choose);
    builder.retraction(Lemma::FiniteSets, Mode::BoundedMust, 2, Term::Eq);
    let checked = builder.finish();
    let Some(lake) = Lake::find() else { return };
    lake.export(&checked).accepts();
    let unbounded = |text: &str| text.replace(".within", ".everywhere");
    lake.edit("Proof/Retractions.lean", unbounded).rejects("Proof/Retractions.lean", "mismatch");
}

#[test]
fn a_bounded_path_may_pass_through_choose() {
    let mut builder = Builder::new();
    let (lemma, mode) = (Lemma::Streams(TypeId::ANSWER), Mode::BoundedMust);
    let sides @ [a, b] = lemma.sides(&mut builder.program.terms, Testing::Must);
    let evidence =
        builder.equivalence(mode, sides, (0, Term::Choose), |_, _, _| Link::Lemma(lemma));
    builder.claim(mode, Statement::Compare(a, Relation::Equivalent, b), Verdict::Proved(evidence));
    let checked = builder.finish();
    let Some(lake) = Lake::find() else { return };
    lake.export(&checked).accepts();
}

#[test]
fn an_export_imports_only_the_lemmas_that_it_cites() {
    let mut builder = Builder::new();
    builder.lemma(Lemma::WeakContinuity, Mode::Must);
    let laws = read(exported(&builder.finish()).path(), "Proof/Laws.lean");
    let imports: Vec<_> = laws.lines().filter(|it| it.starts_with("import Certify.")).collect();
    assert_eq!(
        imports,
        ["import Certify.Library.WeakContinuity", "import Certify.Soundness.Equations"]
    );
    let plain = exported(&crate::decide("claim c : may converge err"));
    assert!(!plain.path().join("Proof/Laws.lean").exists());
}
