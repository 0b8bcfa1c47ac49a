import Certify.Notation
import Certify.Soundness
