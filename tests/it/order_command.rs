//! `mlvo-layout order`, run as a user runs it.

use std::process::{Command, Output};

use serde_json::Value;

const HEADER: &str = "group_a,item_a,group_b,item_b,weight\n";

/// Runs the command on a file with `input`, which comes after the `arguments`.
fn run(arguments: &str, input: impl AsRef<[u8]>) -> Output {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input).unwrap();
    Command::new(env!("CARGO_BIN_EXE_mlvo-layout")).args(arguments.split(' ')).arg(file.path()).output().unwrap()
}

fn order(input: impl AsRef<[u8]>, format: &str) -> Output {
    run(&format!("order -T {format}"), input)
}

/// The report on `source`, which must be drawn without a warning.
fn report(source: &str, flags: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let [drawing, report] = ["out.svg", "report.json"].map(|name| folder.path().join(name));
    let output = run(&format!("{flags} -o {} --report {}", drawing.display(), report.display()), source);
    assert_eq!((output.status.code(), &*String::from_utf8_lossy(&output.stderr)), (Some(0), ""), "{source}");
    std::fs::read_to_string(report).unwrap().parse().unwrap()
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

#[test]
fn legacy_code_pages_are_detected() {
    let sheets = [
        (encoding_rs::WINDOWS_1251, ["Отдел продаж", "Анна", "Склад", "Борис"]),
        (encoding_rs::KOI8_R, ["Отдел продаж", "Анна", "Склад", "Борис"]),
        (encoding_rs::IBM866, ["Отдел продаж", "Анна", "Склад", "Борис"]),
        (encoding_rs::GBK, ["销售部门", "王小明", "研发中心", "张丽华"]),
        (encoding_rs::BIG5, ["銷售部門", "王小明", "研發中心", "張麗華"]),
        // The second byte of ポ is the delimiter |, and that of 表 a backslash.
        (encoding_rs::SHIFT_JIS, ["営業部", "サポート", "開発部", "予定表"]),
        (encoding_rs::EUC_KR, ["영업부", "김민수", "개발부", "이서연"]),
    ];
    for (encoding, cells) in sheets {
        let text = format!("{HEADER}{},2\n", cells.join(","));
        let (bytes, expected) = (encoding.encode(&text).0, printed(&text, "table"));
        let guessed = order(&bytes, "table");
        assert_eq!(String::from_utf8_lossy(&guessed.stdout), expected, "{}", encoding.name());
        assert!(String::from_utf8_lossy(&guessed.stderr).contains("--encoding"));
        let told = order(&bytes, &format!("table --encoding {}", encoding.name()));
        assert_eq!((told.stdout, told.stderr), (expected.into_bytes(), Vec::new()));
    }
}

#[test]
fn a_named_encoding_decides() {
    let bytes = [HEADER.as_bytes(), b"A,\xe9,B,x,1\n"].concat();
    assert!(printed(&bytes, "table --encoding cp1251").contains('й'));
    let refused = order(&bytes, "table --encoding cp932");
    assert!(String::from_utf8_lossy(&refused.stderr).contains("line 2 is not Shift_JIS") && !refused.status.success());
}

#[test]
fn a_report_poses_the_problems_that_it_bounded() {
    let graphs = [
        "digraph { p -> v; q -> v; r -> { t u v }; alone; also }",
        "digraph { top -> { rank=same; l -> m -> r } l -> x; r -> y; subgraph cluster { k } }",
        "digraph { subgraph cluster_o { a; subgraph cluster_i { b d } } a -> { b c } -> d -> e; c -> e; a -> e; f -> d }",
        "digraph { a [mlvo_column=3]; x [mlvo_column=0]; { a b } -> { x y }; a -> z [style=invis] }",
        "digraph { subgraph cluster { mlvo_rankdir=LR; a -> { b c d } } { x y } -> a; c -> { y z }; x -> z }",
    ];
    for (source, flags) in graphs.iter().flat_map(|graph| {
        ["--align wide", "--align narrow", "--style proper", "--objective combined --crossing-weight 3"]
            .map(|flags| (graph, flags))
    }) {
        let first = report(source, &format!("--effort exact {flags}"));
        let again: Value = printed(first.to_string(), "json --effort exact").parse().unwrap();
        assert_eq!((&first["optimal"], &again["optimal"]), (&true.into(), &true.into()));
        for field in ["nodes", "first_column", "width", "align", "pinned", "left_of", "clusters", "lower_bound"] {
            let of = |report: &Value| -> Vec<_> {
                report["components"].as_array().unwrap().iter().map(|part| part[field].clone()).collect()
            };
            assert_eq!(of(&first), of(&again), "{field} of {source} with {flags}");
        }
    }
}

#[test]
fn a_report_names_the_grid_of_each_bound() {
    let first = report("digraph { p -> v; q -> v; r -> { t u v }; alone }", "--effort exact");
    let widths = [0, 1].map(|index| first["components"][index]["width"].as_u64().unwrap());
    assert_eq!((widths, first["lower_bound"].as_u64()), ([3, 1], Some(4)));
    assert!(printed(first.to_string(), "table --positions 4").contains("value 3, lower bound 3"));

    let mut edited = first;
    edited["edges"][0]["tail"] = "alone".into();
    assert!(String::from_utf8_lossy(&order(edited.to_string(), "table").stderr).contains("components do not fit"));
}

#[test]
fn a_proved_optimum_does_not_depend_on_the_seed() {
    let source = "digraph { subgraph cluster { a x y } b [mlvo_level=0]; m [mlvo_level=1]; a -> { x y } [minlen=2]; { b m } -> x }";
    let optima = [0, 1, 2, 3].map(|seed| report(source, &format!("--style proper --effort exact --seed {seed}")));
    assert!(optima.iter().all(|each| each["optimal"] == true && each["value"] == optima[0]["value"]));
}

#[test]
fn pins_are_kept_among_clusters() {
    let report = report("digraph { subgraph cluster { a [mlvo_column=0]; c } a -> b; a -> c }", "--seed 0");
    let columns = [0, 1, 2].map(|node| report["nodes"][node]["column"].as_u64().unwrap());
    assert_eq!(columns, [0, 0, 1]);
}

#[test]
fn a_heavy_edge_hides_no_gap() {
    for (column, light, optimum) in [(5000, "1", 25e12 + 1.0), (2, "0.0000001", 4e6 + 1e-7)] {
        let source = format!(
            "digraph {{ p [mlvo_level=2, mlvo_column=0]; q [mlvo_level=3, mlvo_column={column}]; p -> q [weight=1000000];
             edge [weight={light}]; node [mlvo_level=0]; a b c; node [mlvo_level=1]; x y z; a -> x; c -> {{ x z }} }}"
        );
        let report = report(&source, "--seed 0");
        let [bound, best, value] = ["lower_bound", "best_value", "value"].map(|field| report[field].as_f64().unwrap());
        assert!(bound == best && (best / optimum - 1.0).abs() < 1e-15, "{bound}..{best}");
        assert_eq!(report["optimal"], bound == value);
    }
}

#[test]
fn scaling_all_weights_changes_only_the_figures() {
    let source = |scale: f64| {
        let weight = |edge: u32| f64::from(3 + edge % 2 * 4) * scale;
        let edge = |edge: u32| format!("n{} -> n{} [weight={}];", edge % 11, 5 + edge * edge % 17, weight(edge));
        format!("digraph {{ {} }}", (0..30).map(edge).collect::<String>())
    };
    let (drawing, first) = (run("-Tplain", source(1.0)).stdout, report(&source(1.0), "--seed 0"));
    assert_eq!(first["value"].as_f64().unwrap().fract(), 0.0);
    for scale in [1e-5, 1e4, std::f64::consts::PI] {
        assert_eq!(run("-Tplain", source(scale)).stdout, drawing, "{scale}");
        let scaled = report(&source(scale), "--seed 0");
        for field in ["value", "best_value", "lower_bound"] {
            let ratio = scaled[field].as_f64().unwrap() / first[field].as_f64().unwrap();
            assert!((ratio / scale - 1.0).abs() < 1e-12, "{field} at {scale}");
        }
    }
}
