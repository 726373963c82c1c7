//! Opening large files, and how time and memory grow with their size.

use std::path::Path;

use ifc_gauge_kernel::internal::Dialect;

use crate::sides::{self, Job, KERNEL};
use crate::workloads::{self, SEGMENT_LENGTH};
use crate::{ROUNDS, Result, job, verdict};

const MEGABYTE: usize = 1_000_000;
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
fn cost(
    folder: &Path,
    (side, dialect): (&str, Dialect),
    segments: usize,
    bytes: usize,
) -> Result<Cost> {
    let job = job(folder, &workloads::road(segments), dialect, side, bytes)?
        .ok_or("the road cannot be written")?;
    let job = Job {
        distances: (0..segments)
            .map(|position| (position as f64 + 0.5) * SEGMENT_LENGTH)
            .collect(),
        ..job
    };
    let mut best = Cost {
        seconds: f64::INFINITY,
        bytes: f64::NAN,
    };
    for _ in 0..ROUNDS {
        let timing = sides::time(side, &job, 1)?
            .pop()
            .ok_or(format!("{side} did not open {}", job.file.display()))?;
        let seconds = timing.open_seconds + timing.evaluate_seconds.unwrap_or(0.0);
        best = Cost {
            seconds: best.seconds.min(seconds),
            bytes: timing.peak_bytes.unwrap_or(f64::NAN),
        };
    }
    Ok(best)
}

pub fn report(folder: &Path) -> Result {
    let (kernel, size) = ((KERNEL, Dialect::Layout), 100 * MEGABYTE);
    let ours = cost(folder, kernel, 100, size)?;
    let share = ours.bytes / size as f64;
    println!(
        "| Opening 100 MB | Seconds | Peak memory ÷ file | Ratio | Goal |\n|---|---|---|---|---|"
    );
    println!(
        "| {KERNEL} | {:.3} | {share:.2} | | under 1.5× the file {} |",
        ours.seconds,
        verdict(share < 1.5)
    );
    for peer in PEERS {
        let Cost { seconds, bytes } = cost(folder, peer, 100, size)?;
        let ratio = seconds / ours.seconds;
        println!(
            "| {} | {seconds:.3} | {:.2} | {ratio:.1}× | 3× {} |",
            peer.0,
            bytes / size as f64,
            verdict(ratio >= 3.0)
        );
    }
    println!("\n| Ten times the | Time | Memory | Goal |\n|---|---|---|---|");
    let growths = [
        (
            "bytes, 10 to 100 MB",
            cost(folder, kernel, 100, size / 10)?,
            ours,
        ),
        (
            "segments, 10,000 to 100,000",
            cost(folder, kernel, 10_000, 0)?,
            cost(folder, kernel, 100_000, 0)?,
        ),
    ];
    for (what, small, large) in growths {
        let (time, memory) = (large.seconds / small.seconds, large.bytes / small.bytes);
        println!(
            "| {what} | {time:.1}× | {memory:.1}× | at most 12× {} |",
            verdict(time <= 12.0 && memory <= 12.0)
        );
    }
    Ok(())
}
