//! An image file, and what it takes to decode one safely. The pixels are those that a browser shows.

#[cfg(any(feature = "png", feature = "pdf"))]
use image::{DynamicImage, ImageDecoder, ImageReader, ImageResult, metadata::Orientation};

use crate::support::geometry::Vector;

/// The XML parser recurses.
const MAX_SVG_NESTING: isize = 1000;

#[derive(Debug)]
pub(crate) struct Image {
    /// As the graph first names it.
    pub name: String,
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
    /// Positive.
    pub size: Vector,
}

impl Image {
    pub const SVG: &str = "image/svg+xml";

    /// Whether the elements of an XML text lie too deep to be parsed.
    pub fn is_too_deep(text: &str) -> bool {
        let step = |tag: &str| match tag.split_once('>').map_or(tag, |(tag, _)| tag).as_bytes() {
            [b'/', ..] => -1,
            [b'!' | b'?', ..] | [.., b'/'] => 0,
            _ => 1,
        };
        let mut depth = 0;
        text.split('<').skip(1).any(|tag| {
            depth += step(tag);
            depth > MAX_SVG_NESTING
        })
    }
}

/// A decoded PNG, JPEG, GIF or WebP, turned upright.
#[cfg(any(feature = "png", feature = "pdf"))]
pub(crate) struct Bitmap {
    pub pixels: DynamicImage,
    /// Whether the file is a JPEG in grey or RGB that needs no turning, which PDF can hold as it is.
    pub is_plain_jpeg: bool,
}

#[cfg(any(feature = "png", feature = "pdf"))]
impl Bitmap {
    pub fn decode(bytes: &[u8]) -> Result<Self, String> {
        let is_jpeg = bytes.starts_with(b"\xff\xd8");
        // The decoder would fill in what is missing with grey.
        let channels = if is_jpeg { jpeg_channels(bytes).ok_or("it is damaged: its end is missing")? } else { 0 };
        let (pixels, orientation) = upright(bytes).map_err(|cause| match cause {
            image::ImageError::Limits(_) => "it has too many pixels".to_owned(),
            _ => format!("it is damaged: {}", cause.to_string().trim()),
        })?;
        Ok(Self { pixels, is_plain_jpeg: matches!(channels, 1 | 3) && orientation == Orientation::NoTransforms })
    }
}

#[cfg(any(feature = "png", feature = "pdf"))]
fn upright(bytes: &[u8]) -> ImageResult<(DynamicImage, Orientation)> {
    let mut decoder = ImageReader::new(std::io::Cursor::new(bytes)).with_guessed_format()?.into_decoder()?;
    image::Limits::default().reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut pixels = DynamicImage::from_decoder(decoder)?;
    pixels.apply_orientation(orientation);
    Ok((pixels, orientation))
}

/// `None` unless the mark of the end follows the pixels. A thumbnail in the header has such a mark too.
#[cfg(any(feature = "png", feature = "pdf"))]
fn jpeg_channels(bytes: &[u8]) -> Option<u8> {
    const START_OF_SCAN: u8 = 0xda;
    const END: &[u8] = b"\xff\xd9";
    let (mut rest, mut channels) = (&bytes[2..], 0);
    loop {
        rest = match *rest {
            [0xff, START_OF_SCAN, ..] => return rest.windows(2).any(|pair| pair == END).then_some(channels),
            [0xff, marker @ 0xc0..=0xfe, high, low, ..] => {
                // The headers of baseline, extended and progressive frames.
                if marker <= 0xc2 {
                    channels = *rest.get(9)?;
                }
                rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..)?
            }
            _ => rest.get(1..)?,
        };
    }
}
