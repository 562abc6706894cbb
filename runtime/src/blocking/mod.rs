//! The client and the OAuth app for programs without `async`.
//!
//! ```no_run
//! use b24::{Api, blocking::Client, serde_json::json};
//!
//! let client = Client::from_env()?;
//! println!("{}", client.call(Api::V2, "profile", json!({}))?["NAME"]);
//! # Ok::<(), b24::Error>(())
//! ```

mod app;
mod client;

use std::{
    pin::pin,
    sync::Arc,
    task::{Context, Poll, Wake, Waker},
    thread::{self, Thread},
};

use tokio::runtime::Handle;

pub use self::{app::App, client::Client};
use crate::{Error, Result, sync::background};

/// Polls futures on the calling thread, with their sockets, timers and tasks on the background one.
#[derive(Clone)]
struct Runtime(Handle);

impl Runtime {
    fn start() -> Result<Self> {
        let failed =
            |error| Error::config(format!("cannot start the blocking client's thread: {error}"));
        background::runtime().map(Self).map_err(failed)
    }

    fn wait<F: Future>(&self, future: F) -> F::Output {
        let _context = self.0.enter();
        let waker = Waker::from(Arc::new(Unpark(thread::current())));
        let mut future = pin!(tokio::task::unconstrained(future));
        loop {
            match future.as_mut().poll(&mut Context::from_waker(&waker)) {
                Poll::Ready(output) => return output,
                Poll::Pending => thread::park(),
            }
        }
    }
}

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}
