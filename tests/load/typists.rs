//! Users who type and time the answers. Each one takes turns between Timeshare and the bare echo
//! server, so that both are measured under the same load at the same time.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use timeshare_tests::{Client, Server};

use crate::echo;

const PROGRAM: &str = "10 REM THE SUM OF THE FIRST HUNDRED SQUARES\n20 LET S=0\n\
    30 FOR I=1 TO 100\n40 LET S=S+I*I\n50 NEXT I\n60 PRINT S\n70 END";

const ACTIONS: [&str; 4] = ["bare echo", "keystroke", "LIST", "short RUN"];

pub struct Typists {
    /// Each one's connections to Timeshare and to the echo server.
    desks: Vec<(Client, Client)>,
    _echo: Server,
}

impl Typists {
    pub fn log_on(server: &Server, names: &[String]) -> Self {
        let echo = echo::start();
        let desks = names.iter().map(|name| {
            let mut client = server.logon(name);
            client.enter(PROGRAM);
            (client, Client::plain(echo.address("echo")))
        });
        let desks = desks.collect();
        Self { desks, _echo: echo }
    }

    /// Types for as long as `load` takes, and prints the percentiles.
    pub fn measure_during(&mut self, load: impl FnOnce()) {
        let done = AtomicBool::new(false);
        let rounds: Vec<[Duration; 4]> = thread::scope(|scope| {
            let typing = self.desks.iter_mut().map(|(timeshare, echo)| {
                let next = || (!done.load(Relaxed)).then(|| round(timeshare, echo));
                scope.spawn(|| std::iter::from_fn(next).collect::<Vec<_>>())
            });
            let typing: Vec<_> = typing.collect();
            let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(load));
            done.store(true, Relaxed);
            outcome.unwrap();
            typing
                .into_iter()
                .flat_map(|typist| typist.join().unwrap())
                .collect()
        });
        report(&rounds);
    }
}

fn round(timeshare: &mut Client, echo: &mut Client) -> [Duration; 4] {
    let bare = time(echo, "L", "L");
    let keystroke = time(timeshare, "L", "L");
    let list = time(timeshare, "IST\r\n", "70 END\n*");
    let run = time(timeshare, "RUN\r\n", "338350 \n*");
    [bare, keystroke, list, run]
}

fn time(client: &mut Client, keys: &str, answer: &str) -> Duration {
    // A random pause keeps the typists out of step with each other and with the scheduler.
    thread::sleep(Duration::from_micros(rand::random_range(2_000..18_000)));
    let start = Instant::now();
    client.send(keys);
    client.expect(answer);
    start.elapsed()
}

fn report(rounds: &[[Duration; 4]]) {
    let percentiles = |action: usize| {
        let mut times: Vec<Duration> = rounds.iter().map(|round| round[action]).collect();
        times.sort();
        [50, 90, 99, 100].map(|p| times[(times.len() * p).div_ceil(100) - 1].as_secs_f64() * 1e3)
    };
    let [_, _, bare_p99, _] = percentiles(0);
    let heading = format!("{} rounds, ms", rounds.len());
    println!("  {heading:18}    p50     p90     p99     max   p99/bare");
    for (action, name) in ACTIONS.iter().enumerate() {
        let [p50, p90, p99, max] = percentiles(action);
        let ratio = p99 / bare_p99;
        println!("  {name:17} {p50:7.3} {p90:7.3} {p99:7.3} {max:7.3} {ratio:10.2}");
    }
}
