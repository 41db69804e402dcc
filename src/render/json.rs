//! JSON for people and programs: a line for each field and list entry of the outermost object, and
//! whole numbers without a fraction.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter};

pub(crate) fn write(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut serializer = serde_json::Serializer::with_formatter(&mut bytes, Lines::default());
    value.serialize(&mut serializer).expect("keys are strings and memory takes any write");
    bytes.push(b'\n');
    bytes
}

/// Values nested deeper than this stay on their parent's line.
const BROKEN_DEPTH: usize = 2;

#[derive(Default)]
struct Lines {
    depth: usize,
    just_opened: bool,
}

impl Lines {
    fn open(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        self.depth += 1;
        self.just_opened = true;
        out.write_all(bracket)
    }

    fn entry(&mut self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        let first = std::mem::take(&mut self.just_opened);
        if self.depth <= BROKEN_DEPTH {
            write!(out, "{}\n{:2$}", if first { "" } else { "," }, "", 2 * self.depth)
        } else {
            out.write_all(if first { b"" } else { b", " })
        }
    }

    fn close(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if !std::mem::take(&mut self.just_opened) && self.depth < BROKEN_DEPTH {
            write!(out, "\n{:1$}", "", 2 * self.depth)?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for Lines {
    fn write_f64<W: Write + ?Sized>(&mut self, out: &mut W, value: f64) -> io::Result<()> {
        if value.fract() == 0.0 && value.abs() < 2f64.powi(63) {
            CompactFormatter.write_i64(out, value as i64)
        } else {
            CompactFormatter.write_f64(out, value)
        }
    }

    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, _first: bool) -> io::Result<()> {
        self.entry(out)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, _first: bool) -> io::Result<()> {
        self.entry(out)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn whole_numbers_are_integers_and_entries_take_a_line() {
        let value = serde_json::json!({"value": 5.0, "none": [], "nodes": [{"at": [0.5, -0.0]}, {}]});
        let expected = "{\n  \"value\": 5,\n  \"none\": [],\n  \"nodes\": [\n    {\"at\": [0.5, 0]},\n    {}\n  ]\n}\n";
        assert_eq!(String::from_utf8(super::write(&value)).unwrap(), expected);
    }
}
