//! Colours, and how they compare.

/// Red, green, blue and opacity.
pub type Colour = [u8; 4];

pub const CLEAR: Colour = [0; 4];
pub const BLACK: Colour = [0, 0, 0, 255];
pub const WHITE: Colour = [255; 4];

/// Two colours count as the same if their [`difference`] is at most this. JPEG and dithering change
/// a colour by about that much.
pub const ALIKE: u32 = 40;

/// Two colours are plainly different if their [`difference`] is more than this.
pub const DISTINCT: u32 = 96;

pub fn opacity(colour: Colour) -> u32 {
    colour[3].into()
}

pub fn is_clear(colour: Colour) -> bool {
    opacity(colour) < 128
}

/// Whether it would pass for black.
pub fn is_black(colour: Colour) -> bool {
    difference(colour, BLACK) <= DISTINCT
}

/// Whether it would pass for white.
pub fn is_white(colour: Colour) -> bool {
    difference(colour, WHITE) <= ALIKE
}

/// How different two colours look, whatever their opacity. Black and white differ by 255.
///
/// It is the largest difference in any channel, so that blue is no nearer to black than white is.
/// A change of hue adds to that, since the eye sees dark blue on black better than dark grey.
pub fn difference(one: Colour, other: Colour) -> u32 {
    let red = i32::from(one[0]) - i32::from(other[0]);
    let green = i32::from(one[1]) - i32::from(other[1]);
    let blue = i32::from(one[2]) - i32::from(other[2]);
    let highest = red.max(green).max(blue);
    let lowest = red.min(green).min(blue);
    let in_any_channel = highest.abs().max(lowest.abs()) as u32;
    // The hue stays the same if all three channels change by the same amount.
    let in_hue = highest.abs_diff(lowest) / 2;
    in_any_channel + in_hue
}

/// Like [`difference`] for colours that may be clear, where the other channels mean nothing.
pub fn visible_difference(one: Colour, other: Colour) -> u32 {
    let in_colour = difference(one, other) * opacity(one).min(opacity(other)) / 255;
    in_colour.max(opacity(one).abs_diff(opacity(other)))
}

/// From 0 to 255: halfway between luminance and the strongest channel. Luminance alone takes red
/// and blue for dark.
pub fn brightness(colour: Colour) -> u32 {
    let [red, green, blue, _] = colour.map(u32::from);
    // These are the weights of ITU-R BT.601, in 256ths.
    let luminance = (77 * red + 150 * green + 29 * blue) / 256;
    (luminance + red.max(green).max(blue)) / 2
}

/// `top` laid over `bottom`.
pub fn over(top: Colour, bottom: Colour) -> Colour {
    match opacity(top) {
        0 => bottom,
        255 => top,
        upper => {
            let lower = opacity(bottom) * (255 - upper) / 255;
            let mix = |channel: usize| {
                let sum = u32::from(top[channel]) * upper + u32::from(bottom[channel]) * lower;
                (sum / (upper + lower)) as u8
            };
            [mix(0), mix(1), mix(2), (upper + lower) as u8]
        }
    }
}
