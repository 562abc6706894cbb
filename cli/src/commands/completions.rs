use clap::Args;
use clap_complete::Shell;

use crate::{failure::Result, terminal};

const EXAMPLES: &str = "Examples:
  b24gen completions bash > ~/.local/share/bash-completion/completions/b24gen
  b24gen completions zsh > ~/.zfunc/_b24gen
  b24gen completions powershell >> $PROFILE";

/// Prints a completion script for a shell
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell to complete in
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut cli: clap::Command) -> Result {
        // Given stdout itself, `generate` would panic on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut cli, "b24gen", &mut script);
        terminal::print(script)
    }
}
