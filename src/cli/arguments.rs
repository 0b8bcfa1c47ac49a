//! The command line's grammar and help.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand};

use crate::source::nearest;
use crate::syntax::library::MODULES;

const EXAMPLES: &str = "\
Examples:
  certify check laws.lnd                       decide every claim
  certify run laws.lnd 'f (tt + ff)'           list the runs of a term
  certify laws.lnd -o laws.cert                decide every claim, and keep the certificate
  certify verify laws.cert --source laws.lnd   run the kernel alone
  certify lean laws.cert -o proofs             write the proofs as a Lake project

Exit status:
  0  every claim is proved
  1  some claim is refuted, or the certificate is rejected
  2  bad input or usage
  3  nothing is refuted, and something is unknown";

const CHECK_EXAMPLES: &str = "\
Examples:
  certify check laws.lnd --only commutes --timeout 120
  certify check protocol.hrs --json
  echo 'claim c : may converge err + div' | certify check -";

const VERIFY_EXAMPLES: &str = "\
Examples:
  certify verify laws.cert                     print the statements that it proves
  certify verify laws.cert --source laws.lnd   require them to be this file's";

const LEAN_EXAMPLES: &str = "\
Example:
  certify lean laws.cert -o proofs && cd proofs && lake build";

const RUN_EXAMPLES: &str = "\
Examples:
  certify run game.lnd                         the runs of `main`
  certify run game.lnd 'play (tt + ff)' --list 50
  echo 'import spcf' | certify run - 'add (1 + 2) choose' --up-to 3";

const COMPLETION_EXAMPLES: &str = "\
Examples:
  source <(certify completions bash)
  certify completions fish > ~/.config/fish/completions/certify.fish";

/// Decides claims about nondeterministic higher-order programs, and writes a certificate.
///
/// The certificate goes to standard output unless that is a terminal, and the report to standard error.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A `.lnd` file or a `.hrs` recursion scheme, or `-` for standard input
    #[arg(required = true)]
    pub file: Option<PathBuf>,
    /// Write the certificate to this file, whole or not at all
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub search: Search,
    /// Draw each domain and algorithm that is shown, as NAME.svg and NAME.dot in this directory
    #[arg(long, global = true, value_name = "DIR", display_order = 100)]
    pub pictures: Option<PathBuf>,
    /// Print each phase's time and the peak memory on standard error
    #[arg(long, global = true, display_order = 100)]
    pub timings: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Decide every claim, with the report on standard output and no certificate
    #[command(after_help = CHECK_EXAMPLES)]
    Check {
        /// A `.lnd` file or a `.hrs` recursion scheme, or `-` for standard input
        file: PathBuf,
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        reporting: Reporting,
    },
    /// Run the kernel alone, and print what a certificate establishes
    #[command(after_help = VERIFY_EXAMPLES)]
    Verify {
        /// The certificate, or `-` for standard input
        certificate: PathBuf,
        /// Also reject the certificate unless its statements are this file's
        #[arg(long, value_name = "FILE")]
        source: Option<PathBuf>,
        #[command(flatten)]
        selection: Selection,
        #[command(flatten)]
        reporting: Reporting,
    },
    /// Check a certificate, and write it as a self-contained Lake project
    #[command(after_help = LEAN_EXAMPLES)]
    Lean {
        /// The certificate, or `-` for standard input
        certificate: PathBuf,
        /// The project's directory. No file that this command did not write is overwritten
        #[arg(long, short, value_name = "DIR")]
        output: PathBuf,
    },
    /// List the runs of a program, or the values of a `bool` or a `nat`, to a bound
    #[command(after_help = RUN_EXAMPLES)]
    Run {
        /// The `.lnd` file with the term's definitions, or `-` for standard input
        file: PathBuf,
        /// A term of type `o`, `bool` or `nat`
        #[arg(default_value = "main")]
        term: String,
        #[command(flatten)]
        bounds: Bounds,
        #[command(flatten)]
        reporting: Reporting,
    },
    /// List the modules of the standard library, or print one
    #[command(after_help = "Example:\n  certify library spcf")]
    Library {
        /// The module to print
        #[arg(value_parser = PossibleValuesParser::new(MODULES.iter().map(|it| it.name)))]
        module: Option<String>,
    },
    /// Print a script that completes this command's arguments in a shell
    #[command(after_help = COMPLETION_EXAMPLES)]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Search {
    #[command(flatten)]
    pub selection: Selection,
    /// Give up on a claim after this long
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    pub timeout: Duration,
    /// Search this many claims at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Give up on a domain with more elements than this
    #[arg(long, value_name = "N", default_value = "10000")]
    pub max_elements: usize,
    /// List an algorithm at a type with `N` to this many answers, and at the numerals below it
    #[arg(long, value_name = "N", default_value = "4")]
    pub depth: u32,
}

#[derive(Args)]
pub struct Selection {
    /// Take only this claim or query from the source. It may be given several times
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub only: Vec<String>,
}

#[derive(Args)]
pub struct Reporting {
    /// Print the report as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Write the report to this file, whole or not at all
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Bounds {
    /// Stop after this many steps of evaluation, over all runs together
    #[arg(long, value_name = "N", default_value = "100000")]
    pub steps: u64,
    /// The largest numeral that `choose` takes
    #[arg(long, value_name = "N", default_value = "5")]
    pub up_to: u64,
    /// List this many runs or numbers, and at least one run for each other way to end
    #[arg(long, value_name = "N", default_value = "20")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=10_000))]
    pub list: u16,
}

impl Arguments {
    /// The arguments of this process. It exits if they are wrong, or ask for help.
    pub fn of_process() -> Arguments {
        Arguments::try_parse().unwrap_or_else(|error| match error.use_stderr() {
            true => misspelt_command().unwrap_or(error).exit(),
            false => error.exit(),
        })
    }
}

/// A misspelt command is taken for a file, which makes the real file one argument too many.
fn misspelt_command() -> Option<clap::Error> {
    let first = std::env::args_os().nth(1)?.into_string().ok()?;
    let mut grammar = Arguments::command();
    let meant = nearest(&first, grammar.get_subcommands().map(|it| it.get_name()))?.to_owned();
    let message = format!("there is no command or file named `{first}`; did you mean `{meant}`?");
    let is_misspelt = first != meant && !first.starts_with('-') && !Path::new(&first).exists();
    is_misspelt.then(|| grammar.error(ErrorKind::InvalidSubcommand, message))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    // A longer wait makes no difference, and could overflow the clock.
    const CENTURY: f64 = 100.0 * 365.0 * 86_400.0;
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::from_secs_f64(seconds.min(CENTURY))),
        _ => Err("expected a number of seconds, such as 5 or 0.5"),
    }
}
