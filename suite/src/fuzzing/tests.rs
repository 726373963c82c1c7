//! Every target on seeded random inputs, and on the inputs that once broke it.

use std::cell::Cell;
use std::path::Path;
use std::{fs, panic};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::*;

/// Runs a target, and fails unless that share of the inputs gets past validation.
fn hold(run: fn(&[u8]) -> bool, inputs: impl Strategy<Value = Vec<u8>>, cases: u32, share: f64) {
    let mut runner = TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 64,
        ..Config::default()
    });
    let passed = Cell::new(0);
    let result = runner.run(&inputs, |input| {
        passed.set(passed.get() + u32::from(run(&input)));
        Ok(())
    });
    result.unwrap();
    let passed = passed.get();
    assert!(
        f64::from(passed) >= share * f64::from(cases),
        "only {passed} of {cases} got through"
    );
}

/// Seeds with one or two of their bytes replaced by a few from elsewhere in them.
fn edited(seeds: Vec<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let edits = vec((any::<Index>(), any::<Index>(), 0..4_usize), 1..=2);
    (any::<Index>(), edits).prop_map(move |(seed, edits)| {
        let mut input = seed.get(&seeds).clone();
        for (to, from, count) in edits {
            let (to, from) = (to.index(input.len()), from.index(input.len()));
            let copied: Vec<u8> = input[from..].iter().copied().take(count).collect();
            input.splice(to..=to, copied);
        }
        input
    })
}

fn any_bytes() -> impl Strategy<Value = Vec<u8>> {
    vec(any::<u8>(), 64..768)
}

#[test]
fn spf_is_read_and_rewritten() {
    hold(spf::run, edited(spf::seeds()), 200, 0.2);
}

#[test]
fn ifcxml_is_read() {
    hold(ifcxml::run, edited(ifcxml::seeds()), 200, 0.1);
}

#[test]
fn designs_are_read_and_compared() {
    assert!(landxml::seeds().iter().all(|seed| landxml::run(seed)));
    hold(landxml::run, edited(landxml::seeds()), 200, 0.1);
}

/// Edited bytes seldom leave a number readable, so each number is replaced too.
#[test]
fn designs_with_extreme_numbers_are_read_and_compared() {
    let extremes = ["0", "-1", "1e-300", "0.0001", "7", "1e9", "-1e15", "INF"];
    let edits = vec(
        (any::<Index>(), proptest::sample::select(extremes.to_vec())),
        1..=3,
    );
    let inputs = (any::<Index>(), edits).prop_map(|(seed, edits)| {
        let text = String::from_utf8(seed.get(&landxml::seeds()).clone()).unwrap();
        let words = text.split_inclusive(['"', ' ', '<', '>']);
        let mut words: Vec<(&str, &str)> = words.map(|it| it.split_at(it.len() - 1)).collect();
        let numbers = (0..words.len()).filter(|it| words[*it].0.parse::<f64>().is_ok());
        let numbers: Vec<usize> = numbers.collect();
        for (place, number) in edits {
            words[*place.get(&numbers)].0 = number;
        }
        words
            .iter()
            .flat_map(|it| [it.0, it.1])
            .collect::<String>()
            .into()
    });
    hold(landxml::run, inputs, 200, 0.3);
}

#[test]
fn tables_are_read() {
    hold(tables::run, edited(tables::seeds()), 200, 0.3);
}

#[test]
fn replies_are_judged_and_reported() {
    hold(replies::run, edited(replies::seeds()), 150, 0.15);
}

#[test]
fn hostile_files_give_a_finite_answer_or_an_error() {
    hold(hostile::run, any_bytes(), 200, 0.4);
}

#[test]
fn valid_curves_keep_the_invariants() {
    hold(invariants::run, any_bytes(), 100, 0.95);
}

#[test]
fn inputs_that_once_failed_pass() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/regressions");
    for folder in fs::read_dir(root).unwrap().map(Result::unwrap) {
        let run = target(&folder.file_name().to_string_lossy()).unwrap().run;
        for file in fs::read_dir(folder.path()).unwrap().map(Result::unwrap) {
            let input = fs::read(file.path()).unwrap();
            let result = panic::catch_unwind(|| run(&input));
            assert!(result.is_ok(), "{} fails again", file.path().display());
        }
    }
}
