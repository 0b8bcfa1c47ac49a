//! The files of the Lake project.

use super::contracts::ContractTable;
use super::evidence::Decided;
use super::laws::Laws;
use super::names::Names;
use super::notation::Printer;
use super::records::Table;
use super::simulation::Simulation;
use super::terms::TermTable;
use super::{
    ExportError, Files, Module, abstractions, facts, library, model, obstacles, retractions,
    statements, steps, symbolic,
};
use crate::certificate::Verdict;
use crate::kernel::Checked;

/// Lake builds modules in parallel, but each takes a moment to start.
const WORK_IN_A_MODULE: usize = 60_000;
const DATA_IN_A_MODULE: usize = 2 << 20;
const CLAIMS_IN_A_MODULE: usize = 50;

const LAKEFILE: &str = r#"name = "claims"
defaultTargets = ["Claims"]
# The stack, in kilobytes: Lean recurses as deep as terms nest.
weakLeanArgs = ["--tstack=1048576"]

[leanOptions]
autoImplicit = false
linter.unusedVariables = false
maxHeartbeats = 0
maxRecDepth = 10000000

[[lean_lib]]
name = "Certify"

[[lean_lib]]
name = "Claims"
roots = ["Definitions", "Proof", "Claims", "Audit"]
"#;

pub fn files(checked: &Checked) -> Result<Files, ExportError> {
    let (program, certificate) = (checked.program(), checked.certificate());
    let names = Names::new(program);
    let mut printer = Printer::new(&program.terms, &names);
    statements::definitions(program, &mut printer)?;
    statements::claims(checked, &mut printer)?;
    printer.name_frequent_types();
    let definitions = statements::definitions(program, &mut printer)?;
    let (results, result_names) = model::results(checked, &mut printer)?;
    let claims = statements::claims(checked, &mut printer)? + &results;

    let mut terms = TermTable::new(program);
    let decided = certificate.claims.iter().enumerate();
    let decided = decided.filter(|(_, (claim, _))| !model::is_subject_of(claim));
    let decided = decided.filter_map(|(index, _)| Decided::new(index, certificate, &mut terms));
    let decided: Vec<_> = decided.collect();
    let retractions = 0..certificate.retractions.len();
    let retractions = retractions.map(|it| Decided::retraction(it, certificate, &mut terms));
    let retractions: Vec<_> = retractions.collect();
    for claim in decided.iter().chain(&retractions) {
        claim.number_bounded_terms(&mut terms);
    }
    symbolic::number_instances(certificate, &mut terms);
    let first_choosing = terms.next_entry();
    let theorems = decided.iter().map(|it| it.theorem(&mut terms, &mut printer));
    let theorems = theorems.collect::<Result<Vec<_>, _>>()?;
    let equations = retractions.iter().map(|it| it.equations(&mut terms)).collect();
    let retractions = retractions::module(certificate, equations);
    let laws = Laws::new(certificate, &mut terms, &mut printer);
    let erasures = abstractions::theorems(certificate, &mut terms, &mut printer)?;
    let (mut declared, mut proofs) = (None, None);
    if model::is_used(certificate) {
        declared = Some(model::definitions(checked, &mut printer)?);
        proofs = Some(model::Proofs::new(checked, &mut terms, &mut printer)?);
    }
    let mut contracts = ContractTable::new(&certificate.contracts);
    let (facts, fact_entries) = facts::encode(certificate, &mut terms, &mut contracts)?;
    let steps = steps::encode(&certificate.steps, &fact_entries, &mut terms);
    let obstacles = obstacles::module(checked, &steps.clauses, &mut terms, &mut printer)?;
    let [types, terms, named] = terms.finish();

    let mut project = Project(library::files());
    project.0.insert("lakefile.toml".into(), LAKEFILE.into());
    project.readable(&printer.named_types(), &definitions, declared, &claims);
    let tables = [
        ("types", &types, None),
        ("terms", &terms, Some("checkTerm")),
        ("definitions", &named, None),
        ("contracts", &contracts.table, Some("checkContract")),
        ("facts", &facts, Some("checkFact")),
        ("steps", &steps.table, Some("checkStep")),
    ];
    let apart = project.steps_apart(steps.simulations, laws);
    project.tables(&tables, first_choosing, &apart)?;
    project.checks(&tables, apart);
    project.evidence(retractions, obstacles, &erasures, theorems, proofs);
    let cited = certificate.claims.iter().zip(&names.claims);
    let cited = cited.filter(|((_, verdict), _)| !matches!(verdict, Verdict::Unknown(_)));
    let cited = cited.map(|(_, name)| name.to_string()).chain(result_names);
    project.audit(cited.map(|name| format!(",\n  ⟨@Source.Claims.{name}⟩")).collect());
    Ok(project.0)
}

/// A field of Lean's `Certificate`, its records, and the function that checks one.
type Field<'a> = (&'static str, &'a Table, Option<&'static str>);

/// The steps that are checked apart from the tables.
#[derive(Default)]
struct Apart {
    /// The entry of each, and a proof that it follows from those before it.
    steps: Vec<(u32, String)>,
    /// What those proofs need.
    modules: Vec<String>,
}

struct Project(Files);

impl Project {
    /// `declared` has the tables and structures, if the export speaks of the model.
    fn readable(
        &mut self,
        types: &[String],
        definitions: &str,
        declared: Option<String>,
        claims: &str,
    ) {
        let trusted = declared.iter().flat_map(|_| model::TRUSTED);
        let imports: String = trusted.map(|it| format!("import {it}\n")).collect();
        let meaning = match declared {
            Some(_) => "The trusted files that `Definitions.lean` imports",
            None => "`Certify/Language.lean` and `Certify/Notation.lean`",
        };
        let declared = declared.unwrap_or_default();
        let types = types.concat() + if types.is_empty() { "" } else { "\n" };
        let text = format!(
            "{imports}import Certify.Notation\n\n\
             /-! The definitions that the claims speak of. -/\n\n\
             open Certify\n\n{types}namespace Source\n\n\
             definitions%\n\n{definitions}end\n\nend Source\n{declared}"
        );
        self.0.insert("Definitions.lean".into(), text);
        let text = format!(
            "import Definitions\nimport Proof\n\n\
             /-! {meaning} say what these statements mean. -/\n\n\
             namespace Source.Claims\n\n{claims}end Source.Claims\n"
        );
        self.0.insert("Claims.lean".into(), text);
    }

    fn audit(&mut self, theorems: String) {
        let text = format!(
            "import Claims\n\n\
             /-! The build fails if a theorem rests on more than Lean's three standard axioms. -/\n\n\
             structure Audit.Cited where\n  {{statement : Prop}}\n  proof : statement\n\n\
             /-- Excluded middle uses all three, so the answer below is the same for every export. -/\n\
             noncomputable def Audit.theorems : List Cited := [\n  ⟨Classical.em⟩{theorems}]\n\n\
             /-- info: 'Audit.theorems' depends on axioms: [propext, Classical.choice, Quot.sound] -/\n\
             #guard_msgs in\n#print axioms Audit.theorems\n"
        );
        self.0.insert("Audit.lean".into(), text);
    }

    fn module(&mut self, name: &str, imports: &[String], body: &str) {
        let imports: String = imports.iter().map(|it| format!("import {it}\n")).collect();
        let text = format!(
            "{imports}\nset_option Elab.async false\n\n\
             namespace Proof\n\n\
             open Certify Certify.Checker Certify.Checker.Certificate\n\n{body}end Proof\n"
        );
        self.0.insert(name.replace('.', "/") + ".lean", text);
    }

    /// Writes declarations, each with its weight, as numbered modules. Returns their names.
    fn spread(
        &mut self,
        stem: &str,
        import: &str,
        declarations: impl IntoIterator<Item = (String, usize)>,
        limit: usize,
    ) -> Vec<String> {
        let mut bodies: Vec<(String, usize)> = Vec::new();
        for (text, weight) in declarations {
            match bodies.last_mut() {
                Some((body, total)) if *total < limit => {
                    *body += &text;
                    *total += weight;
                }
                _ => bodies.push((text, weight)),
            }
        }
        let write = |(number, (body, _)): (usize, &(String, usize))| {
            let name = format!("Proof.{stem}{number}");
            self.module(&name, &[import.to_string()], body);
            name
        };
        bodies.iter().enumerate().map(write).collect()
    }

    fn tables(
        &mut self,
        tables: &[Field],
        first_choosing: u32,
        apart: &Apart,
    ) -> Result<(), ExportError> {
        let (mut pages, mut fields) = (Vec::new(), String::new());
        for &(name, table, _) in tables {
            let (definitions, expression) = table.definitions(name)?;
            pages.extend(definitions.into_iter().map(|it| format!("noncomputable {it}\n")));
            fields += &format!("  {name} := {}\n", expression.replace('\n', "\n  "));
        }
        if !apart.steps.is_empty() {
            let steps: Vec<_> = apart.steps.iter().map(|it| it.0).collect();
            fields += &format!("  simulations := {steps:?}\n");
        }
        let weighed = pages.into_iter().map(|text| {
            let size = text.len();
            (text, size)
        });
        let imports = self.spread("Data", "Certify.Checker.Steps", weighed, DATA_IN_A_MODULE);
        let body = format!(
            "noncomputable def certificate : Certificate where\n{fields}  firstChoosing := {first_choosing}\n\n"
        );
        self.module("Proof.Tables", &imports, &body);
        Ok(())
    }

    /// Writes the goals of the steps by `simulation`, and the equations that other steps rest on.
    fn steps_apart(&mut self, simulations: Vec<Simulation>, laws: Option<Laws>) -> Apart {
        let mut apart = Apart::default();
        if !simulations.is_empty() {
            let imports = ["Certify.Checker.Simulation", "Proof.Tables"].map(String::from);
            self.module("Proof.Goals", &imports, "");
            apart.steps.extend(simulations.iter().map(|it| (it.step, it.proof.clone())));
            let goals = simulations.into_iter().map(|it| (it.declarations, it.work));
            apart.modules = self.spread("Goals", "Proof.Goals", goals, WORK_IN_A_MODULE);
            apart.modules.push("Certify.Soundness.Simulation".into());
        }
        if let Some(Laws { imports, declarations, steps }) = laws {
            self.module("Proof.Laws", &Vec::from_iter(imports), &declarations);
            apart.steps.extend(steps);
            apart.modules.push("Proof.Laws".into());
        }
        apart
    }

    fn checks(&mut self, tables: &[Field], apart: Apart) {
        let (mut chunks, mut fields) = (Vec::new(), String::new());
        for &(name, table, check) in tables {
            let Some(check) = check else { continue };
            let (theorems, proof) = table.checks(name, &format!("certificate.{check}"));
            chunks.extend(theorems);
            fields += &format!("  {name} := {proof}\n");
        }
        let mut imports = self.spread("Check", "Proof.Tables", chunks, WORK_IN_A_MODULE);
        imports.extend(["Certify.Soundness", "Proof.Link"].map(String::from));
        imports.extend(apart.modules);
        if !apart.steps.is_empty() {
            let cite = |(_, proof): &(u32, String)| {
                format!("\n    List.forall_mem_cons.2 <| And.intro ({proof}) <|")
            };
            let proofs: String = apart.steps.iter().map(cite).collect();
            fields += &format!("  simulations :={proofs} nofun\n");
        }
        let link = "theorem linked : certificate.areDefinitions Definitions.list 0 = true := by decide +kernel\n\n";
        self.module("Proof.Link", &["Definitions", "Proof.Tables"].map(String::from), link);
        let body = format!(
            "theorem checked : certificate.Checked where\n{fields}  definitions := linked\n\n"
        );
        self.module("Proof.Checked", &imports, &body);
    }

    fn model(&mut self, proofs: model::Proofs) {
        let imports = |names: &[&str]| names.iter().map(|it| it.to_string()).collect::<Vec<_>>();
        self.module("Proof.Grids", &imports(&["Certify.Biorder.Coding"]), &proofs.grids);
        let needed = imports(&["Certify.Biorder.Denotes", "Proof.Checked", "Proof.Grids"]);
        self.module("Proof.Denotations", &needed, &proofs.denotations);
        let needed = imports(&[
            "Certify.Biorder.Diagrams",
            "Certify.Biorder.Tabulation",
            "Certify.Ocds.Declared",
            "Certify.Ocds.Listing",
            "Proof.Denotations",
        ]);
        self.module("Proof.Model", &needed, &proofs.results);
    }

    fn evidence(
        &mut self,
        retractions: Option<Module>,
        obstacles: Option<Module>,
        erasures: &str,
        theorems: Vec<String>,
        proofs: Option<model::Proofs>,
    ) {
        let mut base = "Proof.Checked";
        let modules = [("Proof.Retractions", retractions), ("Proof.Obstacles", obstacles)];
        for (name, module) in modules {
            if let Some(Module { mut imports, declarations }) = module {
                imports.push(base.into());
                self.module(name, &imports, &declarations);
                base = name;
            }
        }
        let theorems = theorems.into_iter().map(|text| (text, 1));
        let mut imports = self.spread("Evidence", base, theorems, CLAIMS_IN_A_MODULE);
        imports.push(base.into());
        if !erasures.is_empty() {
            self.module(
                "Proof.Erasures",
                &["Certify.Erasure.Rule", base].map(String::from),
                erasures,
            );
            imports.push("Proof.Erasures".into());
        }
        if let Some(proofs) = proofs {
            if !proofs.symbolic.is_empty() {
                // Under `both`, the evidence for the other testing may be a denotation.
                let rest = if proofs.results.is_empty() { "Proof.Checked" } else { "Proof.Model" };
                let needed = [proofs.symbolic_rules, rest].map(String::from);
                self.module("Proof.Events", &needed, &proofs.symbolic);
                imports.push("Proof.Events".into());
            }
            if !proofs.results.is_empty() {
                self.model(proofs);
                imports.push("Proof.Model".into());
            }
        }
        let imports = imports.iter().map(|it| format!("import {it}\n")).collect();
        self.0.insert("Proof.lean".into(), imports);
    }
}
