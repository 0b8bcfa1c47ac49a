//! The grammar of hints.

use super::arithmetic::{Alternatives, Variables, both, few, negation};
use super::{Loop, WrittenHint};
use crate::certificate::Form;
use crate::forms::{add, constant, substituted, variable};
use crate::hints::{Case, Condition, Origin};
use crate::syntax::ast::Name;
use crate::syntax::lexer::Kind;
use crate::syntax::parser::{Parsed, Parser};

type Parameters = Vec<(Name, Origin)>;

impl Parser<'_> {
    /// The hints after a claim, whose binders are in scope.
    pub fn hints(&mut self) -> Parsed<Vec<WrittenHint>> {
        let mut hints = Vec::new();
        while self.eat("by") {
            if self.eat("lemma") {
                hints.extend(self.separated(",", Self::name)?.into_iter().map(WrittenHint::Lemma));
            } else if self.sees("invariant") || self.sees("rank") {
                hints.push(WrittenHint::Loop(self.loop_hint()?));
            } else {
                return Err(self.unexpected("`invariant`, `rank` or `lemma`"));
            }
        }
        Ok(hints)
    }

    fn loop_hint(&mut self) -> Parsed<Loop> {
        let (is_rank, start) = (self.sees("rank"), self.advance());
        let (definitions, parameters) = self.calls()?;
        self.expect(":")?;
        let mut variables = Variables::default();
        let (mut cases, unknowns) = match is_rank {
            true => (self.rank(&mut variables)?, Vec::new()),
            false => self.invariant(&mut variables)?,
        };
        let (mut numerals, mut places) = (Vec::new(), vec![None; variables.0.len()]);
        let mut names: Vec<_> = variables.0.iter().enumerate().collect();
        names.retain(|(_, name)| unknowns.iter().all(|it| it.text != name.text));
        names.sort_by_key(|(_, name)| parameters.iter().position(|it| it.0.text == name.text));
        for (at, name) in names {
            places[at] = Some(variable(numerals.len() as u32));
            numerals.push((name.clone(), self.origin(name, &parameters)?));
        }
        for case in &mut cases {
            solve(case, places.clone()).map_err(|at| {
                let Name { text, span } = &variables.0[at];
                let error = span.error(format!("nothing here gives `{text}` a value"));
                error.help(format!(
                    "it needs an equation with no other unknown, such as `n == 2*{text}`"
                ))
            })?;
        }
        let span = self.since(start);
        Ok(Loop { span, text: self.on_one_line(span), definitions, numerals, cases })
    }

    /// The definitions that a hint is about, and the names that it gives their arguments.
    fn calls(&mut self) -> Parsed<(Vec<Name>, Parameters)> {
        let (mut definitions, mut parameters) = (Vec::new(), Parameters::new());
        while definitions.is_empty() || self.eat(",") {
            let (call, mut position) = (definitions.len(), 0);
            definitions.push(self.name()?);
            while self.peek().kind == Kind::Name {
                let name = self.name()?;
                if parameters.iter().any(|it| it.0.text == name.text) {
                    let message = format!("this hint has two parameters `{}`", name.text);
                    return Err(name.span.error(message));
                }
                if name.text != "_" {
                    parameters.push((name, Origin::Argument { call, position }));
                }
                position += 1;
            }
        }
        Ok((definitions, parameters))
    }

    /// The parameter, or else the binder of the claim, that has this name.
    fn origin(&self, Name { text, span }: &Name, parameters: &Parameters) -> Parsed<Origin> {
        let parameter = parameters.iter().find(|it| it.0.text == *text).map(|it| it.1);
        parameter.or(self.level_of(text).map(|it| Origin::Binder(it as u32))).ok_or_else(|| {
            span.error(format!("this hint has no variable named `{text}`")).help(
                "it may use the names after its definition, the claim's binders, and in an invariant those after `for some`",
            )
        })
    }

    /// The cases of an invariant, and the names after its `for some`.
    fn invariant(&mut self, variables: &mut Variables) -> Parsed<(Vec<Case>, Vec<Name>)> {
        let cases = self.condition(variables)?.into_iter().map(|it| case(it, Vec::new()));
        let mut unknowns = Vec::new();
        if self.eat("for") {
            self.expect("some")?;
            while unknowns.is_empty() || self.peek().kind == Kind::Name {
                unknowns.push(self.name()?);
                self.eat(",");
            }
        }
        Ok((cases.collect(), unknowns))
    }

    fn rank(&mut self, variables: &mut Variables) -> Parsed<Vec<Case>> {
        let start = self.peek().span;
        if !self.eat("if") {
            let rank = self.separated(",", |parser| parser.sum(variables))?;
            return Ok(vec![case(Vec::new(), rank)]);
        }
        let holds = self.condition(variables)?;
        let fails = negation(&holds, start)?;
        let mut cases = Vec::new();
        for (word, test) in [("then", holds), ("else", fails)] {
            self.expect(word)?;
            for Case { conditions, rank, .. } in self.nested(|parser| parser.rank(variables))? {
                let each: Alternatives = both(&test, &[conditions], start)?;
                cases.extend(each.into_iter().map(|it| case(it, rank.clone())));
            }
        }
        few(cases, start)
    }
}

fn case(conditions: Vec<Condition>, rank: Vec<Form>) -> Case {
    Case { quotients: Vec::new(), conditions, rank }
}

/// Renumbers the variables of `case` by `places`. Each that has none becomes a quotient, from a
/// condition that bounds it above. The error is one for which there is no such condition.
fn solve(case: &mut Case, mut places: Vec<Option<Form>>) -> Result<(), usize> {
    let known = places.iter().flatten().count();
    loop {
        let values: Vec<Form> = places.iter().map(|it| it.clone().unwrap_or_default()).collect();
        let unknowns = |condition: &Condition| -> Vec<(u32, i64)> {
            condition.form.1.iter().copied().filter(|it| places[it.0 as usize].is_none()).collect()
        };
        let Some(first) = case.conditions.iter().flat_map(unknowns).next() else {
            case.conditions.iter_mut().for_each(|it| it.form = substituted(&it.form, &values));
            case.rank.iter_mut().for_each(|it| *it = substituted(it, &values));
            return Ok(());
        };
        let is_equation = |it: &&Condition| {
            case.conditions.iter().any(|other| add(other.form.clone(), 1, &it.form) == constant(0))
        };
        let mut bounds = case.conditions.iter().filter(is_equation).chain(&case.conditions);
        let bound = bounds.find_map(|it| match unknowns(it)[..] {
            [(index, multiple @ ..0)] => Some((it, index, multiple)),
            _ => None,
        });
        let (condition, index, multiple) = bound.ok_or(first.0 as usize)?;
        let form = substituted(&condition.form, &values);
        places[index as usize] = Some(variable((known + case.quotients.len()) as u32));
        case.quotients.push((Condition { form, text: condition.text.clone() }, -multiple as u32));
    }
}
