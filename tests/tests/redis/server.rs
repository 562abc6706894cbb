//! A Redis server of a test's own.

use std::{
    io::{BufRead, BufReader},
    net::TcpListener,
    process::{Child, Command, Stdio},
};

use b24::redis::Redis;

pub struct Server {
    pub folder: tempfile::TempDir,
    port: u16,
    process: Child,
}

pub fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

fn launch(folder: &tempfile::TempDir, port: u16, options: &str) -> Child {
    let mut command = Command::new("redis-server");
    command.args(["--bind", "127.0.0.1", "--port", &port.to_string(), "--save", ""]);
    command.args(options.split_whitespace()).current_dir(folder).stdout(Stdio::piped());
    let mut process = command.spawn().expect("redis-server should be installed");
    let mut log = BufReader::new(process.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
    assert!(log.any(|line| line.contains("Ready to accept connections")));
    process
}

impl Server {
    pub fn start() -> Self {
        Self::start_in(tempfile::tempdir().unwrap(), "")
    }

    pub fn start_in(folder: tempfile::TempDir, options: &str) -> Self {
        let port = free_port();
        Self { process: launch(&folder, port, options), folder, port }
    }

    /// What was written after the last `SAVE` is lost.
    pub fn kill_and_restart(&mut self) {
        self.kill();
        self.process = launch(&self.folder, self.port, "");
    }

    fn kill(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }

    pub fn address(&self) -> String {
        format!("127.0.0.1:{}", self.port)
    }

    pub fn url(&self) -> String {
        format!("redis://{}/", self.address())
    }

    pub fn store(&self) -> Redis {
        Redis::open(self.url()).unwrap()
    }

    pub fn run<T: redis::FromRedisValue>(&self, words: &[&str]) -> T {
        let mut connection = redis::Client::open(self.url()).unwrap().get_connection().unwrap();
        redis::cmd(words[0]).arg(&words[1..]).query(&mut connection).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.kill();
    }
}
