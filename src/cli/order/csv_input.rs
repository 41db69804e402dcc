//! Reads relations from CSV as spreadsheets save it. Lines must end in `\n`.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::sheet::{Item, Sheet};
use crate::options::is_weight;
use crate::{Error, Warning};

const HEADER: [&str; 5] = ["group_a", "item_a", "group_b", "item_b", "weight"];
/// How far down the header is looked for.
const TITLE_ROWS: usize = 100;
/// Appended as a last row, which an unclosed quote swallows.
const END_MARK: &str = "\u{fdd0}";

struct Row {
    /// As a spreadsheet counts: from 1, with the blank rows.
    number: usize,
    cells: Vec<String>,
}

pub(super) fn read(text: &str, warnings: &mut Vec<Warning>) -> Result<Sheet, Error> {
    let text = format!("{text}\n{END_MARK}");
    let header_under = |delimiter| Some((delimiter, rows(&text, delimiter).take(TITLE_ROWS).find(is_header)?));
    let Some((delimiter, header)) = b",;\t|".iter().copied().find_map(header_under) else {
        return Err(Error::Invalid(format!("expected JSON, or CSV with the header row {}", HEADER.join(","))));
    };
    let at = |row: &Row, cause: String| Error::Invalid(format!("row {}: {cause}", row.number));
    let places = places(&header, warnings).map_err(|cause| at(&header, cause))?;
    let mut body: Vec<_> = rows(&text, delimiter).filter(|row| row.number > header.number).collect();
    let last = body.pop();
    if last.as_ref().is_none_or(|row| row.cells != [END_MARK]) {
        return Err(at(last.as_ref().unwrap_or(&header), "a quote is never closed".into()));
    }
    let has_comma = |row: &Row| places[4].and_then(|place| row.cells.get(place)).is_some_and(|cell| cell.contains(','));
    let decimal = if delimiter == b';' && body.iter().any(has_comma) { ',' } else { '.' };
    let mut builder =
        Builder { sheet: Sheet { semicolons: delimiter == b';', ..Sheet::default() }, ..Builder::default() };
    for row in body.iter().filter(|row| !is_header(row)) {
        let unheaded = |&(place, cell): &(usize, &String)| !cell.is_empty() && place >= header.cells.len();
        if let Some((_, cell)) = row.cells.iter().enumerate().find(unheaded) {
            return Err(at(
                row,
                format!("the cell {cell:?} has no header; quote cells that hold {:?}", char::from(delimiter)),
            ));
        }
        let cells = places.map(|place| place.and_then(|place| row.cells.get(place)).map_or("", String::as_str));
        builder.add_row(cells, decimal).map_err(|cause| at(row, cause))?;
    }
    warnings.extend(builder.look_alikes.into_iter().map(|message| Warning { line: None, message }));
    Ok(builder.sheet)
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let mut number = 0;
    // Text in memory, with rows of any length, gives no errors.
    reader.into_records().map_while(Result::ok).map(move |record| {
        let start = record.position().map_or(0, |position| position.byte() as usize);
        number += 1 + text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        Row { number, cells: record.iter().map(tidied).collect() }
    })
}

/// With composed accents, and without the spaces around it, which hide its quotes from the CSV reader.
fn tidied(cell: &str) -> String {
    let trimmed = cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
    let unquoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|_| cell.starts_with(' '));
    unquoted.unwrap_or(trimmed).replace('\u{a0}', " ").nfc().collect()
}

/// Which column of [`HEADER`] a cell names, whatever its case and punctuation.
fn heading(cell: &str) -> Option<usize> {
    let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let cell = letters(cell);
    HEADER.iter().position(|name| letters(name) == cell)
}

fn is_header(row: &Row) -> bool {
    row.cells.iter().filter(|cell| cell.len() < 20 && heading(cell).is_some_and(|column| column < 4)).count() >= 2
}

/// Where each column of [`HEADER`] is. Only the weight may be missing.
fn places(header: &Row, warnings: &mut Vec<Warning>) -> Result<[Option<usize>; 5], String> {
    let mut places = [None; 5];
    for (place, cell) in header.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
        match heading(cell) {
            Some(column) if places[column].is_some() => return Err(format!("the header has {} twice", HEADER[column])),
            Some(column) => places[column] = Some(place),
            None => warnings.push(Warning { line: None, message: format!("the column {cell:?} is ignored") }),
        }
    }
    places[..4]
        .iter()
        .position(Option::is_none)
        .map_or(Ok(places), |column| Err(format!("the header lacks {}", HEADER[column])))
}

#[derive(Default)]
struct Builder {
    sheet: Sheet,
    levels: HashMap<String, usize>,
    items: HashMap<(usize, String), usize>,
    /// Names without case, spaces or a final full stop: of items with their level, of groups without.
    folded: HashSet<(Option<usize>, String)>,
    look_alikes: Vec<String>,
}

impl Builder {
    fn add_row(&mut self, cells: [&str; 5], decimal: char) -> Result<(), String> {
        let mut ends = Vec::new();
        for side in [0, 2] {
            match (cells[side], cells[side + 1]) {
                ("", "") => {}
                ("", item) => return Err(format!("{} is empty beside the item {item:?}", HEADER[side])),
                (group, "") => return Err(format!("{} is empty beside the group {group:?}", HEADER[side + 1])),
                (group, item) => ends.push(self.item(group, item)),
            }
        }
        match (ends.as_slice(), cells[4]) {
            (&[one, other], _) if one == other => return Err(format!("{:?} is related to itself", cells[1])),
            (&[one, other], "") => self.sheet.relations.push((one, other, 1.0)),
            (&[one, other], cell) => self.sheet.relations.push((one, other, weight(cell, decimal)?)),
            (_, "") => {}
            (_, cell) => return Err(format!("the weight {cell:?} needs two items")),
        }
        Ok(())
    }

    fn item(&mut self, group: &str, name: &str) -> usize {
        let mut note = |level, name: &str| {
            let folded = name.nfkc().flat_map(char::to_lowercase).filter(|&c| !c.is_whitespace() && !c.is_control());
            if !self.folded.insert((level, folded.collect::<String>().trim_end_matches('.').into())) {
                self.look_alikes
                    .push(format!("{name:?} looks like an earlier name but is spelt differently, and is kept apart"));
            }
        };
        let level = *self.levels.entry(group.into()).or_insert_with(|| {
            note(None, group);
            self.sheet.groups.push(group.into());
            self.sheet.groups.len() - 1
        });
        *self.items.entry((level, name.into())).or_insert_with(|| {
            note(Some(level), name);
            self.sheet.items.push(Item { name: name.into(), level, pin: None });
            self.sheet.items.len() - 1
        })
    }
}

/// A number, a fraction such as `1/3`, or a percentage. `decimal` is the mark that the file suggests.
fn weight(cell: &str, decimal: char) -> Result<f64, String> {
    // East Asian input methods type wide digits and signs.
    let narrow = |c: char| if ('！'..='～').contains(&c) { c.nfkc().next().unwrap_or(c) } else { c };
    let cell = &cell.chars().map(narrow).collect::<String>();
    let value = match (cell.split_once('/'), cell.strip_suffix('%')) {
        // "1 1/2" must not become 11/2.
        (Some((above, _)), _) if above.trim().contains(' ') => None,
        (Some((above, below)), _) => number(above, decimal)?.zip(number(below, decimal)?).map(|(a, b)| a / b),
        (_, Some(percent)) => number(percent, decimal)?.map(|percent| percent / 100.0),
        _ => number(cell, decimal)?,
    };
    value.filter(|&value| is_weight(value)).ok_or_else(|| format!("the weight {cell:?} is not a number from 0 to 1e15"))
}

/// Fails where it is unclear whether a mark separates decimals or thousands.
fn number(text: &str, decimal: char) -> Result<Option<f64>, String> {
    let text = text.trim();
    let (whole, fraction) = match text.rfind([',', '.']).map(|place| text.split_at(place)) {
        Some((whole, rest)) if !whole.contains(&rest[..1]) => (whole, rest),
        _ => (text, ""),
    };
    let groups: Vec<_> = whole.split([',', '.', ' ', '\'', '\u{2019}', '\u{202f}']).collect();
    let could_group = groups.len() == 1 && (1..=3).contains(&whole.len()) && whole != "0" && fraction.len() == 4;
    if could_group && !fraction.starts_with(decimal) {
        return Err(format!("the weight {text:?} could have decimals or thousands; write it without a thousands mark"));
    }
    let well_grouped = groups[1..].iter().all(|group| group.len() == 3);
    Ok((groups.concat() + &fraction.replace(',', ".")).parse().ok().filter(|_| well_grouped))
}

#[cfg(test)]
mod tests {
    use super::weight;

    #[test]
    fn weights_are_read_as_people_write_them() {
        let read =
            [("0,5", 0.5), ("1.250", 1.25), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1 000", 1e3), ("1/4", 0.25)];
        for (cell, value) in
            read.into_iter().chain([("50 %", 0.5), ("2,5E+01", 25.0), ("1,000,000", 1e6), ("0,125", 0.125)])
        {
            assert_eq!(weight(cell, '.'), Ok(value), "{cell}");
        }
        assert_eq!(weight("２．５", '.'), Ok(2.5));
        assert_eq!(weight("1,250", ','), Ok(1.25));
        assert!(weight("1.250", ',').is_err());
        for cell in ["1,250", "-1", "NaN", "inf", "1/0", "1 1/2", "1.2.2024", "2 3", "high", "#DIV/0!"] {
            assert!(weight(cell, '.').is_err(), "{cell}");
        }
    }
}
