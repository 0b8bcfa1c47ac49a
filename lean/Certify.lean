import Certify.Notation
import Certify.Soundness
import Certify.Theory.Refinement
