//! A child process that is asked one line at a time. It cannot block us, fill our memory or outlive us.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};

use super::interrupt;

/// The longest reply, in bytes: room for a polyline of a quarter of a million vertices.
const LINE_LIMIT: usize = 16 << 20;

/// How much of the end of standard error is kept, in bytes.
const TAIL_LIMIT: usize = 1000;

/// How often a wait looks for a dead child or an interruption.
const POLL: Duration = Duration::from_millis(50);

/// How long a child may take to exit, and its last words to arrive.
const GRACE: Duration = Duration::from_secs(1);

/// Why there is no reply.
pub(super) enum Breakdown {
    Silent(Duration),
    Exited,
    Flooded,
    BadReply(String),
    Interrupted,
}

/// A command that can be started again and again.
pub(super) struct Launcher(CommandWrap);

impl Launcher {
    pub(super) fn new(mut command: Command) -> Self {
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut command = CommandWrap::from(command);
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessGroup::leader());
        #[cfg(windows)]
        command.wrap(process_wrap::std::JobObject);
        Self(command)
    }

    /// Each pipe gets a thread, which ends when its pipe or its channel closes.
    pub(super) fn launch(&mut self) -> io::Result<Process> {
        let mut child = self.0.spawn()?;
        let (Some(mut stdin), Some(stdout), Some(stderr)) = (
            child.stdin().take(),
            child.stdout().take(),
            child.stderr().take(),
        ) else {
            return Err(io::Error::other("its pipes could not be opened"));
        };
        let (requests, outbox) = mpsc::channel::<String>();
        thread::spawn(move || {
            outbox
                .iter()
                .try_for_each(|line| stdin.write_all((line + "\n").as_bytes()))
        });
        let (inbox, replies) = mpsc::sync_channel(0);
        thread::spawn(move || read_lines(stdout, &inbox));
        let tail = Arc::default();
        let shared = Arc::clone(&tail);
        let listener = thread::spawn(move || keep_tail(stderr, &shared));
        Ok(Process {
            child,
            requests: Some(requests),
            replies,
            tail,
            listener,
        })
    }
}

pub(super) struct Process {
    child: Box<dyn ChildWrapper>,
    /// Dropping it closes the child's standard input.
    requests: Option<Sender<String>>,
    replies: Receiver<Result<Vec<u8>, Breakdown>>,
    tail: Arc<Mutex<VecDeque<u8>>>,
    listener: JoinHandle<()>,
}

impl Process {
    /// Sends a line, and waits for the next line that is not blank.
    pub(super) fn ask(&mut self, line: String, timeout: Duration) -> Result<Vec<u8>, Breakdown> {
        self.send(line);
        let asked = Instant::now();
        // A child of the adapter can hold the pipe open after the adapter has died.
        let mut died: Option<Instant> = None;
        loop {
            match self.replies.recv_timeout(POLL.min(timeout)) {
                Ok(reply) => return reply,
                Err(RecvTimeoutError::Disconnected) => return Err(Breakdown::Exited),
                Err(RecvTimeoutError::Timeout) => {}
            }
            died = died.or_else(|| self.exit_status().map(|_| Instant::now()));
            match died {
                _ if interrupt::requested() => return Err(Breakdown::Interrupted),
                Some(died) if died.elapsed() > GRACE => return Err(Breakdown::Exited),
                None if asked.elapsed() > timeout => return Err(Breakdown::Silent(timeout)),
                _ => {}
            }
        }
    }

    /// Forgets what standard error said so far, which belongs to earlier requests.
    pub(super) fn clear_tail(&self) {
        if let Ok(mut tail) = self.tail.lock() {
            tail.clear();
        }
    }

    /// Sends a last line, and gives the process a moment to exit by itself.
    pub(super) fn finish(mut self, line: String) {
        self.send(line);
        self.requests = None;
        within_grace(|| self.exit_status().is_some());
    }

    /// Ends the process, and tells what happened with the end of its standard error.
    pub(super) fn post_mortem(mut self, breakdown: &Breakdown) -> String {
        let what = match breakdown {
            Breakdown::Silent(timeout) => format!(
                "no reply within {} s; is its output flushed? --timeout allows more",
                timeout.as_secs_f64()
            ),
            Breakdown::Exited => {
                within_grace(|| self.exit_status().is_some());
                match self.exit_status() {
                    Some(status) => format!("the adapter ended without a reply ({status})"),
                    None => "the adapter closed its standard output".into(),
                }
            }
            Breakdown::Flooded => {
                format!("a line of output is longer than {} MiB", LINE_LIMIT >> 20)
            }
            Breakdown::BadReply(why) => why.clone(),
            Breakdown::Interrupted => "interrupted".into(),
        };
        self.kill();
        within_grace(|| self.listener.is_finished());
        let tail: Vec<u8> = self
            .tail
            .lock()
            .map(|tail| tail.clone().into())
            .unwrap_or_default();
        match String::from_utf8_lossy(&tail).trim() {
            "" => what,
            last_words => format!("{what}\nits standard error ends:\n{last_words}"),
        }
    }

    fn send(&self, line: String) {
        // A child that no longer reads shows itself by not replying.
        let _ = self.requests.as_ref().map(|requests| requests.send(line));
    }

    fn exit_status(&mut self) -> Option<ExitStatus> {
        // A job has not ended while any of its processes lives.
        let child = if cfg!(windows) {
            self.child.inner_mut()
        } else {
            &mut *self.child
        };
        child.try_wait().ok().flatten()
    }

    /// Ends the process and all that it started: its group on Unix, its job on Windows.
    fn kill(&mut self) {
        let _ = self.child.start_kill();
        within_grace(|| self.exit_status().is_some());
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}

fn within_grace(mut is_done: impl FnMut() -> bool) {
    let began = Instant::now();
    while !is_done() && began.elapsed() < GRACE {
        thread::sleep(Duration::from_millis(2));
    }
}

fn read_lines(stdout: impl Read, inbox: &SyncSender<Result<Vec<u8>, Breakdown>>) {
    let mut reader = BufReader::new(stdout);
    loop {
        let mut line = Vec::new();
        let reply = match reader
            .by_ref()
            .take(LINE_LIMIT as u64)
            .read_until(b'\n', &mut line)
        {
            Ok(0) | Err(_) => return,
            Ok(LINE_LIMIT) => Err(Breakdown::Flooded),
            Ok(_) if line.trim_ascii().is_empty() => continue,
            Ok(_) => Ok(line),
        };
        if inbox.send(reply).is_err() {
            return;
        }
    }
}

fn keep_tail(mut stderr: impl Read, tail: &Mutex<VecDeque<u8>>) {
    let mut chunk = [0; 8192];
    while let (Ok(length @ 1..), Ok(mut tail)) = (stderr.read(&mut chunk), tail.lock()) {
        tail.extend(&chunk[..length]);
        let excess = tail.len().saturating_sub(TAIL_LIMIT);
        tail.drain(..excess);
    }
}
