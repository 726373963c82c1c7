//! Differential fuzzing: generated files put to an implementation, and judged against the kernel.

pub mod benchmark;
mod finding;
mod generated;
mod kind;
mod shrink;
mod tally;
#[cfg(test)]
mod tests;
mod trial;

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::adapter::interrupt;
use crate::cases::Level;
use crate::diagnosis::Deviations;
use crate::error::{Error, Result};
use crate::protocol::{Capabilities, Implementation};
pub(crate) use finding::Finding;
use generated::Inputs;
pub(crate) use kind::{FindingKind, Known};
pub(crate) use tally::Tally;
use trial::{Examiner, Trial};

/// The last disagreement may go on shrinking for this long after the time is up.
const GRACE: Duration = Duration::from_secs(20);

/// How many inputs may be tried while an earlier one is still being asked or shrunk.
const LOOKAHEAD: usize = 512;

/// Starts a further copy of the implementation.
pub(crate) type Start<'a> = &'a (dyn Fn() -> Result<Box<dyn Implementation>> + Sync);

/// What to try, and for how long.
pub(crate) struct Search<'a> {
    pub seed: u64,
    pub level: Level,
    pub tolerance: f64,
    pub deviations: &'a Deviations,
    pub known: &'a Known,
    pub time: Option<Duration>,
    pub inputs: Option<usize>,
}

impl Search<'_> {
    /// Runs `first`, and beside it a copy for each of `more`. The run ends early once `progress` returns false.
    pub(crate) fn run(
        &self,
        first: &mut dyn Implementation,
        more: &[Start],
        progress: &(dyn Fn(&Tally) -> bool + Sync),
    ) -> Result<Tally> {
        let run = Run {
            search: self,
            capabilities: first.describe().capabilities,
            progress,
            started: Instant::now(),
            claimed: AtomicUsize::new(0),
            counted: AtomicUsize::new(0),
            is_over: AtomicBool::new(false),
            waiting: Mutex::default(),
            tally: Mutex::default(),
        };
        let work_beside = &|start: Start| run.guarded(|| run.work(&mut *start()?));
        thread::scope(|scope| {
            let spawned = more
                .iter()
                .map(|start| scope.spawn(move || work_beside(*start)));
            let others: Vec<_> = spawned.collect();
            let own = run.guarded(|| run.work(first));
            let joined = others.into_iter().filter_map(|it| it.join().ok());
            joined.fold(own, Result::and)
        })?;
        run.count(&mut run.examiner(first));
        Ok(std::mem::take(&mut lock(&run.tally)))
    }
}

/// What the threads of a search share. Each asks its own implementation, and whichever is free counts.
struct Run<'a> {
    search: &'a Search<'a>,
    capabilities: Capabilities,
    progress: &'a (dyn Fn(&Tally) -> bool + Sync),
    started: Instant,
    /// How many inputs have been begun, and how many are in the tally.
    claimed: AtomicUsize,
    counted: AtomicUsize,
    is_over: AtomicBool,
    /// The trials that wait their turn, by number.
    waiting: Mutex<BTreeMap<usize, Trial>>,
    tally: Mutex<Tally>,
}

impl Run<'_> {
    fn examiner<'e>(&'e self, implementation: &'e mut dyn Implementation) -> Examiner<'e> {
        Examiner {
            implementation,
            capabilities: &self.capabilities,
            deviations: self.search.deviations,
            tolerance: self.search.tolerance,
        }
    }

    /// Ends the run if the work fails, since the other threads would wait for its input.
    fn guarded(&self, work: impl FnOnce() -> Result<()>) -> Result<()> {
        let panicked = |_| Err(Error::new("a fault in ifc-gauge: the fuzzer panicked"));
        let result = panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(panicked);
        result.inspect_err(|_| self.is_over.store(true, SeqCst))
    }

    fn has_time(&self, extra: Duration) -> bool {
        !interrupt::requested()
            && !self.is_over.load(SeqCst)
            && (self.search.time).is_none_or(|time| self.started.elapsed() < time + extra)
    }

    fn work(&self, implementation: &mut dyn Implementation) -> Result<()> {
        let Search { seed, level, .. } = *self.search;
        let capabilities = &self.capabilities;
        let inputs = Inputs {
            seed,
            level,
            capabilities,
        };
        let mut examiner = self.examiner(implementation);
        while self.has_time(Duration::ZERO) {
            if self.claimed.load(SeqCst) >= self.counted.load(SeqCst) + LOOKAHEAD {
                thread::sleep(Duration::from_millis(2));
            } else {
                let number = self.claimed.fetch_add(1, SeqCst) + 1;
                if self.search.inputs.is_some_and(|most| number > most) {
                    break;
                }
                let trial = examiner.examine(inputs.nth(number)?);
                lock(&self.waiting).insert(number, trial);
            }
            self.count(&mut examiner);
        }
        Ok(())
    }

    /// Adds the trials whose turn has come to the tally, unless another thread is doing so.
    fn count(&self, examiner: &mut Examiner) {
        let Ok(mut tally) = self.tally.try_lock() else {
            return;
        };
        // An interrupt ends the adapter in mid-reply, which is no fault of its own.
        while !interrupt::requested() && !self.is_over.load(SeqCst) {
            let Some(trial) = lock(&self.waiting).remove(&(tally.inputs() + 1)) else {
                break;
            };
            tally.add(trial, examiner, self.search.known, &|| self.has_time(GRACE));
            self.counted.store(tally.inputs(), SeqCst);
            if !(self.progress)(&tally) {
                self.is_over.store(true, SeqCst);
            }
        }
    }
}

/// A thread that panics reports that itself.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
