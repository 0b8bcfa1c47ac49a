//! Whatever the kernel accepts after a certificate about the model is damaged is still true.

use certify::certificate::{Evidence, Shown, Verdict};
use certify::core::Query;
use certify::kernel::{self, Checked};
use fastrand::Rng;

use super::claims::{random_state_claim, random_structure};
use super::truth;
use crate::command::Folder;
use crate::model::Model;
use crate::model::biorder::Biorder;
use crate::mutated_certificates::mutate;

const SOURCES: [&str; 7] = [
    "table t : o -> o -> o := | div, div => div | _, _ => err
     claim c : may stable t   claim d : must stable t",
    "table t : o -> o := | err => div | _ => err   claim c : both stable t",
    "table t : bool -> o := | tt + ff => err | err => err | _ => div   show s : may term t",
    "claim c : may event (fun (x : bool) => x err div) at tt fails
     claim d : must event (fun (x : bool) => x err div) at tt fails",
    "claim c : may event (fun (f : bool -> o) => f tt) at fun x => x div div asks 1 at tt
     claim d : may event tt at _, _ asks 2",
    "show s : domain bool -> o",
    "show s : both denotation fun (x : bool) => x (x div err) err   show a : may algorithm tt",
];

#[test]
fn accepted_mutants_are_true() {
    let (mut rejected, mut judged) = (0, 0);
    for seed in crate::seeds(16) {
        let mut rng = Rng::with_seed(seed);
        let source = match SOURCES.get(seed as usize % (SOURCES.len() + 1)) {
            Some(source) => source.to_string(),
            None => {
                let (structure, claim) =
                    (random_structure(&mut rng), random_state_claim("S", &mut rng));
                format!("structure S := {structure} claim c : {claim}")
            }
        };
        let folder = Folder::with(&[("a.lnd", &source)]);
        let original = folder.run(&["a.lnd"]).json();
        let tables = ["claims", "shows", "tables", "structures", "denotations", "domains", "terms"];
        let tables: Vec<_> = tables.into_iter().filter(|it| !original[it][0].is_null()).collect();
        for round in 0..1_500 {
            let mut mutant = original.clone();
            for _ in 0..rng.usize(1..4) {
                mutate(&mut mutant[tables[rng.usize(..tables.len())]], &mut rng);
            }
            let text = mutant.to_string();
            let Ok(checked) = kernel::read(&text).and_then(kernel::check) else {
                rejected += 1;
                continue;
            };
            let findings = findings(&checked);
            assert!(!findings.contains(&false), "{source}\n{text}");
            judged += usize::from(mutant != original && !findings.is_empty());
            // The report must cope with whatever the kernel accepts.
            if round % 20 == 0 {
                folder.write("a.cert", text);
                let verified = folder.run(&["verify", "a.cert", "--pictures", "out"]);
                assert!(verified.output.contains("The certificate is valid"));
            }
        }
    }
    assert!(rejected > 10_000 && judged > 300, "{rejected} rejected, {judged} judged");
}

/// Whether each thing that `checked` says is true, where the model can tell.
fn findings(checked: &Checked) -> Vec<bool> {
    let (program, certificate) = (checked.program(), checked.certificate());
    let denote = |testing, term| Model::new(program, testing)?.denote(term);
    let mut findings = Vec::new();
    for (claim, verdict) in &certificate.claims {
        let (stated, evidence) = match verdict {
            Verdict::Proved(evidence) => (true, evidence),
            Verdict::Refuted { evidence, .. } => (false, evidence),
            Verdict::Unknown(_) => continue,
        };
        findings.extend(truth::holds(program, claim).map(|holds| holds == stated));
        for piece in evidence {
            if let Evidence::Event { algorithm, proof, .. } = piece {
                let testing = certificate.denotations[algorithm.index()].testing;
                let length = truth::length(program, &claim.statement, testing);
                findings.extend(length.map(|it| it == proof.len().checked_sub(1)));
            }
        }
    }
    for (show, shown) in &certificate.shows {
        match (show.query, shown) {
            (Query::Domain(ty), Shown::Domain { elements, .. }) => {
                let size = certificate.domains[elements.index()].elements.len();
                let biorder = Biorder::of(&program.terms.types, ty);
                findings.extend(biorder.map(|it| it.elements.len() == size));
            }
            (Query::Denotation(mode, term), Shown::Denotation(pairs)) => {
                for (&testing, (_, short)) in mode.testings().iter().zip(pairs) {
                    let short = certificate.denotations[short.index()].term;
                    findings.push(denote(testing, term) == denote(testing, short));
                }
            }
            (Query::Term(mode, table), Shown::Term(terms)) => {
                for (&testing, found) in mode.testings().iter().zip(terms) {
                    let graph = truth::graph(program, &program.tables[table as usize], testing);
                    findings.push(graph == denote(testing, found.term));
                }
            }
            _ => {}
        }
    }
    findings
}
