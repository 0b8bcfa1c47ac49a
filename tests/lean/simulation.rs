//! Lean accepts every move of the rule `simulation`, and checks the goals for itself.

use certify::kernel;

use crate::goals::PROOFS;
use crate::lake::Lake;
use crate::sketch::Sketch;

#[test]
fn every_move() {
    let mut sketch = Sketch::new();
    for proof in PROOFS {
        proof(&mut sketch);
    }
    let checked = kernel::check(sketch.certificate()).unwrap();
    let Some(lake) = Lake::find() else { return };
    lake.export(&checked).accepts();
    let other_branch = |text: &str| text.replace(".branch .upper 1", ".branch .upper 0");
    lake.edit("Proof/Goals0.lean", other_branch).rejects("Proof/Goals0", "decide");
}
