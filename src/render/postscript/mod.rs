//! PostScript of language level 3, in ASCII: one page with its links, or an encapsulated figure.
//! PostScript has no transparency, so colours are mixed with white.

mod painter;

use super::markup::{Short, put};
use super::paper::{PRINT_MARGIN, Paper};
use super::picture::Kept;
use crate::diagram::Diagram;
use crate::error::{Error, Warning};
use crate::pack::Drawing;
use painter::{Painter, string};

/// `latin` takes a font's name. `label` takes a text, the share of it that lies left of the current
/// point, a size and a font's name.
const PROLOGUE: &str = "/mlvo 16 dict def mlvo begin
/m /moveto load def /l /lineto load def /c /curveto load def /h /closepath load def
/pdfmark where { pop } { /pdfmark /cleartomark load def } ifelse
/encoding ISOLatin1Encoding 256 array copy dup 39 /quotesingle put dup 45 /hyphen put dup 96 /grave put def
/fonts 12 dict def
/latin { fonts 1 index known not {
  dup findfont dup length dict begin { 1 index /FID ne { def } { pop pop } ifelse } forall
  /Encoding encoding def currentdict end /mlvo-font exch definefont fonts 2 index 3 -1 roll put
} if fonts exch get } def
/label { latin exch [ exch 0 0 2 index neg 0 0 ] makefont setfont
  1 index stringwidth pop mul neg 0 rmoveto show } def
end
";

pub(super) fn write(
    diagram: &Diagram,
    drawing: &Drawing,
    encapsulated: bool,
) -> Result<(Vec<u8>, Vec<Warning>), Error> {
    let paper = Paper::new(diagram, drawing, PRINT_MARGIN, Kept { jpeg: false, svg: true })?;
    let (min, max) = (paper.frame.min, paper.frame.max);
    let bounds = format!("{} {} {} {}", min.x.floor(), min.y.floor(), max.x.ceil(), max.y.ceil());
    let mut out = format!("%!PS-Adobe-3.0{}\n", if encapsulated { " EPSF-3.0" } else { "" });
    put!(out, "%%Creator: mlvo-layout {}\n", env!("CARGO_PKG_VERSION"));
    put!(out, "%%LanguageLevel: 3\n%%Pages: 1\n%%BoundingBox: {bounds}\n%%EndComments\n");
    put!(out, "%%BeginProlog\n{PROLOGUE}%%EndProlog\n%%Page: 1 1\n%%PageBoundingBox: {bounds}\n");
    if !encapsulated {
        // A printer that lacks such paper goes on with its own.
        let size = paper.size.map(f64::ceil);
        put!(out, "mark {{ << /PageSize [{} {}] >> setpagedevice }} stopped cleartomark\n", size.x, size.y);
    }
    out.push_str("mlvo begin\n");
    for (area, address) in &paper.links {
        let [left, bottom, right, top] = [area.min.x, area.min.y, area.max.x, area.max.y].map(Short);
        put!(out, "[ /Rect [{left} {bottom} {right} {top}] /Border [0 0 0] /Subtype /Link\n");
        put!(out, "/Action << /Subtype /URI /URI {} >> /ANN pdfmark\n", string(address));
    }
    let scale = paper.frame.size().x / f64::from(paper.tree.size().width());
    put!(out, "gsave {} {} translate {scale} -{scale} scale 4 setmiterlimit\n", min.x, max.y);
    let mut painter = Painter { out };
    painter.group(paper.tree.root());
    Ok(((painter.out + "grestore end showpage\n%%Trailer\n%%EOF\n").into_bytes(), paper.warnings))
}
