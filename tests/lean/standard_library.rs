//! Lean accepts the laws that the modules of the standard library state.

use crate::decide;
use crate::lake::Lake;

#[test]
fn its_claims_are_theorems() {
    let Some(lake) = Lake::find() else { return };
    // `spcf` hides the `pred` that the second pair uses.
    let pairs = [
        [include_str!("../../library/booleans.lnd"), include_str!("../../library/spcf.lnd")],
        [include_str!("../../library/coin.lnd"), include_str!("../../library/streams.lnd")],
    ];
    for modules in pairs {
        lake.export(&decide(&modules.concat())).accepts();
    }
}
