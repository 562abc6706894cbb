use b24::{
    Client, ClientBuilder,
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
