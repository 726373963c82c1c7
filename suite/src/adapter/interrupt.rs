//! Ctrl-C and termination. An adapter has a process group of its own, so ending it is up to us.

use std::sync::atomic::{AtomicBool, Ordering};

static REQUESTED: AtomicBool = AtomicBool::new(false);

/// From now on a signal only sets [`requested`], which every long loop must poll.
pub(crate) fn catch() {
    // Without a handler the signal still ends the run, only less tidily.
    let _ = ctrlc::set_handler(|| REQUESTED.store(true, Ordering::Relaxed));
}

pub(crate) fn requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}
