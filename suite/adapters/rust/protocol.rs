//! The adapter's side of the protocol (docs/protocol.md), shared by the adapters written in Rust.

// Each adapter uses only the answers that its library can give.
#![allow(dead_code)]

use std::hint::black_box;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::time::Instant;
use std::{env, fs};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// With more, a polyline might not fit into the 16 MiB of one reply.
const MOST_VERTICES: usize = 250_000;

/// A question about one instance of one file.
#[derive(Deserialize)]
pub struct Request {
    seq: u64,
    pub file: PathBuf,
    #[serde(alias = "curve", alias = "product", alias = "alignment")]
    pub instance: u64,
    pub dialect: String,
    #[serde(default)]
    distances: Vec<f64>,
    #[serde(default)]
    pub stations: Vec<f64>,
    /// The number of passes over the distances; only `bench` has it.
    pub repeat: Option<u64>,
    /// Linear placements to time in place of the curve; only `bench` has them.
    #[serde(default)]
    pub placements: Vec<u64>,
}

#[derive(Deserialize)]
#[serde(tag = "command", rename_all = "lowercase")]
enum Command {
    Start,
    Evaluate(Request),
    Bench(Request),
    Placement(Request),
    Map(Request),
    Station(Request),
    Solid(Request),
    Stop,
}

/// The questions that are not about a curve.
#[derive(Clone, Copy, PartialEq)]
pub enum Question {
    Placement,
    Map,
    Station,
}

/// What the library gives at one distance, in metres and radians.
#[derive(Default, Serialize)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub z: Option<f64>,
    pub tx: f64,
    pub ty: f64,
    pub tz: Option<f64>,
    pub cant_left: Option<f64>,
    pub cant_right: Option<f64>,
    pub bank: Option<f64>,
}

impl Point {
    pub fn in_space([x, y, z]: [f64; 3], [tx, ty, tz]: [f64; 3]) -> Self {
        Self {
            z: Some(z),
            tz: Some(tz),
            ..Self::in_plan([x, y], [tx, ty])
        }
    }

    pub fn in_plan([x, y]: [f64; 2], [tx, ty]: [f64; 2]) -> Self {
        Self {
            x,
            y,
            tx,
            ty,
            ..Self::default()
        }
    }
}

/// Why there is no geometry.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Refusal {
    Unsupported(String),
    Rejected(String),
    Error(String),
}

pub type Outcome<T> = Result<T, Refusal>;

/// A curve as the library hands it over.
pub enum Curve {
    AtDistance(Box<dyn Fn(f64) -> Outcome<Point>>),
    Polyline(Vec<[f64; 3]>),
    /// The origin of a placement by its number, for `bench`.
    Placements(Box<dyn FnMut(u64) -> Outcome<[f64; 3]>>),
}

impl Curve {
    pub fn polyline(vertices: impl IntoIterator<Item: Into<[f64; 3]>>) -> Self {
        Self::Polyline(vertices.into_iter().map(Into::into).collect())
    }
}

type Open = fn(&Request) -> Outcome<Curve>;
type Ask = fn(Question, &Request) -> Outcome<Value>;
type Solid = fn(&Request) -> Outcome<Mesh>;

/// A product's triangles, in metres.
#[derive(Default, Serialize)]
pub struct Mesh {
    vertices: Vec<[f64; 3]>,
    triangles: Vec<[usize; 3]>,
}

impl Mesh {
    /// Adds a part that has three of its own `indices` for each triangle.
    pub fn add(&mut self, vertices: impl IntoIterator<Item: Into<[f64; 3]>>, indices: &[u32]) {
        let first = self.vertices.len();
        self.vertices.extend(vertices.into_iter().map(Into::into));
        let triangle = |corners: &[u32; 3]| corners.map(|index| first + index as usize);
        self.triangles
            .extend(indices.as_chunks().0.iter().map(triangle));
    }
}

/// The reply for a product: its origin, and its X and Z axes if the library gives them.
pub fn placed([x, y, z]: [f64; 3], axes: Option<[[f64; 3]; 2]>) -> Value {
    match axes {
        Some([[tx, ty, tz], up]) => {
            json!({ "points": [{ "x": x, "y": y, "z": z, "tx": tx, "ty": ty, "tz": tz, "up": up }] })
        }
        None => json!({ "points": [{ "x": x, "y": y, "z": z }], "omits": ["direction"] }),
    }
}

/// The version of `package` that this program was built with.
pub fn version(package: &str) -> String {
    let heading = format!("name = \"{package}\"");
    let locked = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.lock"))
        .lines()
        .skip_while(|line| *line != heading)
        .find_map(|line| line.strip_prefix("version = "))
        .map_or("unknown", |version| version.trim_matches('"'));
    match env::var_os("IFC_GAUGE_SOURCE") {
        Some(_) => format!("{locked} (working copy)"),
        None => locked.to_owned(),
    }
}

/// Answers commands until `stop` or the end of the input.
pub fn serve(description: &Value, open: Open, ask: Ask, solid: Solid) -> io::Result<()> {
    for line in io::stdin().lines() {
        let reply = match serde_json::from_str(&line?)? {
            Command::Start => description.clone(),
            Command::Evaluate(request) => reply(&request, || evaluate(&request, open)),
            Command::Bench(request) => reply(&request, || bench(&request, open)),
            Command::Placement(request) => reply(&request, || ask(Question::Placement, &request)),
            Command::Map(request) => reply(&request, || ask(Question::Map, &request)),
            Command::Station(request) => reply(&request, || ask(Question::Station, &request)),
            Command::Solid(request) => reply(&request, || Ok(json!({ "mesh": solid(&request)? }))),
            Command::Stop => break,
        };
        writeln!(io::stdout(), "{reply}")?;
    }
    Ok(())
}

fn reply(request: &Request, work: impl FnOnce() -> Outcome<Value>) -> Value {
    let outcome = panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied());
        Err(Refusal::Error(format!("panic: {}", text.unwrap_or("?"))))
    });
    let mut reply = outcome.unwrap_or_else(|refusal| json!(refusal));
    reply["seq"] = request.seq.into();
    reply
}

fn answer(curve: &Curve, distances: &[f64]) -> Outcome<Value> {
    Ok(match curve {
        Curve::AtDistance(at) => {
            let points: Outcome<Vec<Point>> = distances.iter().map(|&d| at(d)).collect();
            json!({ "points": points? })
        }
        Curve::Polyline(vertices) if vertices.len() > MOST_VERTICES => {
            let why = format!("{} vertices are too many for one reply", vertices.len());
            return Err(Refusal::Unsupported(why));
        }
        Curve::Polyline(vertices) => json!({ "polyline": { "space": vertices } }),
        Curve::Placements(_) => json!({}),
    })
}

fn evaluate(request: &Request, open: Open) -> Outcome<Value> {
    answer(&open(request)?, &request.distances)
}

fn bench(request: &Request, open: Open) -> Outcome<Value> {
    let clock = Instant::now();
    let mut curve = open(request)?;
    let open_seconds = clock.elapsed().as_secs_f64();

    let mut evaluate_seconds = None;
    if let Curve::AtDistance(at) = &curve {
        let clock = Instant::now();
        for _ in 0..request.repeat.unwrap_or(1) {
            for &distance in &request.distances {
                black_box(at(black_box(distance))?);
            }
        }
        evaluate_seconds = Some(clock.elapsed().as_secs_f64());
    }
    let mut origins = Vec::new();
    if let Curve::Placements(origin) = &mut curve {
        let clock = Instant::now();
        for &id in &request.placements {
            origins.push(origin(id)?);
        }
        evaluate_seconds = Some(clock.elapsed().as_secs_f64());
    }
    let peak_bytes = peak_bytes();

    let mut reply = answer(&curve, &request.distances)?;
    if !origins.is_empty() {
        let point = |[x, y, z]: [f64; 3]| json!({ "x": x, "y": y, "z": z });
        reply["points"] = origins.into_iter().map(point).collect();
    }
    reply["open_seconds"] = json!(open_seconds);
    reply["evaluate_seconds"] = json!(evaluate_seconds);
    reply["peak_bytes"] = json!(peak_bytes);
    Ok(reply)
}

/// The most memory that this process has held; only Linux tells.
fn peak_bytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let (_, rest) = status.split_once("VmHWM:")?;
    Some(rest.split_whitespace().next()?.parse::<u64>().ok()? * 1024)
}
