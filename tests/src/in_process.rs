use b24::{
    Client, ClientBuilder,
    oauth::App,
    transport::{Bytes, Failure, Sending, Transport},
};
use b24_sandbox::Sandbox;

/// Reaches a sandbox without a socket, so that a test can run under a paused clock.
pub struct InProcess(pub Sandbox);

impl Transport for InProcess {
    fn send(&self, request: http::Request<Bytes>) -> Sending<'_> {
        Box::pin(async {
            Ok(self.0.handle(request).await.map_err(Failure::interrupted)?.map(Into::into))
        })
    }
}

/// A client's default settings, with the webhook of `portal` and no socket.
pub fn in_process(portal: &Sandbox) -> ClientBuilder {
    Client::builder().webhook(portal.webhook_url()).transport(InProcess(portal.clone()))
}

/// The OAuth app that `portal` has installed, with tokens in memory and no socket.
pub fn in_process_app(portal: &Sandbox) -> App {
    crate::sandbox_app(portal, in_process(portal)).build().expect("the sandbox's app")
}
