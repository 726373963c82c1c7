//! Timing one side in a process of its own, through the adapters' `bench` command.

use std::hint::black_box;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use ifc_gauge_kernel::{Model, Sample};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{ROUNDS, Result, verdict};

pub const KERNEL: &str = "kernel";

#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub file: PathBuf,
    pub curve: u64,
    pub dialect: String,
    pub distances: Vec<f64>,
    /// Linear placements to evaluate once each, in place of the curve. The origins are the points.
    pub placements: Vec<u64>,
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

impl Timing {
    pub fn seconds(&self) -> f64 {
        self.open_seconds + self.evaluate_seconds.unwrap_or(0.0)
    }
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub bytes: f64,
}

impl Cost {
    /// The cells of a row that compares it with the cost of a tenth of the work.
    pub fn growth_from(self, tenth: Self) -> String {
        let (time, memory) = (self.seconds / tenth.seconds, self.bytes / tenth.bytes);
        format!(
            "{time:.1}× | {memory:.1}× | at most 12× {}",
            verdict(time <= 12.0 && memory <= 12.0)
        )
    }
}

/// Each side on its job, from opening the file to the last answer. They take turns, so that a drift
/// in the machine's speed falls on all alike.
pub fn costs(jobs: &[(&str, &Job)]) -> Result<Vec<Cost>> {
    /// A side that takes longer than this many seconds is timed once.
    const SLOW: f64 = 12.0;
    let unknown = Cost {
        seconds: f64::INFINITY,
        bytes: f64::NAN,
    };
    let mut costs = vec![unknown; jobs.len()];
    for round in 0..ROUNDS {
        for ((side, job), best) in jobs.iter().zip(&mut costs) {
            if round > 0 && best.seconds > SLOW {
                continue;
            }
            let timing = time(side, job, 1)?
                .pop()
                .ok_or(format!("{side} did not open {}", job.file.display()))?;
            *best = Cost {
                seconds: best.seconds.min(timing.seconds()),
                bytes: timing.peak_bytes.unwrap_or(f64::NAN),
            };
        }
    }
    Ok(costs)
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
    let timing = if job.placements.is_empty() {
        along_the_curve(job)?
    } else {
        placed(job)?
    };
    println!("{}", json!(timing));
    Ok(())
}

fn along_the_curve(job: &Job) -> Result<Timing> {
    let clock = Instant::now();
    let curve = Model::open(&job.file)?.curve(job.curve, None)?;
    let open_seconds = clock.elapsed().as_secs_f64();
    let clock = Instant::now();
    for _ in 0..job.repeat {
        for &distance in &job.distances {
            black_box(curve.at(black_box(distance))?);
        }
    }
    let (evaluate_seconds, peak_bytes) = (Some(clock.elapsed().as_secs_f64()), peak_bytes());
    let point = |distance: &f64| {
        let Sample { x, y, z, .. } = curve.at(*distance)?;
        Ok(Point { x, y, z })
    };
    let points = job.distances.iter().map(point).collect::<Result<_>>()?;
    Ok(Timing {
        open_seconds,
        evaluate_seconds,
        peak_bytes,
        points,
    })
}

fn placed(job: &Job) -> Result<Timing> {
    let clock = Instant::now();
    let model = Model::open(&job.file)?;
    let open_seconds = clock.elapsed().as_secs_f64();
    let clock = Instant::now();
    let origin = |id: &u64| {
        let [x, y, z] = black_box(model.placement(*id)?).origin;
        Ok(Point { x, y, z: Some(z) })
    };
    let points = job.placements.iter().map(origin).collect::<Result<_>>()?;
    let evaluate_seconds = Some(clock.elapsed().as_secs_f64());
    Ok(Timing {
        open_seconds,
        evaluate_seconds,
        peak_bytes: peak_bytes(),
        points,
    })
}

fn peak_bytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let (_, rest) = status.split_once("VmHWM:")?;
    Some(1024.0 * rest.split_whitespace().next()?.parse::<f64>().ok()?)
}
