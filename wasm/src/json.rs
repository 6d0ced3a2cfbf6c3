//! Just enough JSON writing to hand reports to TypeScript. serde would add a tenth to the WASM file.

use std::fmt::Write;

use crate::codec::Encoding;

pub trait Json {
    fn write(&self, out: &mut String);

    fn to_json(&self) -> String {
        let mut out = String::new();
        self.write(&mut out);
        out
    }
}

/// JSON that is already written.
pub struct Raw(pub String);

/// `object! { name: value, ... }`
macro_rules! object {
    ($($name:ident: $value:expr),+ $(,)?) => {
        $crate::json::members(&[$((stringify!($name), &$value)),+])
    };
}
pub(crate) use object;

pub fn members(members: &[(&str, &dyn Json)]) -> Raw {
    let mut out = String::with_capacity(256);
    for (index, (name, value)) in members.iter().enumerate() {
        out.extend([if index == 0 { "{\"" } else { ",\"" }, name, "\":"]);
        value.write(&mut out);
    }
    Raw(out + "}")
}

impl Json for Raw {
    fn write(&self, out: &mut String) {
        out.push_str(&self.0);
    }
}

impl Json for u64 {
    fn write(&self, out: &mut String) {
        write!(out, "{self}").expect("strings take any write");
    }
}

impl Json for bool {
    fn write(&self, out: &mut String) {
        out.push_str(if *self { "true" } else { "false" });
    }
}

impl Json for Encoding {
    fn write(&self, out: &mut String) {
        u64::from(self.0).write(out);
    }
}

impl Json for &str {
    fn write(&self, out: &mut String) {
        out.push('"');
        for c in self.chars() {
            match c {
                '"' | '\\' | ..' ' => write!(out, "\\u{:04x}", u32::from(c)).expect("strings take any write"),
                _ => out.push(c),
            }
        }
        out.push('"');
    }
}

impl<T: Json> Json for Option<T> {
    fn write(&self, out: &mut String) {
        match self {
            Some(value) => value.write(out),
            None => out.push_str("null"),
        }
    }
}

pub fn array<T: Json>(items: impl IntoIterator<Item = T>) -> Raw {
    Raw(format!("[{}]", items.into_iter().map(|item| item.to_json()).collect::<Vec<_>>().join(",")))
}
