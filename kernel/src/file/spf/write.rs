//! Values and instances as ISO 10303-21 text.

use std::fmt::{self, Display, Formatter, Write};

use crate::file::{Data, Instance, SimpleRecord, Value};

/// Displays as the shortest real that reads back exactly: `1.`, `0.25`, `1.E-9`.
#[derive(Debug, Clone, Copy)]
pub struct Real(pub f64);

impl Display for Real {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut shortest = String::with_capacity(24);
        write!(shortest, "{:?}", self.0)?;
        let (mantissa, exponent) = shortest.split_once('e').unwrap_or((&shortest, ""));
        if mantissa.contains('.') {
            f.write_str(mantissa.trim_end_matches('0'))?;
        } else {
            f.write_str(mantissa)?;
            f.write_char('.')?;
        }
        if exponent.is_empty() {
            Ok(())
        } else {
            write!(f, "E{exponent}")
        }
    }
}

/// Displays as a string, quoted and escaped.
#[derive(Debug, Clone, Copy)]
pub struct Text<'a>(pub &'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        super::text::encode(self.0, f)
    }
}

/// Displays as `(a,b,c)`.
#[derive(Debug, Clone, Copy)]
pub struct List<'a, T>(pub &'a [T]);

impl<T: Display> Display for List<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("(")?;
        for (position, item) in self.0.iter().enumerate() {
            if position > 0 {
                f.write_char(',')?;
            }
            item.fmt(f)?;
        }
        f.write_str(")")
    }
}

/// Displays as its value, or as `$`.
#[derive(Debug, Clone, Copy)]
pub struct Optional<T>(pub Option<T>);

impl<T: Display> Display for Optional<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(value) => value.fmt(f),
            None => f.write_str("$"),
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.data {
            Data::Omitted => f.write_str("$"),
            Data::Derived => f.write_str("*"),
            Data::Integer(number) => write!(f, "{number}"),
            Data::Real(number) => Real(*number).fmt(f),
            Data::Text(text) => Text(text).fmt(f),
            Data::Enumeration(item) => write!(f, ".{item}."),
            Data::Binary(digits) => write!(f, "\"{digits}\""),
            Data::Reference(id) => write!(f, "#{id}"),
            Data::List(items) => List(items).fmt(f),
            Data::Typed(name, inner) => write!(f, "{name}({inner})"),
        }
    }
}

impl Display for SimpleRecord {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.name, List(&self.values))
    }
}

impl Display for Instance {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (open, close) = if self.is_complex {
            ("(", ")")
        } else {
            ("", "")
        };
        write!(f, "#{}={open}", self.id)?;
        self.parts.iter().try_for_each(|part| part.fmt(f))?;
        write!(f, "{close};")
    }
}

/// A complete file. `data` has one instance on each line.
pub fn exchange_file(header: &[impl Display], data: &str) -> String {
    let header: String = header.iter().map(|entity| format!("{entity};\n")).collect();
    format!("ISO-10303-21;\nHEADER;\n{header}ENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n")
}
