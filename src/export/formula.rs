//! Takes a statement apart into what single pieces of evidence establish, and joins their proofs.

use crate::core::{Claim, Relation, Statement, Testing};

pub enum Formula {
    /// Convergence or refinement under a testing, perhaps reversed.
    Basic(Testing, bool),
    And(Box<Formula>, Box<Formula>),
    Not(Box<Formula>),
}

impl Formula {
    pub fn of(claim: &Claim) -> Formula {
        let and = |a, b| Formula::And(Box::new(a), Box::new(b));
        let not = |a| Formula::Not(Box::new(a));
        let holds = |reversed| {
            let testings = claim.mode.testings().iter();
            let each = testings.map(|&testing| Formula::Basic(testing, reversed));
            each.reduce(and).expect("a mode has a testing")
        };
        let statement = match claim.statement {
            Statement::Compare(_, Relation::Equivalent, _) => and(holds(false), holds(true)),
            Statement::Compare(_, Relation::StrictlyBelow, _) => {
                and(holds(false), not(holds(true)))
            }
            // One choice of terms serves all the testings, so this statement has no parts.
            Statement::Retract { ref by, .. } if by.is_empty() => {
                Formula::Basic(claim.mode.testings()[0], false)
            }
            Statement::Retract { .. } => and(holds(false), holds(true)),
            _ => holds(false),
        };
        if claim.negated { not(statement) } else { statement }
    }

    pub fn text(&self, basic: &impl Fn(Testing, bool) -> String) -> String {
        match self {
            Formula::Basic(testing, reversed) => basic(*testing, *reversed),
            Formula::And(a, b) => format!("({} ∧ {})", a.text(basic), b.text(basic)),
            Formula::Not(a) => format!("(¬ {})", a.text(basic)),
        }
    }

    /// A proof that the formula has this truth value, if the findings give one. It starts with white space.
    pub fn proof(&self, truth: bool, findings: &[Finding]) -> Option<String> {
        let proof = |part: &Formula, truth| part.proof(truth, findings);
        Some(match (self, truth) {
            (&Formula::Basic(testing, reversed), _) => {
                let about = (testing, reversed, truth);
                let found = findings.iter().find(|it| it.about == about)?;
                format!("\n    ({})", found.proof)
            }
            (Formula::And(a, b), true) => {
                format!(" (And.intro{}{})", proof(a, true)?, proof(b, true)?)
            }
            (Formula::And(a, b), false) => match proof(a, false) {
                Some(left) => format!(" (mt And.left{left})"),
                None => format!(" (mt And.right{})", proof(b, false)?),
            },
            (Formula::Not(a), true) => proof(a, false)?,
            (Formula::Not(a), false) => format!(" (not_not_intro{})", proof(a, true)?),
        })
    }
}

/// What one piece of evidence establishes.
pub struct Finding {
    /// The testing, whether the terms are reversed, and whether the basic formula holds.
    pub about: (Testing, bool, bool),
    pub proof: String,
}
