//! A network between a node and its database, on loopback, that can be cut, silenced or slowed.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use reqwest::Url;

#[derive(Clone)]
pub struct Proxy(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    /// Both ends of every connection so far.
    sockets: Vec<TcpStream>,
    is_cut: bool,
    trigger: Option<Vec<u8>>,
    /// So many of the first sockets carry nothing any more.
    silent: usize,
    bytes_a_second: Option<usize>,
}

impl Proxy {
    /// With the URL that leads through it. That turns TLS off, so that the proxy can read along.
    pub fn before(database: &str) -> (Self, String) {
        let mut url = Url::parse(database).unwrap();
        let target = format!("{}:{}", url.host_str().unwrap(), url.port().unwrap_or(5432));
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        url.set_host(Some("127.0.0.1")).unwrap();
        url.set_port(Some(listener.local_addr().unwrap().port())).unwrap();
        url.query_pairs_mut().append_pair("sslmode", "disable");
        let proxy = Self(Arc::default());
        let acceptor = proxy.clone();
        thread::spawn(move || listener.incoming().flatten().for_each(|client| acceptor.connect(client, &target)));
        (proxy, url.into())
    }

    pub fn cut(&self) {
        let mut state = self.0.lock().unwrap();
        state.is_cut = true;
        state.sockets.iter().for_each(|socket| _ = socket.shutdown(Shutdown::Both));
    }

    pub fn restore(&self) {
        self.0.lock().unwrap().is_cut = false;
    }

    /// When these bytes pass, all connections go silent and stay open, as in a failover. New ones work.
    pub fn fall_silent_at(&self, bytes: &[u8]) {
        self.0.lock().unwrap().trigger = Some(bytes.to_vec());
    }

    pub fn has_fallen_silent(&self) -> bool {
        self.0.lock().unwrap().silent > 0
    }

    pub fn throttle(&self, bytes_a_second: usize) {
        self.0.lock().unwrap().bytes_a_second = Some(bytes_a_second);
    }

    fn connect(&self, client: TcpStream, target: &str) {
        let mut state = self.0.lock().unwrap();
        if state.is_cut {
            return;
        }
        let server = TcpStream::connect(target).unwrap();
        let number = state.sockets.len();
        for ends in [[&client, &server], [&server, &client]] {
            let [from, to] = ends.map(|socket| socket.try_clone().unwrap());
            to.set_nodelay(true).unwrap();
            let proxy = self.clone();
            thread::spawn(move || proxy.relay(number, from, to));
        }
        state.sockets.extend([client, server]);
    }

    fn relay(&self, number: usize, mut from: TcpStream, mut to: TcpStream) -> io::Result<()> {
        let mut buffer = [0; 16 * 1024];
        loop {
            let length = from.read(&mut buffer).unwrap_or(0);
            let bytes = &buffer[..length];
            let mut state = self.0.lock().unwrap();
            if state.trigger.take_if(|trigger| bytes.windows(trigger.len()).any(|part| part == trigger)).is_some() {
                state.silent = state.sockets.len();
            }
            if number < state.silent {
                return Ok(());
            }
            let seconds = state.bytes_a_second.map_or(0.0, |rate| length as f64 / rate as f64);
            drop(state);
            if length == 0 {
                return to.shutdown(Shutdown::Both);
            }
            thread::sleep(Duration::from_secs_f64(seconds));
            to.write_all(bytes)?;
        }
    }
}
