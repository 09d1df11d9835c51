//! The display as one line of JSON, for programs.

use crate::chip::Registers;
use crate::display::Display;
use crate::render::Medium;

/// The panels of `display`, as the chips of `chain` light them.
pub fn json(display: &Display, chain: &[Registers]) -> String {
    let lit: Vec<_> = chain.iter().map(Registers::lit).collect();
    let mut panels = Vec::new();
    for (index, named) in display.layout().panels.iter().enumerate() {
        let screen = &display.area(index).screen;
        let grid = screen.grid.capture(|chip, digit| lit[chip][digit]);
        let rows = grid.to_string().replace('.', "0").replace('#', "1");
        // A name has no character that JSON would have to escape.
        let mut fields = format!(
            r#""name":"{}","kind":"{}","width":{},"height":{},"rows":{}"#,
            named.name.as_deref().unwrap_or_default(),
            screen.medium.name(),
            grid.width(),
            grid.height(),
            array(rows.lines()),
        );
        if let Medium::Segments(alphabet) = screen.medium {
            fields += &format!(r#","segments":{}"#, array(alphabet.segments().iter().copied()));
        }
        panels.push(format!("{{{fields}}}"));
    }
    format!(r#"{{"intensity":{},"panels":[{}]}}"#, chain[0].intensity, panels.join(","))
}

fn array<'a>(strings: impl Iterator<Item = &'a str>) -> String {
    let quoted: Vec<String> = strings.map(|string| format!("\"{string}\"")).collect();
    format!("[{}]", quoted.join(","))
}
