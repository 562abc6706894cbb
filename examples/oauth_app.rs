//! An OAuth app on axum: it is installed, verifies an event, acknowledges it at once, and handles it afterwards.

use std::error::Error;

use axum::{Router, body::Bytes, extract::State, http::StatusCode, routing::post};
use b24::{
    Client, ErrorKind,
    events::{Change, Event, EventKind, UnverifiedEvent},
    oauth::{App, TokenKey},
};
use b24_api::{crm::deal, v2};
use b24_sandbox::{Sandbox, json};
use tokio::{net::TcpListener, sync::mpsc};

/// A portal never sends an event twice, so a real app puts a durable queue here.
type Queue = mpsc::UnboundedSender<Event>;

async fn receive(State((app, queue)): State<(App, Queue)>, body: Bytes) -> StatusCode {
    // For ONAPPINSTALL, `verify_with` has the auth server vouch for the tokens, and stores them.
    let verified = async { UnverifiedEvent::parse(&body)?.verify_with(&app).await };
    match verified.await.map(|event| queue.send(event)) {
        Ok(Ok(())) => StatusCode::OK,
        Err(error) if error.kind() == ErrorKind::InvalidRequest => StatusCode::BAD_REQUEST,
        Err(error) if error.kind() == ErrorKind::Unauthorized => StatusCode::FORBIDDEN,
        _ => StatusCode::SERVICE_UNAVAILABLE,
    }
}

async fn handle(app: &App, handler_url: &str, event: Event) -> b24::Result<()> {
    let portal = TokenKey::portal(event.member_id());
    match event.kind() {
        EventKind::AppInstalled => {
            let subscribe = v2::event::Bind::new("ONCRMDEALADD").handler(handler_url);
            app.client(&portal).await?.send(subscribe).await?;
            println!("installed, and subscribed to new deals");
        }
        EventKind::Crm { change: Change::Added, entity_type_id: 2, id, .. } => {
            let deal =
                app.client(&portal).await?.send(deal::Get::new(id).select(|d| d.title())).await?;
            println!("new deal {id}: {}", deal.title.unwrap_or_default());
        }
        EventKind::AppUninstalled { .. } => app.remove(&portal).await?,
        _ => {}
    }
    Ok(())
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let portal = Sandbox::start();
    // A real app leaves out `auth_server`, and adds `store` so that its tokens outlive it.
    let app = App::builder(portal.app().client_id, portal.app().client_secret)
        .auth_server(portal.origin())
        .build()?;

    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let handler_url = format!("http://{}/events", listener.local_addr()?);
    let (queue, mut events) = mpsc::unbounded_channel();
    let state = (app.clone(), queue);
    tokio::spawn(
        axum::serve(
            listener,
            Router::new().route("/events", post(receive)).with_state(state.clone()),
        )
        .into_future(),
    );

    // The portal's side of the story: an administrator installs the app, and later someone adds a deal.
    receive(State(state), portal.event_body("ONAPPINSTALL", &json!({})).into()).await;
    handle(&app, &handler_url, events.try_recv()?).await?;
    let someone = Client::from_webhook(portal.webhook_url())?;
    someone.send(deal::Add::new(deal::AddFields::new().title("Roof repair"))).await?;
    handle(&app, &handler_url, events.recv().await.ok_or("no event came")?).await?;
    app.shutdown().await;
    Ok(())
}
