//! A relay that stands for the network between a worker and Redis, and for the name that Redis goes by.

use std::sync::{Arc, Mutex};

use tokio::{
    io::copy_bidirectional,
    net::{TcpListener, TcpStream},
    sync::watch,
};

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// The number counts the silences, each of which swallows the connections made before it.
    Up(u32),
    Cut,
}

pub struct Link {
    pub url: String,
    target: Arc<Mutex<String>>,
    state: watch::Sender<State>,
}

impl Link {
    pub async fn to(address: String) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("redis://{}/", listener.local_addr().unwrap());
        let link =
            Self { url, target: Arc::new(address.into()), state: watch::Sender::new(State::Up(0)) };
        let (target, state) = (link.target.clone(), link.state.subscribe());
        tokio::spawn(async move {
            while let Ok((near, _)) = listener.accept().await {
                tokio::spawn(relay(near, target.lock().unwrap().clone(), state.clone()));
            }
        });
        link
    }

    /// Connections that are open stay where they are.
    pub fn move_to(&self, address: String) {
        *self.target.lock().unwrap() = address;
    }

    pub fn set_up(&self, is_up: bool) {
        self.state.send_replace(if is_up { State::Up(0) } else { State::Cut });
    }

    /// Connections that are open stay open and carry nothing, as after a firewall forgets them. New ones work.
    pub fn go_silent(&self) {
        self.state.send_modify(|state| {
            if let State::Up(silences) = state {
                *silences += 1;
            }
        });
    }
}

async fn relay(mut near: TcpStream, target: String, mut state: watch::Receiver<State>) {
    let began_in = *state.borrow();
    let mut far = TcpStream::connect(target).await.unwrap();
    tokio::select! {
        biased;
        _ = state.wait_for(|now| *now != began_in || *now == State::Cut) => {}
        _ = copy_bidirectional(&mut near, &mut far) => return,
    }
    let _ = state.wait_for(|now| *now == State::Cut).await;
}
