//! βη-conversion on shared terms, with recursion left folded.
//!
//! The first term met with each normal form stands for all the others. So a proof never mentions a
//! normal form under a `λ`, and a definition is replaced by an earlier one that it equals.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::certificate::{Replacement, Rule, StepId};
use crate::core::{Constant, Term, TermId, TypeId};
use crate::search::limits::Stop;
use crate::search::proof::Literal;
use crate::search::prover::Prover;

const DEPTH_LIMIT: u32 = 50_000;

#[derive(Clone)]
enum Link {
    /// The term stands for itself.
    End,
    /// One head step gives this program.
    Reduce(TermId),
    /// The head is a recursive definition, and this program has the fixed point of its body instead.
    Recursion(TermId),
    /// Putting the representatives of these parts in their place gives this program.
    Replace(TermId, Vec<TermId>),
    /// The function and its representative agree on the variables from this index.
    Extensional(u32),
}

#[derive(Clone, Copy)]
struct Form {
    representative: TermId,
    normal: TermId,
}

#[derive(Default)]
pub struct Forms {
    /// Whether a definition that calls itself becomes a fixed point, instead of standing for itself.
    opens_recursion: bool,
    known: FxHashMap<TermId, (Form, Link)>,
    representatives: FxHashMap<TermId, TermId>,
    /// The definitions whose normalisation has begun.
    unfolding: FxHashSet<TermId>,
    /// Those that were met again before it ended.
    folded: FxHashSet<TermId>,
    /// Whether some head stayed that is neither a variable nor a primitive of the finite language.
    has_folded_heads: bool,
    proved: FxHashMap<(TermId, bool), StepId>,
    budget: usize,
    depth: u32,
}

/// Forms that open recursion.
pub struct OpenForms(pub Forms);

impl Default for OpenForms {
    fn default() -> Self {
        OpenForms(Forms { opens_recursion: true, ..Forms::default() })
    }
}

enum Halt {
    OverBudget,
    Stopped(Stop),
}

impl Prover<'_> {
    /// Whether the programs have normal forms made of variables, choice and constants alone.
    pub(super) fn have_plain_forms(&self, programs: [TermId; 2]) -> bool {
        let forms = &self.refinement.forms;
        !forms.has_folded_heads && programs.iter().all(|it| forms.known.contains_key(it))
    }

    /// A program with no head step that `program` converts to, if `budget` steps find it.
    pub(super) fn normalised(
        &mut self,
        program: TermId,
        budget: usize,
    ) -> Result<Option<TermId>, Stop> {
        let forms = &mut self.refinement.forms;
        (forms.budget, forms.depth) = (budget, 0);
        forms.unfolding.clear();
        match self.form(program) {
            Ok(form) => Ok(Some(form.representative)),
            Err(Halt::OverBudget) => Ok(None),
            Err(Halt::Stopped(stop)) => Err(stop),
        }
    }

    fn form(&mut self, term: TermId) -> Result<Form, Halt> {
        if let Some(&(form, _)) = self.refinement.forms.known.get(&term) {
            return Ok(form);
        }
        self.refinement.forms.depth += 1;
        let form = match self.terms.type_of(term) {
            TypeId::NUMERAL => Ok(self.settle(term, term, term, Link::End)),
            _ if matches!(self.terms.get(term), Term::Def(..)) => self.definition_form(term),
            TypeId::ANSWER => self.program_form(term),
            _ => self.function_form(term),
        };
        self.refinement.forms.depth -= 1;
        form
    }

    fn settle(&mut self, term: TermId, representative: TermId, normal: TermId, link: Link) -> Form {
        let form = Form { representative, normal };
        // An entry never changes, so that no chain of links can close on itself.
        self.refinement.forms.known.entry(term).or_insert((form, link)).0
    }

    /// A definition that meets itself stands for itself, and is never unfolded.
    fn definition_form(&mut self, definition: TermId) -> Result<Form, Halt> {
        let forms = &mut self.refinement.forms;
        if !forms.unfolding.insert(definition) {
            forms.has_folded_heads = true;
            forms.folded.insert(definition);
            return Ok(self.settle(definition, definition, definition, Link::End));
        }
        let applied = self.applied_to_fresh(definition, 0);
        let link = self.unfolding(applied).expect("a definition unfolds");
        let (Link::Reduce(next) | Link::Recursion(next)) = link else {
            unreachable!("a definition unfolds in one of two ways");
        };
        let form = self.form(next)?;
        if let Some(&(folded, _)) = self.refinement.forms.known.get(&definition) {
            return Ok(folded);
        }
        let form = self.settle(applied, form.representative, form.normal, link);
        if applied == definition { Ok(form) } else { self.function_form(definition) }
    }

    fn function_form(&mut self, function: TermId) -> Result<Form, Halt> {
        let fresh = self.terms.free_bound(function);
        let variables = self.terms.fresh_arguments(self.terms.type_of(function), fresh);
        let applied = self.terms.apply(function, &variables);
        let body = self.form(applied)?;
        let normal = self.abstracted(&variables, body.normal);
        let first = *self.refinement.forms.representatives.entry(normal).or_insert(function);
        if first != function {
            let fresh = fresh.max(self.terms.free_bound(first));
            let [own, other] = [function, first].map(|it| self.applied_to_fresh(it, fresh));
            if self.form(own)?.representative == self.form(other)?.representative {
                return Ok(self.settle(function, first, normal, Link::Extensional(fresh)));
            }
        }
        Ok(self.settle(function, function, normal, Link::End))
    }

    fn program_form(&mut self, program: TermId) -> Result<Form, Halt> {
        let (mut links, mut current) = (Vec::new(), program);
        let form = loop {
            if let Some(&(form, _)) = self.refinement.forms.known.get(&current) {
                break form;
            }
            if let Term::Def(..) = self.terms.get(current) {
                break self.form(current)?;
            }
            self.spend(current)?;
            match self.link(current)? {
                link @ (Link::Reduce(next) | Link::Recursion(next) | Link::Replace(next, _)) => {
                    links.push((current, link));
                    current = next;
                }
                _ => {
                    let (head, arguments) = self.terms.spine(current);
                    let forms = arguments.iter().map(|&it| Ok(self.form(it)?.normal));
                    let normals = forms.collect::<Result<Vec<_>, _>>()?;
                    let normal = self.terms.apply(head, &normals);
                    break self.settle(current, current, normal, Link::End);
                }
            }
        };
        let settle =
            |form: Form, (term, link)| self.settle(term, form.representative, form.normal, link);
        Ok(links.into_iter().rev().fold(form, settle))
    }

    fn spend(&mut self, program: TermId) -> Result<(), Halt> {
        let forms = &mut self.refinement.forms;
        if forms.budget == 0 || forms.depth.max(self.terms.depth(program)) > DEPTH_LIMIT {
            return Err(Halt::OverBudget);
        }
        forms.budget -= 1;
        match forms.budget % 256 {
            0 => self.deadline.check().map_err(Halt::Stopped),
            _ => Ok(()),
        }
    }

    /// The next move from `program`. Programs among its arguments are normalised first, so that equal
    /// calls meet. Functions wait until they are known to stay.
    fn link(&mut self, program: TermId) -> Result<Link, Halt> {
        let (head, arguments) = self.terms.spine(program);
        let (mut parts, mut changed) = ([&[head], &arguments[..]].concat(), Vec::new());
        if let Term::Def(..) = self.terms.get(head) {
            parts[0] = self.form(head)?.representative;
            changed.extend((parts[0] != head).then_some(head));
        }
        let stays = match self.terms.get(head) {
            Term::Free(..) | Term::Choose | Term::Const(Constant::Fix, _) => true,
            _ => self.refinement.forms.folded.contains(&head),
        };
        if let Term::Choose | Term::Eq | Term::Const(Constant::Fix, _) = self.terms.get(head) {
            self.refinement.forms.has_folded_heads = true;
        }
        for part in &mut parts[1..] {
            if stays || self.terms.type_of(*part) == TypeId::ANSWER {
                let representative = self.form(*part)?.representative;
                changed.extend((representative != *part).then_some(*part));
                *part = representative;
            }
        }
        if !changed.is_empty() {
            return Ok(Link::Replace(self.terms.apply(parts[0], &parts[1..]), changed));
        }
        Ok((!stays).then(|| self.unfolding(program)).flatten().unwrap_or(Link::End))
    }

    fn unfolding(&mut self, program: TermId) -> Option<Link> {
        if self.refinement.forms.opens_recursion {
            let (head, arguments) = self.terms.spine(program);
            if let Some(fixed) = self.terms.as_fixed_point(head, self.definitions)
                && let Term::Lam(_, body) = self.terms.get(self.terms.spine(fixed).1[0])
                && !self.terms.is_closed(body)
            {
                return Some(Link::Recursion(self.terms.apply(fixed, &arguments)));
            }
        }
        self.terms.head_step(program, self.definitions).map(Link::Reduce)
    }

    /// `program ⊢ r` for its representative `r`, or `r ⊢ program`.
    pub(super) fn conversion(&mut self, program: TermId, backwards: bool) -> StepId {
        let (mut premises, mut current) = (Vec::new(), program);
        loop {
            if let Some(&known) = self.refinement.forms.proved.get(&(current, backwards)) {
                premises.push(known);
                break;
            }
            let (step, next) = match self.refinement.forms.known[&current].1.clone() {
                Link::Reduce(next) => (self.reduce(current, next, 1, backwards), next),
                Link::Recursion(next) => {
                    let (lower, upper) = directed(current, next, backwards);
                    let clause = [Literal::diverges(lower), Literal::converges(upper)];
                    (self.proof.step(None, &clause, Rule::Recursion), next)
                }
                Link::Replace(next, parts) => {
                    let pairs = parts.iter().map(|&it| self.replacement(it, backwards)).collect();
                    let (lower, upper) = directed(current, next, backwards);
                    (self.replace(lower, upper, pairs), next)
                }
                Link::End | Link::Extensional(_) => break,
            };
            premises.push(step);
            current = next;
        }
        if backwards {
            premises.reverse();
        }
        let representative = self.refinement.forms.known[&program].0.representative;
        let step = self.chain(directed(program, representative, backwards), &premises);
        self.refinement.forms.proved.insert((program, backwards), step);
        step
    }

    fn replacement(&mut self, part: TermId, backwards: bool) -> Replacement {
        let (form, link) = self.refinement.forms.known[&part].clone();
        let (lower, upper) = directed(part, form.representative, backwards);
        let (fresh, premise) = match link {
            Link::Extensional(fresh) => {
                let [left, right] = [lower, upper].map(|it| self.applied_to_fresh(it, fresh));
                let premises = [self.conversion(left, false), self.conversion(right, true)];
                (fresh, self.chain((left, right), &premises))
            }
            _ => (0, self.conversion(part, backwards)),
        };
        Replacement { lower, upper, fresh, premise }
    }
}

fn directed(from: TermId, to: TermId, backwards: bool) -> (TermId, TermId) {
    if backwards { (to, from) } else { (from, to) }
}
