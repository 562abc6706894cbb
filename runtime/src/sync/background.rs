//! The one thread that this crate starts, when it is first needed.
//!
//! It drives the sockets and timers of blocking clients, and token refreshes whose callers' runtime could be blocked. It
//! lasts as long as the process, so that dropping a client cuts no refresh short.

use std::{future::pending, io, sync::Mutex, thread};

use tokio::runtime::{Builder, Handle};

use super::lock;

pub(crate) fn runtime() -> io::Result<Handle> {
    static STARTED: Mutex<Option<Handle>> = Mutex::new(None);
    let mut started = lock(&STARTED);
    if let Some(handle) = &*started {
        return Ok(handle.clone());
    }
    let runtime = Builder::new_current_thread().enable_all().build()?;
    let handle = runtime.handle().clone();
    thread::Builder::new().name("b24".into()).spawn(move || runtime.block_on(pending::<()>()))?;
    Ok(started.insert(handle).clone())
}
