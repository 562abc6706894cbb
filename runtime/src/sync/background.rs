//! The one runtime that this crate starts, when it is first needed.
//!
//! It drives the sockets and timers of blocking clients, and token refreshes, since a blocking call can stop the caller's
//! own runtime. It lasts as long as the process, so that dropping a client cuts no refresh short.

use std::{io, sync::Mutex};

use tokio::runtime::{Builder, Handle, Runtime};

use super::lock;

pub(crate) fn runtime() -> io::Result<Handle> {
    static STARTED: Mutex<Option<Runtime>> = Mutex::new(None);
    let mut started = lock(&STARTED);
    if let Some(runtime) = &*started {
        return Ok(runtime.handle().clone());
    }
    // One thread is enough, but a user's store may call `block_in_place`, which needs this kind of runtime.
    let runtime =
        Builder::new_multi_thread().worker_threads(1).thread_name("b24").enable_all().build()?;
    Ok(started.insert(runtime).handle().clone())
}
