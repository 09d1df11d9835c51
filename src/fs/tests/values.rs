//! What counts of a write: where its value ends, and what an empty line clears.

use super::Rig;

#[test]
fn a_value_ends_at_a_nul() {
    let values = [
        ("intensity", "12"),
        ("align", "left"),
        ("page", "Tür"),
        ("progress", "42"),
        ("bar", "10 20"),
        ("timer", "90"),
        ("dimming", "07:00=8"),
    ];
    // What a C program may have in its buffer after the value.
    let endings: [&[u8]; 5] = [b"\0", b"\n\0", b"\0\0\0", b"\x000\n\0", b"\n\0\xff\xfe\xc3?\n7"];
    for (file, value) in values {
        for ending in endings {
            let mut rig = Rig::new("--kind matrix --chips 4 --text 1");
            rig.set("pages/Tür/text=2");
            rig.write(file, [value.as_bytes(), ending].concat());
            assert_eq!(rig.read(file), format!("{value}\n"), "{file} with {ending:?}");
        }
    }
}

#[test]
fn each_buffer_through_one_open_file_is_a_value_and_a_lone_nul_is_none() {
    let mut rig = Rig::digits();
    for file in ["intensity", "progress"] {
        let buffers: [&[u8]; 3] = [b"1\0\0", b"2\n", b"\0"];
        assert_eq!(rig.write_chunks(file, buffers), Ok(()));
        assert_eq!(rig.read(file), "2\n");
    }
}
