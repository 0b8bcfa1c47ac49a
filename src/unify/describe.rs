//! Types with unknown parts, as text for messages.

use super::{Shape, Ty, Unifier};

impl Unifier {
    /// The types as text for one message, with `?a`, `?b`, … for their unknown parts.
    pub fn describe<const N: usize>(&mut self, types: [Ty; N]) -> [String; N] {
        let mut unknowns = Vec::new();
        types.map(|ty| {
            let mut text = String::new();
            self.write(ty, &mut text, &mut unknowns, 0);
            text
        })
    }

    fn write(&mut self, ty: Ty, text: &mut String, unknowns: &mut Vec<Ty>, brackets: usize) {
        const WIDTH: usize = 100;
        match self.find(ty) {
            (_, Shape::Answer) => text.push('o'),
            (_, Shape::Numeral) => text.push('N'),
            (ty, Shape::Open { .. }) => {
                let place = unknowns.iter().position(|&known| known == ty);
                let place = place.unwrap_or_else(|| {
                    unknowns.push(ty);
                    unknowns.len() - 1
                });
                text.extend(['?', char::from(b'a' + (place % 26) as u8)]);
                text.extend(std::iter::repeat_n('\'', place / 26));
            }
            _ if self.abbreviation(ty).is_some() => text.extend(self.abbreviation(ty)),
            _ if text.len() + brackets > WIDTH => text.push('…'),
            (_, Shape::Arrow(from, to)) => {
                let nested = self.parts(from).is_some() && self.abbreviation(from).is_none();
                text.push_str(if nested { "(" } else { "" });
                self.write(from, text, unknowns, brackets + 1);
                text.push_str(if nested { ") -> " } else { " -> " });
                self.write(to, text, unknowns, brackets);
            }
        }
    }

    fn abbreviation(&mut self, ty: Ty) -> Option<&'static str> {
        let name = if self.is_nat(ty) { Some("nat") } else { self.is_bool(ty).then_some("bool") };
        name.filter(|_| self.abbreviates)
    }

    pub fn is_nat(&mut self, ty: Ty) -> bool {
        let Some((continuation, Ty::ANSWER)) = self.parts(ty) else { return false };
        self.parts(continuation) == Some((Ty::NUMERAL, Ty::ANSWER))
    }

    fn is_bool(&mut self, ty: Ty) -> bool {
        let Some((Ty::ANSWER, rest)) = self.parts(ty) else { return false };
        self.parts(rest) == Some((Ty::ANSWER, Ty::ANSWER))
    }

    /// The parameter and result of a type that is known to be a function's.
    fn parts(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        let Shape::Arrow(from, to) = self.find(ty).1 else { return None };
        Some((self.find(from).0, self.find(to).0))
    }
}
