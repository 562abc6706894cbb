//! Events: subscriptions, online delivery and the offline queue.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use serde_json::{Value, json};
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use crate::crm::ItemType;
use crate::data::{Change, Row};
use crate::oauth::{APPLICATION_TOKEN, MEMBER_ID};
use crate::state::{State, USER_ID};
use crate::{Call, Sandbox, php};

pub(crate) const BINDINGS: &str = "event.binding";
pub(crate) const QUEUE: &str = "event.offline";
const KEPT: usize = 10_000;
const PATIENCE: Duration = Duration::from_secs(10);

/// An online event, as the portal posts it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Event {
    /// The name, in upper case.
    pub name: String,
    /// The URL that was bound.
    pub handler: String,
    /// The form-encoded body.
    pub body: String,
}

#[derive(Default)]
pub(crate) struct Events {
    /// The runtime that posts events. A portal without a socket has none.
    pub courier: Option<tokio::runtime::Handle>,
    sent: VecDeque<Event>,
    /// The `auth_connector` of the running command, whose own queue does not hear of its writes.
    connector: String,
    last_signal: Option<Duration>,
}

impl Events {
    pub(crate) fn begin(&mut self, call: &Call) {
        self.connector.clone_from(&call.caller.connector);
    }
}

impl State {
    pub(crate) fn announce(&mut self, table: &str, id: i64, change: Change) {
        let verb = match change {
            Change::Add => "ADD",
            Change::Update => "UPDATE",
            Change::Delete => "DELETE",
        };
        match ItemType::from_table(table) {
            _ if self.store.table(BINDINGS).is_empty() => {}
            Some(item_type) if item_type.is_smart() || item_type == ItemType::INVOICE => {
                let data = json!({"FIELDS": {"ID": id, "ENTITY_TYPE_ID": item_type.0}});
                self.raise(&format!("ONCRMDYNAMICITEM{verb}"), &data);
                self.raise(&format!("ONCRMDYNAMICITEM{verb}_{}", item_type.0), &data);
            }
            Some(item_type) => self.raise(
                &format!("ONCRM{}{verb}", item_type.symbol()),
                &json!({"FIELDS": {"ID": id}}),
            ),
            None if table == "tasks.task" => {
                let side = |missing| {
                    if change == missing { json!("undefined") } else { json!({"ID": id}) }
                };
                let data = json!({
                    "FIELDS_BEFORE": side(Change::Add),
                    "FIELDS_AFTER": side(Change::Delete),
                });
                self.raise(&format!("ONTASK{verb}"), &data);
            }
            None => {}
        }
    }

    fn raise(&mut self, name: &str, data: &Value) {
        let bindings: Vec<_> = self
            .store
            .rows(BINDINGS)
            .filter(|binding| binding.text("event") == name)
            .cloned()
            .collect();
        for binding in bindings {
            let connector = binding.text("connector");
            if !binding.flag("offline") {
                let body = self.event_body(name, binding.id(), data);
                self.send(Event {
                    name: name.to_owned(),
                    handler: binding.text("handler").to_owned(),
                    body,
                });
            } else if connector.is_empty() || connector != self.events.connector {
                self.enqueue(name, data, connector);
            }
        }
    }

    /// The queue holds state, not history: a repeat joins the row that nobody has reserved, even a failed one.
    fn enqueue(&mut self, name: &str, data: &Value, connector: &str) {
        let mut hasher = DefaultHasher::new();
        (name, data.to_string()).hash(&mut hasher);
        let message = format!("{0:016x}{0:016x}", hasher.finish());
        let repeated = |row: &&Row| {
            row.text("messageId") == message
                && row.text("connector") == connector
                && row.text("processId").is_empty()
        };
        let fresh = || {
            json!({"name": name, "data": data, "messageId": message, "connector": connector}).into()
        };
        let mut row = self.store.rows(QUEUE).find(repeated).cloned().unwrap_or_else(fresh);
        row.set("time", self.clock.now_text());
        self.store.put(QUEUE, row);

        let now = self.clock.elapsed();
        if name != "ONOFFLINEEVENT"
            && self.events.last_signal.is_none_or(|last| now >= last + Duration::from_secs(1))
        {
            self.events.last_signal = Some(now);
            self.raise("ONOFFLINEEVENT", &Value::Null);
        }
    }

    fn event_body(&mut self, name: &str, binding: i64, data: &Value) -> String {
        let mut auth =
            php::entries(if name == "ONAPPUNINSTALL" { Value::Null } else { self.issue_tokens() });
        if !matches!(name, "ONAPPINSTALL" | "ONAPPUPDATE" | "ONOFFLINEEVENT") {
            auth.shift_remove("refresh_token");
        }
        let endpoint = format!("{}/rest/", self.origin);
        auth.extend(php::entries(json!({
            "domain": self.host(),
            "client_endpoint": endpoint,
            "server_endpoint": endpoint,
            "member_id": MEMBER_ID,
            "user_id": USER_ID,
            "application_token": APPLICATION_TOKEN,
        })));
        let ts = self.clock.now().as_second();
        php::build_query(
            &json!({"event": name, "event_handler_id": binding, "data": data, "ts": ts, "auth": auth}),
        )
    }

    fn send(&mut self, event: Event) {
        if let (Some(courier), Some((address, request))) =
            (&self.events.courier, loopback_request(&event))
        {
            // A portal never retries: an event whose handler is down is lost.
            courier.spawn(async move {
                _ = tokio::time::timeout(PATIENCE, post(address, request)).await
            });
        }
        self.events.sent.push_back(event);
        if self.events.sent.len() > KEPT {
            self.events.sent.pop_front();
        }
    }
}

/// Only plain HTTP to an explicit port of this machine is delivered, and no name is resolved.
fn loopback_request(event: &Event) -> Option<(SocketAddr, String)> {
    let url: http::Uri =
        event.handler.parse().ok().filter(|url: &http::Uri| url.scheme_str() == Some("http"))?;
    let (host, port) = (url.host()?, url.port_u16()?);
    let ip = if host == "localhost" {
        Ipv4Addr::LOCALHOST.into()
    } else {
        host.trim_matches(['[', ']']).parse().ok()?
    };
    let request = format!(
        "POST {} HTTP/1.1\r\nHost: {host}:{port}\r\nContent-Type: application/x-www-form-urlencoded\r\n\
         Content-Length: {}\r\nConnection: close\r\n\r\n{}",
        url.path_and_query().map_or("/", |path| path.as_str()),
        event.body.len(),
        event.body,
    );
    Some((SocketAddr::new(ip, port), request)).filter(|(address, _)| address.ip().is_loopback())
}

async fn post(address: SocketAddr, request: String) -> std::io::Result<usize> {
    let mut stream = tokio::net::TcpStream::connect(address).await?;
    stream.write_all(request.as_bytes()).await?;
    stream.read(&mut [0; 1024]).await
}

/// Events. Writes through either API raise those of tasks and CRM items for whatever `event.bind` has bound.
impl Sandbox {
    /// Takes the online events raised so far, oldest first; the last 10,000 are kept.
    ///
    /// A portal with a socket also posts each to its handler, if that is a plain HTTP port on loopback.
    pub fn take_events(&self) -> Vec<Event> {
        self.state().events.sent.drain(..).collect()
    }

    /// Raises any event for its online and offline subscribers.
    pub fn raise_event(&self, name: &str, data: &Value) {
        let mut state = self.state();
        state.events.connector.clear();
        state.raise(&name.to_uppercase(), data);
    }

    /// The body that the portal would post for an event, bound or not, such as `ONAPPINSTALL`. Its tokens work.
    pub fn event_body(&self, name: &str, data: &Value) -> String {
        self.state().event_body(&name.to_uppercase(), 0, data)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_loopback_handlers_are_addressed() {
        let address = |handler: &str| {
            let event =
                Event { name: String::new(), handler: handler.to_owned(), body: String::new() };
            loopback_request(&event).map(|(address, _)| address.to_string())
        };
        assert_eq!(address("http://localhost:81/a").as_deref(), Some("127.0.0.1:81"));
        assert_eq!(address("http://[::1]:81/a").as_deref(), Some("[::1]:81"));
        for elsewhere in [
            "http://example.com:81/",
            "http://192.0.2.1:81/",
            "https://localhost:81/",
            "http://localhost/",
        ] {
            assert_eq!(address(elsewhere), None, "{elsewhere}");
        }
    }
}
