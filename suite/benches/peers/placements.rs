//! Many linear placements on one long alignment.

use std::path::Path;

use glam::DVec3;
use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{Dialect, FileBuilder, Id, Real, Schema};

use crate::libraries::Side;
use crate::sides::{self, Cost, Job, KERNEL, Point};
use crate::workloads::{self, Random, SEGMENT_LENGTH};
use crate::{Result, verdict};

/// 100 km.
const SEGMENTS: usize = 1000;
const COUNTS: [usize; 5] = [10, 100, 1000, 10_000, 100_000];
/// A library gets ten times the placements only if they should take less than this.
const PATIENCE_SECONDS: f64 = 60.0;

pub fn report(folder: &Path, sides: &[Side]) -> Result {
    let jobs = COUNTS.iter().map(|count| job(folder, *count));
    let jobs: Vec<Job> = jobs.collect::<Result<_>>()?;
    let [.., tenth, whole] = jobs.as_slice() else {
        unreachable!("there are several counts");
    };
    let growth = sides::costs(&[(KERNEL, tenth), (KERNEL, whole)])?;
    println!(
        "| On 100 km | Placements | Seconds | The kernel's seconds | Farthest from the kernel | Ratio | Goal |\n|{}",
        "---|".repeat(7)
    );
    println!(
        "| {KERNEL} | {} | {:.3} | | | | |",
        whole.placements.len(),
        growth[1].seconds
    );
    for side in sides.iter().filter(|side| side.placements) {
        println!(
            "| {} | {} |",
            side.name,
            beside_the_kernel(&side.name, &jobs)?
        );
    }
    println!("\n| Ten times the | Time | Memory | Goal |\n|---|---|---|---|");
    println!(
        "| placements, 10,000 to 100,000 | {} |",
        growth[1].growth_from(growth[0])
    );
    Ok(())
}

/// The cells of a library's row. Both sides are timed on the largest job that the library can afford.
fn beside_the_kernel(side: &str, jobs: &[Job]) -> Result<String> {
    let (mut afforded, mut before) = (None, 0.0);
    for job in jobs {
        let Some(timing) = sides::time(side, job, 1)?.pop() else {
            break;
        };
        let seconds = timing.seconds();
        afforded = Some((job, timing.points));
        if seconds + 10.0 * (seconds - before) > PATIENCE_SECONDS {
            break;
        }
        before = seconds;
    }
    let Some((job, theirs)) = afforded else {
        return Ok("no answer | | | | |".into());
    };
    let ours = sides::time(KERNEL, job, 1)?
        .pop()
        .ok_or("the kernel refused a workload")?
        .points;
    let place = |point: &Point| DVec3::new(point.x, point.y, point.z.unwrap_or(f64::NAN));
    let gaps = ours
        .iter()
        .zip(&theirs)
        .map(|(a, b)| place(a).distance(place(b)));
    let gap = gaps.max_by(f64::total_cmp).unwrap_or(f64::NAN);
    let costs = sides::costs(&[(side, job), (KERNEL, job)])?;
    let [Cost { seconds, .. }, Cost { seconds: own, .. }] = [costs[0], costs[1]];
    let (count, ratio) = (job.placements.len(), seconds / own);
    Ok(format!(
        "{count} | {seconds:.3} | {own:.3} | {gap:.0e} m | {ratio:.1}× | 3× {}",
        verdict(ratio >= 3.0)
    ))
}

/// A road with that many posts beside it, in order of distance. They have no CartesianPosition,
/// which a library could read in place of the curve.
fn job(folder: &Path, count: usize) -> Result<Job> {
    let design = workloads::road(SEGMENTS);
    let mut file = FileBuilder::new(Schema::Ifc4x3, design.units);
    let written = design.write_into(&mut file, Dialect::Geometry, None)?;
    let bare = Model::from_bytes("road", file.text().into())?;
    let (parent, curve) = (
        Id(bare.object_placement(written.alignment.0)?.id),
        written.curve,
    );
    let (mut random, spacing) = (
        Random::default(),
        SEGMENTS as f64 * SEGMENT_LENGTH / count as f64,
    );
    let post = |position: usize| {
        let distance = Real((position as f64 + random.unit()) * spacing);
        let point = file.add(format_args!(
            "IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({distance}),3.,$,$,{curve})"
        ));
        let axes = file.add(format_args!("IFCAXIS2PLACEMENTLINEAR({point},$,$)"));
        let placement = file.add(format_args!("IFCLINEARPLACEMENT({parent},{axes},$)"));
        file.rooted(
            "IFCBUILDINGELEMENTPROXY",
            format_args!("'Post',$,$,{placement},$,$,$"),
        );
        placement.0
    };
    let placements = (0..count).map(post).collect();
    let path = folder.join(format!("{count}-placements.ifc"));
    std::fs::write(&path, file.text())?;
    Ok(Job {
        file: path,
        curve: curve.0,
        dialect: "geometry".into(),
        distances: Vec::new(),
        placements,
        repeat: 1,
    })
}
