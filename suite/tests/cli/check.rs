//! `check`, and what it shares with `eval`: the forms of input, and the refusal of bad ones.

use std::fs;
use std::process::Stdio;

use crate::support::{Scratch, package_path};

/// Two straights, the second starting at `START`.
const ROAD: &str = "ISO-10303-21;
HEADER;FILE_SCHEMA(('IFC4X1'));ENDSEC;
DATA;
#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#2=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);#3=IFCUNITASSIGNMENT((#1,#2));
#4=IFCPROJECT('0000000000000000000001',$,'P',$,$,$,$,$,#3);
#5=IFCCARTESIANPOINT((0.,0.));#6=IFCAXIS2PLACEMENT2D(#5,$);#7=IFCLOCALPLACEMENT($,#6);
#8=IFCLINESEGMENT2D(#5,0.,100.);
#9=IFCCARTESIANPOINT((START,0.));
#10=IFCLINESEGMENT2D(#9,0.,50.);
#11=IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,#8);#12=IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,#10);
#13=IFCALIGNMENT2DHORIZONTAL($,(#11,#12));#14=IFCALIGNMENTCURVE(#13,$,$);
#15=IFCALIGNMENT('0000000000000000000002',$,'A',$,$,#7,$,#14,$);
ENDSEC;
END-ISO-10303-21;
";

pub fn road(start: &str) -> String {
    ROAD.replace("START", start)
}

fn roads() -> Scratch {
    let scratch = Scratch::new();
    for (name, start) in [
        ("sound.ifc", "100."),
        ("near.ifc", "100.002"),
        ("far.ifc", "100.25"),
    ] {
        scratch.write(name, road(start));
    }
    scratch
}

#[test]
fn a_finding_reads_like_a_compilers() {
    let expected = "\
error[position-gap]: the position jumps by 250 mm from #8 to #10 at 100 m; 0.01 mm is allowed
 --> far.ifc:9:22
  |
9 | #10=IFCLINESEGMENT2D(#9,0.,50.);
  |                      ^^
  |
  = help: compare both segments with the design: the later starts in the wrong place, or the earlier has the wrong length, direction or radius

far.ifc: 1 alignment, 1 error, 0 warnings
  error  position-gap  1  worst 250 mm  line 9
";
    assert_eq!(roads().run(&["check", "far.ifc"]).exits(1).stdout, expected);
}

/// Straights at 0.3 rad with their points rounded to the millimetre. From the last but one on,
/// they lie `gap` metres further east.
fn rounded_road(segments: usize, gap: f64) -> String {
    let (sin, cos) = 0.3f64.sin_cos();
    let (mut lines, mut listed) = (String::new(), Vec::new());
    for nth in 0..segments {
        let (id, along) = (100 + 3 * nth, 10.0 * nth as f64);
        let (x, y) = (
            along * cos + if nth + 2 >= segments { gap } else { 0.0 },
            along * sin,
        );
        lines += &format!(
            "#{id}=IFCCARTESIANPOINT(({x:.3},{y:.3}));#{}=IFCLINESEGMENT2D(#{id},0.3,10.);#{}=IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,#{});\n",
            id + 1,
            id + 2,
            id + 1
        );
        listed.push(format!("#{}", id + 2));
    }
    let (head, tail) = (
        &ROAD[..ROAD.find("#8=").unwrap()],
        &ROAD[ROAD.find("#13=").unwrap()..],
    );
    format!(
        "{head}{lines}{}",
        tail.replace("#11,#12", &listed.join(","))
    )
}

#[test]
fn a_noisy_file_fits_a_screen_and_ends_with_its_worst_fault() {
    let scratch = Scratch::new();
    scratch.write("noisy.ifc", rounded_road(1500, 0.5));
    let run = scratch
        .run(&["check", "noisy.ifc"])
        .exits(1)
        .prints("`--tolerance 0.002`")
        .prints("leaves 1 of the 1499 findings");
    assert!(
        run.stdout.lines().count() < 20 && run.stdout.starts_with("error["),
        "{run:?}"
    );
    let last = run.stdout.lines().last().unwrap();
    assert!(
        last.contains("position-gap  1499 (1 error)  worst 500"),
        "{last}"
    );

    let all = scratch.run(&["check", "noisy.ifc", "--all"]).stdout;
    assert_eq!(all.matches("[position-gap]").count(), 1499);
    let json = scratch
        .run(&["check", "noisy.ifc", "--format", "json"])
        .json();
    assert_eq!(json["files"][0]["findings"].as_array().unwrap().len(), 1499);
    assert_eq!(json["files"][0]["suggestion"]["tolerance"], 0.002);
}

#[test]
fn the_tolerance_that_is_suggested_leaves_no_finding() {
    let scratch = Scratch::new();
    scratch.write("rounded.ifc", rounded_road(5, 0.0));
    scratch
        .run(&["check", "rounded.ifc"])
        .exits(0)
        .prints("rounded to the millimetre. `--tolerance 0.002`");
    let run = scratch.run(&["check", "rounded.ifc", "--tolerance", "0.002"]);
    assert_eq!(run.stdout, "rounded.ifc: 1 alignment, no findings\n");
    assert!(
        !roads()
            .run(&["check", "near.ifc"])
            .stdout
            .contains("--tolerance")
    );
}

#[test]
fn the_page_numbers_the_worst_finding_first_and_marks_it_on_the_plan() {
    let scratch = Scratch::new();
    scratch.write("noisy.ifc", rounded_road(2500, 0.5));
    scratch
        .run(&["check", "noisy.ifc", "--html", "page.html"])
        .exits(1);
    let page = fs::read_to_string(scratch.path("page.html")).unwrap();
    let first = page.split("<tr id=\"finding-").nth(1).unwrap();
    assert!(
        first.starts_with("1\"") && first.contains("at 24980.000 m"),
        "{first}"
    );
    assert!(page.contains("<a class=\"pin\" href=\"#finding-1\""));
}

#[test]
fn only_errors_fail() {
    let scratch = roads();
    scratch
        .run(&["check", "sound.ifc", "near.ifc"])
        .exits(0)
        .prints("sound.ifc: 1 alignment, no findings")
        .prints("2 files: 0 errors, 1 warning");
    scratch
        .run(&["check", "far.ifc", "--tolerance", "0.3"])
        .exits(0)
        .prints("no findings");
    scratch
        .run(&["check", "far.ifc", "--tolerance", "-1"])
        .exits(2)
        .says("above 0");
}

#[test]
fn an_unreadable_file_does_not_stop_the_rest() {
    let run = roads()
        .run(&["check", "missing.ifc", "far.ifc", "--format", "json"])
        .exits(2)
        .says("missing.ifc: cannot be read");
    let files = &run.json()["files"];
    assert_eq!(files[0]["findings"][0]["rule"], "unreadable");
    assert_eq!(files[1]["path"], "far.ifc");
    assert_eq!(files[1]["findings"][0]["rule"], "position-gap");
}

#[test]
fn json_keeps_the_fields_of_version_1() {
    let frozen: serde_json::Value =
        serde_json::from_slice(&fs::read(package_path("tests/formats/v1/check.json")).unwrap())
            .unwrap();
    let today = roads()
        .run(&["check", "far.ifc", "--format", "json"])
        .exits(1)
        .json();
    assert_eq!(today["version"], frozen["version"]);
    for (field, value) in frozen["files"][0]["findings"][0].as_object().unwrap() {
        let found = &today["files"][0]["findings"][0][field];
        let is_prose = field == "message" || field == "hint";
        assert!(
            found == value || (is_prose && found.is_string()),
            "{field} is {found}"
        );
    }
}

#[test]
fn junit_fails_on_errors_and_keeps_names_as_text() {
    let scratch = roads();
    scratch.write("a&b.ifc", road("100.002"));
    let run = scratch
        .run(&[
            "check",
            "far.ifc",
            "a&b.ifc",
            "missing.ifc",
            "--format",
            "junit",
        ])
        .exits(2);
    run.prints("tests=\"5\"")
        .prints("failures=\"1\" errors=\"1\"")
        .prints("a&amp;b.ifc:9: warning[position-gap]");
}

#[test]
fn a_long_line_is_clipped_and_cannot_steer_the_terminal() {
    let scratch = Scratch::new();
    let comment = format!("/*{}\x1b[2J*/#10=", "é".repeat(50_000));
    scratch.write(
        "long.ifc",
        road("101.").replace('\n', "").replace("#10=", &comment),
    );
    let run = scratch
        .run(&["check", "long.ifc"])
        .exits(1)
        .prints("--> long.ifc:1\n")
        .prints("#10=IFCLINESEGMENT2D(#9");
    assert!(
        run.stdout.len() < 1000 && !run.stdout.contains('\x1b'),
        "{}",
        run.stdout
    );
}

#[test]
fn standard_input_is_read_and_a_closed_pipe_is_no_panic() {
    let scratch = roads();
    for (command, status) in [("check", 1), ("eval", 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let input = fs::File::open(scratch.path("far.ifc")).unwrap();
        let output = scratch
            .command(&[command, "-"])
            .stdin(input)
            .stdout(Stdio::from(writer))
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), output.stderr),
            (Some(status), Vec::new())
        );
    }
}

#[test]
fn what_is_not_ifc_is_refused_by_both_commands() {
    let scratch = Scratch::new();
    let inputs: [(&[u8], &str); 6] = [
        (&ROAD.as_bytes()[..300], "cut short"),
        (b"", "the file is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (b"station,x,y\n0,1,2\n", "ISO-10303-21"),
        (b"<LandXML></LandXML>", "not ifcXML"),
        (b"PK\x03\x04 and no more", "zip archive"),
    ];
    for (content, cause) in inputs {
        scratch.write("bad.ifc", content);
        for command in ["check", "eval"] {
            let run = scratch
                .run(&[command, "bad.ifc"])
                .exits(2)
                .says("bad.ifc")
                .says(cause);
            assert_eq!(run.stdout, "");
        }
    }
}

#[test]
fn a_fault_that_leaves_no_curve_is_a_finding_for_check_and_stops_eval() {
    let scratch = Scratch::new();
    let sound = road("100.");
    for (content, cause) in [
        (road(&"(".repeat(1_000_000)), "nested"),
        (
            sound.replace("IFCLOCALPLACEMENT($", "IFCLOCALPLACEMENT(#7"),
            "cycle",
        ),
    ] {
        scratch.write("bad.ifc", content);
        scratch.run(&["check", "bad.ifc"]).exits(1).prints(cause);
        scratch.run(&["eval", "bad.ifc"]).exits(2).says(cause);
    }
    roads()
        .run(&["eval", "sound.ifc", "--step", "1e-15"])
        .exits(2)
        .says("limit");
}

#[test]
fn a_broken_segment_is_a_finding_for_check_and_eval_prints_the_rest() {
    let scratch = Scratch::new();
    scratch.write("bad.ifc", road("1.E999"));
    scratch.run(&["check", "bad.ifc"]).exits(1).prints("1.E999");
    scratch
        .run(&["eval", "bad.ifc"])
        .exits(0)
        .says("1.E999")
        .says("is left out");
}

#[test]
fn a_fault_between_two_characters_shows_its_line_too() {
    let scratch = Scratch::new();
    scratch.write("deep.ifc", road(&"(".repeat(100)));
    scratch
        .run(&["check", "deep.ifc"])
        .prints("--> deep.ifc:8:");
    scratch.write("open.ifc", road("100.").replace("END-ISO-10303-21;\n", ""));
    scratch
        .run(&["check", "open.ifc"])
        .prints("--> open.ifc:13:")
        .prints("1 error, 0 warnings");
}

#[test]
fn only_a_fault_among_the_instances_puts_an_alignment_in_doubt() {
    let scratch = Scratch::new();
    for (from, to, in_doubt) in [
        ("HEADER;", "HEADER;FILE_NAME(,;\n", false),
        ("DATA;", "DATA;\n#=IFCWALL();", true),
        ("END-ISO", "DTA;#99=IFCWALL();ENDSEC;END-ISO", true),
    ] {
        scratch.write("a.ifc", road("100.").replace(from, to));
        let run = scratch.run(&["eval", "a.ifc"]).exits(0);
        assert_eq!(run.stderr.contains("may belong"), in_doubt, "{run:?}");
    }
}

#[test]
fn a_file_without_an_alignment_lists_its_curves() {
    let scratch = Scratch::new();
    scratch.write(
        "circle.ifc",
        road("100.").replace("#15=IFCALIGNMENT(", "#15=IFCCIRCLE(#6,5.);#16=IFCWALL("),
    );
    scratch
        .run(&["check", "circle.ifc"])
        .exits(0)
        .prints("no alignment")
        .prints("#15 IfcCircle");
    scratch
        .run(&["eval", "circle.ifc"])
        .exits(2)
        .says("no alignment")
        .says("#15 IfcCircle");
}

#[test]
fn a_name_never_becomes_a_formula() {
    let scratch = Scratch::new();
    scratch.write("named.ifc", road("100.").replace("'A'", "'=1+1'"));
    let run = scratch
        .run(&["eval", "named.ifc", "--curve", "=1+1", "--at", "0"])
        .exits(0)
        .prints("\n15,0,");
    assert!(!run.stdout.contains('='));
}
