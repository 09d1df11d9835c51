//! Streams that are interrupted: by a refusal, a failing bus, or a child's close.

use super::Rig;

impl Rig {
    /// The outcome of each write through one handle, whose offset moves as the kernel's would.
    fn attempts(&mut self, id: u64, chunks: &[&str]) -> Vec<i32> {
        let mut offset = 0;
        let mut errnos = Vec::new();
        for chunk in chunks {
            let outcome = self.write_at(id, offset, chunk.as_bytes());
            if outcome.is_ok() {
                offset += chunk.len() as u64;
            }
            errnos.push(outcome.err().unwrap_or(0));
        }
        errnos
    }
}

#[test]
fn a_line_end_before_the_next_message_blanks_nothing() {
    let mut rig = Rig::digits();
    rig.write("text", "11\n");
    rig.bursts();
    rig.write("text", "\r12");
    assert_eq!((rig.shows(), rig.bursts()), ("__12".into(), vec![1]));
}

#[test]
fn a_refused_line_locks_no_handle_for_good() {
    let (mut rig, long) = (Rig::digits(), "8".repeat(20_000));
    let id = rig.open("text");
    assert_eq!(rig.attempts(id, &[&long, "1\n", "1\n"]), [libc::EFBIG, libc::EFBIG, 0]);
    // Having moved once, the offset is 0 only after a seek.
    assert_eq!(rig.attempts(id, &[&long, "2\n"]), [libc::EFBIG, 0]);

    let id = rig.open("text");
    assert_eq!(rig.attempts(id, &[&long, "3"]), [libc::EFBIG; 2]);
    rig.wait(1000);
    assert_eq!((rig.attempts(id, &["3"]), rig.wait(20)), (vec![0], "___3".into()));
}

#[test]
fn the_rest_of_a_refused_bar_is_no_bar() {
    let mut rig = Rig::digits();
    let id = rig.open("bar");
    assert_eq!(rig.attempts(id, &["10 ", "x ", "30\n"]), [0, libc::EINVAL, libc::EINVAL]);
    assert_eq!((rig.close(id), rig.read("bar")), (Ok(()), "\n".into()));
}

#[test]
fn a_refused_write_at_offset_0_leaves_the_unfinished_line() {
    let mut rig = Rig::digits();
    let id = rig.open("bar");
    assert_eq!([rig.attempts(id, &["50"]), rig.attempts(id, &["x"])], [[0], [libc::EINVAL]]);
    assert_eq!((rig.close(id), rig.read("bar")), (Ok(()), "50\n".into()));
}

#[test]
fn a_chunk_that_is_repeated_after_eio_counts_once() {
    for (file, first, second, shown) in
        [("text", "1", "1\n2", "___2"), ("matrix.pbm", "P1 8 1 0111", "1111", "___8")]
    {
        let mut rig = Rig::digits();
        let id = rig.open(file);
        rig.wire.lock().cut = true;
        assert_eq!(rig.attempts(id, &[first, second, second]), [0, libc::EIO, libc::EIO]);
        rig.wire.lock().cut = false;
        assert_eq!(rig.write_at(id, first.len() as u64, second.as_bytes()), Ok(()));
        assert_eq!((rig.close(id), rig.shows()), (Ok(()), shown.into()));
    }
}

#[test]
fn only_the_openers_close_ends_a_pictures_last_number() {
    let mut rig = Rig::new("--kind matrix");
    let id = rig.open("matrix.pbm");
    rig.attempts(id, &["P2 2 1 255 0 2"]);
    assert_eq!(rig.files.flush(&mut rig.device, id, |_| false, rig.now).map(drop), Ok(()));
    assert_eq!(rig.write_at(id, 14, b"55"), Ok(()));
    assert_eq!((rig.close(id), rig.bursts(), rig.registers()[0][1]), (Ok(()), vec![1], 0x80));
}
