//! The `b24gen` command. Data goes to stdout and everything else to stderr.

mod call_args;
// It runs in the build script, where tests cannot.
#[cfg(test)]
mod checkout;
mod commands;
mod diff;
mod doctor;
mod drift;
mod failure;
mod files;
mod input;
mod metadata;
mod portal;
mod runtime_source;
mod snapshot;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use crate::{commands::Cli, failure::Failure};

fn main() -> ExitCode {
    match Cli::try_parse().map_err(Failure::Arguments).and_then(run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => report(failure),
    }
}

fn run(cli: Cli) -> Result<(), Failure> {
    terminal::show_runtime_warnings();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    runtime.block_on(cli.run())
}

/// Says why the command stopped, and gives the exit code for it.
fn report(failure: Failure) -> ExitCode {
    let (message, code) = match failure {
        Failure::Failed(message) => (format!("error: {message}"), 1),
        Failure::Usage(message) => (format!("error: {message}"), 2),
        // The parser's messages repeat what was typed, which may be a webhook.
        Failure::Arguments(error) if error.use_stderr() => (error.render().to_string(), 2),
        Failure::Arguments(help) => {
            _ = help.print();
            return ExitCode::SUCCESS;
        }
        Failure::OutputClosed => return ExitCode::SUCCESS,
    };
    terminal::note(message);
    ExitCode::from(code)
}
