use proptest::prelude::*;

use super::parse::Parser;
use super::scan::scan;
use super::write::{Real, Text, exchange_file};
use crate::file::{Data, Instance, SyntaxError};

fn parse(text: &str) -> Result<Instance, SyntaxError> {
    Parser::new(text.as_bytes(), 0).instance()
}

fn value(text: &str) -> Data {
    parse(&format!("#1=A({text});")).unwrap().parts[0].values[0]
        .data
        .clone()
}

fn scanned_ids(data: &str) -> Vec<u64> {
    let file = exchange_file(&["FILE_SCHEMA(('IFC4'))"], data);
    scan(file.as_bytes())
        .unwrap()
        .entries
        .iter()
        .map(|entry| entry.id)
        .collect()
}

#[test]
fn escapes_decode() {
    for (written, meant) in [
        (r"'it''s \\ here'", r"it's \ here"),
        (r"'\S\D \X\C4 \X2\00C4\X0\'", "Ä Ä Ä"),
        (r"'\PE\\S\P'", "а"),
        (r"'\S\'''", "§"),
        (r"'\X2\D83DDE86\X0\\X4\0001F686\X0\'", "🚆🚆"),
        ("'two\r\nlines \\X2\\00\nC4\\X0\\'", "twolines Ä"),
        (r"'C:\Users\x \X2\12\X0\'", r"C:\Users\x \X2\12\X0\"),
    ] {
        assert_eq!(value(written), Data::Text(meant.into()), "{written}");
    }
}

#[test]
fn every_value_has_its_span() {
    let text = "#7 = a ( 1 , /* x */ (2.5,#3) , B ( .t. ) ) ;";
    let instance = parse(text).unwrap();
    let spans: Vec<_> = instance.parts[0]
        .values
        .iter()
        .map(|value| &text[value.span.range()])
        .collect();
    assert_eq!(spans, ["1", "(2.5,#3)", "B ( .t. )"]);
    assert_eq!(instance.to_string(), "#7=A(1,(2.5,#3),B(.T.));");
}

#[test]
fn complex_instances_keep_their_parts() {
    let text = "#1=(A()B(*,$,\"0FF\"));";
    assert_eq!(parse(text).unwrap().to_string(), text);
}

#[test]
fn bad_values_name_their_cause() {
    for (text, cause) in [
        ("#1=A(1.E999);", "too large"),
        ("#1=A(1.2.3);", "not a number"),
        ("#1=A(NaN);", "expected a value, found `NaN`"),
        ("#1=A(1,);", "expected a value"),
        ("#1=A('x);", "never closed"),
        ("#1=A(1)", "the file ends"),
        ("#99999999999999999999=A();", "64 bits"),
        (&format!("#1=A{}", "(".repeat(1_000_000)), "nested"),
    ] {
        let message = parse(text).unwrap_err().message;
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn strings_and_comments_hide_instances() {
    assert_eq!(
        scanned_ids("#1=A('; #2=B();');/* #3=C('); */#4=D(/*;*/1);\n"),
        [1, 4]
    );
}

#[test]
fn a_comment_is_seen_wherever_it_falls_in_a_long_file() {
    for padding in 65_440..65_540 {
        let data = format!("#1=A({}/*;#2=B();*/);#3=C();\n", " ".repeat(padding));
        assert_eq!(scanned_ids(&data), [1, 3]);
    }
}

#[test]
fn a_broken_instance_costs_no_other() {
    assert_eq!(
        scanned_ids("#1=A('O'Brien');\n#2=B('x,1);\n#3=C('y');\nrubbish;\n#4=D()\n#5=E();\n"),
        [1, 2, 3, 4, 5]
    );
}

proptest! {
    #[test]
    fn reals_read_back_exactly(real in prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL | prop::num::f64::ZERO) {
        let Data::Real(read) = value(&Real(real).to_string()) else { panic!("not a real") };
        prop_assert_eq!(read.to_bits(), real.to_bits());
    }

    #[test]
    fn strings_read_back_exactly(characters in prop::collection::vec(any::<char>(), 0..20)) {
        let text: String = characters.into_iter().collect();
        prop_assert_eq!(value(&Text(&text).to_string()), Data::Text(text));
    }
}
