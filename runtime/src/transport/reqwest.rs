use bytes::Bytes;

use super::{Body, Failure, Sending, Transport};
use crate::{Error, Result};

/// A [`Transport`] on your own reqwest settings, such as HTTP/2, another TLS backend or a resolver. It needs the feature
/// `reqwest`, which turns on none of reqwest's: TLS is for you to enable.
///
/// ```
/// use b24::{Client, transport::Reqwest};
///
/// let transport = Reqwest::new(reqwest::Client::builder().no_proxy())?;
/// let settings = Client::builder().transport(transport);
/// # Ok::<(), b24::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reqwest(reqwest::Client);

impl Reqwest {
    /// Builds reqwest's client with redirects and retries off, since either could leak the credential or repeat a write.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if reqwest refuses the settings.
    pub fn new(settings: reqwest::ClientBuilder) -> Result<Self> {
        let settings =
            settings.redirect(reqwest::redirect::Policy::none()).retry(reqwest::retry::never());
        let refused = |cause| Error::config("reqwest refuses its settings").with_source(&cause);
        settings.build().map(Self).map_err(refused)
    }
}

fn failure(error: reqwest::Error) -> Failure {
    let error = error.without_url();
    if error.is_connect() || error.is_builder() {
        Failure::not_sent(error)
    } else {
        Failure::interrupted(error)
    }
}

impl Transport for Reqwest {
    fn send(&self, request: http::Request<Bytes>) -> Sending<'_> {
        Box::pin(async move {
            let reply = self.0.execute(request.try_into().map_err(failure)?).await;
            Ok(http::Response::from(reply.map_err(failure)?).map(Body::from_http))
        })
    }
}
