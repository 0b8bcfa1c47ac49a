//! From text to a certificate, and from its tables to well-typed terms.

use serde::Deserialize;

use super::{Meter, Place, Reason, Rejection, each, require};
use crate::certificate::{Certificate, VERSION};
use crate::core::{IllTyped, Program, Term, TermId, Terms, Type, TypeId};

/// Parses a certificate. Nothing in it is checked yet.
pub fn read(text: &str) -> Result<Certificate, Rejection> {
    #[derive(Deserialize)]
    struct Header {
        certify: u64,
    }
    let reason = match serde_json::from_str(text) {
        Ok(certificate) => return Ok(certificate),
        Err(_) if text.trim().is_empty() => Reason::Empty,
        // Another version's tables need not parse, and its number is the better message.
        Err(error) => match serde_json::from_str(text) {
            Ok(Header { certify }) if certify != u64::from(VERSION) => Reason::Version(certify),
            _ if error.is_eof() => Reason::Truncated,
            _ => Reason::Malformed(error.to_string()),
        },
    };
    let place = Place::File;
    Err(Rejection { place, reason })
}

/// Interns the certificate's types and terms under their own indices.
pub fn program(certificate: &Certificate, meter: &Meter) -> Result<Program, Rejection> {
    if certificate.version != VERSION {
        let (place, reason) = (Place::File, Reason::Version(certificate.version.into()));
        return Err(Rejection { place, reason });
    }
    let mut terms = Terms::default();
    let mut depths: Vec<usize> = Vec::new();
    each(&certificate.types, Place::Type, |index, &node| {
        let (id, depth) = match node {
            Type::Answer => (TypeId::ANSWER, 0),
            Type::Numeral => (TypeId::NUMERAL, 0),
            Type::Arrow(from, to) => {
                require(from.max(to).index() < index, Reason::Dangling)?;
                require(to.is_pointed(), IllTyped::NotPointed.into())?;
                let depth = depths[from.index()].max(depths[to.index()]) + 1;
                (terms.types.arrow(from, to), depth)
            }
        };
        depths.push(depth);
        meter.nesting(depth)?;
        require(id.index() == index, Reason::NotCanonical)
    })?;
    each(&certificate.terms, Place::Term, |index, &node| {
        let id = terms.try_make(node)?;
        meter.admit(&terms, id)?;
        require(id.index() == index, Reason::NotCanonical)?;
        let listed = terms.types.nodes().len() == certificate.types.len();
        require(listed, Reason::Dangling)
    })?;
    terms.seal();
    each(&certificate.definitions, Place::Definition, |_, entry| {
        let ty = closed_type(&terms, entry.body)?;
        require(ty.is_pointed(), Reason::WrongType)
    })?;
    each(&certificate.terms, Place::Term, |_, &node| {
        let Term::Def(index, ty) = node else {
            return Ok(());
        };
        let definition = certificate.definitions.get(index as usize);
        let body = definition.ok_or(Reason::Dangling)?.body;
        require(terms.type_of(body) == ty, Reason::WrongType)
    })?;
    Ok(Program {
        terms,
        definitions: certificate.definitions.clone(),
        tables: certificate.tables.clone(),
        structures: certificate.structures.clone(),
        claims: certificate.claims.iter().map(|it| it.0.clone()).collect(),
        shows: certificate.shows.iter().map(|it| it.0.clone()).collect(),
    })
}

/// The type of a term that may have free variables, but no loose ones.
pub fn open_type(terms: &Terms, term: TermId) -> Result<TypeId, Reason> {
    require(terms.is_listed(term), Reason::Dangling)?;
    require(terms.loose_bound(term) == 0, Reason::NotClosed)?;
    Ok(terms.type_of(term))
}

/// The type of a term that must be closed.
pub fn closed_type(terms: &Terms, term: TermId) -> Result<TypeId, Reason> {
    let ty = open_type(terms, term)?;
    require(terms.is_closed(term), Reason::NotClosed)?;
    Ok(ty)
}
