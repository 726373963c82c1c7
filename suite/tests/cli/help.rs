//! Help and completions.

use crate::support::Scratch;

#[test]
fn every_subcommand_has_examples() {
    let scratch = Scratch::new();
    let help = scratch.run(&["--help"]).exits(0).prints("Examples:").stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names: Vec<&str> = listed
        .take_while(|line| !line.is_empty())
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert!(names.contains(&"completions"), "{names:?}");
    for name in names {
        let example = format!("  ifc-gauge {name}");
        scratch
            .run(&[name, "--help"])
            .exits(0)
            .prints("Examples:")
            .prints(&example);
    }
}

#[test]
fn completions_name_the_subcommands() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        Scratch::new()
            .run(&["completions", shell])
            .exits(0)
            .prints("completions");
    }
}

#[test]
fn a_wrong_flag_is_a_job_not_done() {
    Scratch::new()
        .run(&["--nonsense"])
        .exits(2)
        .says("--nonsense");
}
