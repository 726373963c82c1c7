//! Where the bytes of a file are kept.

use std::io::{self, Read};
use std::ops::Deref;

use memmap2::{MmapMut, MmapOptions};

/// Below this size, page faults take no time to speak of.
pub(super) const LARGE: usize = 8 << 20;

pub(crate) enum Text {
    Heap(Vec<u8>),
    /// Anonymous memory, not a mapping of the file, which could change underneath it.
    Pages(MmapMut),
}

impl Text {
    /// `head` and the rest of `reader`, which should make `size` bytes together.
    ///
    /// The memory is asked for at once, since faulting it in page by page takes longer than the
    /// reading. Huge pages would be faster still, but far slower on some virtual machines.
    pub fn read(head: &[u8], mut reader: impl Read, size: usize) -> io::Result<Self> {
        let mut pages = MmapOptions::new()
            .len(size.max(head.len()))
            .populate()
            .map_anon()?;
        let mut filled = head.len();
        pages[..filled].copy_from_slice(head);
        while filled < pages.len() {
            match reader.read(&mut pages[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(cause),
            }
        }
        let mut more = Vec::new();
        reader.read_to_end(&mut more)?;
        if filled == pages.len() && more.is_empty() {
            return Ok(Self::Pages(pages));
        }
        Ok(Self::Heap([&pages[..filled], &more].concat()))
    }
}

impl Deref for Text {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Heap(bytes) => bytes,
            Self::Pages(pages) => pages,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Text;

    #[test]
    fn a_file_is_read_whole_whatever_size_it_was_said_to_have() {
        for size in [1, 5, 7, 8, 9, 100] {
            let text = Text::read(b"ISO", &b"-1030"[..], size).unwrap();
            assert_eq!(&*text, b"ISO-1030", "said to be {size} bytes");
        }
    }
}
