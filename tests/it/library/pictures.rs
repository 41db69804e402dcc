//! What bitmaps, PDF and PostScript show of images and rare characters. `.ci/pictures.py` goes through more
//! kinds of image, with other programs as the readers.

use std::io::Cursor;

use base64::Engine;
use image::{DynamicImage, ImageFormat, Rgb, RgbImage};
use mlvo_layout::{Context, Format, Layout, Options, dot, lay_out_with};

use super::lay_out_dot;

const BLUE: Rgb<u8> = Rgb([0x20, 0x60, 0xc0]);

fn encoded(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn svg(content: &str) -> Vec<u8> {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="90" height="60">{content}</svg>"#).into_bytes()
}

fn showing(file: &[u8]) -> Layout {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("the-image"), file).unwrap();
    let graph = &dot::read(r#"digraph { a [image="the-image", label="", shape=none] }"#).unwrap().graphs[0];
    let mut context = Context::default();
    context.image_folders = vec![folder.path().into()];
    lay_out_with(graph, &Options::default(), &context).unwrap()
}

fn pixels(layout: &Layout) -> RgbImage {
    image::load_from_memory(&layout.render(Format::Png).unwrap()).unwrap().into_rgb8()
}

#[test]
fn every_kind_of_image_is_shown() {
    let plain = DynamicImage::from(RgbImage::from_pixel(90, 60, BLUE));
    let embedded = base64::engine::general_purpose::STANDARD.encode(encoded(plain.clone(), ImageFormat::Png));
    let nested = r#"<g transform="translate(0.01)">"#.repeat(900);
    let files = [
        encoded(plain.to_rgba16(), ImageFormat::Png),
        encoded(plain.clone(), ImageFormat::Jpeg),
        encoded(plain.clone(), ImageFormat::WebP),
        encoded(plain.to_rgba8(), ImageFormat::Gif),
        svg(&format!(r#"<image width="90" height="60" href="data:image/png;base64,{embedded}"/>"#)),
        svg(&format!(r##"{nested}<rect width="90" height="60" fill="#2060c0"/>{}"##, "</g>".repeat(900))),
    ];
    for (index, file) in files.iter().enumerate() {
        let layout = showing(file);
        let shown = pixels(&layout);
        let middle = shown.get_pixel(shown.width() / 2, shown.height() / 2);
        assert!(middle.0.iter().zip(BLUE.0).all(|(found, wanted)| found.abs_diff(wanted) < 4), "{index}: {middle:?}");
        let (pdf, warnings) = layout.render_with_warnings(Format::Pdf).unwrap();
        assert!(String::from_utf8_lossy(&pdf).contains("/Subtype /Image") && warnings.is_empty(), "{index}");
    }
}

#[test]
fn the_text_of_an_svg_image_is_shown_in_any_font() {
    for family in ["", "sans-serif", "monospace", "cursive", "Arial", "Helvetica,sans-Serif", "No Such Font"] {
        let layout = showing(&svg(&format!(r#"<text y="40" font-size="30" font-family="{family}">Text</text>"#)));
        assert!(pixels(&layout).pixels().filter(|pixel| pixel.0[0] < 128).count() > 100, "{family}");
    }
}

#[test]
fn a_truncated_image_is_named_and_left_out() {
    let noise = RgbImage::from_fn(90, 60, |x, y| Rgb([x * y, x * x, y * 7].map(|value| value as u8)));
    for format in [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Gif, ImageFormat::WebP] {
        let file = encoded(noise.clone(), format);
        let layout = showing(&file[..file.len() * 3 / 4]);
        let [warning] = layout.warnings() else { panic!("{format:?}: {:?}", layout.warnings()) };
        assert!(warning.message.contains("the-image") && warning.message.contains("damaged"), "{warning:?}");
        assert!(!String::from_utf8_lossy(&layout.render(Format::Pdf).unwrap()).contains("/Subtype /Image"));
    }
}

#[test]
fn characters_without_a_font_are_named_and_stay_text() {
    // Unicode has not assigned these, so no font has them.
    let layout = lay_out_dot("digraph { \"a \u{40000}\u{40001}\" }");
    for format in [Format::Png, Format::Ps, Format::Pdf] {
        let (bytes, warnings) = layout.render_with_warnings(format).unwrap();
        assert!(matches!(&warnings[..], [only] if only.message.ends_with(": \u{40000} \u{40001}")), "{warnings:?}");
        let in_utf16 = ["<D8C0DC00>", "<D8C0DC01>"];
        assert!(format != Format::Pdf || in_utf16.iter().all(|code| String::from_utf8_lossy(&bytes).contains(code)));
    }
    assert_eq!(layout.render_with_warnings(Format::Svg).unwrap().1, []);
}
