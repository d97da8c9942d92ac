//! A PNG or JPEG, known to be whole. Its bytes go into every format as they came, or without loss.

use std::io::Cursor;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::options::DecoderOptions;

const MOST_PIXELS: u64 = 25_000_000;
/// Screens and browsers take 96 pixels to the inch.
const POINTS_PER_PIXEL: f32 = 0.75;

#[derive(Debug)]
pub(crate) struct Picture {
    pub file: Vec<u8>,
    pub pixels: (u32, u32),
    /// Width and height in points, where there is room.
    pub size: (f32, f32),
    pub encoding: Encoding,
}

#[derive(Debug)]
pub(crate) enum Encoding {
    /// `samples` holds each pixel's grey or colour, then any alpha, in `bits` each.
    Png {
        samples: Vec<u8>,
        channels: usize,
        bits: u8,
    },
    Jpeg {
        channels: usize,
    },
}

impl Picture {
    /// Goes by the content, whatever the file's name says.
    pub fn new(file: Vec<u8>) -> Result<Self, String> {
        let (pixels, encoding) = match file.as_slice() {
            [0x89, b'P', b'N', b'G', ..] => png(&file)?,
            [0xff, 0xd8, 0xff, ..] => jpeg(&file)?,
            _ => return Err("it is neither a PNG nor a JPEG".into()),
        };
        let size = (pixels.0 as f32 * POINTS_PER_PIXEL, pixels.1 as f32 * POINTS_PER_PIXEL);
        Ok(Self { file, pixels, size, encoding })
    }

    pub fn extension(&self) -> &'static str {
        match self.encoding {
            Encoding::Png { .. } => "png",
            Encoding::Jpeg { .. } => "jpg",
        }
    }

    pub fn media_type(&self) -> &'static str {
        match self.encoding {
            Encoding::Png { .. } => "image/png",
            Encoding::Jpeg { .. } => "image/jpeg",
        }
    }

    /// Its size, shrunk in proportion to fit.
    pub fn size_within(&self, width: f32, height: f32) -> (f32, f32) {
        let scale = (width / self.size.0).min(height / self.size.1).min(1.0);
        (self.size.0 * scale, self.size.1 * scale)
    }

    pub fn fitted(self, width: f32, height: f32) -> Self {
        Self { size: self.size_within(width, height), ..self }
    }
}

fn within_limit(width: u32, height: u32) -> Result<(u32, u32), String> {
    match u64::from(width) * u64::from(height) {
        1..=MOST_PIXELS => Ok((width, height)),
        _ => Err(format!("it is {width} by {height} pixels")),
    }
}

fn damaged<E>(_: E) -> String {
    "it is damaged or cut short".into()
}

fn png(file: &[u8]) -> Result<((u32, u32), Encoding), String> {
    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().map_err(damaged)?;
    let pixels = within_limit(reader.info().width, reader.info().height)?;
    let mut samples = vec![0; reader.output_buffer_size().ok_or(()).map_err(damaged)?];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    if (frame.width, frame.height) != pixels {
        return Err("it is animated".into());
    }
    Ok((pixels, Encoding::Png { samples, channels: frame.color_type.samples(), bits: frame.bit_depth as u8 }))
}

fn jpeg(file: &[u8]) -> Result<((u32, u32), Encoding), String> {
    let mut decoder =
        JpegDecoder::new_with_options(ZCursor::new(file), DecoderOptions::default().set_strict_mode(true));
    decoder.decode_headers().map_err(damaged)?;
    let info = decoder.info().ok_or(()).map_err(damaged)?;
    let pixels = within_limit(info.width.into(), info.height.into())?;
    decoder.decode().map_err(damaged)?;
    Ok((pixels, Encoding::Jpeg { channels: info.components.into() }))
}
