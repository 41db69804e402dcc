//! Every format that is DOT or JSON holds the graph that went in, for seeded random graphs with awkward text.
//! What each should hold is known from how the graph was made.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{Seek, Write};
use std::process::Command;

use mlvo_layout::{Effort, Format, Layout, Options, dot, lay_out};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

const SEEDS: u64 = 150;
const DOT_FORMATS: [Format; 3] = [Format::Canon, Format::Dot, Format::Xdot];
const JSON_FORMATS: [Format; 4] = [Format::DotJson, Format::XdotJson, Format::Json0, Format::Json];
/// As the reader holds them, which is with their backslashes. Graphviz 2.43 drops a line break that stands alone.
const WORDS: [&str; 32] = [
    "a", "node", "Graph", "strict", "-1.5", ".", "1a", "-", "--", "->", " ", "\"", "\\\\", "\\\\\"", "\\x", "\n.",
    "\t", "#", "//", "/*", "{", "]", "<", ">", "&", ";", ",", "=", "+", "größe", "日本", "😀",
];
/// The attributes that the graphs have. A layout adds others.
const OWN: [&str; 4] = ["label", "comment", "my key", "edge"];

type Attributes = BTreeMap<String, String>;

#[derive(Debug, Default, PartialEq)]
struct Contents {
    /// The name, `directed` and `strict`.
    heading: (String, bool, bool),
    attributes: Attributes,
    nodes: BTreeMap<String, Attributes>,
    /// By their `id`.
    edges: BTreeMap<String, (String, String, Attributes)>,
    /// By their `id`: the name, the nodes and the `id`s of the edges, at any depth, and those of the children.
    subgraphs: BTreeMap<String, (String, [BTreeSet<String>; 3])>,
}

struct Maker {
    dice: Xoshiro256PlusPlus,
    contents: Contents,
    names: Vec<String>,
    source: String,
    /// The `id`s of the subgraphs that are open.
    open: Vec<String>,
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\\\""))
}

impl Maker {
    fn graph(seed: u64) -> (String, Contents) {
        let dice = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut maker =
            Self { dice, contents: Contents::default(), names: Vec::new(), source: String::new(), open: Vec::new() };
        maker.names = (0..6).map(|_| maker.text()).collect();
        let name = if seed.is_multiple_of(3) { String::new() } else { maker.text() };
        let (directed, strict) = (seed.is_multiple_of(2), seed.is_multiple_of(5));
        let written = if name.is_empty() { String::new() } else { quoted(&name) };
        maker.source =
            format!("{}{}graph {written} {{", if strict { "strict " } else { "" }, if directed { "di" } else { "" });
        maker.contents.heading = (name, directed, strict);
        maker.source += "graph";
        maker.contents.attributes = maker.attributes();
        maker.statements(10);
        (maker.source + "}", maker.contents)
    }

    fn text(&mut self) -> String {
        (0..self.dice.random_range(1..4)).map(|_| WORDS[self.dice.random_range(0..WORDS.len())]).collect()
    }

    fn attributes(&mut self) -> Attributes {
        let mut attributes = Attributes::new();
        self.source += " [";
        for name in OWN {
            let (text, written) = match self.dice.random_range(0..40) {
                0..8 => {
                    let text = self.text();
                    (text.clone(), quoted(&text))
                }
                8 | 9 => ("<b>\"x\\</b>".into(), "<<b>\"x\\</b>>".into()),
                // More than Graphviz reads in one piece.
                10 if name == "comment" => ("é-".repeat(9000), quoted(&("é-".repeat(1000) + "\\\n").repeat(9))),
                _ => continue,
            };
            self.source += &format!("{}={written} ", quoted(name));
            attributes.insert(name.into(), text);
        }
        self.source += "]\n";
        attributes
    }

    fn add_member(&mut self, list: usize, member: &str) {
        for id in &self.open {
            self.contents.subgraphs.get_mut(id).unwrap().1[list].insert(member.into());
        }
    }

    fn mention(&mut self, name: &str) {
        self.source += &quoted(name);
        self.contents.nodes.entry(name.into()).or_default();
        self.add_member(0, name);
    }

    fn statements(&mut self, most: usize) {
        for _ in 0..self.dice.random_range(0..=most) {
            let [one, other] = [(); 2].map(|()| self.names[self.dice.random_range(0..self.names.len())].clone());
            match self.dice.random_range(0..5) {
                0 => {
                    self.mention(&one);
                    let attributes = self.attributes();
                    self.contents.nodes.get_mut(&one).unwrap().extend(attributes);
                }
                1 if most > 2 => self.subgraph(most / 2),
                _ => self.edge(one, other),
            }
        }
    }

    fn edge(&mut self, tail: String, head: String) {
        let (_, directed, strict) = self.contents.heading;
        let is_parallel = |(one, other, _): &(_, _, _)| [(&tail, &head), (&head, &tail)].contains(&(one, other));
        if strict && self.contents.edges.values().any(is_parallel) {
            return;
        }
        let id = format!("e{}", self.contents.edges.len());
        self.mention(&tail);
        self.source += if directed { "->" } else { "--" };
        self.mention(&head);
        self.source += &format!("[id={id}]");
        self.add_member(1, &id);
        let attributes = self.attributes();
        self.contents.edges.insert(id, (tail, head, attributes));
    }

    /// One with a name may be opened again after other statements.
    fn subgraph(&mut self, most: usize) {
        let id = format!("s{}", self.contents.subgraphs.len());
        let name = if self.dice.random_bool(0.5) { format!("{id} {}", self.text()) } else { String::new() };
        self.contents.subgraphs.insert(id.clone(), (name.clone(), Default::default()));
        if let Some(parent) = self.open.last() {
            self.contents.subgraphs.get_mut(parent).unwrap().1[2].insert(id.clone());
        }
        let heading = if name.is_empty() { String::new() } else { format!("subgraph {}", quoted(&name)) };
        for again in 0..=usize::from(!name.is_empty() && self.dice.random_bool(0.5)) {
            self.statements(again);
            self.source += &format!("{heading} {{ id={id}\n");
            self.open.push(id.clone());
            self.statements(most);
            self.open.pop();
            self.source += "}\n";
        }
    }
}

/// What Graphviz's JSON says.
fn contents(json: &[u8]) -> Contents {
    let graph: Value = serde_json::from_slice(json).unwrap();
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let name = |object: &Value| Some(text(&object["name"])).filter(|name| !name.starts_with('%')).unwrap_or_default();
    let attributes = |object: &Value| -> Attributes {
        let own = OWN.iter().map(|&key| (key.to_owned(), text(&object[key])));
        own.filter(|(_, value)| !["", "\\N"].contains(&value.as_str())).collect()
    };
    let (objects, edges) = (list(&graph["objects"]), list(&graph["edges"]));
    let field = |among: &[Value], id: &Value, key| text(&among.iter().find(|it| it["_gvid"] == *id).unwrap()[key]);
    let (subgraphs, nodes) = objects.split_at(graph["_subgraph_cnt"].as_u64().unwrap() as usize);
    let edge = |edge: &Value| {
        let [tail, head] = ["tail", "head"].map(|end| field(nodes, &edge[end], "name"));
        (text(&edge["id"]), (tail, head, attributes(edge)))
    };
    let subgraph = |subgraph: &Value| {
        let members = [("nodes", nodes, "name"), ("edges", &edges, "id"), ("subgraphs", subgraphs, "id")]
            .map(|(kind, among, key)| list(&subgraph[kind]).iter().map(|id| field(among, id, key)).collect());
        (text(&subgraph["id"]), (name(subgraph), members))
    };
    Contents {
        heading: (name(&graph), graph["directed"] == true, graph["strict"] == true),
        attributes: attributes(&graph),
        nodes: nodes.iter().map(|node| (text(&node["name"]), attributes(node))).collect(),
        edges: edges.iter().map(edge).collect(),
        subgraphs: subgraphs.iter().map(subgraph).collect(),
    }
}

fn laid_out(source: impl AsRef<[u8]>) -> Layout {
    let mut options = Options::default();
    options.effort = Some(Effort::Fast);
    lay_out(&dot::read(source).unwrap().graphs[0], &options).unwrap()
}

#[test]
fn our_reader_finds_the_same_graph_in_every_format() {
    for seed in 0..SEEDS {
        let (source, expected) = Maker::graph(seed);
        let layout = laid_out(&source);
        for format in JSON_FORMATS {
            assert_eq!(contents(&layout.render(format).unwrap()), expected, "{format:?} of seed {seed}");
        }
        let order = |layout: &Layout| {
            let nodes: Vec<String> = layout.nodes().map(|node| node.name.into()).collect();
            (nodes, layout.edges().map(|edge| (edge.tail, edge.head)).collect::<Vec<_>>())
        };
        for format in DOT_FORMATS {
            let again = laid_out(layout.render(format).unwrap());
            assert_eq!(contents(&again.render(Format::DotJson).unwrap()), expected, "{format:?} of seed {seed}");
            assert_eq!(order(&again), order(&layout), "{format:?} of seed {seed}");
        }
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_finds_the_same_graph_in_every_format() {
    let read = |source: &[u8]| {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(source).and_then(|()| file.rewind()).unwrap();
        // This engine is quick, and leaves the graph as it is.
        let output = Command::new("dot").args(["-Kosage", "-Tdot_json"]).stdin(file).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        contents(&output.stdout)
    };
    for seed in 0..SEEDS {
        let (source, expected) = Maker::graph(seed);
        // So its JSON says what ours does.
        assert_eq!(read(source.as_bytes()), expected, "the source of seed {seed}");
        let layout = laid_out(&source);
        for format in DOT_FORMATS {
            assert_eq!(read(&layout.render(format).unwrap()), expected, "{format:?} of seed {seed}");
        }
    }
}

#[test]
fn what_quotes_cannot_spell_reads_back() {
    let layout =
        laid_out(r#"digraph { edge [key=k]; <a\> -> b; <a\> -> b; b [label="C:\\dir\\"]; c [label="\\\"x"] }"#);
    let again = laid_out(layout.render(Format::Xdot).unwrap());
    assert_eq!((again.nodes().next().unwrap().name, again.edges().len()), ("a\\", 2));
    let json: Value = serde_json::from_slice(&again.render(Format::XdotJson).unwrap()).unwrap();
    assert_eq!([1, 2].map(|node| &json["objects"][node]["_ldraw_"][2]["text"]), [r"C:\dir\", r#"\"x"#]);
}
