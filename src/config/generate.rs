//! The manual page and the shell completions, made from the options.

use std::io::{self, Write};

use clap_complete::Shell;
use clap_mangen::Man;

use super::command;

/// Something that `--generate` prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Artifact {
    /// The manual page, in roff.
    Manual,
    /// Completions for a shell.
    Completions(Shell),
}

impl Artifact {
    pub(super) const NAMES: [(&str, Self); 4] = [
        ("man", Self::Manual),
        ("bash", Self::Completions(Shell::Bash)),
        ("zsh", Self::Completions(Shell::Zsh)),
        ("fish", Self::Completions(Shell::Fish)),
    ];

    /// Its text. The manual page lists `files`, each with its name and its help.
    pub fn render(
        self,
        files: impl Iterator<Item = (&'static str, &'static str)>,
    ) -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        match self {
            Self::Completions(shell) => {
                clap_complete::generate(shell, &mut command(), "max7219fs", &mut text);
            }
            Self::Manual => write_manual(&mut text, files)?,
        }
        Ok(text)
    }
}

fn write_manual(
    text: &mut Vec<u8>,
    files: impl Iterator<Item = (&'static str, &'static str)>,
) -> io::Result<()> {
    let page = Man::new(command().long_about(DESCRIPTION));
    page.render_title(text)?;
    page.render_name_section(text)?;
    text.write_all(SYNOPSIS.as_bytes())?;
    page.render_description_section(text)?;
    page.render_options_section(text)?;
    text.write_all(b".SH FILES IN THE MOUNT\n")?;
    for (name, help) in files {
        writeln!(text, ".TP\n.B {name}\n{}", help.replace('-', "\\-"))?;
    }
    text.write_all(CLOSING_SECTIONS.as_bytes())
}

const SYNOPSIS: &str = r".SH SYNOPSIS
\fBmax7219fs\fR [\fIOPTIONS\fR] [\fIMOUNTPOINT\fR]
.br
\fBmax7219fs\fR \fISOURCE MOUNTPOINT\fR \fB\-o\fR \fIOPTIONS\fR
";

const DESCRIPTION: &str = "Mounts a filesystem whose files drive a chain of MAX7219 LED drivers, and serves it in \
    the foreground. The second form is how mount calls it for the type fuse.max7219fs, and implies --background. \
    Lines written to text and pictures written to image show on the LEDs. The file help \
    describes every other, and after a refused write the file error says why.";

const CLOSING_SECTIONS: &str = r".SH EXIT STATUS
0 after SIGTERM, SIGINT or an unmount; 2 for bad options or configuration; 1 otherwise.
.SH EXAMPLE
.nf
max7219fs \-\-kind matrix \-\-chips 4 \-\-background /run/max7219
echo Hello > /run/max7219/text
.fi
.SH FILES
.TP
.I /etc/max7219fs/config.toml
The configuration of max7219fs.service. Its keys are the names of the options.
.TP
.I /usr/share/doc/max7219fs
The manual.
";
