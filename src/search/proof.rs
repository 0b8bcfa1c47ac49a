//! The steps and facts that a search has found, before they are trimmed into a certificate.

use std::ops::Not;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::certificate::{
    Contract, ContractId, Denotation, Domain, FactId, Outcome, Retraction, Rule, Step, StepId,
};
use crate::core::{TermId, Testing};

/// A program converges, or it does not. A sequent is a disjunction of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    pub program: TermId,
    pub converges: bool,
}

impl Literal {
    pub fn converges(program: TermId) -> Self {
        let converges = true;
        Literal { program, converges }
    }

    pub fn diverges(program: TermId) -> Self {
        !Literal::converges(program)
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        let converges = !self.converges;
        Literal { converges, ..self }
    }
}

/// What a fact says.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Judgement {
    pub testing: Testing,
    pub outcome: Outcome,
    pub subject: TermId,
    pub context: Vec<(u32, ContractId)>,
    pub call: ContractId,
}

/// How one subterm meets one goal.
#[derive(Clone, Copy)]
pub enum Hint {
    /// This side of a choice is enough.
    Side(u32),
    /// `eq` takes this branch. The kernel works that out for itself.
    Branch(TermId),
    /// The variable at the head meets this call.
    Call(ContractId),
    /// This fact is about the head.
    Fact(FactId),
}

/// A fact's hints, sorted by subterm and goal. The body itself counts as having the goal `GROUND`.
pub type Derivation = Vec<((TermId, ContractId), Hint)>;

/// The call with no needs.
pub const GROUND: ContractId = ContractId(0);

/// A sequent under a testing, or under both.
pub type Sequent = (Option<Testing>, Vec<TermId>, Vec<TermId>);

/// Everything proved so far, each thing once.
pub struct Proof {
    pub contracts: IndexSet<Contract, FxBuildHasher>,
    pub facts: IndexMap<Judgement, Derivation, FxBuildHasher>,
    pub steps: IndexMap<Sequent, Rule, FxBuildHasher>,
    pub denotations: Vec<Denotation>,
    pub domains: Vec<Domain>,
    pub retractions: Vec<Retraction>,
}

impl Default for Proof {
    fn default() -> Self {
        Proof {
            contracts: IndexSet::from_iter([Contract::Call(Vec::new())]),
            facts: IndexMap::default(),
            steps: IndexMap::default(),
            denotations: Vec::new(),
            domains: Vec::new(),
            retractions: Vec::new(),
        }
    }
}

impl Proof {
    pub fn contract(&mut self, contract: Contract) -> ContractId {
        ContractId::at(self.contracts.insert_full(contract).0)
    }

    /// Records a step. Each side keeps the order of `clause`, which some rules read.
    pub fn step(&mut self, testing: Option<Testing>, clause: &[Literal], by: Rule) -> StepId {
        let side = |converges| {
            let literals = clause.iter().filter(|it| it.converges == converges);
            literals.map(|it| it.program).collect()
        };
        let entry = self.steps.entry((testing, side(false), side(true)));
        let id = StepId::at(entry.index());
        entry.or_insert(by);
        id
    }

    pub fn get(&self, id: StepId) -> Step {
        let (sequent, by) = self.steps.get_index(id.index()).expect("a recorded step");
        let (testing, assumed, concluded) = sequent.clone();
        Step { testing, assumed, concluded, by: by.clone() }
    }

    fn sequent(&self, id: StepId) -> &Sequent {
        self.steps.get_index(id.index()).expect("a recorded step").0
    }

    pub fn clause(&self, id: StepId) -> impl Iterator<Item = Literal> {
        let (_, assumed, concluded) = self.sequent(id);
        let left = assumed.iter().copied().map(Literal::diverges);
        left.chain(concluded.iter().copied().map(Literal::converges))
    }

    /// The testing that a step drawn from `premises` is confined to.
    pub fn testing_of(&self, premises: impl IntoIterator<Item = StepId>) -> Option<Testing> {
        premises.into_iter().find_map(|it| self.sequent(it).0)
    }

    /// Proves `goal` by unit propagation through `premises`, and cites only those that it takes.
    ///
    /// The result may be a premise that says more than `goal`.
    pub fn resolve(&mut self, goal: &[Literal], premises: &[StepId]) -> StepId {
        let mut clause = goal.to_vec();
        clause.sort_unstable();
        clause.dedup();
        let mut false_literals: FxHashSet<Literal> = clause.iter().copied().collect();
        if let Some(&both) = clause.iter().find(|&&it| false_literals.contains(&!it)) {
            return self.step(None, &[both, !both], Rule::Reduce(0, 0));
        }
        let mut reasons = FxHashMap::default();
        let conflict = 'search: loop {
            let before = reasons.len();
            for &premise in premises {
                let mut open = self.clause(premise).filter(|it| !false_literals.contains(it));
                let Some(unit) = open.next() else {
                    break 'search premise;
                };
                if open.all(|it| it == unit) && !false_literals.contains(&!unit) {
                    drop(open);
                    false_literals.insert(!unit);
                    reasons.insert(!unit, (reasons.len(), premise));
                }
            }
            assert!(reasons.len() > before, "the premises imply the goal");
        };
        let (mut taken, mut pending) = (Vec::new(), vec![conflict]);
        while let Some(premise) = pending.pop() {
            for reason in self.clause(premise).filter_map(|it| reasons.remove(&it)) {
                taken.push(reason);
                pending.push(reason.1);
            }
        }
        if taken.is_empty() {
            return conflict;
        }
        taken.sort_unstable();
        let cited: Vec<StepId> = taken.iter().map(|it| it.1).chain([conflict]).collect();
        let testing = self.testing_of(cited.iter().copied());
        self.step(testing, &clause, Rule::Resolution(cited))
    }
}
