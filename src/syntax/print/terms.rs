//! The text of a term, with as few brackets as it needs.

use std::borrow::Cow;

use super::{Place, Printer};
use crate::core::{Constant, Term, TermId, TypeId};
use crate::syntax::builtins::RETURN;

impl Printer<'_> {
    pub(super) fn write(&mut self, term: TermId, place: Place) {
        if self.text.len() > self.longest {
            return;
        }
        let terms = &self.program.terms;
        let (mut head, mut arguments) = (term, Vec::new());
        while let (Term::App(function, argument), None) = (terms.get(head), self.defined.get(&head))
        {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        match (terms.get(head), &arguments[..]) {
            (_, []) if self.defined.contains_key(&head) => self.text.push_str(&self.defined[&head]),
            (Term::Lam(..), []) => self.write_function(term, place),
            (Term::Lam(ty, body), &[value]) if !self.defined.contains_key(&head) => {
                self.bracket(place > Place::Alone, |printer| {
                    printer.write_binding(ty, value, body);
                })
            }
            (Term::Const(Constant::Plus, _), &[left, right]) => {
                self.bracket(place > Place::LeftOfChoice, |printer| {
                    printer.write(left, Place::LeftOfChoice);
                    printer.text.push_str(" + ");
                    printer.write(right, Place::Function);
                });
            }
            (Term::Const(Constant::If, _), &[test, yes, no]) => {
                self.write_conditional([test, yes, no], place);
            }
            (Term::Var(_, TypeId::BOOL) | Term::Free(_, TypeId::BOOL), &[yes, no]) => {
                self.write_conditional([head, yes, no], place);
            }
            (node, []) => self.write_leaf(node, place),
            (node, _) => self.bracket(place > Place::Function, |printer| {
                let operands = match node {
                    Term::Const(Constant::Plus, _) if arguments.len() > 2 => 2,
                    Term::Const(Constant::If, _) if arguments.len() > 3 => 3,
                    _ => 0,
                };
                let function =
                    (operands..arguments.len()).fold(term, |it, _| match terms.get(it) {
                        Term::App(function, _) => function,
                        _ => it,
                    });
                printer.write(function, Place::Function);
                for &argument in &arguments[operands..] {
                    printer.text.push(' ');
                    printer.write(argument, Place::Argument);
                }
            }),
        }
    }

    fn write_leaf(&mut self, node: Term, place: Place) {
        let text: Cow<str> = match node {
            Term::Var(index, _) => {
                self.bound[self.bound.len() - 1 - index as usize].as_str().into()
            }
            Term::Free(index, _) => match self.free.get(index as usize) {
                Some(name) => name.into(),
                None => format!("?{index}").into(),
            },
            Term::Def(index, _) => Self::name(&self.program.definitions[index as usize].name),
            Term::Const(Constant::Err, _) => "err".into(),
            Term::Const(Constant::Div, _) => "div".into(),
            Term::Const(Constant::Fix, _) => "fix".into(),
            Term::Const(Constant::Plus, _) => "(fun s t => s + t)".into(),
            Term::Const(Constant::If, _) => "(fun b s t => if b then s else t)".into(),
            Term::Num(value) => value.to_string().into(),
            Term::Eq => "eq".into(),
            Term::Choose => "choose".into(),
            Term::Suc(before) => {
                return self.bracket(place > Place::Function, |printer| {
                    printer.text.push_str("suc ");
                    printer.write(before, Place::Argument);
                });
            }
            Term::Lam(..) | Term::App(..) => unreachable!("`write` takes these apart"),
        };
        self.text.push_str(&text);
    }

    fn write_conditional(&mut self, parts: [TermId; 3], place: Place) {
        self.bracket(place > Place::Alone, |printer| {
            let places = [Place::LeftOfChoice, Place::LeftOfChoice, Place::Alone];
            for ((word, part), place) in ["if ", " then ", " else "].iter().zip(parts).zip(places) {
                printer.text.push_str(word);
                printer.write(part, place);
            }
        });
    }

    /// `tt`, `ff` or their sum, if `term` is that and the source did not spell it out.
    fn truth_value(&self, term: TermId) -> Option<&'static str> {
        let terms = &self.program.terms;
        let body = |term| match terms.get(term) {
            Term::Lam(TypeId::ANSWER, body) => Some(body),
            _ => None,
        };
        match terms.get(body(body(term)?)?) {
            _ if self.source_names.len() > 0 => None,
            Term::Var(1, _) if self.vocabulary.tt => Some("tt"),
            Term::Var(0, _) if self.vocabulary.ff => Some("ff"),
            Term::App(function, right) if self.vocabulary.tt && self.vocabulary.ff => {
                let (head, left) = terms.spine(function);
                let parts = [head].into_iter().chain(left).chain([right]);
                let variable = |index| Term::Var(index, TypeId::ANSWER);
                let sum = [Term::Const(Constant::Plus, TypeId::ANSWER), variable(1), variable(0)];
                parts.map(|it| terms.get(it)).eq(sum).then_some("tt + ff")
            }
            _ => None,
        }
    }

    /// The numeral that the source wrote for the `nat` `term`, if it did.
    fn returned(&self, term: TermId) -> Option<TermId> {
        let terms = &self.program.terms;
        let Term::Lam(_, body) = terms.get(term) else { return None };
        let Term::App(ret, numeral) = terms.get(body) else { return None };
        let is_call = matches!(terms.get(ret), Term::Var(0, _))
            && (terms.type_of(numeral), terms.type_of(body)) == (TypeId::NUMERAL, TypeId::ANSWER);
        (is_call && self.source_names.as_slice().first()? == RETURN).then_some(numeral)
    }

    fn write_function(&mut self, mut term: TermId, place: Place) {
        if let Some(name) = self.truth_value(term) {
            let needed = name.contains('+') && place > Place::LeftOfChoice;
            return self.bracket(needed, |printer| printer.text.push_str(name));
        }
        if let Some(numeral) = self.returned(term) {
            self.source_names.next();
            self.bound.push(String::new());
            self.write(numeral, place);
            self.bound.pop();
            return;
        }
        self.bracket(place > Place::Alone, |printer| {
            let outer = printer.bound.len();
            printer.text.push_str("fun");
            while let Term::Lam(ty, body) = printer.program.terms.get(term)
                && printer.returned(term).is_none()
            {
                let name = printer.fresh_name(ty);
                printer.text.extend([" ", &name]);
                printer.bind(name);
                term = body;
            }
            printer.text.push_str(" => ");
            printer.write(term, Place::Alone);
            printer.unbind_to(outer);
        });
    }

    fn write_binding(&mut self, ty: TypeId, value: TermId, body: TermId) {
        let name = self.fresh_name(ty);
        self.text.extend(["let ", &name, " := "]);
        // The names for the body come before those for the value.
        let for_body = self.source_names.clone();
        let skipped = self.lambda_count(body).min(for_body.len());
        self.source_names = for_body.as_slice()[skipped..].iter();
        self.write(value, Place::Alone);
        self.text.push_str(" in ");
        let after = std::mem::replace(&mut self.source_names, for_body);
        self.bind(name);
        self.write(body, Place::Alone);
        self.unbind_to(self.bound.len() - 1);
        self.source_names = after;
    }

    fn lambda_count(&mut self, term: TermId) -> usize {
        let counts = &mut self.lambda_counts;
        for &node in &self.program.terms.nodes()[counts.len()..] {
            counts.push(match node {
                Term::Lam(_, body) => counts[body.index()].saturating_add(1),
                Term::App(left, right) => {
                    counts[left.index()].saturating_add(counts[right.index()])
                }
                _ => 0,
            });
        }
        counts[term.index()]
    }
}
