//! Every retraction between small types is decided, as the biorders have it.

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

use certify::certificate::{Evidence, Obstacle, Verdict};
use certify::core::{Power, Statement};
use certify::input::Input;
use certify::{kernel, search};

use crate::KNOWN_SIZES;
use crate::model::biorder::Biorder;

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
        let types = &checked.program().terms.types;
        let [source, target] = [source, target].map(|it| Biorder::of(types, it).unwrap());
        let (is_possible, may_embed) = match verdict {
            Verdict::Unknown(reason) => panic!("{statement}: {reason}"),
            Verdict::Proved(_) => (true, true),
            Verdict::Refuted { evidence, .. } => {
                (false, matches!(evidence[..], [Evidence::Obstacle(Obstacle::Contradiction(_))]))
            }
        };
        assert_eq!(may_embed, embeds(&orders(&source), &orders(&target), n), "{statement}");
        if n == 1 {
            assert_eq!(Some(is_possible), source.is_retract_of(&target), "{statement}");
        }
    }
}
