//! Lean accepts the uses of each rule that the kernel allows, whether or not the search makes them.

use certify::certificate::{Contract, ContractId, Fact, FactId, Outcome, Replacement, Rule};
use certify::core::{Constant, Definition, Term, TermId, Testing, TypeId};
use certify::export::{ExportError, write_project};
use certify::kernel;

use crate::lake::Lake;
use crate::sketch::{Sketch, elaborate};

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

fn sketch() -> Sketch {
    Sketch::over(elaborate(TERMS))
}

impl Sketch {
    fn terms_of(&self, claim: &str) -> Vec<TermId> {
        self.program.claims.iter().find(|it| it.name == claim).unwrap().statement.terms()
    }

    fn named(&self, claim: &str) -> TermId {
        self.terms_of(claim)[0]
    }

    fn call(&mut self, needs: &[ContractId]) -> ContractId {
        self.intern(Contract::Call(needs.to_vec()))
    }

    fn all(&mut self, calls: &[ContractId]) -> ContractId {
        self.intern(Contract::All(calls.to_vec()))
    }

    /// A fact under must testing.
    fn must(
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
        self.sequent(None, [&[aliased], &[twice]], Rule::Reduce(3, 1));
        self.sequent(None, [&[twice], &[aliased]], Rule::Reduce(0, 2));
        self.sequent(None, [&[err], &[err]], Rule::Reduce(0, 0));
        let counts = [("branch", 1), ("other_branch", 1), ("recursion", 2), ("conditional", 3)];
        for (name, count) in counts {
            self.sequent(None, [&[self.named(name)], &[err]], Rule::Reduce(count, 0));
        }
    }

    fn instances(&mut self) {
        let [redex, sum] = self.terms_of("general")[..] else { unreachable!() };
        let general = self.sequent(None, [&[redex], &[sum]], Rule::Reduce(1, 0));
        let x = self.make(Term::Free(0, TypeId::ANSWER));
        let (n, seven) = (self.make(Term::Free(2, TypeId::NUMERAL)), self.make(Term::Num(7)));
        let pairs = vec![(n, seven), (x, sum)];
        let [lower, upper] = [redex, sum].map(|it| self.program.terms.substitute(it, &pairs));
        let by = Rule::Instance(general, pairs);
        self.sequent(Some(Testing::May), [&[x, lower], &[sum, upper]], by);
    }

    /// `x ⊢ x + y` under may testing, in a context, and with `x + y` as a side condition.
    fn replacements(&mut self) {
        let may = Some(Testing::May);
        let [x, y] = [0, 1].map(|index| self.make(Term::Free(index, TypeId::ANSWER)));
        let e = self.make(Term::Free(2, TypeId::BOOL));
        let plus = self.program.terms.ground(Constant::Plus);
        let sum = self.program.terms.apply(plus, &[x, y]);
        let premise = self.sequent(may, [&[x], &[sum]], Rule::Choice);
        let [lower, upper, other] = [x, sum, y].map(|it| self.program.terms.apply(e, &[it, it]));
        let replace =
            |upper| Rule::Replace(vec![Replacement { lower: x, upper, fresh: 0, premise }]);
        self.sequent(may, [&[lower], &[upper]], replace(sum));
        self.sequent(may, [&[lower], &[other, sum]], replace(y));
    }

    fn numerals(&mut self) {
        let (program, any) = (self.named("compares"), self.all(&[]));
        let (compare, arguments) = self.program.terms.spine(program);
        let (two, outcome) = (self.intern(Contract::Numeral(2)), self.call(&[]));
        let needs = [two, two, self.all(&[outcome]), any];
        let (test, eq) =
            (self.call(&needs), self.must(Outcome::Converges, arguments[0], &needs, &[]));
        let need = self.all(&[test]);
        let compare = self.must(Outcome::Converges, compare, &[need], &[test.0]);
        let fact = self.must(Outcome::Converges, program, &[], &[compare.0, eq.0]);
        self.sequent(Some(Testing::Must), [&[], &[program]], Rule::Contract(fact));

        let program = self.named("waits");
        let large = self.intern(Contract::Numeral(u64::MAX - 1));
        let itself = self.facts.len() as u32;
        let wait = self.program.terms.spine(program).0;
        self.must(Outcome::Diverges, wait, &[large], &[itself]);
        let fact = self.must(Outcome::Diverges, program, &[], &[itself]);
        self.sequent(Some(Testing::Must), [&[program], &[]], Rule::Contract(fact));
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
        let fact = self.must(Outcome::Diverges, lifted, &[], &[next + 1, next + 2]);
        let need = self.all(&[ignores]);
        self.must(Outcome::Diverges, plus, &[any, need, any], &[1, ignores.0]);
        self.must(Outcome::Diverges, div, &[any], &[]);
        self.sequent(Some(Testing::Must), [&[lifted], &[]], Rule::Contract(fact));

        let ground = self.program.terms.ground(Constant::Plus);
        let either = self.must(Outcome::Diverges, ground, &[diverges, any], &[0]);
        let never = self.program.terms.ground(Constant::Div);
        let partial = self.program.terms.apply(ground, &[never]);
        self.must(Outcome::Diverges, partial, &[diverges], &[either.0]);
        let f = self.make(Term::Var(1, TypeId::UNARY));
        let need = self.all(&[strict]);
        let open = self.must(Outcome::Diverges, f, &[diverges], &[]);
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
}

#[test]
fn unusual_steps_and_facts() {
    let mut sketch = sketch();
    sketch.reductions();
    sketch.instances();
    sketch.replacements();
    sketch.numerals();
    sketch.constants();
    sketch.bare_constants();
    let checked = kernel::check(sketch.certificate()).unwrap();
    let Some(lake) = Lake::find() else { return };
    lake.export(&checked).accepts();
}

#[test]
fn a_variable_too_far_from_its_binder_is_refused() {
    for index in [1 << 24, u32::MAX - 1] {
        let mut sketch = sketch();
        let variable = sketch.make(Term::Var(index, TypeId::ANSWER));
        let outcome = sketch.call(&[]);
        let need = sketch.all(&[outcome]);
        let fact = sketch.must(Outcome::Converges, variable, &[], &[]);
        sketch.facts[fact.index()].context = vec![(index, need)];
        let folder = tempfile::TempDir::new().unwrap();
        let refusal = write_project(&kernel::check(sketch.certificate()).unwrap(), folder.path());
        assert!(matches!(refusal, Err(ExportError::TooLarge(..))));
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}
