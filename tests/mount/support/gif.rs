//! GIFs that a test makes itself.

use gif::{DisposalMethod, Encoder, Frame};

/// A white square on black that stands in each of four blocks in turn, for these hundredths of a
/// second. Each frame holds only its square.
pub fn walking_square(delays: [u16; 4]) -> Vec<u8> {
    let mut encoder = Encoder::new(Vec::new(), 32, 8, &[0, 0, 0, 255, 255, 255]).unwrap();
    for (block, delay) in (0..).zip(delays) {
        let square = Frame::from_indexed_pixels(4, 4, [1; 16], None);
        let dispose = DisposalMethod::Background;
        encoder
            .write_frame(&Frame { left: 8 * block + 2, top: 2, delay, dispose, ..square })
            .unwrap();
    }
    encoder.into_inner().unwrap()
}
