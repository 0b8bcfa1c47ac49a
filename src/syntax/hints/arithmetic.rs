//! Linear sums and the conditions made of them.

use crate::certificate::Form;
use crate::forms::{add, constant, difference, opposite, variable};
use crate::hints::Condition;
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::parser::{Parsed, Parser};

const MOST_CASES: usize = 64;
const MOST_VARIABLES: usize = 16;
const MOST_COMPARISONS: usize = 64;
/// With these, no sum that the search forms can overflow.
const LARGEST_COEFFICIENT: i64 = 10_000;
const LARGEST_CONSTANT: i64 = 1_000_000_000_000;

/// The names in a hint, each where it is first used. Its position is its variable.
#[derive(Default)]
pub struct Variables(pub Vec<Name>);

/// All the conditions of one of these lists hold.
pub type Alternatives = Vec<Vec<Condition>>;

/// `cases`, unless there are too many.
pub fn few<T>(cases: Vec<T>, span: Span) -> Parsed<Vec<T>> {
    match cases.len() <= MOST_CASES {
        true => Ok(cases),
        false => Err(span.error(format!("this hint is past the limit of {MOST_CASES} cases"))),
    }
}

/// The conjunction of two lists of alternatives.
pub fn both(
    first: &[Vec<Condition>],
    second: &[Vec<Condition>],
    span: Span,
) -> Parsed<Alternatives> {
    let pairs = first.iter().flat_map(|a| second.iter().map(move |b| [&a[..], b].concat()));
    let pairs: Alternatives = pairs.collect();
    if pairs.iter().any(|it| it.len() > 2 * MOST_COMPARISONS) {
        return Err(
            span.error(format!("this hint is past the limit of {MOST_COMPARISONS} comparisons"))
        );
    }
    few(pairs, span)
}

pub fn negation(alternatives: &Alternatives, span: Span) -> Parsed<Alternatives> {
    alternatives.iter().try_fold(vec![Vec::new()], |all, conditions| {
        let fails =
            |it: &Condition| vec![Condition { form: opposite(&it.form), text: String::new() }];
        both(&all, &conditions.iter().map(fails).collect::<Vec<_>>(), span)
    })
}

/// `form + multiple · other`, if its numbers are within the limits.
fn combined(form: Form, multiple: i64, other: &Form, span: Span) -> Parsed<Form> {
    let is_within = |form: &Form, times: i64| {
        let fits = |it: i64, limit| it.saturating_mul(times).saturating_abs() <= limit;
        fits(form.0, LARGEST_CONSTANT) && form.1.iter().all(|it| fits(it.1, LARGEST_COEFFICIENT))
    };
    let sum = is_within(other, multiple).then(|| add(form, multiple, other));
    sum.filter(|it| is_within(it, 1)).ok_or_else(|| {
        span.error(format!(
            "this is past the limits of a hint: {LARGEST_COEFFICIENT} for a coefficient, and {LARGEST_CONSTANT} for a constant"
        ))
    })
}

impl Parser<'_> {
    pub(super) fn on_one_line(&self, span: Span) -> String {
        let lines = self.text(span).lines().map(|it| it.split("--").next().unwrap_or(it));
        lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    }

    /// Comparisons joined by `and`, and those by `or`.
    pub(super) fn condition(&mut self, variables: &mut Variables) -> Parsed<Alternatives> {
        let (start, mut any) = (self.peek().span, Vec::new());
        while any.is_empty() || self.eat("or") {
            let mut all = self.comparisons(variables)?;
            while self.eat("and") {
                all = both(&all, &self.comparisons(variables)?, start)?;
            }
            any.extend(all);
            any = few(any, start)?;
        }
        Ok(any)
    }

    /// A chain such as `a <= b < c`.
    fn comparisons(&mut self, variables: &mut Variables) -> Parsed<Alternatives> {
        let (mut start, mut all) = (self.peek().span, vec![Vec::new()]);
        let mut left = self.sum(variables)?;
        while let Kind::Fixed(symbol @ ("<=" | "<" | "==" | "!=" | ">=" | ">")) = self.peek().kind {
            self.advance();
            let next = self.peek().span;
            let right = self.sum(variables)?;
            let text = self.on_one_line(self.since(start));
            let above =
                |high, low, gap| Condition { form: difference(high, low, gap), text: text.clone() };
            let alternatives = match symbol {
                "<=" | "<" => vec![vec![above(&right, &left, (symbol == "<").into())]],
                ">=" | ">" => vec![vec![above(&left, &right, (symbol == ">").into())]],
                "==" => vec![vec![above(&left, &right, 0), above(&right, &left, 0)]],
                _ => vec![vec![above(&left, &right, 1)], vec![above(&right, &left, 1)]],
            };
            all = both(&all, &alternatives, start)?;
            (start, left) = (next, right);
        }
        match all[0].is_empty() {
            true => Err(self.unexpected("`==`, `!=`, `<=`, `<`, `>=` or `>`")),
            false => Ok(all),
        }
    }

    pub(super) fn sum(&mut self, variables: &mut Variables) -> Parsed<Form> {
        let (start, mut sum) = (self.peek().span, constant(0));
        let mut sign = if self.eat("-") { -1 } else { 1 };
        loop {
            let next = self.product_of_factors(variables)?;
            sum = combined(sum, sign, &next, self.since(start))?;
            sign = match self.peek().kind {
                Kind::Fixed("+") => 1,
                Kind::Fixed("-") => -1,
                _ => return Ok(sum),
            };
            self.advance();
        }
    }

    fn product_of_factors(&mut self, variables: &mut Variables) -> Parsed<Form> {
        let start = self.peek().span;
        let mut product = self.linear_factor(variables)?;
        while self.eat("*") {
            let (next, span) = (self.linear_factor(variables)?, self.since(start));
            product = match (product.1.is_empty(), next.1.is_empty()) {
                (true, _) => combined(constant(0), product.0, &next, span)?,
                (_, true) => combined(constant(0), next.0, &product, span)?,
                _ => {
                    return Err(span.error("a hint is linear, so it cannot multiply two variables"));
                }
            };
        }
        Ok(product)
    }

    fn linear_factor(&mut self, variables: &mut Variables) -> Parsed<Form> {
        let Token { kind, span } = self.peek();
        if self.eat("(") {
            let inner = self.nested(|parser| parser.sum(variables))?;
            return self.close(span).map(|()| inner);
        } else if let Kind::Numeral(value) = kind {
            self.advance();
            return combined(constant(0), value.try_into().unwrap_or(i64::MAX), &constant(1), span);
        } else if kind != Kind::Name {
            return Err(self.unexpected("a number or a variable"));
        }
        let (name, names) = (self.name()?, &mut variables.0);
        let at = names.iter().position(|it| it.text == name.text).unwrap_or(names.len());
        if at == MOST_VARIABLES {
            return Err(
                span.error(format!("this hint is past the limit of {MOST_VARIABLES} variables"))
            );
        }
        names.extend((at == names.len()).then_some(name));
        Ok(variable(at as u32))
    }
}
