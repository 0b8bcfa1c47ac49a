//! Verdicts and paths for random schemes agree with their unfolded trees.

use std::collections::VecDeque;
use std::process::Command;

use serde_json::{Value, json};

use crate::command::{Folder, Outcome, check};
use crate::random_schemes::{Scheme, TERMINALS, TOP, state_name};

/// Whether the automaton fails near the root.
fn fails_early(scheme: &Scheme) -> bool {
    let mut pending = VecDeque::from([(scheme.root(), 0)]);
    for _ in 0..300 {
        let Some((tree, state)) = pending.pop_front() else {
            break;
        };
        if let Some((terminal, children)) = scheme.unfold(tree, 200).filter(|_| state != TOP) {
            let Some(obligations) = &scheme.transitions[state][terminal] else {
                return true;
            };
            pending.extend((obligations.iter()).map(|it| (children[it.0].clone(), it.1)));
        }
    }
    false
}

/// Follows a reported path through the tree and the automaton.
fn assert_rejected(scheme: &Scheme, path: &Value) {
    assert_eq!(path["complete"], true);
    let nodes = ["nodes", "failures"].map(|key| path[key].as_array().unwrap().clone()).concat();
    let mut tree = scheme.root();
    let mut states = vec![0];
    for node in &nodes {
        let (terminal, children) = scheme.unfold(tree, 100_000).unwrap();
        assert_eq!(node["symbol"], TERMINALS[terminal].0);
        let named = |state: &&usize| node["state"] == json!(state_name(**state));
        let state = *states.iter().find(named).expect("the run can be in this state");
        let transition = &scheme.transitions[state][terminal];
        let Some(child) = node["child"].as_u64().map(|it| it as usize - 1) else {
            assert!(transition.is_none() && std::ptr::eq(node, nodes.last().unwrap()));
            return;
        };
        let obligations = transition.iter().flatten().filter(|it| it.0 == child);
        (tree, states) = (children[child].clone(), obligations.map(|it| it.1).collect());
    }
    panic!("the path has no failure");
}

#[test]
fn verdicts_and_paths_agree_with_the_unfolded_tree() {
    let (mut proved, mut refuted) = (0, 0);
    for seed in crate::seeds(1000) {
        let scheme = Scheme::generate(seed);
        let (text, outcome) = (scheme.text(), check("a.hrs", &scheme.text(), &["--json"]));
        // A failed test shows its output, whose end is then the scheme at fault.
        println!("{text}{}{}", outcome.output, outcome.errors);
        let safe = &outcome.json()["claims"][0];
        if safe["verdict"] == "proved" {
            assert!(!fails_early(&scheme));
            proved += 1;
        } else {
            assert_eq!(safe["verdict"], "refuted");
            assert_rejected(&scheme, &safe["path"]);
            refuted += 1;
        }
    }
    assert!(proved > 200 && refuted > 200, "{proved} proved, {refuted} refuted");
}

#[test]
#[ignore = "needs `horsat2` on PATH"]
fn verdicts_agree_with_horsat2() {
    for seed in crate::seeds(3000) {
        let text = Scheme::generate(seed).text();
        let folder = Folder::with(&[("a.hrs", &text)]);
        let file = folder.path().join("a.hrs");
        let theirs = Outcome::of(Command::new("horsat2").arg("-noce").arg(file));
        let verdicts = ["is satisfied", "is NOT satisfied"];
        let expected = verdicts.iter().position(|it| theirs.output.contains(it));
        let ours = folder.run(&["check", "a.hrs"]).status as usize;
        assert_eq!(Some(ours), expected, "{text}{}", theirs.errors);
    }
}
