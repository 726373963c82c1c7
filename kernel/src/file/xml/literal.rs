//! The text of an XML attribute or element as a value of a given type.

use crate::file::{Data, Span, Type, Value};

/// Text that does not fit the type stays text, for the rules to report.
pub(super) fn typed(text: &str, of: &Type, span: Span) -> Value {
    let data = match (of, text.trim()) {
        (Type::Number(_), word) => real(word),
        (Type::Integer(_), word) => word.parse().ok().map(Data::Integer),
        (Type::Boolean | Type::Logical, "true" | "1") => Some(Data::Enumeration("T".into())),
        (Type::Boolean | Type::Logical, "false" | "0") => Some(Data::Enumeration("F".into())),
        (Type::Boolean | Type::Logical, "unknown") => Some(Data::Enumeration("U".into())),
        (Type::Enumeration(..), word) => Some(Data::Enumeration(word.to_ascii_uppercase())),
        (
            Type::Aggregate {
                of: Type::Aggregate { least, of, .. },
                ..
            },
            words,
        ) => {
            let numbers = items(words, of, span);
            Some(Data::List(
                numbers
                    .chunks(*least)
                    .map(|row| Value {
                        span,
                        data: Data::List(row.to_vec()),
                    })
                    .collect(),
            ))
        }
        (Type::Aggregate { of, .. }, words) => Some(Data::List(items(words, of, span))),
        _ => None,
    };
    Value {
        span,
        data: data.unwrap_or_else(|| Data::Text(text.to_owned())),
    }
}

/// The content of an element such as `IfcParameterValue-wrapper`, whose type is `name`.
pub(super) fn wrapped(name: &str, text: &str, span: Span) -> Value {
    let inner = if name.ends_with("Index") {
        Data::List(items(text, &Type::Integer(""), span))
    } else {
        real(text.trim()).unwrap_or_else(|| Data::Text(text.to_owned()))
    };
    Value {
        span,
        data: Data::Typed(
            name.to_ascii_uppercase().into(),
            Box::new(Value { span, data: inner }),
        ),
    }
}

fn real(word: &str) -> Option<Data> {
    word.parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .map(Data::Real)
}

fn items(words: &str, of: &Type, span: Span) -> Vec<Value> {
    words
        .split_ascii_whitespace()
        .map(|word| typed(word, of, span))
        .collect()
}
