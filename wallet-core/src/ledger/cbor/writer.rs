use super::{Major, SET_TAG};

/// The bytes that the shortest head with this argument takes.
pub fn head_size(argument: u64) -> usize {
    match argument {
        0..24 => 1,
        24..=0xff => 2,
        0x100..=0xffff => 3,
        0x1_0000..=0xffff_ffff => 5,
        _ => 9,
    }
}

/// Writes CBOR with the shortest heads, and other people's bytes as they are.
#[derive(Debug)]
pub struct Writer(Vec<u8>);

impl Default for Writer {
    /// Room for an ordinary output, since growing takes most of the time of writing one.
    fn default() -> Self {
        Self(Vec::with_capacity(128))
    }
}

impl Writer {
    pub fn head(&mut self, major: Major, argument: u64) -> &mut Self {
        self.head_of_size(major, argument, 1)
    }

    /// A head of at least `size` bytes, to change a count without changing how it was spelled.
    pub fn head_of_size(&mut self, major: Major, argument: u64, size: usize) -> &mut Self {
        let (info, width) = match head_size(argument).max(size) {
            1 => (argument as u8, 0),
            2 => (24, 1),
            3 => (25, 2),
            5 => (26, 4),
            _ => (27, 8),
        };
        self.0.push((major as u8) << 5 | info);
        self.raw(argument.to_be_bytes().split_at(8 - width).1)
    }

    pub fn uint(&mut self, number: u64) -> &mut Self {
        self.head(Major::Unsigned, number)
    }

    /// One beyond CBOR's 64 bits is written as the nearest that fits.
    pub fn int(&mut self, number: i128) -> &mut Self {
        let (major, size) = if number < 0 { (Major::Negative, -1 - number) } else { (Major::Unsigned, number) };
        self.head(major, size.try_into().unwrap_or(u64::MAX))
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.head(Major::Bytes, bytes.len() as u64).raw(bytes)
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.head(Major::Text, text.len() as u64).raw(text.as_bytes())
    }

    pub fn bool(&mut self, truth: bool) -> &mut Self {
        self.raw(&[0xf4 + u8::from(truth)])
    }

    pub fn null(&mut self) -> &mut Self {
        self.raw(&[0xf6])
    }

    /// Starts an item of indefinite length.
    pub fn open(&mut self, major: Major) -> &mut Self {
        self.raw(&[(major as u8) << 5 | 31])
    }

    pub fn close(&mut self) -> &mut Self {
        self.raw(&[0xff])
    }

    pub fn set(&mut self, count: usize) -> &mut Self {
        self.tag(SET_TAG).array(count)
    }

    pub fn array(&mut self, count: usize) -> &mut Self {
        self.head(Major::Array, count as u64)
    }

    pub fn map(&mut self, count: usize) -> &mut Self {
        self.head(Major::Map, count as u64)
    }

    pub fn tag(&mut self, tag: u64) -> &mut Self {
        self.head(Major::Tag, tag)
    }

    pub fn raw(&mut self, encoded: &[u8]) -> &mut Self {
        self.0.extend_from_slice(encoded);
        self
    }

    pub fn finish(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.0)
    }
}
