//! `just fuzz-planted`: a second fault on top of a real library's known deviations still shows.

use std::path::Path;
use std::time::Duration;

use super::{Finding, Known, Search};
use crate::adapter::Adapter;
use crate::diagnosis::Deviations;
use crate::install::{self, Library};
use crate::protocol::{Description, Dialect, Implementation, Question, Reply, Request};

const MOST_INPUTS: usize = 300;

struct Plant {
    library: &'static str,
    dialect: Dialect,
    /// The library reads one word as another in each instance of this entity.
    entity: &'static str,
    misreads: [&'static str; 2],
    /// A word that the finding's kind must have.
    needs: &'static str,
    /// A row that names the features of a known deviation, and so would hide the fault.
    broad_row: &'static str,
}

const PLANTS: [Plant; 6] = [
    Plant {
        library: "ifcopenshell",
        dialect: Dialect::Layout,
        entity: "IFCALIGNMENTCANTSEGMENT",
        misreads: [".BLOSSCURVE.", ".COSINECURVE."],
        needs: "bloss-ramp",
        broad_row: "layout bloss-ramp",
    },
    // Only the bank is wrong, behind a direction that is known to be.
    Plant {
        library: "ifcopenshell",
        dialect: Dialect::Layout,
        entity: "IFCALIGNMENTCANT(",
        misreads: [",1.5)", ",1.435)"],
        needs: "wrong-bank",
        broad_row: "layout cant",
    },
    Plant {
        library: "web-ifc",
        dialect: Dialect::Curve,
        entity: "IFCTRIMMEDCURVE",
        misreads: [".F.", ".T."],
        needs: "backwards",
        broad_row: "curve wrong-position",
    },
    Plant {
        library: "web-ifc",
        dialect: Dialect::Layout,
        entity: "IFCALIGNMENTHORIZONTALSEGMENT",
        misreads: [".CIRCULARARC.", ".LINE."],
        needs: "arc",
        broad_row: "layout arc",
    },
    Plant {
        library: "web-ifc",
        dialect: Dialect::Layout,
        entity: "IFCALIGNMENTHORIZONTALSEGMENT",
        misreads: [".CLOTHOID.", ".LINE."],
        needs: "clothoid",
        broad_row: "layout clothoid",
    },
    Plant {
        library: "web-ifc",
        dialect: Dialect::Geometry,
        entity: "IFCCLOTHOID",
        misreads: [",-", ","],
        needs: "clothoid",
        broad_row: "geometry wrong-position",
    },
];

struct Planted<'a>(Adapter, &'a Plant);

impl Implementation for Planted<'_> {
    fn describe(&self) -> Description {
        let mut description = self.0.describe();
        description.capabilities.dialects = vec![self.1.dialect];
        description.capabilities.questions = vec![Question::Curve];
        description
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        let [word, taken_for] = self.1.misreads;
        let misread = |line: &str| match line.contains(self.1.entity) {
            true => line.replace(word, taken_for),
            false => line.to_owned(),
        };
        let text = String::from_utf8_lossy(&request.file);
        let file: String = text.split_inclusive('\n').map(misread).collect();
        self.0.evaluate(&Request {
            file: file.into(),
            ..request.clone()
        })
    }
}

#[test]
#[ignore = "installs and runs the libraries"]
fn a_fault_planted_on_a_known_deviation_is_new() {
    for plant in &PLANTS {
        let table = format!("../reports/{}.known.csv", plant.library);
        let known = Known::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(table)).unwrap();
        let broad = Known::parse(
            "broad.csv",
            format!("kind\n{}\n", plant.broad_row).as_bytes(),
        );
        let broad = broad.unwrap();
        let deviations = Deviations::of(Library::named(plant.library).unwrap()).unwrap();
        let command = install::command(plant.library, None).unwrap();
        let adapter = Adapter::start(command, Duration::from_secs(60)).unwrap();
        let search = Search {
            inputs: Some(MOST_INPUTS),
            ..Search::plain(1, &deviations, &known)
        };
        let is_new = |finding: &&Finding| {
            let kind = finding.kind.to_string();
            !known.covers(&finding.kind) && kind.split(' ').any(|word| word == plant.needs)
        };
        let goes_on = |tally: &super::Tally| !tally.findings.iter().any(|it| is_new(&it));
        let tally = search
            .run(&mut Planted(adapter, plant), &[], &goes_on)
            .unwrap();

        let name = format!("{} reading {:?}", plant.library, plant.misreads);
        let first = tally.findings.iter().find(is_new);
        let Finding {
            kind, first_input, ..
        } = first.unwrap_or_else(|| panic!("{name} is hidden"));
        println!("{name}: {kind}, at input {first_input}");
        assert!(broad.covers(kind));
    }
}
