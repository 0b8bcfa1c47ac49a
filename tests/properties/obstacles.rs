//! Every retraction between small types is decided, as the biorders have it.

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

use certify::certificate::{Evidence, Obstacle, Verdict};
use certify::core::{Power, Statement, TypeId, Types};
use certify::input::Input;
use certify::{kernel, search};

use crate::KNOWN_SIZES;
use crate::model::biorder::{Biorder, Graph};

/// Both orders, by positions.
type Orders = Vec<Vec<[bool; 2]>>;

fn orders(biorder: &Biorder) -> Orders {
    let all = || 0..biorder.elements.len();
    let compare = |x, y| [biorder.is_extensionally_below(x, y), biorder.is_stably_below(x, y)];
    all().map(|x| all().map(|y| compare(x, y)).collect()).collect()
}

/// The pairs that are in order after `map`, as bits.
fn related(target: &Orders, map: &[usize]) -> u128 {
    let pairs = map.iter().flat_map(|&x| map.iter().flat_map(move |&y| target[x][y]));
    pairs.fold(0, |bits, is_below| bits << 1 | u128::from(is_below))
}

/// Whether `copies` maps that preserve both orders reflect them between them.
fn embeds(source: &Orders, target: &Orders, copies: u32) -> bool {
    let mut maps = vec![Vec::new()];
    for size in 1..=source.len() {
        let wanted = related(source, &Vec::from_iter(0..size));
        let longer =
            maps.iter().flat_map(|map| (0..target.len()).map(move |it| [map, &[it][..]].concat()));
        maps = longer.filter(|map| wanted & !related(target, map) == 0).collect();
    }
    let single: BTreeSet<u128> = maps.iter().map(|map| related(target, map)).collect();
    let mut joint = BTreeSet::from([u128::MAX]);
    for _ in 0..copies {
        joint = joint.iter().flat_map(|a| single.iter().map(move |b| a & b)).collect();
    }
    joint.contains(&related(source, &Vec::from_iter(0..source.len())))
}

/// The monotone stable functions between two types, as maps between the places of their elements.
fn maps(types: &mut Types, from: TypeId, to: TypeId) -> Vec<Vec<usize>> {
    let [space, to] = [types.arrow(from, to), to].map(|it| Biorder::of(types, it).unwrap());
    let map = |graph: &Graph| graph.chunks(to.elements[0].len()).map(|it| to.place(it)).collect();
    space.elements.iter().map(map).collect()
}

fn is_retract(types: &mut Types, source: TypeId, target: TypeId) -> bool {
    let (inwards, outwards) = (maps(types, source, target), maps(types, target, source));
    inwards.iter().any(|i| outwards.iter().any(|p| (0..i.len()).all(|x| p[i[x]] == x)))
}

#[test]
fn small_types() {
    let small = || KNOWN_SIZES.iter().filter(|it| it.1 <= 8).map(|it| it.0);
    let pairs = small().flat_map(|source| small().map(move |target| (source, target)));
    let statements = pairs
        .flat_map(|(source, target)| [1, 2, 3].map(|n| format!("{source} into ({target})^{n}")));
    let statements: Vec<_> = statements.collect();
    let claims =
        statements.iter().zip(0..).map(|(it, i)| format!("claim c{i} : may retract {it}\n"));
    let input = Input::from_text(Path::new("small.lnd"), &claims.collect::<String>());
    let mut options = search::Options::default();
    options.timeout = Duration::MAX;
    let certificate =
        search::decide(input.unwrap_or_else(|error| panic!("{error}")).program(), &options);
    let checked = kernel::check(certificate).unwrap();
    for ((claim, verdict), statement) in checked.certificate().claims.iter().zip(statements) {
        let Statement::Retract { source, target, power: Power::Exactly(n), .. } = claim.statement
        else {
            unreachable!()
        };
        let types = &mut checked.program().terms.types.clone();
        let [from, to] = [source, target].map(|it| orders(&Biorder::of(types, it).unwrap()));
        let (is_possible, may_embed) = match verdict {
            Verdict::Unknown(reason) => panic!("{statement}: {reason}"),
            Verdict::Proved(_) => (true, true),
            Verdict::Refuted { evidence, .. } => {
                (false, matches!(evidence[..], [Evidence::Obstacle(Obstacle::Contradiction(_))]))
            }
        };
        assert_eq!(may_embed, embeds(&from, &to, n), "{statement}");
        if n == 1 {
            assert_eq!(is_possible, is_retract(types, source, target), "{statement}");
        }
    }
}
