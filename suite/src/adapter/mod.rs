//! An implementation in a child process, restarted when it breaks down.

mod command;
pub(crate) mod interrupt;
mod process;

use std::fs;
use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;

use crate::error::{Error, Result};
use crate::protocol::{Answer, Description, Implementation, Reply, Request};
use crate::text;
use crate::wire;
pub(crate) use command::parse_command;
use process::{Breakdown, Launcher, Process};

/// Starting takes longer than answering: an interpreter loads, or `cargo run` compiles.
const START_TIMEOUTS: u32 = 3;

/// After this many crashes in a row, the adapter must show that it can still answer anything.
const PATIENCE: u32 = 50;

/// A timeout or a failed start counts as this many crashes, for the time that it wastes.
const SLOW_BREAKDOWN: u32 = 10;

pub(crate) struct Adapter {
    launcher: Launcher,
    process: Option<Process>,
    description: Description,
    timeout: Duration,
    /// Holds each request's file, under a name that tells nothing.
    folder: TempDir,
    seq: u64,
    /// Breakdowns since the last reply.
    strikes: u32,
    /// Whether the last request ended the process.
    has_crashed: bool,
    last_answered: Option<Request>,
}

impl Adapter {
    /// Starts the command and shakes hands. `timeout` is the time allowed for each reply.
    pub(crate) fn start(command: Command, timeout: Duration) -> Result<Self> {
        let program = command.get_program().to_string_lossy().into_owned();
        let mut launcher = Launcher::new(command);
        let (process, description) = shake_hands(&mut launcher, timeout)
            .map_err(|why| Error::new(format!("the adapter `{program}` did not start: {why}")))?;
        let folder = TempDir::with_prefix("ifc-gauge-")
            .map_err(|e| Error::new(format!("cannot make a temporary folder: {e}")))?;
        Ok(Self {
            launcher,
            process: Some(process),
            description,
            timeout,
            folder,
            seq: 0,
            strikes: 0,
            has_crashed: false,
            last_answered: None,
        })
    }

    /// One request and its reply, or the breakdown as an answer. A process that breaks down is ended.
    fn exchange(&mut self, request: &Request) -> Result<Reply, Answer> {
        self.has_crashed = false;
        let mut process = match self.process.take() {
            Some(process) => process,
            None => {
                let restart = shake_hands(&mut self.launcher, self.timeout).map_err(|why| {
                    self.strikes += SLOW_BREAKDOWN;
                    Answer::Error(format!("the adapter did not start again: {why}"))
                });
                restart?.0
            }
        };
        self.seq += 1;
        let path = self
            .folder
            .path()
            .join(format!("{}.{}", self.seq, request.format.extension()));
        fs::write(&path, &request.file)
            .map_err(|e| Answer::Error(Error::io("write", &path, e).to_string()))?;
        let question = wire::request(self.seq, &path.to_string_lossy(), request);
        process.clear_tail();
        let line = process.ask(question, self.timeout);
        let _ = fs::remove_file(&path);
        match line.and_then(|line| wire::reply(&line, self.seq).map_err(Breakdown::BadReply)) {
            Ok(reply) => {
                self.process = Some(process);
                self.strikes = 0;
                Ok(without_path(reply, &path.to_string_lossy()))
            }
            Err(breakdown @ Breakdown::Silent(_)) => {
                self.strikes += SLOW_BREAKDOWN;
                Err(Answer::Timeout(process.post_mortem(&breakdown)))
            }
            Err(breakdown) => {
                self.strikes += 1;
                self.has_crashed = matches!(breakdown, Breakdown::Exited);
                Err(Answer::Error(process.post_mortem(&breakdown)))
            }
        }
    }
}

impl Implementation for Adapter {
    fn describe(&self) -> Description {
        self.description.clone()
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        // A library may crash on a whole group of cases and be sound on the rest.
        if let Some(known) = self.last_answered.take_if(|_| self.strikes >= PATIENCE) {
            self.last_answered = self.exchange(&known).is_ok().then_some(known);
        }
        if self.strikes >= PATIENCE {
            return Answer::Error("not asked, because the adapter kept breaking down".into())
                .into();
        }
        let reply = self.exchange(request);
        if reply.is_ok() {
            self.last_answered = Some(request.clone());
        }
        reply.unwrap_or_else(|breakdown| Reply {
            crashed: self.has_crashed,
            ..breakdown.into()
        })
    }
}

impl Drop for Adapter {
    fn drop(&mut self) {
        if let Some(process) = self.process.take() {
            process.finish(wire::stop());
        }
    }
}

fn shake_hands(
    launcher: &mut Launcher,
    timeout: Duration,
) -> Result<(Process, Description), String> {
    let mut process = launcher.launch().map_err(|e| e.to_string())?;
    let line = process.ask(wire::start(), timeout * START_TIMEOUTS);
    match line.and_then(|line| wire::description(&line).map_err(Breakdown::BadReply)) {
        Ok(mut description) => {
            description.name = one_line(&description.name);
            description.version = one_line(&description.version);
            Ok((process, description))
        }
        Err(breakdown) => Err(process.post_mortem(&breakdown)),
    }
}

fn one_line(words: &str) -> String {
    text::shorten(&words.split_whitespace().collect::<Vec<_>>().join(" "), 100).into_owned()
}

/// A temporary path would make the same message differ from case to case and from run to run.
fn without_path(mut reply: Reply, path: &str) -> Reply {
    let said = match &mut reply.answer {
        Answer::Unsupported(why) | Answer::Rejected(why) | Answer::Error(why) => Some(why),
        _ => None,
    };
    for message in reply.violations.iter_mut().chain(said) {
        *message = message.replace(path, "case.ifc");
    }
    reply
}

/// The same for every command, so that a timeout found by fuzzing is one as a case too.
pub(crate) const DEFAULT_TIMEOUT: &str = "60";

/// Reads the value of `--timeout`.
pub(crate) fn parse_timeout(seconds: &str) -> Result<Duration, &'static str> {
    const WEEK: f64 = 7.0 * 24.0 * 3600.0;
    let seconds = seconds
        .parse()
        .ok()
        .filter(|seconds| (0.001..=WEEK).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or("expected seconds, from 0.001 to a week, such as 60")
}
