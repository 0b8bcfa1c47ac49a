//! Exit statuses, and the ways in which a command can end without a report.

use super::terminal::{Stream, complain, tell};
use crate::input::InputError;
use crate::report::Standing;

#[derive(Clone, Copy)]
pub enum Status {
    Proved = 0,
    RefutedOrRejected = 1,
    BadInput = 2,
    Unknown = 3,
}

impl From<Standing> for Status {
    fn from(standing: Standing) -> Status {
        match standing {
            Standing::Proved => Status::Proved,
            Standing::Refuted => Status::RefutedOrRejected,
            Standing::Unknown => Status::Unknown,
        }
    }
}

pub enum Failure {
    Input(InputError),
    /// An argument is wrong, or a file cannot be read or written.
    Usage(String),
    /// The user's certificate is not valid.
    Rejected(String),
    /// The search gave no certificate that is valid.
    Unchecked(String),
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Failure {
        match error {
            crate::Error::Input(error) => Failure::Input(error),
            other => Failure::Unchecked(other.to_string()),
        }
    }
}

impl Failure {
    pub fn rejected(reason: impl ToString) -> Failure {
        Failure::Rejected(reason.to_string())
    }

    pub fn announce(self) -> Status {
        let (message, status) = match self {
            Failure::Input(error) => {
                tell(&error.render(Stream::Error.has_colour()));
                return Status::BadInput;
            }
            Failure::Usage(message) => (message, Status::BadInput),
            Failure::Rejected(reason) => {
                (format!("the certificate is rejected: {reason}"), Status::RefutedOrRejected)
            }
            Failure::Unchecked(message) => (message, Status::Unknown),
        };
        complain(&message);
        status
    }
}
