use super::Major;

/// Writes CBOR with the shortest heads, and other people's bytes as they are.
#[derive(Debug, Default)]
pub struct Writer(Vec<u8>);

impl Writer {
    pub fn head(&mut self, major: Major, argument: u64) -> &mut Self {
        self.head_of_size(major, argument, 1)
    }

    /// A head of at least `size` bytes, to change a count without changing how it was spelled.
    pub fn head_of_size(&mut self, major: Major, argument: u64, size: usize) -> &mut Self {
        let (info, width) = match (argument, size) {
            (0..24, ..=1) => (argument as u8, 0),
            (..=0xff, ..=2) => (24, 1),
            (..=0xffff, ..=3) => (25, 2),
            (..=0xffff_ffff, ..=5) => (26, 4),
            _ => (27, 8),
        };
        self.0.push((major as u8) << 5 | info);
        self.0.extend(argument.to_be_bytes().into_iter().skip(8 - width));
        self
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
