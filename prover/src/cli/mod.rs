//! The command line. Results go to standard output, and everything else to standard error.

mod consequence;
mod convert;
mod failure;
mod files;
mod formula;
mod goal;
mod inequality;
mod interrupt;
mod job;
mod problem;
mod prove;
mod publish;
mod rounding;
mod smt;
mod sos;
mod tactic;
mod terminal;
mod watch;

use clap::{CommandFactory, Parser};
use problem::load_file;
use sdpcert_check::command;
use std::process::ExitCode;
use terminal::fail;

const EXAMPLES: &str = "\
Examples:
  sdpcert prove problem.dat-s -o proof.cert
  sdpcert check proof.cert problem.dat-s
  sdpcert sos 'x^4 - 2*x*y + y^2 + 1'
  sdpcert inequality 'x*y >= 25' --given 'x, y >= 5'
  sdpcert export proof.cert --to coq -o proof.v

Exit codes: 0 proved or verified, 1 rejected, 2 bad input or usage, 3 undecided.";

const PROVE_EXAMPLES: &str = "\
Examples:
  sdpcert prove problem.dat-s                 feasible or not; writes problem.cert
  sdpcert prove problem.dat-s --side lmi      the same for sum y_k A_k - C PSD
  sdpcert prove theta.sdp --optimum           the exact optimal value
  sdpcert prove gap.sdp --classify            gaps, unattained values, weak infeasibility
  sdpcert prove big.cbf --bounds --tolerance 1e-9
  sdpcert prove *.dat-s -o proofs --json      in parallel; one line of JSON for each";

const SOS_EXAMPLES: &str = "\
Examples:
  sdpcert sos '2*x^4 + 2*x^3*y - x^2*y^2 + 5*y^4' -o squares.cert
  sdpcert sos 'x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1' --multiplier 'x^2 + y^2'
  sdpcert sos 'x^2 + x*y + y^2 + x + 9' --lower-bound
  sdpcert sos '2 - x - y' --subject-to 'x^2 + y^2 <= 1' --degree 2";

const INEQUALITY_EXAMPLES: &str = "\
Examples:
  sdpcert inequality 'a/(b+c) + b/(c+a) + c/(a+b) >= 3/2' --given 'a, b, c > 0'
  sdpcert inequality 'minimise x + y' --given 'x^2 + y^2 = 1'
  sdpcert inequality 'find k; maximise k; x^4 + y^4 >= k*(x + y)^4'
  sdpcert inequality theorem.ineq -o theorem.cert && sdpcert show theorem.cert";

const SMT_EXAMPLES: &str = "\
Examples:
  sdpcert smt query.smt2 -o query.cert && sdpcert check query.cert query.smt2
  sdpcert smt -                               a dialogue, for a client such as pySMT";

const CHECK_EXAMPLES: &str = "\
Examples:
  sdpcert check proof.cert problem.dat-s --expect infeasible
  sdpcert check proof.cert --print-problem";

const EXPORT_EXAMPLES: &str = "\
Examples:
  sdpcert export proof.cert --to coq -o proof.v && coqc proof.v
  sdpcert export proof.cert --to latex -o proof.tex && pdflatex proof.tex
  sdpcert export proof.cert --to gp | gp -q";

/// Turns a semidefinite program into an exact proof that a small independent checker verifies
#[derive(Parser)]
#[command(name = "sdpcert", version, after_help = EXAMPLES)]
enum Command {
    /// Prove a problem feasible or infeasible, or find its optimal value or bounds on it
    #[command(after_help = PROVE_EXAMPLES)]
    Prove(prove::Prove),
    /// Prove that a polynomial is a sum of squares over the reals, or that it is not
    #[command(after_help = SOS_EXAMPLES)]
    Sos(sos::Sos),
    /// Prove an inequality or refute it by a point; or find an extremum, or unknown coefficients
    #[command(after_help = INEQUALITY_EXAMPLES)]
    Inequality(inequality::Inequality),
    /// Answer an SMT-LIB script in QF_NRA or QF_LRA, with every sat and unsat checked
    #[command(after_help = SMT_EXAMPLES)]
    Smt(smt::Smt),
    #[command(after_help = CHECK_EXAMPLES)]
    Check(command::Arguments),
    /// Print a certificate's claim, field and exact solution
    #[command(after_help = "Example:\n  sdpcert show proof.cert")]
    Show(publish::Show),
    /// Write a certificate for Coq, LaTeX, SymPy, PARI/GP or any other program
    #[command(after_help = EXPORT_EXAMPLES)]
    Export(publish::Export),
    /// Make a folder for a journal's supplement, which one cargo command verifies
    #[command(after_help = "Example:\n  sdpcert bundle proof.cert problem.dat-s -o supplement")]
    Bundle(publish::Bundle),
    /// Write a problem as SDPA or as .sdp text
    #[command(after_help = "Example:\n  sdpcert convert problem.mat problem.dat-s")]
    Convert(convert::Convert),
    /// Answer a request of the Lean tactic, from standard input
    #[command(hide = true)]
    Lean(tactic::Tactic),
    /// The same for the Coq tactic
    #[command(hide = true)]
    Coq(tactic::Tactic),
    /// Print a script that completes these commands in a shell
    #[command(after_help = "Example:\n  source <(sdpcert completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command that the program's arguments name.
pub fn main() -> ExitCode {
    let done = match Command::parse() {
        Command::Check(arguments) => return command::run_on_files(&arguments, &load_file),
        Command::Prove(arguments) => return arguments.run().into(),
        Command::Sos(arguments) => return arguments.run().into(),
        Command::Inequality(arguments) => return arguments.run().into(),
        Command::Smt(arguments) => return arguments.run().into(),
        Command::Show(arguments) => arguments.run(),
        Command::Export(arguments) => arguments.run(),
        Command::Bundle(arguments) => arguments.run(),
        Command::Convert(arguments) => arguments.run(),
        Command::Lean(arguments) => arguments.run(&crate::export::lean::TACTIC),
        Command::Coq(arguments) => arguments.run(&crate::export::coq::TACTIC),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "sdpcert", &mut script);
            terminal::print(&String::from_utf8_lossy(&script))
        }
    };
    done.map_or_else(|failure| fail(&failure), |()| 0).into()
}

#[test]
fn the_arguments_are_consistent() {
    Command::command().debug_assert();
}
