//! Opening large files, and how time and memory grow with their size.

use std::path::Path;

use ifc_gauge_kernel::internal::Dialect;

use crate::sides::{self, Job, KERNEL};
use crate::workloads::{self, SEGMENT_LENGTH};
use crate::{ROUNDS, Result, job, verdict};

const SIZE: usize = 100_000_000;
const OURS: (&str, Dialect) = (KERNEL, Dialect::Layout);
const PEERS: [(&str, Dialect); 4] = [
    ("ifc-lite", Dialect::Legacy),
    ("openbim", Dialect::Layout),
    ("ifcopenshell", Dialect::Geometry),
    ("web-ifc", Dialect::Layout),
];

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    bytes: f64,
}

/// Opening a road of that many segments in a file of that size, and one point in each segment.
type Task<'a> = ((&'a str, Dialect), usize, usize);

/// The tasks take turns, so that a drift in the machine's speed falls on all alike.
fn costs(folder: &Path, tasks: &[Task]) -> Result<Vec<Cost>> {
    let mut jobs = Vec::new();
    for (number, &((side, dialect), segments, bytes)) in tasks.iter().enumerate() {
        let folder = folder.join(number.to_string());
        std::fs::create_dir_all(&folder)?;
        let job = job(&folder, &workloads::road(segments), dialect, side, bytes)?
            .ok_or("the road cannot be written")?;
        let distances = (0..segments)
            .map(|position| (position as f64 + 0.5) * SEGMENT_LENGTH)
            .collect();
        jobs.push((side, Job { distances, ..job }));
    }
    let unknown = Cost {
        seconds: f64::INFINITY,
        bytes: f64::NAN,
    };
    let mut costs = vec![unknown; jobs.len()];
    for _ in 0..ROUNDS {
        for ((side, job), best) in jobs.iter().zip(&mut costs) {
            let timing = sides::time(side, job, 1)?
                .pop()
                .ok_or(format!("{side} did not open {}", job.file.display()))?;
            let seconds = timing.open_seconds + timing.evaluate_seconds.unwrap_or(0.0);
            *best = Cost {
                seconds: best.seconds.min(seconds),
                bytes: timing.peak_bytes.unwrap_or(f64::NAN),
            };
        }
    }
    Ok(costs)
}

pub fn report(folder: &Path) -> Result {
    beside_the_peers(folder)?;
    growth(folder)
}

fn beside_the_peers(folder: &Path) -> Result {
    let sides = [OURS].into_iter().chain(PEERS);
    let costs = costs(
        folder,
        &sides.map(|side| (side, 100, SIZE)).collect::<Vec<_>>(),
    )?;
    let ours = costs[0];
    let share = ours.bytes / SIZE as f64;
    println!(
        "| Opening 100 MB | Seconds | Peak memory ÷ file | Ratio | Goal |\n|---|---|---|---|---|"
    );
    println!(
        "| {KERNEL} | {:.3} | {share:.2} | | under 1.5× the file {} |",
        ours.seconds,
        verdict(share < 1.5)
    );
    for (peer, Cost { seconds, bytes }) in PEERS.iter().zip(&costs[1..]) {
        let ratio = seconds / ours.seconds;
        println!(
            "| {} | {seconds:.3} | {:.2} | {ratio:.1}× | 3× {} |",
            peer.0,
            bytes / SIZE as f64,
            verdict(ratio >= 3.0)
        );
    }
    Ok(())
}

fn growth(folder: &Path) -> Result {
    println!("\n| Ten times the | Time | Memory | Goal |\n|---|---|---|---|");
    let growths = [
        (
            "bytes, 10 to 100 MB",
            [(OURS, 100, SIZE / 10), (OURS, 100, SIZE)],
        ),
        (
            "segments, 10,000 to 100,000",
            [(OURS, 10_000, 0), (OURS, 100_000, 0)],
        ),
    ];
    for (what, tasks) in growths {
        let costs = costs(folder, &tasks)?;
        let (small, large) = (costs[0], costs[1]);
        let (time, memory) = (large.seconds / small.seconds, large.bytes / small.bytes);
        println!(
            "| {what} | {time:.1}× | {memory:.1}× | at most 12× {} |",
            verdict(time <= 12.0 && memory <= 12.0)
        );
    }
    Ok(())
}
