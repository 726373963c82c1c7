//! The cases as named trials in a library's own `cargo test`.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use libtest_mimic::{Arguments, Completion, Failed, Trial};

use crate::baseline::{AllCases, Baseline, Comparison};
use crate::cases::{Case, Suite, Verdict};
use crate::error::{Error, Result};
use crate::judge::{self, strict};
use crate::output;
use crate::protocol::{Answer, Description, Implementation, Reply, Request};
use crate::record::Outcome;
use crate::run::{self, explain};

/// Runs every case as a trial named `id@dialect`, from the `main` of a test with `harness = false`.
///
/// Unsupported and open cases, the failures that a baseline lists, and the cases that are newer than it show as ignored.
///
/// ```no_run
/// fn main() -> std::process::ExitCode {
///     ifc_gauge::Harness::new(|| ifc_gauge::Reference).run()
/// }
/// ```
#[must_use]
pub struct Harness {
    make: Box<dyn Fn() -> Box<dyn Implementation> + Send + Sync>,
    tolerance: f64,
    cases: Option<PathBuf>,
    baseline: Option<PathBuf>,
    strict: bool,
    is_for_a_writer: bool,
}

impl Harness {
    /// `make` is called once for each trial, on that trial's thread.
    pub fn new<I: Implementation + 'static>(make: impl Fn() -> I + Send + Sync + 'static) -> Self {
        Self {
            make: Box::new(move || Box::new(make())),
            tolerance: judge::DEFAULT_TOLERANCE,
            cases: None,
            baseline: None,
            strict: false,
            is_for_a_writer: false,
        }
    }

    /// The largest error that passes, in metres and radians. The default is 1e-5.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Runs the case tables below a folder in place of the built-in ones.
    pub fn cases(self, folder: impl Into<PathBuf>) -> Self {
        Self {
            cases: Some(folder.into()),
            ..self
        }
    }

    /// Holds the outcomes to a baseline file: any change fails, and so does a stale entry. A newer case does not.
    pub fn baseline(self, file: impl Into<PathBuf>) -> Self {
        Self {
            baseline: Some(file.into()),
            ..self
        }
    }

    /// Runs the designs of the writing question, in place of the cases for readers.
    pub fn designs(self) -> Self {
        Self {
            is_for_a_writer: true,
            ..self
        }
    }

    /// Applies the bar that the suite's own kernel must meet.
    #[doc(hidden)]
    pub fn strict(self) -> Self {
        Self {
            strict: true,
            ..self
        }
    }

    /// Runs the trials that the command line selects. It fails if, with none filtered out, no valid case passes.
    pub fn run(self) -> ExitCode {
        self.try_run(&Arguments::from_args())
            .unwrap_or_else(|error| {
                output::message(format_args!("error: {error}"));
                ExitCode::FAILURE
            })
    }

    fn try_run(self, arguments: &Arguments) -> Result<ExitCode> {
        judge::check_tolerance(self.tolerance).map_err(Error::new)?;
        let suite = Suite::load(self.cases.as_deref())?;
        let (cases, others) = match self.is_for_a_writer {
            true => (suite.designs, suite.cases),
            false => (suite.cases, suite.designs),
        };
        let all = AllCases {
            cases: &[cases.clone(), others].concat(),
            are_built_in: self.cases.is_none(),
        };
        let read = |file| {
            let baseline = Baseline::read(file, all)?;
            baseline.check_applies(file, &cases, all).map(|()| baseline)
        };
        let baseline = self.baseline.as_deref().map(read).transpose()?;
        let stale = baseline.iter().flat_map(|baseline| baseline.stale(all));
        let mut trials: Vec<Trial> = stale
            .map(|entry| Trial::test(entry.case, || Err(entry.what.into())))
            .collect();

        let shared = Arc::new(Shared {
            harness: self,
            baseline,
            a_valid_case_passed: false.into(),
        });
        trials.extend(cases.into_iter().map(|case| {
            let shared = Arc::clone(&shared);
            Trial::ignorable_test(case.name.clone(), move || shared.trial(&case))
        }));
        let conclusion = libtest_mimic::run(arguments, trials);
        let ran_all = !arguments.list && conclusion.num_filtered_out == 0;
        if ran_all && !shared.a_valid_case_passed.load(Ordering::Relaxed) {
            return Err(Error::new("the implementation passes no valid case"));
        }
        Ok(conclusion.exit_code())
    }
}

/// What the trials have in common.
struct Shared {
    harness: Harness,
    baseline: Option<Baseline>,
    a_valid_case_passed: AtomicBool,
}

impl Shared {
    fn trial(&self, case: &Case) -> Result<Completion, Failed> {
        let mut implementation = CatchPanics((self.harness.make)());
        let completion = if self.harness.strict {
            let request = case.request()?;
            strict::check(case, &implementation.evaluate(&request))?;
            strict::check_end(case, &request)?;
            Completion::Completed
        } else {
            self.judged(case, &mut implementation)?
        };
        if case.verdict == Verdict::Valid && matches!(completion, Completion::Completed) {
            self.a_valid_case_passed.store(true, Ordering::Relaxed);
        }
        Ok(completion)
    }

    fn judged(&self, case: &Case, implementation: &mut CatchPanics) -> Result<Completion, Failed> {
        let capabilities = implementation.describe().capabilities;
        let result = run::one_case(case, implementation, &capabilities, self.harness.tolerance)?;
        let details = || explain::in_full(&result, true);
        let baseline = self.baseline.as_ref();
        match baseline.map(|known| known.compare(&result)) {
            Some(Comparison::Changed(what)) => return Err(format!("{what}\n{}", details()).into()),
            Some(Comparison::New) => {
                let outcome = result.outcome.name();
                return Ok(Completion::ignored_with(format!("new case ({outcome})")));
            }
            Some(Comparison::Unchanged) | None => {}
        }
        match result.outcome {
            Outcome::Pass => Ok(Completion::Completed),
            Outcome::Unsupported => Ok(Completion::ignored_with("unsupported")),
            Outcome::Open => Ok(Completion::ignored_with(format!(
                "open, read as {:?}",
                result.readings
            ))),
            _ if baseline.is_some() => Ok(Completion::ignored_with("known failure")),
            _ => Err(details().into()),
        }
    }
}

/// Turns a panic into an error, which a baseline can list.
struct CatchPanics(Box<dyn Implementation>);

impl Implementation for CatchPanics {
    fn describe(&self) -> Description {
        self.0.describe()
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        panic::catch_unwind(AssertUnwindSafe(|| self.0.evaluate(request))).unwrap_or_else(|panic| {
            let owned = panic.downcast_ref::<String>().map(String::as_str);
            let words = owned
                .or(panic.downcast_ref::<&str>().copied())
                .unwrap_or("no message");
            Answer::Error(format!("panicked: {words}")).into()
        })
    }
}
