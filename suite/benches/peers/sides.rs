//! Timing one side in a process of its own, through the adapters' `bench` command.

use std::hint::black_box;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use ifc_gauge_kernel::Model;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::Result;

pub const KERNEL: &str = "kernel";

#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub file: PathBuf,
    pub curve: u64,
    pub dialect: String,
    pub distances: Vec<f64>,
    pub repeat: usize,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub z: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub struct Timing {
    pub open_seconds: f64,
    /// `None` from a library that only gives a polyline.
    pub evaluate_seconds: Option<f64>,
    /// `None` where the system does not tell.
    pub peak_bytes: Option<f64>,
    #[serde(default)]
    pub points: Vec<Point>,
}

/// The job done `rounds` times by one process; nothing if the side refuses it or fails on it.
pub fn time(side: &str, job: &Job, rounds: usize) -> Result<Vec<Timing>> {
    let mut command = match side {
        KERNEL => Command::new(std::env::current_exe()?),
        peer => ifc_gauge::commands::adapter_command(peer)?,
    };
    command.args((side == KERNEL).then_some(KERNEL));
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    let mut request = json!(job);
    (request["command"], request["seq"], request["entity"]) =
        (json!("bench"), json!(1), json!("IfcAlignment"));
    let mut input = child.stdin.take().ok_or("no pipe")?;
    let mut replies = BufReader::new(child.stdout.take().ok_or("no pipe")?).lines();
    let line = format!("{request}\n");
    let round = |_| {
        input.write_all(line.as_bytes()).ok()?;
        serde_json::from_str(&replies.next()?.ok()?).ok()
    };
    let timings = (0..rounds).map_while(round).collect();
    drop(input);
    child.wait()?;
    Ok(timings)
}

/// The kernel's side, measured as the Rust adapters measure theirs.
pub fn serve_kernel() -> Result {
    std::io::stdin()
        .lines()
        .try_for_each(|line| answer(&serde_json::from_str(&line?)?))
}

fn answer(job: &Job) -> Result {
    let clock = Instant::now();
    let curve = Model::open(&job.file)?.curve(job.curve, None)?;
    let open_seconds = clock.elapsed().as_secs_f64();
    let clock = Instant::now();
    for _ in 0..job.repeat {
        for &distance in &job.distances {
            black_box(curve.at(black_box(distance))?);
        }
    }
    let evaluate_seconds = Some(clock.elapsed().as_secs_f64());
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes = status
        .split_once("VmHWM:")
        .and_then(|(_, rest)| rest.split_whitespace().next()?.parse::<f64>().ok());
    let point = |distance: &f64| {
        curve.at(*distance).map(|sample| Point {
            x: sample.x,
            y: sample.y,
            z: sample.z,
        })
    };
    let points = job
        .distances
        .iter()
        .map(point)
        .collect::<std::result::Result<_, _>>()?;
    println!(
        "{}",
        json!(Timing {
            open_seconds,
            evaluate_seconds,
            peak_bytes: kibibytes.map(|size| 1024.0 * size),
            points
        })
    );
    Ok(())
}
