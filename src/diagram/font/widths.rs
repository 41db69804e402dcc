//! Character widths that need no installed font, in ems.

use std::sync::LazyLock;

use unicode_width::UnicodeWidthChar;

/// By character: Times, then Helvetica, each regular, bold, italic and bold italic.
type Row = (char, [u16; 8]);

const TABLE: &str = include_str!("../../../assets/font-widths.tsv");
const PRINTABLE_ASCII: usize = 95;

// Most graphs never need the rows beyond ASCII, so those are parsed apart.
static ASCII: LazyLock<Vec<Row>> = LazyLock::new(|| rows().take(PRINTABLE_ASCII).collect());
static OTHERS: LazyLock<Vec<Row>> = LazyLock::new(|| rows().skip(PRINTABLE_ASCII).collect());

fn rows() -> impl Iterator<Item = Row> {
    TABLE.lines().skip(1).filter_map(|row| {
        let mut cells = row.split('\t');
        let character = char::from_u32(u32::from_str_radix(cells.next()?, 16).ok()?)?;
        Some((character, std::array::from_fn(|_| cells.next().and_then(|cell| cell.parse().ok()).unwrap_or(0))))
    })
}

pub(super) fn tabulated(character: char, column: usize) -> Option<f64> {
    let row = if character.is_ascii() {
        ASCII.get((character as usize).checked_sub(' ' as usize)?)?
    } else {
        &OTHERS[OTHERS.binary_search_by_key(&character, |row| row.0).ok()?]
    };
    Some(f64::from(row.1[column]) / 1000.0)
}

/// For a character that the viewer will take from some other font.
pub(super) fn estimated(character: char) -> f64 {
    match (character.width().unwrap_or(0), u32::from(character)) {
        (0, _) => 0.0,
        (2, 0x2300..=0x2bff | 0x1f000..=0x1faff) => 1.25,
        (1, ..0x2000) => 0.7,
        _ => 1.0,
    }
}
