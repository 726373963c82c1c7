//! Opening large files, and how time and memory grow with their size.

use std::path::Path;

use ifc_gauge_kernel::internal::Dialect;

use crate::libraries::Side;
use crate::sides::{self, Cost, Job, KERNEL};
use crate::workloads::{self, SEGMENT_LENGTH};
use crate::{Result, job, verdict};

const SIZE: usize = 100_000_000;

/// Opening a road of that many segments in a file of that size, and one point in each segment.
type Task<'a> = ((&'a Side, Dialect), usize, usize);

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
        jobs.push((&side.name, Job { distances, ..job }));
    }
    let jobs: Vec<_> = jobs
        .iter()
        .map(|(side, job)| (side.as_str(), job))
        .collect();
    sides::costs(&jobs)
}

pub fn report(folder: &Path, sides: &[Side]) -> Result {
    let sides: Vec<_> = sides
        .iter()
        .filter_map(|side| Some((side, side.opening()?)))
        .collect();
    beside_the_peers(folder, &sides)?;
    growth(folder, sides[0])
}

fn beside_the_peers(folder: &Path, sides: &[(&Side, Dialect)]) -> Result {
    let tasks: Vec<_> = sides.iter().map(|side| (*side, 100, SIZE)).collect();
    let costs = costs(folder, &tasks)?;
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
    for (peer, Cost { seconds, bytes }) in sides.iter().zip(&costs).skip(1) {
        let ratio = seconds / ours.seconds;
        println!(
            "| {} | {seconds:.3} | {:.2} | {ratio:.1}× | 3× {} |",
            peer.0.name,
            bytes / SIZE as f64,
            verdict(ratio >= 3.0)
        );
    }
    Ok(())
}

fn growth(folder: &Path, ours: (&Side, Dialect)) -> Result {
    println!("\n| Ten times the | Time | Memory | Goal |\n|---|---|---|---|");
    let growths = [
        (
            "bytes, 10 to 100 MB",
            [(ours, 100, SIZE / 10), (ours, 100, SIZE)],
        ),
        (
            "segments, 10,000 to 100,000",
            [(ours, 10_000, 0), (ours, 100_000, 0)],
        ),
    ];
    for (what, tasks) in growths {
        let costs = costs(folder, &tasks)?;
        println!("| {what} | {} |", costs[1].growth_from(costs[0]));
    }
    Ok(())
}
