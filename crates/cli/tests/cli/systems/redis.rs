//! A real Redis server, learned from its system file.

use std::net::{TcpListener, TcpStream};

use super::{Running, eventually};
use crate::support::{Scratch, fixture, installed};

#[test]
fn redis_has_five_states() {
    if !installed("redis-server") {
        return;
    }
    let scratch = Scratch::new();
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let mut command = scratch.program("redis-server");
    command.args(["--bind", "127.0.0.1", "--port", &address.port().to_string()]);
    let _server = Running::start(command.args(["--requirepass", "secret", "--save", ""]));
    eventually("Redis listens", || TcpStream::connect(address).is_ok());

    let system = format!("--system '{}' --connect {address}", fixture("systems/redis.ron"));
    let learned = scratch.shell(&format!("autolearn learn {system} -o redis.dot"));
    learned.exits(0).says("Mealy machine with 5 states");
    scratch.run(&["diff", "redis.dot", &fixture("systems/redis.dot")]).exits(0);
    scratch.shell(&format!("autolearn test redis.dot {system} --extra-states 1")).exits(0);

    // Nothing is queued before AUTH succeeds, though something is afterwards.
    let check = |never: &str| {
        scratch.shell(&format!("autolearn check {system} --tests 200 --never '{never}'"))
    };
    assert!(!check("!AUTH/OK* /QUEUED").exits(0).says("no violation").stderr.contains("warning"));
    check(".* /QUEUED").exits(1).prints("AUTH/OK\n").prints("MULTI/OK\n");
}
