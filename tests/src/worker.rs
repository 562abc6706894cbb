use std::{
    io::{BufRead, BufReader, Write},
    process::{Child, ChildStdout, Command, Stdio},
};

use b24_sandbox::Sandbox;

/// A running `worker` program, which is killed when this is dropped.
pub struct Worker {
    process: Child,
    output: BufReader<ChildStdout>,
}

impl Worker {
    /// Returns once the worker has loaded the tokens from `store`: a folder, or a Redis URL, a space and a prefix.
    pub fn spawn(mut program: Command, portal: &Sandbox, store: &str, calls: usize) -> Self {
        let app = portal.app();
        program.args([store.into(), portal.origin(), app.client_id, app.client_secret]);
        program.args([app.member_id, calls.to_string()]);
        let mut process = program.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(process.stdout.take().unwrap());
        let (mut worker, mut line) = (Self { process, output }, String::new());
        worker.output.read_line(&mut line).unwrap();
        assert_eq!(line.trim(), "ready");
        worker
    }

    /// The first time starts its calls, and the second makes it shut down.
    pub fn signal(&mut self) {
        writeln!(self.process.stdin.as_mut().unwrap()).unwrap();
    }

    /// Whether the process is still there.
    pub fn is_running(&mut self) -> bool {
        self.process.try_wait().unwrap().is_none()
    }

    /// Waits for its end, and returns `ok` or an error's kind for each call.
    pub fn outcomes(&mut self) -> Vec<String> {
        (&mut self.output).lines().map(Result::unwrap).collect()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}
