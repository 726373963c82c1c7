//! The measurements of `just bench-fuzz-faults` and `just bench-fuzz-library` (docs/fuzzing.md).

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use super::generated::Inputs;
use super::{Known, Search, Start};
use crate::adapter::Adapter;
use crate::cases::Level;
use crate::diagnosis::Deviations;
use crate::error::Result;
use crate::faults::{Original, SeededFault};
use crate::install::{self, Library};
use crate::judge::DEFAULT_TOLERANCE;
use crate::protocol::{Answer, Description, Implementation, Question, Reply, Request};
use crate::{Reference, output};

/// The goals, in seconds: for every fault with every seed, and for the median.
const SLOWEST: f64 = 60.0;
const MEDIAN: f64 = 2.0;

const TIMEOUT: Duration = Duration::from_secs(60);

/// The kernel with one seeded fault. Only wrong values show it, never a refusal.
pub(super) struct Seeded(pub &'static SeededFault);

impl Implementation for Seeded {
    fn describe(&self) -> Description {
        Reference.describe()
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        let answer = Original::read(request).and_then(|original| {
            if request.question == Question::Solid {
                return self.0.mesh(&original).map(Answer::Mesh);
            }
            let points = self.0.apply(&original)?.points();
            (points.len() == request.distances.len()).then_some(Answer::Points(points))
        });
        let refusal =
            || Answer::Unsupported("the mistake plays no part, or leaves no answer".into());
        answer.unwrap_or_else(refusal).into()
    }
}

/// Prints the time to find and shrink each seeded fault from an empty start, on one core.
/// Returns whether the goals are met.
pub fn faults(seeds: u64) -> Result<bool, String> {
    let (deviations, known) = (Deviations::default(), Known::default());
    let (mut by_clock, mut by_processor) = (Vec::new(), Vec::new());
    output::print("seconds: median   worst  inputs  fault\n").map_err(|it| it.to_string())?;
    let all = || SeededFault::all().chain(SeededFault::of_solids());
    for fault in all() {
        let (mut times, mut most_inputs) = (Vec::new(), 0);
        for seed in 1..=seeds {
            let search = Search {
                time: Some(Duration::from_secs_f64(SLOWEST)),
                ..Search::plain(seed, &deviations, &known)
            };
            let stopwatch = Stopwatch::start();
            let tally = search.run(&mut Seeded(fault), &[], &|it| it.findings.is_empty());
            let tally = tally.map_err(|it| it.to_string())?;
            let never = [f64::INFINITY; 2];
            let [clock, processor] = if tally.findings.is_empty() {
                never
            } else {
                stopwatch.read()
            };
            times.push(clock);
            by_processor.push(processor);
            most_inputs = most_inputs.max(tally.inputs());
        }
        let [median, worst] = median_and_worst(&mut times);
        let line = format!(
            "{median:15.2} {worst:7.2} {most_inputs:7}  {}\n",
            fault.cause
        );
        output::print(&line).map_err(|it| it.to_string())?;
        by_clock.extend(times);
    }
    let missed = by_clock.iter().filter(|time| **time > SLOWEST).count();
    let [median, worst] = median_and_worst(&mut by_clock);
    let [cpu_median, cpu_worst] = median_and_worst(&mut by_processor);
    let summary = format!(
        "{} faults with {seeds} seeds each; {missed} runs found nothing within {SLOWEST} s.\n\
         By the clock: median {median:.2} s, worst {worst:.2} s. \
         In processor time: median {cpu_median:.2} s, worst {cpu_worst:.2} s.\n",
        all().count()
    );
    output::print(&summary).map_err(|it| it.to_string())?;
    Ok(missed == 0 && median <= MEDIAN)
}

/// Prints how fast a known library is fuzzed on two cores, and how fast it answers the same files
/// when they lie ready and nothing is judged or shrunk. Both include starting its processes.
pub fn speed(name: &str, inputs: usize, known: &Path) -> Result<(), String> {
    measure_speed(name, inputs, known).map_err(|it| it.to_string())
}

fn measure_speed(name: &str, count: usize, known: &Path) -> Result<()> {
    let start: Start = &|| {
        Ok(Box::new(Adapter::start(
            install::command(name, None)?,
            TIMEOUT,
        )?))
    };
    let capabilities = &start()?.describe().capabilities;
    let deviations = Library::named(name).map(Deviations::of).transpose()?;
    let (deviations, known) = (deviations.unwrap_or_default(), Known::read(known)?);
    let search = Search {
        inputs: Some(count),
        ..Search::plain(1, &deviations, &known)
    };
    let (seed, level) = (search.seed, search.level);
    let inputs = Inputs {
        seed,
        level,
        capabilities,
    };
    let requests = (1..=count).map(|number| Ok(inputs.nth(number)?.request));
    let requests: Vec<Request> = requests.collect::<Result<_>>()?;

    let time_alone = |requests: &[Request]| -> Result<[f64; 2]> {
        let (next, stopwatch) = (AtomicUsize::new(0), Stopwatch::start());
        let answer_all = || -> Result<()> {
            let mut library = start()?;
            while let Some(request) = requests.get(next.fetch_add(1, Ordering::Relaxed)) {
                library.evaluate(request);
            }
            Ok(())
        };
        thread::scope(|scope| {
            let other = scope.spawn(answer_all);
            answer_all().and(other.join().expect("asking does not panic"))
        })?;
        Ok(stopwatch.read())
    };
    // A library's first answers may fill caches on disk, and a shared host's speed drifts.
    time_alone(&requests[..count / 20])?;
    let before = time_alone(&requests)?;
    let stopwatch = Stopwatch::start();
    search.run(&mut *start()?, &[start], &|_| true)?;
    let fuzzed = stopwatch.read();
    let after = time_alone(&requests)?;
    let alone = [0, 1].map(|n| before[n].midpoint(after[n]));

    let rates = |seconds: [f64; 2]| seconds.map(|it| count as f64 / it);
    let shares = [0, 1].map(|n| 100.0 * alone[n] / fuzzed[n]);
    let mut table = format!(
        "{name}, {count} inputs, 2 processes\n{:18}a second  a processor second\n",
        ""
    );
    for (label, [clock, processor]) in [
        ("The library alone", rates(alone)),
        ("Fuzzed", rates(fuzzed)),
        ("Share in %", shares),
    ] {
        table += &format!("{label:18}{clock:8.1}  {processor:18.1}\n");
    }
    output::print(&table)
}

impl<'a> Search<'a> {
    /// With the command's defaults, and no end.
    pub(super) fn plain(seed: u64, deviations: &'a Deviations, known: &'a Known) -> Self {
        Self {
            seed,
            level: Level::Extreme,
            tolerance: DEFAULT_TOLERANCE,
            deviations,
            known,
            time: None,
            inputs: None,
        }
    }
}

fn median_and_worst(times: &mut [f64]) -> [f64; 2] {
    times.sort_by(f64::total_cmp);
    [times[times.len() / 2], times[times.len() - 1]]
}

struct Stopwatch(Instant, f64);

impl Stopwatch {
    fn start() -> Self {
        Self(Instant::now(), processor_seconds())
    }

    /// The seconds since, by the clock and of processor time.
    fn read(&self) -> [f64; 2] {
        [self.0.elapsed().as_secs_f64(), processor_seconds() - self.1]
    }
}

/// Of this process and its ended children, to a hundredth. Only Linux tells; elsewhere it is NaN.
fn processor_seconds() -> f64 {
    let status = fs::read_to_string("/proc/self/stat").unwrap_or_default();
    status.rsplit_once(") ").map_or(f64::NAN, |(_, fields)| {
        let ticks = fields.split(' ').skip(11).take(4);
        ticks.filter_map(|it| it.parse::<f64>().ok()).sum::<f64>() / 100.0
    })
}
