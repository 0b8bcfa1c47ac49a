//! Names that are safe to print, and names for bound variables that hide no other.

use std::borrow::Cow;

use super::Printer;
use crate::core::TypeId;
use crate::syntax::lexer;

/// `text` with everything escaped that could move the cursor, hide or reorder what a terminal shows.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_plain = |it: char| matches!(it, '\'' | '"' | '\\') || it.escape_debug().len() == 1;
    if text.chars().all(is_plain) {
        return text.into();
    }
    let mut escaped = String::new();
    for character in text.chars() {
        if is_plain(character) || lexer::is_name_character(character) {
            escaped.push(character);
        } else {
            escaped.extend(character.escape_debug());
        }
    }
    escaped.into()
}

fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit())
        && text.chars().all(lexer::is_name_character)
        && lexer::reserved(text).is_none()
}

impl Printer<'_> {
    /// A name from a certificate, in quotation marks unless the language could have it.
    pub fn name(text: &str) -> Cow<'_, str> {
        let is_word = !text.is_empty() && text.chars().all(lexer::is_name_character);
        if is_word { text.into() } else { format!("{text:?}").into() }
    }

    pub(super) fn bind(&mut self, name: String) {
        self.taken.insert(name.clone().into());
        self.bound.push(name);
    }

    pub(super) fn unbind_to(&mut self, count: usize) {
        for name in self.bound.drain(count..) {
            self.taken.remove(name.as_str());
        }
    }

    /// The source's name for the next variable, or one that suits its type, hiding no other name.
    pub(super) fn fresh_name(&mut self, ty: TypeId) -> String {
        let stock = match ty {
            TypeId::NUMERAL => ["n", "m", "l"],
            TypeId::ANSWER => ["a", "b", "c"],
            TypeId::BOOL => ["x", "y", "z"],
            _ => ["f", "g", "h"],
        };
        let written = self.source_names.next().filter(|it| is_name(it)).cloned();
        let numbered = (self.bound.len()..).map(|number| format!("{}{number}", stock[0]));
        let mut candidates = (written.into_iter().chain(stock.map(String::from))).chain(numbered);
        let is_free =
            |name: &String| !self.taken.contains(name.as_str()) && !self.free.contains(name);
        candidates.find(is_free).expect("there is always another number")
    }
}
