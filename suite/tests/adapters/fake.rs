//! An adapter that answers as the kernel does, except for one misbehaviour.
//!
//! `MODE` misbehaves on the second request that any process in the folder gets, and `always-MODE` on every one.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::process::{self, Command};
use std::time::Duration;
use std::{env, thread};

use ifc_gauge::{Answer, Implementation, Point, Reference, Request};
use serde_json::{Value, json};

/// Longer than any test, yet a process that is missed does not stay for ever.
const LONG: Duration = Duration::from_secs(300);

pub fn main(mode: &str) {
    match mode {
        "linger" => return linger(),
        "banner" => println!("Welcome to FakeCAD"),
        "dies-at-start" => panic!("libfake.so is missing"),
        "silent-at-start" => thread::sleep(LONG),
        _ => {}
    }
    for line in io::stdin().lines() {
        let request: Value = serde_json::from_str(&line.unwrap()).unwrap();
        match request["command"].as_str().unwrap() {
            "start" => println!("{}", description(mode)),
            "evaluate" => {
                let number = log(&request);
                let now = match mode.strip_prefix("always-") {
                    Some(mode) => mode,
                    None if mode == "crash-spell" && (2..=51).contains(&number) => "crash",
                    None if number == 2 => mode,
                    None => "",
                };
                println!("{}", reply(&request, now));
            }
            _ if mode == "stays" => linger(),
            _ => return,
        }
    }
}

fn description(mode: &str) -> Value {
    let mut description = json!(Reference.describe());
    description["protocol"] = json!(if mode == "future" { 2 } else { 1 });
    description["name"] = json!(if mode.ends_with("markup") {
        "../<b>\x1b[2J"
    } else {
        "fake"
    });
    description["capabilities"]["questions"] = json!(["curve"]);
    if mode == "no-direction" {
        description["capabilities"]["quantities"] = json!(["position", "cant", "bank"]);
    }
    if mode == "layout-only" {
        description["capabilities"]["dialects"] = json!(["layout"]);
    }
    description
}

/// Appends the request to `requests.log`, and tells how many there have been.
fn log(request: &Value) -> usize {
    let mut file = OpenOptions::new()
        .create(true)
        .append(true)
        .open("requests.log")
        .unwrap();
    file.write_all(format!("{request}\n").as_bytes()).unwrap();
    fs::read_to_string("requests.log").unwrap().lines().count()
}

fn reply(request: &Value, mode: &str) -> String {
    let seq = request["seq"].as_u64().unwrap();
    let mut reply = honest(request);
    match mode {
        "hang" => linger(),
        "stall" => {
            // Unlike a hang, this ends with the runner even where that is killed outright.
            thread::spawn(linger);
            return String::new();
        }
        "crash" => {
            eprintln!("last words");
            process::exit(3);
        }
        "orphan" => {
            leave_a_child();
            process::exit(0);
        }
        "leave-child" => leave_a_child(),
        "flood" => while io::stdout().write_all(&[b'x'; 1 << 16]).is_ok() {},
        "flood-lines" => while writeln!(io::stdout(), "working").is_ok() {},
        "flood-stderr" => io::stderr().write_all(&vec![b'x'; 4 << 20]).unwrap(),
        "chatter" => println!("Loading model"),
        "out-of-order" => reply["seq"] = json!(seq + 1),
        "nan" => {
            reply["points"][1]["y"] = json!("?");
            return reply.to_string().replace("\"?\"", "NaN");
        }
        "too-few" => drop(reply["points"].as_array_mut().and_then(Vec::pop)),
        "lie" => reply["points"][1]["x"] = json!(reply["points"][1]["x"].as_f64().unwrap() + 0.002),
        "unsupported" => reply = json!({"seq": seq, "unsupported": "no"}),
        "reject" => reply = json!({"seq": seq, "rejected": "no"}),
        "omit-direction" => reply["omits"] = json!(["direction"]),
        "complain" => reply["violations"] = json!(["something"]),
        "only-validate" if reply["violations"] == json!([]) => {
            reply = json!({"seq": seq, "unsupported": "no"});
        }
        "markup" => reply = json!({"seq": seq, "error": "]]><b>\x1b[2J\u{ffff}"}),
        _ => {}
    }
    reply.to_string()
}

fn honest(request: &Value) -> Value {
    let reply = Reference.evaluate(&Request::new(
        fs::read(request["file"].as_str().unwrap()).unwrap(),
        request["curve"].as_u64().unwrap(),
        request["entity"].as_str().unwrap().into(),
        serde_json::from_value(request["dialect"].clone()).unwrap(),
        serde_json::from_value(request["distances"].clone()).unwrap(),
    ));
    let points: Vec<Point> = match reply.answer {
        Answer::Points(points) => points,
        _ => Vec::new(),
    };
    json!({"seq": request["seq"], "points": points, "violations": reply.violations})
}

/// Starts a child that shares our pipes.
#[expect(clippy::zombie_processes, reason = "ending it is the runner's job")]
fn leave_a_child() {
    Command::new(env::current_exe().unwrap())
        .args(["--fake", "linger"])
        .spawn()
        .unwrap();
    while !fs::exists("lingering").unwrap() {
        thread::sleep(Duration::from_millis(5));
    }
}

/// Holds a lock for as long as it lives, by which a test sees whether it was ended.
fn linger() {
    let lock = File::create("lock").unwrap();
    lock.lock().unwrap();
    fs::write("lingering", "").unwrap();
    thread::sleep(LONG);
}
