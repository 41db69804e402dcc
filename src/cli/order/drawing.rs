//! Orders as a picture: a row for each group, with every item pinned to its position.

use super::listing;
use super::sheet::Sheet;
use crate::order::Orders;
use crate::{Effort, Error, Format, Options, Warning};

pub(super) fn render(sheet: &Sheet, orders: &Orders, format: Format) -> Result<(Vec<u8>, Vec<Warning>), Error> {
    let mut lines = vec![
        format!("graph {{ label={} fontname=Helvetica ranksep=0.7", quoted(&listing::summary(orders))),
        "node [shape=box style=rounded fontname=Helvetica] edge [color=steelblue4]".into(),
    ];
    // Group names take column 0.
    let first_column = usize::from(!sheet.groups.is_empty());
    for (level, group) in sheet.groups.iter().enumerate() {
        let look = "shape=plaintext fontname=\"Helvetica-Bold\"";
        lines.push(format!("g{level} [label={} {look} mlvo_level={level} mlvo_column=0]", quoted(group)));
    }
    for (index, (item, column)) in sheet.items.iter().zip(&orders.columns).enumerate() {
        let (label, level, column) = (quoted(&item.name), item.level, column + first_column);
        lines.push(format!("n{index} [label={label} mlvo_level={level} mlvo_column={column}]"));
    }
    let heaviest = sheet.relations.iter().map(|relation| relation.2).fold(0.0, f64::max);
    let uniform = sheet.relations.iter().all(|relation| relation.2 == heaviest);
    for &(one, other, weight) in &sheet.relations {
        let thickness = if uniform { 1.0 } else { 0.5 + 2.5 * weight / heaviest };
        lines.push(format!("n{one} -- n{other} [penwidth={thickness:.2}]"));
    }
    let document = crate::dot::read(lines.join("\n") + "}")?;
    crate::lay_out(&document.graphs[0], &Options { effort: Some(Effort::Fast), ..Options::default() })?
        .render_with_warnings(format)
}

/// A DOT string that shows `text` as it is.
fn quoted(text: &str) -> String {
    let escaped = text.replace('&', "&amp;").replace('\\', "\\\\").replace('"', "&quot;").replace('\n', "\\n");
    format!("\"{}\"", escaped.replace(char::is_control, " "))
}
