//! `mlvo-layout order`, run as a user runs it.

use std::process::{Command, Output};

use serde_json::Value;

const HEADER: &str = "group_a,item_a,group_b,item_b,weight\n";

fn order(input: impl AsRef<[u8]>, format: &str) -> Output {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input).unwrap();
    Command::new(env!("CARGO_BIN_EXE_mlvo-layout")).arg("order").arg(file.path()).args(["-T", format]).output().unwrap()
}

fn printed(input: impl AsRef<[u8]>, format: &str) -> String {
    let output = order(input, format);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_examples_are_proved_and_their_results_are_valid_input() {
    for name in ["schedule.csv", "ranking.json", "teams.csv"] {
        let input = std::fs::read(format!("{}/examples/ordering/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let result = printed(input, "json");
        let [first, again]: [Value; 2] = [&result, &printed(&result, "json")].map(|text| text.parse().unwrap());
        assert_eq!(first["optimal"], true, "{name}");
        assert!(again["value"].as_f64().unwrap() <= first["value"].as_f64().unwrap() + 1e-9, "{name}");
    }
}

#[test]
fn a_sheet_reads_the_same_however_it_is_saved() {
    let plain = format!("{HEADER}A,é,B,x,0.5\nA,é,B,y,2\nA,b,,,\n");
    let expected = printed(&plain, "table");
    assert!(expected.contains("value 0.5, lower bound 0.5 (optimal)"), "{expected}");
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let saved = [
        format!(
            "\u{feff}sep=;\r\nA title;;\r\n\r\n{}",
            plain.replace(',', ";").replace('.', ",").replace('\n', "\r\n")
        )
        .into(),
        utf16(format!("\u{feff}{}", plain.replace(',', "\t"))),
        plain.replace('\n', "\r").chars().map(|c| c as u8).collect(),
        Vec::from("Weight, Item A, Group A, Group B, Item B\n1/2, é, A, B, x\n,,,,\n2, \"é\", A, B, y\n,b,A"),
    ];
    for bytes in saved {
        assert_eq!(printed(bytes, "table"), expected);
    }
}

#[test]
fn bad_input_is_named_by_its_place() {
    let node = r#"{"name": "a", "level": 0}"#;
    let cases = [
        (format!("Title\n\n{HEADER}A,\"two\nlines\",B,x,1\n\nA,a,B,x,much\n"), "row 6: the weight \"much\""),
        (format!("{HEADER}A,a,B,x,0,5\n"), "row 2: the cell \"5\" has no header"),
        (format!("{HEADER}A,a,B,\"x\nA,b,B,y\n"), "row 2: a quote is never closed"),
        (format!("{HEADER}A,a,,x,1\n"), "row 2: group_b is empty"),
        ("A,a,B,x,1\n".into(), "header row"),
        (HEADER.into(), "no items"),
        (
            format!(r#"{{"nodes": [{node}], "edges": [{{"tail": "a", "head": "b"}}]}}"#),
            "edges[0]: there is no node \"b\"",
        ),
        (format!(r#"{{"nodes": [{node}, {node}], "edges": []}}"#), "nodes[1]"),
        ("{\"nodes\": [\n{\"name\": \"a\"}]}".into(), ":2:13: missing field `level`"),
    ];
    for (input, cause) in cases {
        let output = order(input, "table");
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains(cause), "{cause}: {message}");
    }
}

#[test]
fn names_stay_text() {
    let input = format!("{HEADER}@A,=1+1,B,\"<b>\"\"&lt;\\N\",1\nB,x;-2,,,\n");
    let csv = printed(&input, "csv");
    assert!(csv.contains("'@A,'=1+1,") && csv.contains("B,x;'-2,"), "{csv}");
    let svg = printed(&input, "svg");
    let picture = roxmltree::Document::parse(&svg).unwrap();
    assert!(picture.descendants().any(|node| node.text() == Some("<b>\"&lt;\\N")), "{svg}");
}
