//! Most mutations change bytes that a check never draws, or draws the same choice from. So a
//! check that has passed is remembered, and the time goes to those that have not been made.
//!
//! Only passes are remembered, so a failing input fails alone and in any order.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::panic::Location;

use super::generate::Draw;

/// Some tens of megabytes. Beyond it all is forgotten.
const MOST_PASSES: usize = 200_000;

#[derive(Clone, Copy)]
struct Pass {
    /// Whether the bytes ran out, so that more of them would have made another check.
    drew_all: bool,
    returned: bool,
}

thread_local! {
    /// By the check's hash and the bytes that it drew.
    static PASSES: RefCell<BTreeMap<(u64, Vec<u8>), Pass>> = const { RefCell::new(BTreeMap::new()) };
}

pub(super) fn hash_of(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(value)
}

/// Runs `check`, unless it has passed with the same `given` and the same bytes to draw.
/// `given` must hold all else that the check depends on.
#[track_caller]
pub(super) fn once(
    draw: &mut Draw,
    given: impl Hash,
    check: impl FnOnce(&mut Draw) -> bool,
) -> bool {
    let (hash, bytes) = (hash_of((Location::caller(), given)), draw.rest());
    // Drawing is deterministic, so no key lies between these bytes and the pass that they start with.
    let earlier = PASSES.with_borrow(|passes| {
        let mut before = passes.range((hash, Vec::new())..=(hash, bytes.to_vec()));
        let ((_, drawn), pass) = before.next_back()?;
        let is_same = drawn == bytes || (bytes.starts_with(drawn) && !pass.drew_all);
        is_same.then_some((drawn.len(), pass.returned))
    });
    if let Some((count, returned)) = earlier {
        *draw = Draw::new(&bytes[count..]);
        return returned;
    }
    let returned = check(draw);
    let left = draw.rest().len();
    let pass = Pass {
        drew_all: left == 0,
        returned,
    };
    PASSES.with_borrow_mut(|passes| {
        if passes.len() == MOST_PASSES {
            passes.clear();
        }
        passes.insert((hash, bytes[..bytes.len() - left].to_vec()), pass);
    });
    returned
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::panic;

    use super::*;

    #[test]
    fn a_check_is_skipped_only_where_it_would_draw_the_same() {
        let runs = Cell::new(0);
        // The first byte says how many more are drawn.
        let ask = |given: u8, bytes: &[u8]| {
            let (draw, before) = (&mut Draw::new(bytes), runs.get());
            let returned = once(draw, given, |draw| {
                runs.set(runs.get() + 1);
                (0..draw.below(256)).map(|_| draw.below(256)).sum::<usize>() == 7
            });
            (runs.get() > before, returned, draw.rest().len())
        };
        assert_eq!(ask(0, &[2, 3, 4, 9]), (true, true, 1));
        assert_eq!(ask(0, &[2, 3, 4, 8, 8]), (false, true, 2));
        assert_eq!(ask(1, &[2, 3, 4, 9]), (true, true, 1));
        assert_eq!(ask(0, &[2, 3, 5, 9]), (true, false, 1));
        assert_eq!(ask(0, &[2, 3]), (true, false, 0));
        assert_eq!(ask(0, &[2, 3]), (false, false, 0));
        assert_eq!(ask(0, &[2, 3, 1]), (true, false, 0));
        assert_eq!(ask(0, &[2, 3, 4]), (false, true, 0));
    }

    #[test]
    fn a_failing_check_fails_every_time() {
        let fails = || once(&mut Draw::new(&[1, 2]), (), |_| panic!("it does not hold"));
        assert!((0..2).all(|_| panic::catch_unwind(fails).is_err()));
    }
}
