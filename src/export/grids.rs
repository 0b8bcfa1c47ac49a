//! Finite structures and sets of events as the numerals of `Certify/Ocds/Masks.lean`.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::ExportError;
use crate::core::{Bits, Filling, Model, Models, Ocds, Type, TypeId, Types};

/// The most cells times contents. A grid, and the work of checking it, is the square of that.
const LARGEST_GRID: usize = 2_048;

/// The numeral with these bits.
fn numeral(bits: impl Iterator<Item = usize>) -> String {
    let mut digits = vec![0];
    for bit in bits {
        digits.resize(digits.len().max(bit / 4 + 1), 0);
        digits[bit / 4] |= 1 << (bit % 4);
    }
    let digits = digits.iter().rev();
    let digits: String = digits.filter_map(|&it| char::from_digit(it, 16)).collect();
    format!("(nat_lit 0x{digits})")
}

/// The bits of a cell: one for •, and one for each value.
fn width(ocds: &Ocds) -> usize {
    ocds.value_count() + 1
}

fn place(ocds: &Ocds, (cell, value): Filling) -> usize {
    cell as usize * width(ocds) + value.map_or(0, |it| it as usize + 1)
}

/// A set of events.
pub fn mask(ocds: &Ocds, set: &Bits) -> String {
    numeral(set.members().map(|it| place(ocds, ocds.events()[it])))
}

/// Lean's `Grid`.
pub fn grid(ocds: &Ocds) -> Result<String, ExportError> {
    let (cells, width) = (ocds.cell_count(), width(ocds));
    let size = cells * width;
    if size > LARGEST_GRID {
        return Err(ExportError::TooLarge(
            "structures",
            format!("{LARGEST_GRID} pairs of a cell and a value"),
        ));
    }
    let cell_in_row = move |row: usize, cell: usize| {
        let start = row * size + cell * width;
        start..start + width
    };
    let events = ocds.events().iter().map(|&it| place(ocds, it));
    let initial = ocds.initial().iter();
    let initial = initial.flat_map(|&cell| cell_in_row(0, cell as usize));
    let cell_rows = (0..cells).flat_map(|low| {
        let above = (0..cells).filter(move |&high| ocds.cell_is_below(low, high));
        above.flat_map(move |high| cell_in_row(low, high))
    });
    let content_rows = (0..width * size).filter(|bit| match (bit / size, bit % width) {
        (0, _) => true,
        (_, 0) => false,
        (low, high) => ocds.value_is_below(low - 1, high - 1),
    });
    let enabling_rows = events.clone().enumerate().flat_map(|(event, row)| {
        let enabled = ocds.enables(event).iter();
        enabled.flat_map(move |&cell| cell_in_row(row, cell as usize))
    });
    Ok(format!(
        "(Masks.Grid.mk (nat_lit {cells}) (nat_lit {width})\n    {})",
        [
            numeral(events),
            numeral(initial),
            numeral(cell_rows),
            numeral(content_rows),
            numeral(enabling_rows),
        ]
        .join("\n    ")
    ))
}

/// The structures of the types that a proof has used.
#[derive(Default)]
pub struct Grids {
    models: Models,
    declared: FxHashSet<TypeId>,
    /// For each type, `modelK` and the theorem `modelK_of` that it is the type's structure.
    pub declarations: String,
}

impl Grids {
    /// The structure of a type that the kernel has built one for.
    pub fn model(&mut self, types: &Types, ty: TypeId) -> Rc<Model> {
        let model = self.models.of(types, ty);
        model.expect("the kernel built this structure")
    }

    /// The name of the type's `Masks.Model`, which is declared if it is new.
    pub fn name(&mut self, types: &Types, ty: TypeId) -> Result<String, ExportError> {
        let name = format!("model{}", ty.index());
        if !self.declared.insert(ty) {
            return Ok(name);
        }
        let (shape, value, proof) = match types.get(ty) {
            Type::Arrow(from, to) => {
                let (from, to) = (self.name(types, from)?, self.name(types, to)?);
                let model = self.model(types, ty);
                let (parameter, totals) = &model.parameters[0];
                let totals: Vec<_> = totals.iter().map(|it| mask(&parameter.ocds, it)).collect();
                let (totals, grid) = (totals.join(", "), grid(&model.ocds)?);
                (
                    format!(".arrow {from}_type {to}_type"),
                    format!(".arrow {from} {to} [{totals}]\n  {grid}"),
                    format!(".arrow {from}_of {to}_of (by decide +kernel)"),
                )
            }
            _ => (".o".into(), ".answer".into(), ".answer".into()),
        };
        self.declarations += &format!(
            "abbrev {name}_type : Ty := {shape}\n\n\
             noncomputable def {name} : Masks.Model := {value}\n\n\
             theorem {name}_of : {name}.Of {name}_type := {proof}\n\n"
        );
        Ok(name)
    }
}
