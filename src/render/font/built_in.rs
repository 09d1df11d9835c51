//! The fonts that are built in, and the choice between them and a file.

use std::sync::{Arc, LazyLock};

use super::{Font, sheet};

fn built_in(name: &str, drawings: &str) -> Font {
    sheet::parse(name, drawings).expect("the tests read every built-in sheet")
}

static NORMAL: LazyLock<Font> =
    LazyLock::new(|| built_in("normal", include_str!("../glyphs/normal.txt")));
static SMALL: LazyLock<Font> =
    LazyLock::new(|| built_in("small", include_str!("../glyphs/small.txt")));

static BOLD: LazyLock<Font> =
    LazyLock::new(|| built_in("bold", include_str!("../glyphs/bold.txt")).based_on(&NORMAL));

/// Pictures that every font has.
pub(super) static ICONS: LazyLock<Font> =
    LazyLock::new(|| built_in("icons", include_str!("../glyphs/icons.txt")));

/// One of the built-in fonts, which are read only when first used, or one from a file.
#[derive(Clone, Debug, Default)]
pub enum FontChoice {
    /// Capitals seven pixels high.
    #[default]
    Normal,
    /// Capitals five pixels high and three wide.
    Small,
    /// Heavy digits, and all else as in `Normal`.
    Bold,
    /// From `--font`.
    File(Arc<Font>),
}

impl FontChoice {
    /// The built-in fonts.
    pub const BUILT_IN: [Self; 3] = [Self::Normal, Self::Small, Self::Bold];

    /// What the `font` file calls it.
    pub fn name(&self) -> &str {
        match self {
            Self::Normal => "normal",
            Self::Small => "small",
            Self::Bold => "bold",
            Self::File(font) => font.name(),
        }
    }

    /// The glyphs.
    pub fn font(&self) -> &Font {
        match self {
            Self::Normal => &NORMAL,
            Self::Small => &SMALL,
            Self::Bold => &BOLD,
            Self::File(font) => font,
        }
    }
}
