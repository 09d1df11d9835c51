//! The inode numbers that programs see.

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::{DirEntryExt, MetadataExt};
use std::path::Path;

use crate::support::*;

/// Prints every path below the current directory, after calling `stat` on it.
const WALK: &str = r#"
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

_Static_assert(sizeof(ino_t) == 4, "this must be built without large-file support");

static int walk(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return perror(path), 1;
    puts(path);
    if (!S_ISDIR(status.st_mode)) return 0;
    DIR *directory = opendir(path);
    if (!directory) return perror(path), 1;
    for (;;) {
        char below[512];
        errno = 0;
        struct dirent *entry = readdir(directory);
        if (!entry) return errno ? (perror(path), 1) : closedir(directory);
        if (!strcmp(entry->d_name, ".") || !strcmp(entry->d_name, "..")) continue;
        snprintf(below, sizeof below, "%s/%s", path, entry->d_name);
        if (walk(below) != 0) return 1;
    }
}

int main(void) { return walk("."); }
"#;

#[test]
#[ignore = "needs gcc-arm-linux-gnueabi and qemu-user"]
fn a_32_bit_program_without_large_file_support_lists_and_examines_everything() {
    let daemon = Daemon::configured(crate::zones::METER_AND_TICKER);
    fs::write(daemon.scratch.path().join("walk.c"), WALK).unwrap();
    daemon.sh("mkdir pages/a; cd $SCRATCH; arm-linux-gnueabi-gcc -static -o walk walk.c");
    // The first walk looks the names up, and the second finds them in the kernel.
    let first = daemon.sh("qemu-arm $SCRATCH/walk");
    let second = daemon.sh("qemu-arm $SCRATCH/walk");
    assert_contains(&first, &["./pages\n", "./pages/a/text\n", "./chips/0/intensity\n"]);
    assert_eq!(first, second);
    assert_eq!(BTreeSet::from_iter(first.lines()), daemon.sh("find").lines().collect());
}

/// Adds the numbers of all that is below `directory`.
fn collect_numbers(directory: &Path, numbers: &mut BTreeSet<u64>) {
    for entry in fs::read_dir(directory).unwrap() {
        let entry = entry.unwrap();
        let path = entry.path();
        let metadata = fs::metadata(&path).unwrap();
        assert_eq!(entry.ino(), metadata.ino(), "{path:?}");
        assert!(numbers.insert(metadata.ino()), "{path:?} has the number of another");
        if metadata.is_dir() {
            collect_numbers(&path, numbers);
        }
    }
}

/// `cp`, `diff` and `find` take two paths with one number for the same file.
#[test]
fn each_number_is_unique_fits_32_bits_and_is_the_same_in_a_listing() {
    let daemon = Daemon::start("--chips 1024");
    daemon.sh("mkdir pages/{1..30}; rmdir pages/{1..10}; mkdir pages/{1..5}");
    let root = daemon.path("");
    let mut numbers = BTreeSet::from([fs::metadata(&root).unwrap().ino()]);
    collect_numbers(&root, &mut numbers);
    // Each chip has a directory with 13 files.
    assert!(numbers.len() > 1024 * 14);
    assert!(numbers.iter().all(|number| (1..1 << 32).contains(number)));
}
