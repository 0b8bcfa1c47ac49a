//! Tables of records, written as the numerals that `Certify/Checker/Tables.lean` reads.

use std::fmt::Write;

use super::ExportError;

/// Digits are in this base.
pub const BASE: u32 = 1 << 24;

/// The work in one run of Lean's kernel, which keeps all that it computes until the run ends.
const WORK_IN_A_CHUNK: usize = 6_000;
const RECORDS_IN_A_PAGE: usize = 32;
const PAGES_IN_A_DEFINITION: usize = 64;

/// A number in base [`BASE`], with its lowest digit first.
pub type Record = Vec<u32>;

/// A count or an index as one digit. [`Table::definitions`] refuses one that is too large.
pub fn digit(value: usize) -> u32 {
    u32::try_from(value).unwrap_or(u32::MAX)
}

/// The digits of a numeral.
pub fn wide(value: u64) -> [u32; 3] {
    [0, 24, 48].map(|shift| (value >> shift) as u32 % BASE)
}

/// Records numbered from 1, each with a guess at the work of checking it.
#[derive(Default)]
pub struct Table {
    records: Vec<Record>,
    work: Vec<usize>,
}

impl Table {
    /// Adds a record, and returns its number.
    pub fn push(&mut self, record: Record, work: usize) -> u32 {
        self.records.push(record);
        self.work.push(work);
        digit(self.records.len())
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn record_mut(&mut self, number: u32) -> &mut Record {
        &mut self.records[number as usize - 1]
    }

    /// Cuts the numbers `0..=len` into ranges of about this much work, and gives the end of each.
    fn chunks(&self, limit: usize) -> Vec<(usize, usize)> {
        let (mut chunks, mut gathered) = (Vec::new(), 0);
        for (position, work) in self.work.iter().enumerate() {
            if gathered >= limit {
                chunks.push((position + 1, std::mem::take(&mut gathered)));
            }
            gathered += work;
        }
        chunks.push((self.len() + 1, gathered));
        chunks
    }

    /// Theorems that the records pass `check`, each with its work, and a proof of `Upto` from them.
    pub fn checks(&self, name: &str, check: &str) -> (Vec<(String, usize)>, String) {
        let (mut theorems, mut start, mut proof) = (Vec::new(), 0, String::from("Upto.zero"));
        for (stop, work) in self.chunks(WORK_IN_A_CHUNK) {
            let (chunk, statement) =
                (format!("{name}Below{stop}"), format!("range {check} {start} {stop} = true"));
            theorems
                .push((format!("theorem {chunk} : {statement} := by decide +kernel\n\n"), work));
            proof += &format!("\n    |>.extend {chunk}");
            start = stop;
        }
        (theorems, proof)
    }

    /// Lean definitions of the pages, and a `Table` expression that refers to them.
    pub fn definitions(&self, name: &'static str) -> Result<(Vec<String>, String), ExportError> {
        let pages = self.records.chunks(RECORDS_IN_A_PAGE).map(page);
        let pages: Option<Vec<_>> = pages.collect();
        let pages = pages.ok_or_else(|| ExportError::TooLarge(name, "2²⁴ for an index".into()))?;
        let (mut definitions, mut names) = (Vec::new(), Vec::new());
        for (number, group) in pages.chunks(PAGES_IN_A_DEFINITION).enumerate() {
            let tree = search_tree(group, number * PAGES_IN_A_DEFINITION, 1);
            definitions.push(format!("def {name}{number} : Pages :=\n  {tree}\n"));
            names.push(format!("{name}{number}"));
        }
        let tree = search_tree(&names, 0, PAGES_IN_A_DEFINITION);
        Ok((definitions, format!("⟨{}, {tree}⟩", self.len())))
    }
}

fn page(records: &[Record]) -> Option<String> {
    let mut digits = vec![0; RECORDS_IN_A_PAGE + 1];
    for slot in 0..=RECORDS_IN_A_PAGE {
        digits[slot] = digit(digits.len());
        let record = records.get(slot).map_or(&[][..], |record| record);
        let used = record.iter().rposition(|&digit| digit != 0);
        digits.extend(&record[..used.map_or(0, |last| last + 1)]);
    }
    let mut text = String::from("(.page (nat_lit 0x");
    for &digit in digits.iter().rev() {
        (digit < BASE).then(|| write!(text, "{digit:06x}"))?.ok()?;
    }
    Some(text + "))")
}

/// Each leaf holds `stride` pages, and the first page has the number `first`.
fn search_tree(leaves: &[String], first: usize, stride: usize) -> String {
    match leaves {
        [] => "(.page 0)".to_string(),
        [leaf] => leaf.clone(),
        _ => {
            let (below, rest) = leaves.split_at(leaves.len() / 2);
            let pivot = first + below.len() * stride;
            let below = search_tree(below, first, stride);
            let rest = search_tree(rest, pivot, stride);
            format!("(.split (nat_lit {pivot}) {below}\n  {rest})")
        }
    }
}
