//! A filesystem in which every name is a file that swallows writes: the cost of FUSE itself.

use std::ffi::OsStr;
use std::fs;
use std::time::Duration;

use fuser::{
    FileAttr, FileHandle, FileType, Filesystem, FopenFlags, Generation, INodeNo, InitFlags,
    KernelConfig, LockOwner, OpenFlags, ReplyAttr, ReplyEntry, ReplyOpen, ReplyWrite, Request,
    WriteFlags,
};
use signal_hook::consts::SIGTERM;
use signal_hook::iterator::Signals;

const FOREVER: Duration = Duration::from_secs(86_400);

/// Holds the attributes of the directory beneath.
struct Empty(FileAttr);

impl Empty {
    fn attributes(&self, ino: INodeNo) -> FileAttr {
        FileAttr {
            ino,
            kind: if ino == INodeNo::ROOT { FileType::Directory } else { FileType::RegularFile },
            ..self.0
        }
    }
}

impl Filesystem for Empty {
    fn init(&mut self, _: &Request, config: &mut KernelConfig) -> std::io::Result<()> {
        config
            .add_capabilities(InitFlags::FUSE_ATOMIC_O_TRUNC)
            .map_err(|_| std::io::ErrorKind::Unsupported.into())
    }

    fn lookup(&self, _: &Request, _: INodeNo, _: &OsStr, reply: ReplyEntry) {
        reply.entry(&FOREVER, &self.attributes(INodeNo(2)), Generation(0));
    }

    fn getattr(&self, _: &Request, inode: INodeNo, _: Option<FileHandle>, reply: ReplyAttr) {
        reply.attr(&FOREVER, &self.attributes(inode));
    }

    fn open(&self, _: &Request, _: INodeNo, _: OpenFlags, _: bool, reply: ReplyOpen) {
        reply.opened(FileHandle(0), FopenFlags::FOPEN_DIRECT_IO);
    }

    fn write(
        &self,
        _: &Request,
        _: INodeNo,
        _: FileHandle,
        _: u64,
        chunk: &[u8],
        _: WriteFlags,
        _: OpenFlags,
        _: Option<LockOwner>,
        reply: ReplyWrite,
    ) {
        reply.written(chunk.len() as u32);
    }
}

/// Serves on `mnt` until SIGTERM.
pub fn serve() {
    let mut signals = Signals::new([SIGTERM]).unwrap();
    let empty = Empty(FileAttr::try_from(&fs::metadata("mnt").unwrap()).unwrap());
    let _session =
        fuser::Session::new(empty, "mnt", &fuser::Config::default()).unwrap().spawn().unwrap();
    eprintln!("ready");
    signals.forever().next();
}
