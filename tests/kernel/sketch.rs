//! Certificates written by hand, with terms in source syntax.

use std::path::Path;

use certify::certificate::{
    Certificate, Contract, ContractId, Fact, FactId, Outcome, Rule, Step, StepId, Verdict,
};
use certify::core::{Claim, Program, Term, TermId, Terms, Testing, Type, TypeId};
use certify::input::Input;
use certify::kernel::{self, Place, Reason, Rejection};

pub const MAY: Option<Testing> = Some(Testing::May);
pub const MUST: Option<Testing> = Some(Testing::Must);
pub const BOTH: Option<Testing> = None;

/// The first claim uses every definition, so that each keeps its index whatever follows.
const HEADER: &str = "
def id (a : o) : o := a
def spin : o := spin
def pick : o := choose (fun k => err)
def twice (h : o -> o) (a : o) : o := h (h a)
def test (k : N) : o := eq (suc k) 3 err div
claim anchor : may converge twice id (spin + pick + test 0)
";

/// The usual free variables, with the indices 0 to 6.
const VARIABLES: &str = "(x y : o) (f g : o -> o) (n : N) (z w : o)";

pub fn elaborate(source: &str) -> Program {
    let input = Input::from_text(Path::new("sketch.lnd"), source);
    let input = input.unwrap_or_else(|error| panic!("{error}"));
    input.program().clone()
}

pub struct Sketch {
    pub program: Program,
    /// The free variables that a term may mention, as binders.
    pub variables: &'static str,
    pub claims: Vec<(Claim, Verdict)>,
    pub contracts: Vec<Contract>,
    pub facts: Vec<Fact>,
    pub steps: Vec<Step>,
}

impl Sketch {
    pub fn new() -> Sketch {
        Sketch::claiming(": may converge err")
    }

    /// A sketch with one claim, which is `statement` after its name and has no verdict yet.
    pub fn claiming(statement: &str) -> Sketch {
        let program = elaborate(&format!("{HEADER}claim c {statement}"));
        let claims = vec![(program.claims[1].clone(), Verdict::Unknown(String::new()))];
        Sketch { claims, ..Sketch::over(program) }
    }

    /// A sketch with the definitions and terms of `program`, and no claim.
    pub fn over(program: Program) -> Sketch {
        Sketch {
            program,
            variables: VARIABLES,
            claims: Vec::new(),
            contracts: Vec::new(),
            facts: Vec::new(),
            steps: Vec::new(),
        }
    }

    pub fn make(&mut self, node: Term) -> TermId {
        self.program.terms.make(node)
    }

    pub fn get(&self, term: TermId) -> Term {
        self.program.terms.get(term)
    }

    /// A term of pointed type.
    pub fn term(&mut self, text: &str) -> TermId {
        let source =
            elaborate(&format!("{HEADER}claim c {} : may ({text}) <= ({text})", self.variables));
        self.copy(&source.terms, source.claims[1].statement.terms()[0])
    }

    fn copy_type(&mut self, from: &Terms, ty: TypeId) -> TypeId {
        let Type::Arrow(parameter, result) = from.types.get(ty) else {
            return ty;
        };
        let parts = [parameter, result].map(|it| self.copy_type(from, it));
        self.program.terms.types.arrow(parts[0], parts[1])
    }

    fn copy(&mut self, from: &Terms, term: TermId) -> TermId {
        let node = match from.get(term) {
            Term::Var(index, ty) => Term::Var(index, self.copy_type(from, ty)),
            Term::Free(index, ty) => Term::Free(index, self.copy_type(from, ty)),
            Term::Def(index, ty) => Term::Def(index, self.copy_type(from, ty)),
            Term::Const(constant, ty) => Term::Const(constant, self.copy_type(from, ty)),
            Term::Lam(ty, body) => Term::Lam(self.copy_type(from, ty), self.copy(from, body)),
            Term::App(f, a) => Term::App(self.copy(from, f), self.copy(from, a)),
            Term::Suc(before) => Term::Suc(self.copy(from, before)),
            leaf => leaf,
        };
        self.make(node)
    }

    /// Adds the step `p, q |- r`.
    pub fn step(&mut self, testing: Option<Testing>, sequent: &str, by: Rule) -> StepId {
        let (left, right) = sequent.split_once("|-").expect("a sequent");
        let [assumed, concluded]: [Vec<_>; 2] = [left, right].map(|side| {
            let programs = side.split(',').filter(|it| !it.trim().is_empty());
            programs.map(|it| self.term(it)).collect()
        });
        self.sequent(testing, [&assumed, &concluded], by)
    }

    /// Adds a step between programs that are formed already.
    pub fn sequent(&mut self, testing: Option<Testing>, sides: [&[TermId]; 2], by: Rule) -> StepId {
        let [assumed, concluded] = sides.map(<[_]>::to_vec);
        self.steps.push(Step { testing, assumed, concluded, by });
        StepId::at(self.steps.len() - 1)
    }

    pub fn intern(&mut self, contract: Contract) -> ContractId {
        let known = self.contracts.iter().position(|it| *it == contract);
        ContractId::at(known.unwrap_or_else(|| {
            self.contracts.push(contract);
            self.contracts.len() - 1
        }))
    }

    /// `(…)` is a call, `{…}` lists calls, and a digit is a numeral. So `({()})` is met by `id`.
    pub fn contract(&mut self, text: &str) -> ContractId {
        let mut open = vec![Vec::new()];
        for symbol in text.chars() {
            let contract = match symbol {
                '(' | '{' => {
                    open.push(Vec::new());
                    continue;
                }
                ')' => Contract::Call(open.pop().unwrap()),
                '}' => {
                    let mut calls = open.pop().unwrap();
                    calls.sort();
                    Contract::All(calls)
                }
                digit => Contract::Numeral(digit.to_digit(10).unwrap().into()),
            };
            let id = self.intern(contract);
            open.last_mut().unwrap().push(id);
        }
        open[0][0]
    }

    /// Adds a fact under may testing, with an empty context.
    pub fn fact(&mut self, outcome: Outcome, subject: &str, call: &str, hints: &[u32]) -> FactId {
        let fact = Fact {
            testing: Testing::May,
            outcome,
            subject: self.term(subject),
            context: Vec::new(),
            call: self.contract(call),
            hints: hints.to_vec(),
        };
        self.facts.push(fact);
        FactId::at(self.facts.len() - 1)
    }

    pub fn certificate(&self) -> Certificate {
        let mut certificate = Certificate::stating(&self.program);
        certificate.claims = self.claims.clone();
        certificate.contracts = self.contracts.clone();
        certificate.facts = self.facts.clone();
        certificate.steps = self.steps.clone();
        certificate
    }

    /// The kernel's answer, where only the entry at `place` may be at fault.
    #[track_caller]
    pub fn answer(&self, place: Place) -> Result<(), Reason> {
        match kernel::check(self.certificate()) {
            Ok(_) => Ok(()),
            Err(Rejection { place: found, reason }) => {
                assert_eq!(found, place, "{reason}");
                Err(reason)
            }
        }
    }

    #[track_caller]
    pub fn last_step(&self) -> Result<(), Reason> {
        self.answer(Place::Step(self.steps.len() - 1))
    }

    #[track_caller]
    pub fn last_fact(&self) -> Result<(), Reason> {
        self.answer(Place::Fact(self.facts.len() - 1))
    }
}
