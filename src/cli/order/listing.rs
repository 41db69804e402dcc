//! Orders as text: a table for people, CSV for spreadsheets, JSON for programs.

use serde_json::json;

use super::parts::{Grid, Part};
use super::sheet::Sheet;
use crate::Status;
use crate::options::Settings;
use crate::order::Orders;

/// Group, item and position from 1, level by level and from left to right.
fn rows<'a>(sheet: &'a Sheet, orders: &'a Orders) -> impl Iterator<Item = [String; 3]> + 'a {
    orders.levels.iter().flatten().map(|&index| {
        let item = &sheet.items[index];
        [sheet.group(item.level), item.name.clone(), (orders.columns[index] + 1).to_string()]
    })
}

/// The value and the bound without the noise of binary fractions. The bound is rounded down.
fn figures(orders: &Orders) -> [f64; 2] {
    let scale = 10f64.powi((8.0 - orders.value.log10().floor()).clamp(0.0, 22.0) as i32);
    let value = (orders.value * scale).round() / scale;
    [value, if orders.status == Status::Proved { value } else { (orders.lower_bound * scale).floor() / scale }]
}

pub(super) fn summary(orders: &Orders) -> String {
    let [value, bound] = figures(orders);
    let ending = match orders.status {
        Status::Proved => "optimal",
        Status::BudgetSpent => "not proved optimal",
        Status::TimeLimit => "stopped by the time limit",
        Status::Cancelled => "interrupted",
    };
    format!("value {value}, lower bound {bound} ({ending})")
}

pub(super) fn table(sheet: &Sheet, orders: &Orders) -> String {
    // Control characters from the input must not reach the terminal.
    let printable = |row: [String; 3]| row.map(|cell| cell.replace(char::is_control, " "));
    let header = ["group", "item", "position"].map(String::from);
    let rows: Vec<_> = std::iter::once(header).chain(rows(sheet, orders).map(printable)).collect();
    let width = rows.iter().map(|row| row[0].chars().count()).max().unwrap_or(0).min(60);
    let lines: String =
        rows.iter().map(|[group, item, position]| format!("{group:width$}  {position:>8}  {item}\n")).collect();
    format!("{lines}\n{}\n", summary(orders))
}

pub(super) fn csv(sheet: &Sheet, orders: &Orders) -> Vec<u8> {
    let (delimiter, decimal) = if sheet.semicolons { (b';', ",") } else { (b',', ".") };
    let [value, bound] = figures(orders).map(|figure| figure.to_string().replace('.', decimal));
    // Without this mark, spreadsheets take UTF-8 for the local code page.
    let is_ascii = sheet.groups.iter().chain(sheet.items.iter().map(|item| &item.name)).all(|name| name.is_ascii());
    let mark = if is_ascii { "" } else { "\u{feff}" };
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::from(mark));
    let mut write = |row: [&str; 5]| writer.write_record(row).expect("memory takes any write");
    write(["group", "item", "position", "value", "lower_bound"]);
    for [group, item, position] in rows(sheet, orders) {
        write([&inert(&group), &inert(&item), &position, &value, &bound]);
    }
    writer.into_inner().expect("memory takes any write")
}

/// Puts an apostrophe before whatever a spreadsheet would take for a formula, also one that splits the
/// cell at another delimiter than ours.
fn inert(cell: &str) -> String {
    let mut safe = String::new();
    for (index, piece) in cell.split_inclusive([',', ';', '\t', '\n', '\r']).enumerate() {
        let start = piece.trim_start_matches(|c: char| c.is_whitespace() || c.is_control() || c == '"');
        if start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            || (index == 0 && piece.starts_with(['\t', '\r']))
        {
            safe.push('\'');
        }
        safe.push_str(piece);
    }
    safe
}

pub(super) fn json(sheet: &Sheet, orders: &Orders, of_parts: &[Orders], settings: &Settings) -> Vec<u8> {
    let name = |index: usize| &sheet.items[index].name;
    let nodes = sheet.items.iter().zip(&orders.columns).map(|(item, column)| {
        let group = sheet.group(item.level);
        json!({"name": item.name, "group": group, "level": item.level, "column": column, "position": column + 1})
    });
    let edges = sheet.relations.iter().zip(&orders.edge_columns).enumerate().map(|(index, (relation, columns))| {
        let &(tail, head, weight) = relation;
        let mut edge = json!({"tail": name(tail), "head": name(head), "weight": weight, "columns": columns});
        if sheet.invisible.contains(&index) {
            edge["invisible"] = true.into();
        }
        edge
    });
    let mut result = json!({
        "objective": settings.objective,
        "crossing_weight": settings.crossing_weight,
        "style": settings.style,
        "align": orders.align,
        "value": orders.value,
        "lower_bound": orders.lower_bound,
        "optimal": orders.status == Status::Proved,
        "bound_source": orders.bound_source,
        "status": orders.status,
        "non_verticality": orders.non_verticality,
        "crossings": orders.crossings,
        "width": orders.width,
        "nodes": nodes.collect::<Vec<_>>(),
        "edges": edges.collect::<Vec<_>>(),
    });
    if !of_parts.is_empty() {
        result["components"] = components(&sheet.parts, of_parts).into();
    }
    crate::render::json::write(&result)
}

fn components(parts: &[Part], of_parts: &[Orders]) -> Vec<serde_json::Value> {
    let mut first_column = 0;
    let component = |(part, orders): (&Part, &Orders)| {
        let mut component = json!(Grid { first_column, width: orders.width, align: orders.align, ..part.grid.clone() });
        component["value"] = orders.value.into();
        component["lower_bound"] = orders.lower_bound.into();
        component["bound_source"] = json!(orders.bound_source);
        component["status"] = json!(orders.status);
        first_column += orders.width;
        component
    };
    parts.iter().zip(of_parts).map(component).collect()
}
