//! What must hold of any bytes that are read as a source file.

use std::path::Path;

use certify::certificate::Certificate;
use certify::input::Input;
use certify::kernel::{self, Reason};

/// Either there is a message to show, or the kernel finds the statements well formed.
pub fn read(name: &str, bytes: &[u8]) {
    // No import can be found in a folder that does not exist.
    match Input::from_bytes(&Path::new("no-such-folder").join(name), bytes) {
        Err(error) => assert!(error.to_string().starts_with("error")),
        Ok(input) => {
            if let Err(rejection) = kernel::check(Certificate::stating(input.program())) {
                assert!(matches!(rejection.reason, Reason::Limit { .. }), "{rejection}");
            }
        }
    }
}
