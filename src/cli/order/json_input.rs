//! Reads a level graph from JSON. The names of the fields are those of a report, which is valid input.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::str::FromStr;

use serde::de::{Error as _, IgnoredAny};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::parts::{self, Grid, Reported};
use super::sheet::{Item, Sheet};
use crate::options::is_weight;
use crate::{Error, InvalidOption, Objective, Options, Style, Warning};

#[derive(Deserialize)]
struct File {
    nodes: Vec<Node>,
    #[serde(alias = "links")]
    edges: Vec<Edge>,
    components: Option<Value>,
}

/// The problems that a report's bounds hold for.
#[derive(Deserialize)]
struct Problems {
    #[serde(deserialize_with = "word")]
    objective: Objective,
    crossing_weight: f64,
    #[serde(deserialize_with = "word")]
    style: Style,
    components: Vec<Grid>,
    nodes: Vec<NodeColumn>,
    edges: Vec<EdgeColumns>,
}

#[derive(Deserialize)]
struct NodeColumn {
    column: Option<usize>,
}

#[derive(Deserialize)]
struct EdgeColumns {
    #[serde(default)]
    columns: Vec<usize>,
}

#[derive(Deserialize)]
#[serde(expecting = "a node with a name and a level")]
struct Node {
    #[serde(alias = "id", deserialize_with = "name")]
    name: String,
    #[serde(deserialize_with = "index")]
    level: usize,
    #[serde(default, deserialize_with = "optional_index")]
    pin: Option<usize>,
    #[serde(flatten)]
    others: BTreeMap<String, IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(expecting = "an edge with a tail and a head")]
struct Edge {
    #[serde(alias = "source", alias = "from", deserialize_with = "name")]
    tail: String,
    #[serde(alias = "target", alias = "to", deserialize_with = "name")]
    head: String,
    weight: Option<f64>,
    #[serde(default)]
    invisible: bool,
    #[serde(flatten)]
    others: BTreeMap<String, IgnoredAny>,
}

fn name<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    match Value::deserialize(input)? {
        Value::String(name) => Ok(name),
        Value::Number(number) => Ok(number.to_string()),
        _ => Err(D::Error::custom("expected a string or a number as a name")),
    }
}

/// The value of an option.
pub(super) fn word<'de, D: Deserializer<'de>, T: FromStr<Err = InvalidOption>>(input: D) -> Result<T, D::Error> {
    String::deserialize(input)?.parse().map_err(D::Error::custom)
}

/// Some writers give whole numbers a fraction of zero.
fn optional_index<'de, D: Deserializer<'de>>(input: D) -> Result<Option<usize>, D::Error> {
    let whole =
        |number: f64| if number >= 0.0 && number.fract() == 0.0 { Ok(number as usize) } else { Err(no_index::<D>()) };
    Option::<f64>::deserialize(input)?.map(whole).transpose()
}

fn index<'de, D: Deserializer<'de>>(input: D) -> Result<usize, D::Error> {
    optional_index(input)?.ok_or_else(no_index::<D>)
}

fn no_index<'de, D: Deserializer<'de>>() -> D::Error {
    D::Error::custom("expected a whole number of 0 or more")
}

pub(super) fn read(text: &str, warnings: &mut Vec<Warning>) -> Result<Sheet, Error> {
    let file: File = serde_json::from_str(text).map_err(|error| located(&error, text))?;
    let others = file.nodes.iter().map(|node| &node.others).chain(file.edges.iter().map(|edge| &edge.others));
    let unknown: BTreeSet<_> = others.flat_map(BTreeMap::keys).collect();
    for field in
        unknown.into_iter().filter(|field| !["column", "columns", "position", "group"].contains(&field.as_str()))
    {
        warnings.push(Warning { line: None, message: format!("the field {field:?} is ignored") });
    }
    let (mut numbers, mut pinned) = (HashMap::new(), HashMap::new());
    for (number, Node { name, level, pin, .. }) in file.nodes.iter().enumerate() {
        if numbers.insert(name, number).is_some() {
            return Err(Error::Invalid(format!("nodes[{number}]: the name {name:?} is used twice")));
        }
        if let Some(other) = pin.and_then(|pin| pinned.insert((level, pin), name)) {
            return Err(Error::Invalid(format!("nodes[{number}]: {name:?} is pinned to the cell of {other:?}")));
        }
    }
    let relation = |(index, edge): (usize, &Edge)| {
        let invalid = |cause: String| Error::Invalid(format!("edges[{index}]: {cause}"));
        let end = |name| numbers.get(name).copied().ok_or_else(|| invalid(format!("there is no node {name:?}")));
        match edge.weight.unwrap_or(1.0) {
            weight if is_weight(weight) => Ok((end(&edge.tail)?, end(&edge.head)?, weight)),
            weight => Err(invalid(format!("the weight {weight} is not from 0 to 1e15"))),
        }
    };
    let relations = file.edges.iter().enumerate().map(relation).collect::<Result<_, _>>()?;
    let items = file.nodes.into_iter().map(|Node { name, level, pin, .. }| Item { name, level, pin }).collect();
    let invisible = (0..file.edges.len()).filter(|&edge| file.edges[edge].invisible).collect();
    let mut sheet = Sheet { items, relations, invisible, ..Sheet::default() };
    if file.components.is_some() && pose_as_reported(&mut sheet, text).is_none() {
        let message = "the components do not fit the nodes and edges, so all share one grid without them".into();
        warnings.push(Warning { line: None, message });
    }
    Ok(sheet)
}

fn pose_as_reported(sheet: &mut Sheet, text: &str) -> Option<()> {
    let Problems { objective, crossing_weight, style, components, nodes, edges } = serde_json::from_str(text).ok()?;
    let reported = Reported {
        nodes: nodes.into_iter().map(|node| node.column).collect(),
        edges: edges.into_iter().map(|edge| edge.columns).collect(),
    };
    sheet.parts = parts::of(sheet, components, &reported)?;
    let (objective, crossing_weight, style) = (Some(objective), Some(crossing_weight), Some(style));
    sheet.options = Options { objective, crossing_weight, style, ..Options::default() };
    Some(())
}

fn located(error: &serde_json::Error, text: &str) -> Error {
    let excerpt = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let message = error.to_string();
    Error::Syntax {
        line: error.line().max(1),
        column: excerpt.char_indices().take_while(|&(byte, _)| byte < error.column()).count().max(1),
        cause: message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause).into(),
        excerpt: excerpt.into(),
    }
}
