//! The client: the typed face of the pipeline.

mod builder;

use std::{fmt, time::Duration};

use serde::Serialize;
use serde_json::Value;

pub use self::builder::ClientBuilder;
use crate::{
    Api, Batch, Call, Download, ListRequest, Prepared, Reply, Request, Result, Retry, Rows,
    download, limit::Usage, pipeline::Pipeline, request,
};

/// A connection to one portal. Clones are cheap and share it.
#[derive(Clone)]
pub struct Client {
    pipeline: Pipeline,
}

impl Client {
    /// Starts setting up a client.
    pub fn builder() -> ClientBuilder {
        ClientBuilder::new()
    }

    /// A client for the webhook in `B24_WEBHOOK_URL`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if the variable is unset or is not a webhook's URL.
    pub fn from_env() -> Result<Self> {
        Self::builder().webhook_from_env().build()
    }

    /// A client for an incoming webhook, `https://HOST/rest/USER_ID/SECRET/`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Config`](crate::ErrorKind::Config) if `url` is not a webhook's URL.
    pub fn from_webhook(url: impl AsRef<str>) -> Result<Self> {
        Self::builder().webhook(url).build()
    }

    /// A clone whose requests may each take `timeout`.
    #[must_use]
    pub fn with_timeout(&self, timeout: Duration) -> Self {
        let mut client = self.clone();
        client.pipeline.connection.timeout = timeout;
        client
    }

    /// A clone whose calls retry within these bounds.
    #[must_use]
    pub fn with_retry(&self, retry: Retry) -> Self {
        let mut client = self.clone();
        client.pipeline.connection.retry = retry;
        client
    }

    /// A clone whose every call names the offline queue `name` as its `auth_connector`.
    ///
    /// The queue does not hear of this clone's writes, which keeps a sync from answering its own changes. Only apps have
    /// offline queues.
    #[must_use]
    pub fn with_connector(&self, name: impl Into<String>) -> Self {
        let mut client = self.clone();
        client.pipeline.connection.connector = Some(name.into().into());
        client
    }

    /// A clone that uses `api` alone. See [`ClientBuilder::pin`].
    #[must_use]
    pub fn pinned(&self, api: Api) -> Self {
        let mut client = self.clone();
        client.pipeline.router.pinned = Some(api);
        client
    }

    /// What this client and its clones have used of the portal's limits.
    #[must_use]
    pub fn usage(&self) -> Usage {
        self.pipeline.connection.portal.limits.usage()
    }

    /// The portal's address, such as `https://acme.bitrix24.com/`. It follows a rename, and holds no credential.
    #[must_use]
    pub fn portal(&self) -> String {
        self.pipeline.connection.root().into()
    }

    /// Sends a request and returns its value. For a list that is one page; [`stream`](Self::stream) gives every row.
    ///
    /// ```no_run
    /// use b24_api::crm::deal;
    ///
    /// # async fn run(client: b24::Client) -> Result<(), b24::Error> {
    /// let id = client.send(deal::Add::new(deal::AddFields::new().title("Desks"))).await?;
    /// let deal = client.send(deal::Get::new(id).select(|d| d.stage_id())).await?;
    /// println!("deal {id} is in {:?}", deal.stage_id);
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    ///
    /// If the request is refused here or by the portal, gets no reply, or the reply cannot be read.
    pub async fn send<R: Request>(&self, request: R) -> Result<R::Output> {
        self.send_detailed(request).await.map(|reply| reply.value)
    }

    /// Like [`send`](Self::send), with the portal's timings and the API that answered.
    ///
    /// # Errors
    ///
    /// As for `send`.
    pub async fn send_detailed<R: Request>(&self, request: R) -> Result<Reply<R::Output>> {
        let mut call = request.into_call();
        let envelope = self.pipeline.run(&mut call).await?;
        let reply = request::decode::<R>(&call.method, &call.spec.at, call.effect, envelope);
        reply.map_err(|error| self.pipeline.connection.mask(error))
    }

    /// Calls any method with JSON parameters, and returns the reply's `result`. It is short for sending a [`Call`].
    ///
    /// # Errors
    ///
    /// As for [`send`](Self::send).
    pub async fn call(&self, api: Api, method: &str, params: impl Serialize) -> Result<Value> {
        self.send(Call::new(api, method, params)).await
    }

    /// Starts an empty [`Batch`].
    pub fn batch(&self) -> Batch {
        Batch::new(self.pipeline.clone())
    }

    /// Yields every row that `request` matches, whatever the method's paging, with up to 50 pages in a request.
    ///
    /// The request's own `limit` is the size of a page, and an `offset`, `page`, `start` or cursor is where the rows begin.
    /// To get only some rows, use [`Rows::take`].
    ///
    /// ```no_run
    /// use b24::{Api, Call, Effect, serde_json::json};
    ///
    /// # async fn run(client: b24::Client) -> Result<(), b24::Error> {
    /// let request = Call::new(Api::V2, "crm.deal.list", json!({ "select": ["ID", "TITLE"] }));
    /// let mut deals = client.stream(request.effect(Effect::Read));
    /// while let Some(deal) = deals.try_next().await? {
    ///     println!("{}", deal["TITLE"]);
    /// }
    /// # Ok(())
    /// # }
    /// ```
    pub fn stream<R: ListRequest>(&self, request: R) -> Rows<R::Row> {
        Rows::new(self.pipeline.clone(), request.into_call(), R::read_row)
    }

    /// Checks a request and fixes its bytes and its key, to be sent later or by another process. Nothing is sent.
    ///
    /// # Errors
    ///
    /// If the request is refused before sending.
    pub fn prepare<R: Request>(&self, request: R) -> Result<Prepared<R>> {
        Prepared::new(&self.pipeline.connection, &request.into_call())
    }

    /// Sends a prepared call that has certainly not run: for the first time, or after an error without
    /// [`may_have_run`](crate::Error::may_have_run).
    ///
    /// # Errors
    ///
    /// As for [`send`](Self::send).
    pub async fn send_prepared<R: Request>(&self, prepared: &Prepared<R>) -> Result<R::Output> {
        prepared.send(&self.pipeline).await
    }

    /// Sends a prepared call that may have run already, as when a queue delivers its job again, without running a write
    /// twice. If it did run, the portal answers from its records.
    ///
    /// `idle` is how long ago the earlier delivery ended or its worker died; give zero if you do not know. This waits
    /// for the rest of the portal's [`cut_off`](crate::Plan::cut_off), since two requests in flight may both run.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::UnknownFate`](crate::ErrorKind::UnknownFate), with no write sent, unless the write is a 3.0 one, prepared within 23 hours,
    /// for a portal that is known to honour keys. Otherwise as for [`send`](Self::send).
    pub async fn resend_prepared<R: Request>(
        &self,
        prepared: &Prepared<R>,
        idle: Duration,
    ) -> Result<R::Output> {
        prepared.resend(&self.pipeline, idle).await
    }

    /// Starts fetching a link from a reply, such as a [`File`](crate::File)'s `download_url` or a Drive file's.
    ///
    /// A relative link is taken from the portal. The link carries its own credential, and the client adds none. The
    /// client's timeout applies to each piece of the file, not to all of it.
    ///
    /// # Errors
    ///
    /// If the link is not HTTPS or the portal's own, has expired, or leads to a sign-in page.
    pub async fn download(&self, link: &str) -> Result<Download> {
        download::start(&self.pipeline.connection, link).await
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client").field("portal", &self.portal()).finish_non_exhaustive()
    }
}
