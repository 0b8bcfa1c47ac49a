//! The command line's grammar and help.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  certify laws.lnd > laws.cert                 decide every claim, and keep the certificate
  certify check protocol.hrs                   model-check a recursion scheme
  certify verify laws.cert --source laws.lnd   run the kernel alone
  certify lean laws.cert -o proofs             write the proofs as a Lake project

Exit status:
  0  every claim is proved
  1  some claim is refuted, or the certificate is rejected
  2  bad input or usage
  3  nothing is refuted, and something is unknown";

/// Decides claims about nondeterministic higher-order programs, and writes a certificate.
///
/// The certificate goes to standard output, and the report to standard error.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A `.lnd` file or a `.hrs` recursion scheme, or `-` for standard input
    #[arg(required = true)]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub search: Search,
    /// Draw each domain and algorithm that is shown, as NAME.svg and NAME.dot in this directory
    #[arg(long, global = true, value_name = "DIR")]
    pub pictures: Option<PathBuf>,
    /// Print each phase's time and the peak memory on standard error
    #[arg(long, global = true)]
    pub timings: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Decide every claim, with the report on standard output and no certificate
    Check {
        /// A `.lnd` file or a `.hrs` recursion scheme, or `-` for standard input
        file: PathBuf,
        #[command(flatten)]
        search: Search,
        /// Print the report as one JSON object
        #[arg(long)]
        json: bool,
    },
    /// Run the kernel alone, and print what a certificate establishes
    Verify {
        /// The certificate, or `-` for standard input
        certificate: PathBuf,
        /// Also reject the certificate unless its statements are this file's
        #[arg(long, value_name = "FILE")]
        source: Option<PathBuf>,
        /// Print the report as one JSON object
        #[arg(long)]
        json: bool,
    },
    /// Check a certificate, and write it as a self-contained Lake project
    Lean {
        /// The certificate, or `-` for standard input
        certificate: PathBuf,
        /// The project's directory. No file that this command did not write is overwritten
        #[arg(long, short, value_name = "DIR")]
        output: PathBuf,
    },
}

#[derive(Args)]
pub struct Search {
    /// Give up on a claim after this long
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    pub timeout: Duration,
    /// Search this many claims at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Give up on a domain with more elements than this
    #[arg(long, value_name = "N", default_value = "10000")]
    pub max_elements: usize,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    // A longer wait makes no difference, and could overflow the clock.
    const CENTURY: f64 = 100.0 * 365.0 * 86_400.0;
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::from_secs_f64(seconds.min(CENTURY))),
        _ => Err("expected a number of seconds, such as 5 or 0.5"),
    }
}
