//! Runs the examples in the README and the manual, page by page.
//!
//! - A line that starts the simulator starts the display for the lines after it, which run in
//!   its mount.
//! - In a `console` block, what a command prints must be what the page shows.
//! - A `toml` block must be a valid configuration, and is then `display.toml`.
//! - Commands that administer the machine or build the project are only parsed. `.ci/run` and
//!   tests/vm do what they describe.
//! - Lines with curl are only parsed here. web/manual.rs runs them.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::*;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const STARTS: [&str; 2] = ["max7219fs --simulate ", "cargo run --release -- --simulate "];
const ONLY_PARSED: [&str; 6] = ["sudo ", "cargo ", "curl ", "debian/", "benches/", "tests/"];

/// Language and text of each fenced block.
pub fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// Each command, with what it prints if the block says.
pub fn commands(language: &str, block: &str) -> Vec<(String, Option<String>)> {
    let block = block.replace("\\\n", "");
    if language == "sh" {
        return block.lines().map(|line| (line.to_owned(), None)).collect();
    }
    let exchange = |text: &str| {
        let (command, printed) = text.split_once('\n').unwrap_or((text, ""));
        (command.to_owned(), Some(printed.to_owned()))
    };
    format!("\n{block}").split("\n$ ").skip(1).map(exchange).collect()
}

fn trimmed(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn run_page(path: &Path) -> usize {
    let (page, mut daemon, mut configuration, mut ran) =
        (fs::read_to_string(path).unwrap(), Daemon::start(""), "", 0);
    let search = format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    for (language, block) in blocks(&page) {
        if language == "toml" {
            configuration = block;
            drop(Daemon::configured(block));
        }
        for (command, printed) in if matches!(language, "sh" | "console") {
            commands(language, block)
        } else {
            Vec::new()
        } {
            let place = format!("{}: {command}", path.display());
            if let Some(flags) = STARTS.iter().find_map(|start| command.strip_prefix(start)) {
                let flags = flags.split_once("/tmp/led").expect(&place).0.replace("~/", "");
                daemon = if flags.contains("display.toml") {
                    Daemon::configured(configuration)
                } else {
                    Daemon::start(&flags)
                };
            } else if ONLY_PARSED.iter().any(|start| command.starts_with(start)) {
                stdout(&output(Command::new("bash").args(["-n", "-c", &command])));
                let program = command.trim_start_matches("sudo ").split(' ').next().unwrap();
                assert!(
                    !program.contains('/') || Path::new(ROOT).join(program).exists(),
                    "{place}"
                );
            } else {
                fs::write(daemon.scratch.path().join("display.toml"), configuration).unwrap();
                let script = command
                    .replace("/tmp/led", "$SCRATCH/mnt")
                    .replace("/run/max7219", "$SCRATCH/mnt");
                let script = script
                    .replace("~/", "$SCRATCH/")
                    .replace("display.toml", "$SCRATCH/display.toml");
                let outcome = output(
                    daemon
                        .command("bash -c")
                        .arg(format!("exec 2>&1; {script}"))
                        .env("PATH", &search)
                        .env("LC_ALL", "C.UTF-8"),
                );
                // Only an interactive bash leaves the line number out.
                let said =
                    String::from_utf8_lossy(&outcome.stdout).replace("bash: line 1: ", "bash: ");
                match printed {
                    Some(printed) => assert_eq!(trimmed(&said), trimmed(&printed), "{place}"),
                    None => assert!(outcome.status.success(), "{place}: {said}"),
                }
                ran += 1;
            }
        }
    }
    ran
}

fn pages() -> Vec<std::path::PathBuf> {
    let docs =
        fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([Path::new(ROOT).join("README.md")])
        .collect()
}

#[test]
#[ignore = "needs ImageMagick"]
fn the_examples_do_what_the_pages_say() {
    let has_its_own_test =
        |page: &Path| ["mqtt.md", "recipes.md", "web.md"].iter().any(|name| page.ends_with(name));
    let pages = pages().into_iter().filter(|page| !has_its_own_test(page));
    assert!(pages.map(|page| run_page(&page)).sum::<usize>() > 30);
}

#[test]
fn links_lead_somewhere() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", page.display());
            assert!(anchor.is_empty() || has_anchor(&target, anchor), "{}: {link}", page.display());
        }
    }
}

/// Whether a link can end in `anchor`. That is a heading in lower case, with hyphens for its spaces
/// and no other punctuation.
fn has_anchor(page: &Path, anchor: &str) -> bool {
    let text = fs::read_to_string(page).unwrap();
    text.lines().filter(|line| line.starts_with('#')).any(|line| {
        let mut heading = line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        heading.retain(|c| c.is_alphanumeric() || c == '-' || c == '_');
        heading == anchor
    })
}

#[test]
fn every_option_and_every_file_is_described() {
    let page = |name| fs::read_to_string(Path::new(ROOT).join("docs").join(name)).unwrap();
    let (help, files) = (stdout(&run(&["--help"])), Daemon::start("").read("help"));
    let options = help
        .lines()
        .filter_map(|line| line.trim().split(' ').next().filter(|word| word.starts_with("--")));
    assert_contains(&page("configuration.md"), &Vec::from_iter(options));
    assert_contains(
        &page("files.md"),
        &Vec::from_iter(
            files
                .lines()
                .filter_map(|line| line.split(' ').next())
                .filter(|name| !name.starts_with("digit")),
        ),
    );
}

/// The major and minor number that `version` begins with.
fn release(version: &str) -> Vec<u32> {
    version.split('.').take(2).map(|number| number.parse().unwrap()).collect()
}

/// It asks apt what the line for this machine would bring to one with nothing installed.
#[test]
#[ignore = "needs Debian 12 or later, with apt's package lists"]
fn the_install_line_for_this_debian_brings_a_rust_that_is_new_enough() {
    let system = fs::read_to_string("/etc/os-release").unwrap();
    let is_debian_12 = system.contains("VERSION_CODENAME=bookworm");
    let readme = fs::read_to_string(Path::new(ROOT).join("README.md")).unwrap();
    let line = readme.lines().find_map(|line| line.strip_prefix("sudo apt install cargo")).unwrap();
    let (others, for_debian_12) = line.split_once("# on Debian or Raspberry Pi OS 12: ").unwrap();
    let mut packages = Vec::from_iter(others.split_whitespace());
    packages.push(if is_debian_12 { for_debian_12 } else { "cargo" });

    let mut apt = Command::new("apt-get");
    apt.args(["install", "--simulate", "-o", "Dir::State::status=/dev/null"]).args(&packages);
    // These keep apt from rewriting the machine's cache for a status that is not the machine's.
    apt.args(["-o", "Dir::Cache::pkgcache=", "-o", "Dir::Cache::srcpkgcache="]);
    let plan = stdout(&output(apt.env("LC_ALL", "C")));
    let compiler = plan.lines().find(|line| line.starts_with("Inst rustc")).expect(&plan);
    let version = compiler.split_once('(').unwrap().1;
    assert!(release(version) >= release(env!("CARGO_PKG_RUST_VERSION")), "{compiler}");
}
