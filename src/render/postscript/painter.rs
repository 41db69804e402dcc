//! Paints the tree of our own SVG in PostScript. Latin-1 text in Times, Helvetica or Courier stays
//! text; other text is drawn as outlines.

use resvg::tiny_skia::{self, PathSegment, Pixmap, Point, Transform};
use resvg::usvg::{self, FontFamily, Node, Paint};

use crate::render::markup::{Short, put};
use crate::render::{picture, raster};

/// Stands for a clear pixel of an image.
const CLEAR: [u8; 3] = [255, 254, 253];
/// An SVG image is painted with this many pixels on its longer side.
const VECTOR_IMAGE_SIDE: f32 = 1024.0;
/// Readers of the format need not take lines of more than 255 characters.
const BYTES_A_LINE: usize = 60;

pub(super) struct Painter {
    pub out: String,
}

impl Painter {
    pub fn group(&mut self, group: &usvg::Group) {
        let transformed = !group.transform().is_identity();
        if transformed {
            put!(self.out, "gsave {} concat\n", matrix(group.transform()));
        }
        for node in group.children() {
            match node {
                Node::Group(group) => self.group(group),
                Node::Path(path) => self.path(path),
                Node::Image(image) => self.image(node, image).unwrap_or_default(),
                Node::Text(text) => self.text(text).unwrap_or_else(|| self.group(text.flattened())),
            }
        }
        if transformed {
            self.out.push_str("grestore\n");
        }
    }

    fn path(&mut self, path: &usvg::Path) {
        let fill = path.fill().filter(|fill| fill.opacity().get() > 0.0);
        self.trace(path.data());
        match fill.map(|fill| (fill.paint(), fill.opacity())) {
            Some((Paint::Color(colour), opacity)) => {
                put!(self.out, "gsave {} setrgbcolor fill grestore\n", rgb(*colour, opacity))
            }
            Some((Paint::LinearGradient(line), _)) => {
                self.shade(line, 2, &[line.x1(), line.y1(), line.x2(), line.y2()])
            }
            Some((Paint::RadialGradient(ring), _)) => {
                self.shade(ring, 3, &[ring.fx(), ring.fy(), 0.0, ring.cx(), ring.cy(), ring.r().get()]);
            }
            _ => {}
        }
        if let Some(stroke) = path.stroke().filter(|stroke| stroke.opacity().get() > 0.0)
            && let Paint::Color(colour) = stroke.paint()
        {
            let (colour, dashes) = (rgb(*colour, stroke.opacity()), numbers(stroke.dasharray().unwrap_or_default()));
            put!(
                self.out,
                "{colour} setrgbcolor {} setlinewidth [{dashes}] {} setdash stroke\n",
                stroke.width().get(),
                stroke.dashoffset()
            );
        }
    }

    fn trace(&mut self, path: &tiny_skia::Path) {
        self.out.push_str("newpath\n");
        let mut here = Point::zero();
        for segment in path.segments() {
            let towards =
                |from: Point, to: Point| Point::from_xy((from.x + 2.0 * to.x) / 3.0, (from.y + 2.0 * to.y) / 3.0);
            let (points, operator) = match segment {
                PathSegment::MoveTo(end) => (vec![end], 'm'),
                PathSegment::LineTo(end) => (vec![end], 'l'),
                PathSegment::QuadTo(control, end) => (vec![towards(here, control), towards(end, control), end], 'c'),
                PathSegment::CubicTo(first, second, end) => (vec![first, second, end], 'c'),
                PathSegment::Close => (Vec::new(), 'h'),
            };
            for point in points {
                put!(self.out, "{} {} ", Short(point.x.into()), Short(point.y.into()));
                here = point;
            }
            put!(self.out, "{operator}\n");
        }
    }

    /// Fills the current path with a gradient of two stops.
    fn shade(&mut self, gradient: &usvg::BaseGradient, kind: u8, coordinates: &[f32]) {
        let [first, .., last] = gradient.stops() else { return };
        let [from, to] = [first, last].map(|stop| rgb(stop.color(), stop.opacity()));
        let blend = |from, to| format!("<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [{from}] /C1 [{to}] >>\n");
        let function = match first.offset().get() {
            0.0 => blend(&from, &to),
            split => {
                let halves = blend(&from, &from) + &blend(&to, &to);
                format!(
                    "<< /FunctionType 3 /Domain [0 1] /Bounds [{split}] /Encode [0 1 0 1] /Functions [\n{halves}] >>"
                )
            }
        };
        put!(
            self.out,
            "gsave clip {} concat << /ShadingType {kind} /ColorSpace /DeviceRGB\n",
            matrix(gradient.transform())
        );
        put!(
            self.out,
            "/Coords [{}] /Extend [true true] /Function\n{function} >> shfill grestore\n",
            numbers(coordinates)
        );
    }

    /// `None` for text that the standard fonts cannot show.
    fn text(&mut self, text: &usvg::Text) -> Option<()> {
        let [chunk] = text.chunks() else { return None };
        let [span] = chunk.spans() else { return None };
        let lines = span.decoration();
        let is_plain = lines.underline().or(lines.overline()).or(lines.line_through()).is_none();
        if !is_plain || chunk.text().chars().any(|character| character > '\u{ff}') {
            return None;
        }
        let (font, scale) = standard_font(span.font())?;
        let fill = span.fill().filter(|fill| fill.opacity().get() > 0.0)?;
        let Paint::Color(colour) = fill.paint() else { return None };
        let share = match chunk.anchor() {
            usvg::TextAnchor::Start => 0.0,
            usvg::TextAnchor::Middle => 0.5,
            usvg::TextAnchor::End => 1.0,
        };
        let (at, size) = (numbers(&[chunk.x()?, chunk.y()?]), Short(f64::from(span.font_size().get()) / scale));
        put!(self.out, "{} setrgbcolor newpath {at} m\n", rgb(*colour, fill.opacity()));
        put!(self.out, "{} {share} {size} /{font} label\n", string(chunk.text()));
        Some(())
    }

    fn image(&mut self, node: &Node, image: &usvg::Image) -> Option<()> {
        let size = image.size();
        let is_vector = matches!(image.kind(), usvg::ImageKind::SVG(_));
        let scale = if is_vector { VECTOR_IMAGE_SIDE / size.width().max(size.height()) } else { 1.0 };
        let [width, height] = [size.width(), size.height()].map(|side| (side * scale).ceil() as u32);
        let mut pixels = Pixmap::new(width, height)?;
        // The renderer shifts a single node by where it lies on the page.
        let place = node.abs_layer_bounding_box()?;
        resvg::render_node(
            node,
            Transform::from_scale(scale, scale).pre_translate(place.x(), place.y()),
            &mut pixels.as_mut(),
        )?;
        let colour = |pixel: &tiny_skia::PremultipliedColorU8| match raster::on_white(pixel) {
            _ if pixel.alpha() == 0 => CLEAR,
            CLEAR => [u8::MAX; 3],
            colour => colour,
        };
        let rgb: Vec<u8> = pixels.pixels().iter().flat_map(colour).collect();

        let [red, green, blue] = CLEAR;
        self.out.push_str("/DeviceRGB setcolorspace { /hex currentfile /ASCIIHexDecode filter def\n");
        put!(self.out, "<< /ImageType 4 /Width {width} /Height {height} /BitsPerComponent 8 /Decode [0 1 0 1 0 1]\n");
        put!(self.out, "/ImageMatrix [{scale} 0 0 {scale} 0 0] /MaskColor [{red} {green} {blue}]\n");
        self.out.push_str("/DataSource hex /FlateDecode filter >> image hex flushfile } exec\n");
        for line in miniz_oxide::deflate::compress_to_vec_zlib(&rgb, 6).chunks(BYTES_A_LINE) {
            line.iter().for_each(|byte| put!(self.out, "{byte:02x}"));
            self.out.push('\n');
        }
        self.out.push_str(">\n");
        Some(())
    }
}

/// The font that every PostScript interpreter has for `font`, and how much smaller `font` is set.
fn standard_font(font: &usvg::Font) -> Option<(&'static str, f64)> {
    let FontFamily::Named(name) = font.families().first()? else { return None };
    let (family, scale) = picture::substituted(name).unwrap_or((name, 1.0));
    let faces = match family {
        "Times" | "serif" => ["Times-Roman", "Times-Bold", "Times-Italic", "Times-BoldItalic"],
        "Helvetica" | "sans-serif" => ["Helvetica", "Helvetica-Bold", "Helvetica-Oblique", "Helvetica-BoldOblique"],
        "Courier New" | "monospace" => ["Courier", "Courier-Bold", "Courier-Oblique", "Courier-BoldOblique"],
        _ => return None,
    };
    Some((faces[usize::from(font.weight() > 500) + 2 * usize::from(font.style() != usvg::FontStyle::Normal)], scale))
}

/// A literal for a text in Latin-1.
pub(super) fn string(text: &str) -> String {
    let mut literal = String::from("(");
    for (index, character) in text.chars().enumerate() {
        if index > 0 && index % (BYTES_A_LINE / 2) == 0 && text.len() > BYTES_A_LINE {
            literal.push_str("\\\n");
        }
        match character {
            '(' | ')' | '\\' => literal.extend(['\\', character]),
            // At the start of a line, a percent sign would pass for a comment on the document's structure.
            ' '..='~' if character != '%' => literal.push(character),
            _ => put!(literal, "\\{:03o}", u32::from(character)),
        }
    }
    literal + ")"
}

fn rgb(colour: usvg::Color, opacity: usvg::Opacity) -> String {
    let mix = |channel| (1000.0 - opacity.get() * f32::from(u8::MAX - channel) / 0.255).round() / 1000.0;
    numbers(&[colour.red, colour.green, colour.blue].map(mix))
}

fn matrix(Transform { sx, kx, ky, sy, tx, ty }: Transform) -> String {
    format!("[{}]", numbers(&[sx, ky, kx, sy, tx, ty]))
}

fn numbers(numbers: &[f32]) -> String {
    numbers.iter().map(f32::to_string).collect::<Vec<_>>().join(" ")
}
