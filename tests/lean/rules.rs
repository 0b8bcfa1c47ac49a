//! Lean accepts the uses of each rule that the kernel allows, whether or not the search makes them.

use std::collections::HashMap;
use std::path::Path;

use certify::certificate::{
    Certificate, Contract, ContractId, Fact, FactId, Outcome, Replacement, Rule, Step, StepId,
};
use certify::core::{Constant, Definition, Program, Term, TermId, Testing, TypeId};
use certify::export::{ExportError, write_project};
use certify::input::Input;
use certify::kernel::{self, Checked};

use crate::lake::Lake;

/// The terms that the proofs below speak of. A claim's binders are its free variables.
const TERMS: &str = "
def twice (f : o -> o) := fun x => f (f x)
def alias := twice
def wait (n : N) : o := eq (suc n) 18446744073709551615 (wait n) err
def compare (test : N -> N -> bool) : o := test 2 (suc 1) err div
def lifted : o := (fix (fun (f : o -> o) => f) + div) err
claim aliased : may converge alias (fun x => x) err
claim twice_ : may converge (fun (x : o) => x) ((fun x => x) err)
claim branch : may converge eq 2 (suc 1) err div
claim other_branch : may converge eq 2 3 div err
claim recursion : may converge fix (fun (f : o -> o) => fun x => x) err
claim conditional : may converge (if tt then fun (x : o) => x else div) err
claim general (x : o) (f : N -> o) (n : N) : may (fun (y : o) => f (suc n) + x) x <= f (suc n) + x
claim waits : may converge wait 18446744073709551614
claim compares : may converge compare eq
claim uses_lifted : may converge lifted
";

struct Builder {
    program: Program,
    terms: HashMap<String, Vec<TermId>>,
    contracts: Vec<Contract>,
    facts: Vec<Fact>,
    steps: Vec<Step>,
}

impl Builder {
    fn new() -> Builder {
        let input = Input::from_text(Path::new("terms.lnd"), TERMS);
        let input = input.unwrap_or_else(|error| panic!("{error}"));
        let program = input.program().clone();
        let claims = program.claims.iter();
        Builder {
            terms: claims.map(|it| (it.name.clone(), it.statement.terms())).collect(),
            program,
            contracts: Vec::new(),
            facts: Vec::new(),
            steps: Vec::new(),
        }
    }

    fn named(&self, claim: &str) -> TermId {
        self.terms[claim][0]
    }

    fn make(&mut self, term: Term) -> TermId {
        self.program.terms.make(term)
    }

    fn step(&mut self, testing: Option<Testing>, sequent: [&[TermId]; 2], by: Rule) -> StepId {
        let [assumed, concluded] = sequent.map(<[_]>::to_vec);
        self.steps.push(Step { testing, assumed, concluded, by });
        StepId::at(self.steps.len() - 1)
    }

    fn contract(&mut self, contract: Contract) -> ContractId {
        let known = self.contracts.iter().position(|it| *it == contract);
        ContractId::at(known.unwrap_or_else(|| {
            self.contracts.push(contract);
            self.contracts.len() - 1
        }))
    }

    fn call(&mut self, needs: &[ContractId]) -> ContractId {
        self.contract(Contract::Call(needs.to_vec()))
    }

    fn all(&mut self, calls: &[ContractId]) -> ContractId {
        self.contract(Contract::All(calls.to_vec()))
    }

    /// A fact under must testing.
    fn fact(
        &mut self,
        outcome: Outcome,
        subject: TermId,
        needs: &[ContractId],
        hints: &[u32],
    ) -> FactId {
        let call = self.call(needs);
        self.facts.push(Fact {
            testing: Testing::Must,
            outcome,
            subject,
            context: Vec::new(),
            call,
            hints: hints.to_vec(),
        });
        FactId::at(self.facts.len() - 1)
    }

    fn reductions(&mut self) {
        let err = self.program.terms.ground(Constant::Err);
        let (aliased, twice) = (self.named("aliased"), self.named("twice_"));
        self.step(None, [&[aliased], &[twice]], Rule::Reduce(3, 1));
        self.step(None, [&[twice], &[aliased]], Rule::Reduce(0, 2));
        self.step(None, [&[err], &[err]], Rule::Reduce(0, 0));
        let counts = [("branch", 1), ("other_branch", 1), ("recursion", 2), ("conditional", 3)];
        for (name, count) in counts {
            self.step(None, [&[self.named(name)], &[err]], Rule::Reduce(count, 0));
        }
    }

    fn instances(&mut self) {
        let [redex, sum] = self.terms["general"][..] else { unreachable!() };
        let general = self.step(None, [&[redex], &[sum]], Rule::Reduce(1, 0));
        let x = self.make(Term::Free(0, TypeId::ANSWER));
        let (n, seven) = (self.make(Term::Free(2, TypeId::NUMERAL)), self.make(Term::Num(7)));
        let pairs = vec![(n, seven), (x, sum)];
        let [lower, upper] = [redex, sum].map(|it| self.program.terms.substitute(it, &pairs));
        let by = Rule::Instance(general, pairs);
        self.step(Some(Testing::May), [&[x, lower], &[sum, upper]], by);
    }

    /// `x ⊢ x + y` under may testing, in a context, and with `x + y` as a side condition.
    fn replacements(&mut self) {
        let may = Some(Testing::May);
        let [x, y] = [0, 1].map(|index| self.make(Term::Free(index, TypeId::ANSWER)));
        let e = self.make(Term::Free(2, TypeId::BOOL));
        let plus = self.program.terms.ground(Constant::Plus);
        let sum = self.program.terms.apply(plus, &[x, y]);
        let premise = self.step(may, [&[x], &[sum]], Rule::Choice);
        let [lower, upper, other] = [x, sum, y].map(|it| self.program.terms.apply(e, &[it, it]));
        let replace =
            |upper| Rule::Replace(vec![Replacement { lower: x, upper, fresh: 0, premise }]);
        self.step(may, [&[lower], &[upper]], replace(sum));
        self.step(may, [&[lower], &[other, sum]], replace(y));
    }

    fn numerals(&mut self) {
        let (program, any) = (self.named("compares"), self.all(&[]));
        let (compare, arguments) = self.program.terms.spine(program);
        let (two, outcome) = (self.contract(Contract::Numeral(2)), self.call(&[]));
        let needs = [two, two, self.all(&[outcome]), any];
        let (test, eq) =
            (self.call(&needs), self.fact(Outcome::Converges, arguments[0], &needs, &[]));
        let need = self.all(&[test]);
        let compare = self.fact(Outcome::Converges, compare, &[need], &[test.0]);
        let fact = self.fact(Outcome::Converges, program, &[], &[compare.0, eq.0]);
        self.step(Some(Testing::Must), [&[], &[program]], Rule::Contract(fact));

        let program = self.named("waits");
        let large = self.contract(Contract::Numeral(u64::MAX - 1));
        let itself = self.facts.len() as u32;
        let wait = self.program.terms.spine(program).0;
        self.fact(Outcome::Diverges, wait, &[large], &[itself]);
        let fact = self.fact(Outcome::Diverges, program, &[], &[itself]);
        self.step(Some(Testing::Must), [&[program], &[]], Rule::Contract(fact));
    }

    /// Divergence that rests on later facts about constants, at a goal that asks more than they do.
    fn constants(&mut self) {
        let (any, outcome) = (self.all(&[]), self.call(&[]));
        let (diverges, ignores) = (self.all(&[outcome]), self.call(&[any]));
        let strict = self.call(&[diverges]);
        let [plus, div] = [Constant::Plus, Constant::Div]
            .map(|constant| self.make(Term::Const(constant, TypeId::UNARY)));
        let next = self.facts.len() as u32;
        let lifted = self.named("uses_lifted");
        let fact = self.fact(Outcome::Diverges, lifted, &[], &[next + 1, next + 2]);
        let need = self.all(&[ignores]);
        self.fact(Outcome::Diverges, plus, &[any, need, any], &[1, ignores.0]);
        self.fact(Outcome::Diverges, div, &[any], &[]);
        self.step(Some(Testing::Must), [&[lifted], &[]], Rule::Contract(fact));

        let ground = self.program.terms.ground(Constant::Plus);
        let either = self.fact(Outcome::Diverges, ground, &[diverges, any], &[0]);
        let never = self.program.terms.ground(Constant::Div);
        let partial = self.program.terms.apply(ground, &[never]);
        self.fact(Outcome::Diverges, partial, &[diverges], &[either.0]);
        let f = self.make(Term::Var(1, TypeId::UNARY));
        let need = self.all(&[strict]);
        let open = self.fact(Outcome::Diverges, f, &[diverges], &[]);
        self.facts[open.index()].context = vec![(1, need)];
    }

    /// No source file leaves `+` or `if` without its operands.
    fn bare_constants(&mut self) {
        for constant in [Constant::Plus, Constant::If, Constant::Fix, Constant::Err] {
            for at in [TypeId::ANSWER, TypeId::BOOL] {
                let body = self.make(Term::Const(constant, at));
                self.program.definitions.push(Definition {
                    name: "bare".into(),
                    body,
                    names: Vec::new(),
                });
            }
        }
    }

    fn finish(self) -> Checked {
        let mut certificate = Certificate::stating(&self.program);
        certificate.claims.clear();
        certificate.contracts = self.contracts;
        certificate.facts = self.facts;
        certificate.steps = self.steps;
        kernel::check(certificate).unwrap()
    }
}

#[test]
fn unusual_steps_and_facts() {
    let mut builder = Builder::new();
    builder.reductions();
    builder.instances();
    builder.replacements();
    builder.numerals();
    builder.constants();
    builder.bare_constants();
    let checked = builder.finish();
    let Some(lake) = Lake::find() else { return };
    lake.export(&checked).accepts();
}

#[test]
fn a_variable_too_far_from_its_binder_is_refused() {
    for index in [1 << 24, u32::MAX - 1] {
        let mut builder = Builder::new();
        let variable = builder.make(Term::Var(index, TypeId::ANSWER));
        let outcome = builder.call(&[]);
        let need = builder.all(&[outcome]);
        let fact = builder.fact(Outcome::Converges, variable, &[], &[]);
        builder.facts[fact.index()].context = vec![(index, need)];
        let folder = tempfile::TempDir::new().unwrap();
        let refusal = write_project(&builder.finish(), folder.path());
        assert!(matches!(refusal, Err(ExportError::TooLarge(..))));
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}
