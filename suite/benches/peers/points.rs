//! Points per second, with each side's error against the oracle.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use ifc_gauge_kernel::internal::Dialect;

use crate::libraries::Side;
use crate::sides::{self, Job, KERNEL, Point};
use crate::workloads::{self, Family, Random, SEGMENT_LENGTH, Workload};
use crate::{Result, job, verdict};

/// Some libraries are far quicker on a lone segment than on an alignment.
const SEGMENT_COUNTS: [usize; 2] = [1, 20];
/// More than a branch predictor can learn by heart.
const DISTANCES: usize = 20_000;
/// How many of them the oracle computes, and a first pass asks for.
const CHECKED: usize = 100;
/// The best of many short rounds is little disturbed by other work on the machine.
const ROUNDS: usize = 10;
const SECONDS_PER_ROUND: f64 = 0.003;
const ACCURATE: f64 = 1e-6;

struct Rate {
    side: String,
    per_second: f64,
    error: f64,
}

pub fn report(folder: &Path, python: &Path, sides: &[Side]) -> Result {
    let sides: Vec<_> = sides
        .iter()
        .filter(|side| side.points().next().is_some())
        .collect();
    SEGMENT_COUNTS
        .into_iter()
        .try_for_each(|segments| table(folder, python, &sides, segments))
}

fn table(folder: &Path, python: &Path, sides: &[&Side], segments: usize) -> Result {
    let workloads = workloads::all(segments);
    let mut random = Random::default();
    let distances: Vec<f64> = (0..DISTANCES)
        .map(|_| random.unit() * SEGMENT_LENGTH * segments as f64)
        .collect();
    let truth = oracle(folder, python, &workloads, &distances[..CHECKED])?;
    let names: Vec<_> = sides.iter().map(|side| &*side.name).collect();
    println!(
        "\n| {segments} × 100 m | {} | Ratio | Goal |\n|{}",
        names.join(" | "),
        "---|".repeat(sides.len() + 3)
    );
    for (position, workload) in workloads.iter().enumerate() {
        let rates = best_rates(folder, sides, workload, &distances, &truth[&position])?;
        println!("{}", row(sides, workload, &rates)?);
    }
    Ok(())
}

/// Each side in each dialect. They take turns, so that a drift in the machine's speed falls on all alike.
fn best_rates(
    folder: &Path,
    sides: &[&Side],
    workload: &Workload,
    distances: &[f64],
    truth: &[Point],
) -> Result<Vec<Rate>> {
    let entrants: Vec<_> = sides
        .iter()
        .filter(|side| side.cant || workload.design.cant.is_empty())
        .flat_map(|side| side.points().map(move |dialect| (*side, dialect)))
        .collect();
    let mut best: HashMap<usize, Rate> = HashMap::new();
    for (entrant, &(side, dialect)) in (0..crate::ROUNDS).flat_map(|_| entrants.iter().enumerate())
    {
        let Some(job) = job(folder, &workload.design, dialect, side, 0)? else {
            continue;
        };
        let distances = distances.to_vec();
        if let Some(rate) = rate(&side.name, Job { distances, ..job }, truth, workload)?
            && best
                .get(&entrant)
                .is_none_or(|best| rate.per_second > best.per_second)
        {
            best.insert(entrant, rate);
        }
    }
    Ok(best.into_values().collect())
}

/// The true points of each workload.
fn oracle(
    folder: &Path,
    python: &Path,
    workloads: &[Workload],
    distances: &[f64],
) -> Result<HashMap<usize, Vec<Point>>> {
    let at = distances
        .iter()
        .map(f64::to_string)
        .collect::<Vec<_>>()
        .join(" ");
    let mut table = String::from("id,verdict,dialects,at,file,curve\n");
    for (position, workload) in workloads.iter().enumerate() {
        let (text, written) = workload.design.write(Dialect::Layout)?;
        std::fs::write(folder.join(format!("{position}.ifc")), text)?;
        writeln!(
            table,
            "bench/{position},valid,layout,{at},{position}.ifc,{}",
            written.alignment.0
        )?;
    }
    std::fs::write(folder.join("bench.csv"), table)?;
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let output = Command::new(python)
        .args(["-m", "cases.oracle"])
        .arg(folder.join("bench.csv"))
        .current_dir(root)
        .output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    let mut truth: HashMap<usize, Vec<Point>> = HashMap::new();
    for row in csv::Reader::from_path(folder.join("bench.expected.csv"))?.deserialize() {
        let row: HashMap<String, String> = row?;
        let point = Point {
            x: row["x"].parse()?,
            y: row["y"].parse()?,
            z: row["z"].parse().ok(),
        };
        truth
            .entry(row["case"].trim_start_matches("bench/").parse()?)
            .or_default()
            .push(point);
    }
    Ok(truth)
}

fn rate(side: &str, mut job: Job, truth: &[Point], workload: &Workload) -> Result<Option<Rate>> {
    let trial = Job {
        distances: job.distances[..CHECKED].to_vec(),
        ..job.clone()
    };
    let Some((seconds, points)) = sides::time(side, &trial, 1)?
        .pop()
        .and_then(|timing| Some((timing.evaluate_seconds?, timing.points)))
    else {
        return Ok(None);
    };
    // Under cant some sides give the profile and some the track centre, so z is left out there.
    let height = |got: &Point, truth: &Point| {
        truth
            .z
            .filter(|_| workload.design.cant.is_empty())
            .map_or(0.0, |z| got.z.unwrap_or(f64::INFINITY) - z)
    };
    let error = points
        .iter()
        .zip(truth)
        .map(|(got, truth)| {
            (got.x - truth.x)
                .hypot(got.y - truth.y)
                .hypot(height(got, truth))
        })
        .fold(0.0, f64::max);
    let affordable = (SECONDS_PER_ROUND * CHECKED as f64 / seconds) as usize;
    job.distances.truncate(affordable.max(CHECKED));
    job.repeat = affordable.div_ceil(job.distances.len()).max(1);
    let rounds = sides::time(side, &job, if seconds > 0.1 { 1 } else { ROUNDS })?
        .into_iter()
        .filter_map(|timing| timing.evaluate_seconds);
    let best = rounds
        .reduce(f64::min)
        .ok_or(format!("{side} stopped answering"))?;
    let per_second = (job.repeat * job.distances.len()) as f64 / best;
    Ok(Some(Rate {
        side: side.into(),
        per_second,
        error,
    }))
}

/// A peer counts with its fastest dialect, and the kernel with its slowest.
fn row(sides: &[&Side], workload: &Workload, rates: &[Rate]) -> Result<String> {
    let by_speed = |a: &&Rate, b: &&Rate| a.per_second.total_cmp(&b.per_second);
    let fastest = |wanted: &dyn Fn(&Rate) -> bool| {
        rates
            .iter()
            .filter(|rate| rate.side != KERNEL && wanted(rate))
            .max_by(by_speed)
    };
    let ours = rates
        .iter()
        .filter(|rate| rate.side == KERNEL)
        .min_by(by_speed)
        .ok_or("the kernel refused a workload")?;
    let cells = sides.iter().map(|side| {
        let rate = if side.name == KERNEL {
            Some(ours)
        } else {
            fastest(&|rate| rate.side == side.name)
        };
        rate.map_or("no answer".into(), |rate| {
            format!("{} ({:.0e})", short(rate.per_second), rate.error)
        })
    });
    let goals = match workload.family {
        Family::Arcs => vec![(fastest(&|_| true), 2.0)],
        Family::Spirals => {
            let own = sides.iter().filter_map(|side| {
                Some((fastest(&|rate| rate.side == side.name), side.spiral_goal?))
            });
            let accurate = (fastest(&|rate| rate.error <= ACCURATE), 3.0);
            [accurate].into_iter().chain(own).collect()
        }
    };
    let goals: Vec<_> = goals
        .into_iter()
        .filter_map(|(peer, goal)| Some((ours.per_second / peer?.per_second, &peer?.side, goal)))
        .collect();
    let mut ratios: Vec<_> = goals
        .iter()
        .map(|(ratio, side, _)| format!("{}× {side}", short(*ratio)))
        .collect();
    ratios.dedup();
    let verdicts: Vec<_> = goals
        .iter()
        .map(|(ratio, _, goal)| format!("{goal}× {}", verdict(ratio >= goal)))
        .collect();
    Ok(format!(
        "| {} | {} | {} | {} |",
        workload.name,
        cells.collect::<Vec<_>>().join(" | "),
        ratios.join(", "),
        verdicts.join(", ")
    ))
}

/// Three digits at most, with k for thousands and M for millions.
fn short(number: f64) -> String {
    let (scale, letter) = [(1e6, " M"), (1e3, " k")]
        .into_iter()
        .find(|(scale, _)| number >= *scale)
        .unwrap_or((1.0, ""));
    format!(
        "{:.*}{letter}",
        usize::from(number / scale < 100.0),
        number / scale
    )
}
