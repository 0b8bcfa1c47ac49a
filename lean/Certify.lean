import Certify.Notation
import Certify.Soundness
import Certify.Soundness.Simulation
import Certify.Theory.Refinement
