//! Fetches the files that replies link to.

use std::{
    fmt,
    io::{self, Write},
    path::Path,
    time::Duration,
};

use b24_fs::{Access, Draft};
use bytes::Bytes;
use http::header::{
    ACCEPT, ACCEPT_ENCODING, ACCEPT_LANGUAGE, CONTENT_DISPOSITION, CONTENT_ENCODING,
    CONTENT_LENGTH, CONTENT_TYPE, HeaderMap, REFERER, USER_AGENT,
};
use url::Url;

use crate::{
    Api, Error, ErrorKind, Result,
    connection::Connection,
    portal::address,
    sync::timeout,
    transport::{Body, Failure, gzip, headers, sender::AGENT},
    wire::{body, envelope::Envelope},
};

const MAX_REDIRECTS: usize = 5;

/// A file on its way in. See [`Client::download`](crate::Client::download).
pub struct Download {
    connection: Connection,
    headers: HeaderMap,
    body: Body,
    /// Set if the server compresses the file unasked.
    inflating: Option<Box<gzip::Pieces>>,
}

/// Starts fetching `link`.
pub(crate) async fn start(connection: &Connection, link: &str) -> Result<Download> {
    open(connection, link).await.map_err(|error| connection.mask(error).with_may_have_run(false))
}

async fn open(connection: &Connection, link: &str) -> Result<Download> {
    let portal = connection.root();
    let mut url = follow(&portal, &portal, link)?;
    connection.portal.limits.admit(address::host(&portal), &[], Duration::ZERO).await?;
    for _ in 0..=MAX_REDIRECTS {
        // Without a browser's headers, the portal may answer with a 404 page.
        let request = http::Request::get(url.as_str())
            .header(USER_AGENT, AGENT)
            .header(ACCEPT, "*/*")
            .header(ACCEPT_ENCODING, "identity")
            .header(ACCEPT_LANGUAGE, "en")
            .header(REFERER, portal.as_str())
            .body(Bytes::new())?;
        let sending = connection.portal.sender.transport.send(request);
        let (head, body) = within(connection.timeout, sending).await??.into_parts();
        match headers::location(&head.headers).filter(|_| head.status.is_redirection()) {
            Some(location) => url = follow(&portal, &url, &location)?,
            None => {
                let wait = headers::retry_after(&head.headers);
                let download = Download::new(connection.clone(), head.headers, body);
                return download
                    .check_for_refusal(head.status)
                    .await
                    .map_err(|error| error.with_retry_after(wait));
            }
        }
    }
    Err(Error::new(ErrorKind::Unavailable, "the download link redirects in a loop"))
}

fn follow(portal: &Url, from: &Url, link: &str) -> Result<Url> {
    let url = from.join(link.trim()).ok().filter(|_| !link.trim().is_empty());
    let url = url.ok_or_else(|| Error::refused("the download link is not a URL"))?;
    if url.scheme() != "https" && url.origin() != portal.origin() {
        return Err(Error::refused("the download link is neither HTTPS nor the portal's own"));
    }
    Ok(url)
}

async fn within<T>(limit: Duration, future: impl Future<Output = T>) -> Result<T> {
    let stalled = |_| Error::new(ErrorKind::Timeout, format!("the download stalled for {limit:?}"));
    timeout(limit, future).await.map_err(stalled)
}

impl Download {
    fn new(connection: Connection, mut headers: HeaderMap, body: Body) -> Self {
        let says_gzip = |name| {
            headers::text(&headers, name)
                .is_some_and(|text| text.to_ascii_lowercase().contains("gzip"))
        };
        // Some servers call an archive's own compression its encoding.
        let is_gzip = says_gzip(CONTENT_ENCODING) && !says_gzip(CONTENT_TYPE);
        if is_gzip {
            headers.remove(CONTENT_LENGTH);
        }
        let inflating = is_gzip.then(Box::default);
        Self { connection, headers, body, inflating }
    }

    /// The size in bytes, if the server told it.
    #[must_use]
    pub fn size(&self) -> Option<u64> {
        headers::text(&self.headers, CONTENT_LENGTH)?.parse().ok()
    }

    /// The media type, if the server told it.
    #[must_use]
    pub fn content_type(&self) -> Option<&str> {
        // A file's name among the parameters need not be ASCII.
        let value = self.headers.get(CONTENT_TYPE)?.as_bytes();
        value.utf8_chunks().next().map(|chunk| chunk.valid())
    }

    /// The next piece, or `None` at the end.
    ///
    /// # Errors
    ///
    /// If the connection breaks or stalls before the end.
    pub async fn chunk(&mut self) -> Result<Option<Bytes>> {
        loop {
            if let Some(plain) = self.inflating.as_mut().map_or(Ok(None), |pieces| pieces.next())? {
                return Ok(Some(plain));
            }
            let chunk = within(self.connection.timeout, self.body.chunk()).await?;
            let broken =
                |failure: Failure| self.connection.mask(failure.into()).with_may_have_run(false);
            match (chunk.map_err(broken)?, &mut self.inflating) {
                (chunk, None) => return Ok(chunk),
                (Some(chunk), Some(pieces)) => pieces.receive(chunk),
                (None, Some(pieces)) => return pieces.finish(),
            }
        }
    }

    /// The whole file in memory.
    ///
    /// # Errors
    ///
    /// As for [`chunk`](Self::chunk), and [`ErrorKind::TooLarge`] past the client's cap on a reply.
    pub async fn bytes(mut self) -> Result<Vec<u8>> {
        let mut whole = Vec::new();
        while let Some(chunk) = self.chunk().await? {
            if whole.len() + chunk.len() > self.connection.portal.sender.max_reply_size {
                return Err(Error::new(
                    ErrorKind::TooLarge,
                    "the file is larger than `max_reply_size`; use `save`",
                ));
            }
            whole.extend_from_slice(&chunk);
        }
        Ok(whole)
    }

    /// Writes the file to `path` piece by piece and returns its size. `path` changes only once the file is whole.
    ///
    /// # Errors
    ///
    /// As for [`chunk`](Self::chunk), and [`ErrorKind::Store`] if the file cannot be written.
    pub async fn save(mut self, path: impl AsRef<Path>) -> Result<u64> {
        let path = path.as_ref();
        let mut draft = on_disk(path, |path| Draft::create(path, Access::Default)).await?;
        let mut size = 0;
        while let Some(chunk) = self.chunk().await? {
            size += chunk.len() as u64;
            draft = on_disk(path, move |_| draft.write_all(&chunk).map(|()| draft)).await?;
        }
        on_disk(path, |_| draft.commit()).await?;
        Ok(size)
    }

    /// A refusal can come with status 200, as a sign-in page or a REST error. A real file is sent as an attachment.
    async fn check_for_refusal(self, status: http::StatusCode) -> Result<Self> {
        let may_be_refusal = !self.headers.contains_key(CONTENT_DISPOSITION)
            && self
                .content_type()
                .map(str::to_ascii_lowercase)
                .is_some_and(|kind| kind.starts_with("text/html") || kind.contains("/json"));
        if status.is_success() && !may_be_refusal {
            return Ok(self);
        }
        let (connection, headers) = (self.connection.clone(), self.headers.clone());
        let body = self.bytes().await?;
        match Envelope::open(Api::V2, status.as_u16(), &body, true) {
            Err(error)
                if !status.is_success() || error.code().is_some() || body::is_page(&body) =>
            {
                Err(error)
            }
            _ => Ok(Self { connection, headers, body: Bytes::from(body).into(), inflating: None }),
        }
    }
}

impl fmt::Debug for Download {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Download").field("size", &self.size()).finish_non_exhaustive()
    }
}

async fn on_disk<T: Send + 'static>(
    path: &Path,
    work: impl FnOnce(&Path) -> io::Result<T> + Send + 'static,
) -> Result<T> {
    let owned = path.to_owned();
    let outcome = tokio::task::spawn_blocking(move || work(&owned))
        .await
        .unwrap_or_else(|gone| Err(gone.into()));
    outcome.map_err(|error| {
        Error::new(ErrorKind::Store, format!("cannot write {}: {error}", path.display()))
    })
}
