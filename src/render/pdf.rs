//! PDF of one page, as large as the drawing, with its links and its text as text in embedded fonts.

use std::collections::HashMap;

use pdf_writer::types::{ActionType, AnnotationType};
use pdf_writer::{Content, Finish, Name, Pdf, Ref, Str, TextStr};

use super::paper::{PRINT_MARGIN, Paper};
use super::picture::Kept;
use crate::diagram::Diagram;
use crate::error::{Error, Warning};
use crate::pack::Drawing;
use crate::support::geometry::{Point, Rect};

const PICTURE: Name = Name(b"Drawing");

pub(super) fn write(diagram: &Diagram, drawing: &Drawing) -> Result<(Vec<u8>, Vec<Warning>), Error> {
    let margin = if diagram.host.is_dot() { PRINT_MARGIN } else { 0.0 };
    let convert = |paper: &Paper| svg2pdf::to_chunk(&paper.tree, svg2pdf::ConversionOptions::default());
    let mut paper = Paper::new(diagram, drawing, margin, Kept { jpeg: true, svg: true })?;
    let mut converted = convert(&paper);
    // PDF nests only 28 deep, which an SVG image may pass.
    if matches!(converted, Err(svg2pdf::ConversionError::TooMuchNesting)) {
        paper = Paper::new(diagram, drawing, margin, Kept { jpeg: true, svg: false })?;
        converted = convert(&paper);
    }
    let (picture, picture_id) = converted.map_err(|cause| Error::Invalid(format!("cannot make the PDF: {cause}")))?;
    let mut next_id = Ref::new(1);
    let [catalog_id, pages_id, page_id, content_id, info_id] = [(); 5].map(|()| next_id.bump());
    let mut new_ids = HashMap::new();
    let picture = picture.renumber(|old| *new_ids.entry(old).or_insert_with(|| next_id.bump()));

    let mut pdf = Pdf::new();
    pdf.catalog(catalog_id).pages(pages_id);
    pdf.pages(pages_id).kids([page_id]).count(1);
    pdf.document_info(info_id).producer(TextStr(concat!("mlvo-layout ", env!("CARGO_PKG_VERSION"))));
    let mut page = pdf.page(page_id);
    page.media_box(rect(Rect::spanning(Point::origin(), paper.size.into()))).parent(pages_id).contents(content_id);
    page.resources().x_objects().pair(PICTURE, new_ids[&picture_id]);
    let link_ids: Vec<Ref> = paper.links.iter().map(|_| next_id.bump()).collect();
    if !link_ids.is_empty() {
        page.annotations(link_ids.iter().copied());
    }
    page.finish();
    for (id, (area, address)) in link_ids.into_iter().zip(&paper.links) {
        let mut link = pdf.annotation(id);
        link.subtype(AnnotationType::Link).rect(rect(*area)).border(0.0, 0.0, 0.0, None);
        link.action().action_type(ActionType::Uri).uri(Str(address.as_bytes()));
    }

    // The picture fills a square of one point.
    let (corner, size) = (paper.frame.min.cast::<f32>(), paper.frame.size().cast::<f32>());
    let mut content = Content::new();
    content.transform([size.x, 0.0, 0.0, size.y, corner.x, corner.y]).x_object(PICTURE);
    pdf.stream(content_id, &content.finish());
    pdf.extend(&picture);
    Ok((pdf.finish(), paper.warnings))
}

fn rect(Rect { min, max }: Rect) -> pdf_writer::Rect {
    pdf_writer::Rect::new(min.x as f32, min.y as f32, max.x as f32, max.y as f32)
}
