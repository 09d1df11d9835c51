//! The directories and files, which are fixed at start, and their inode numbers.

use super::file::{File, Place, Target};
use super::table::FILES;
use crate::display::Layout;

/// Each directory has this many inode numbers: its own, and one for each entry of the table.
const STRIDE: u64 = 64;

const ROOT: usize = 0;

struct Directory {
    name: String,
    parent: usize,
    children: Vec<usize>,
    /// What its files address, and which of them it has: all at the root, none in `chips`.
    files: Option<(Target, Option<Place>)>,
    group: Option<u32>,
}

/// A directory, or a file in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node {
    directory: usize,
    /// An index into the table.
    file: Option<usize>,
}

impl Node {
    fn directory(directory: usize) -> Self {
        Self { directory, file: None }
    }

    pub fn inode(self) -> u64 {
        1 + self.directory as u64 * STRIDE + self.file.map_or(0, |file| file as u64 + 1)
    }

    pub fn file(self) -> Option<&'static File> {
        self.file.map(|file| &FILES[file])
    }
}

/// A file with what it addresses.
#[derive(Clone)]
pub(super) struct Address {
    pub file: &'static File,
    pub target: Target,
    pub node: Node,
}

/// Everything below the mount point.
pub struct Tree {
    directories: Vec<Directory>,
}

impl Tree {
    /// The tree of `layout`. Members of `group` may write, except where a zone has its own.
    pub fn new(layout: &Layout, group: Option<u32>) -> Self {
        let files = Some((Target { chips: 0..layout.chips(), area: 0 }, None));
        let mut tree = Self {
            directories: vec![Directory {
                name: String::new(),
                parent: ROOT,
                children: Vec::new(),
                files,
                group,
            }],
        };
        let chips = (0..layout.chips())
            .map(|chip| (chip.to_string(), Target { chips: chip..chip + 1, area: 0 }, group));
        tree.add_all("chips", Place::Chips, chips);
        let of_area = |area| Target { chips: 0..0, area };
        let panels = layout.panels.iter().enumerate();
        tree.add_all(
            "panels",
            Place::Areas,
            panels.filter_map(|(area, named)| Some((named.name.clone()?, of_area(area), group))),
        );
        let zones = (layout.panels.len()..).zip(&layout.zones);
        tree.add_all(
            "zones",
            Place::Areas,
            zones.map(|(area, zone)| (zone.name.clone(), of_area(area), zone.group.or(group))),
        );
        tree
    }

    /// Adds the directory `name`, if it has any `members`.
    fn add_all(
        &mut self,
        name: &str,
        place: Place,
        members: impl Iterator<Item = (String, Target, Option<u32>)>,
    ) {
        let mut parent = None;
        for (member, target, group) in members {
            let parent = *parent.get_or_insert_with(|| {
                self.add(name.to_owned(), ROOT, None, self.directories[ROOT].group)
            });
            self.add(member, parent, Some((target, Some(place))), group);
        }
    }

    fn add(
        &mut self,
        name: String,
        parent: usize,
        files: Option<(Target, Option<Place>)>,
        group: Option<u32>,
    ) -> usize {
        let index = self.directories.len();
        self.directories.push(Directory { name, parent, children: Vec::new(), files, group });
        self.directories[parent].children.push(index);
        index
    }

    /// The reverse of [`Node::inode`].
    pub(super) fn node(&self, inode: u64) -> Option<Node> {
        let number = inode.checked_sub(1)?;
        let directory = usize::try_from(number / STRIDE)
            .ok()
            .filter(|&index| index < self.directories.len())?;
        let file = ((number % STRIDE) as usize).checked_sub(1);
        file.is_none_or(|file| self.has(directory, file)).then_some(Node { directory, file })
    }

    fn has(&self, directory: usize, file: usize) -> bool {
        let wanted = self.directories[directory].files.as_ref().zip(FILES.get(file));
        wanted.is_some_and(|((_, place), file)| place.is_none_or(|place| place == file.place))
    }

    /// The entries of a directory, `.` and `..` first.
    pub(super) fn entries(&self, node: Node) -> impl Iterator<Item = (&str, Node)> {
        let (index, directory) = (node.directory, &self.directories[node.directory]);
        let files = (0..FILES.len()).filter(move |&file| self.has(index, file));
        [(".", node), ("..", Node::directory(directory.parent))]
            .into_iter()
            .chain(
                files.map(move |file| {
                    (FILES[file].name, Node { directory: index, file: Some(file) })
                }),
            )
            .chain(
                directory
                    .children
                    .iter()
                    .map(|&child| (&*self.directories[child].name, Node::directory(child))),
            )
    }

    /// The entry `name` of a directory.
    pub(super) fn lookup(&self, directory: Node, name: &str) -> Option<Node> {
        self.entries(directory).find(|(entry, _)| *entry == name).map(|(_, node)| node)
    }

    /// `None` for a directory.
    pub(super) fn address(&self, node: Node) -> Option<Address> {
        let (target, _) = self.directories[node.directory].files.clone()?;
        Some(Address { file: node.file()?, target, node })
    }

    /// The path from the mount point.
    pub(super) fn path(&self, node: Node) -> String {
        let (directory, name) =
            (&self.directories[node.directory], node.file().map_or("", |file| file.name));
        match node.directory {
            ROOT => name.to_owned(),
            _ => format!("{}/{}/{name}", self.directories[directory.parent].name, directory.name),
        }
    }

    /// The group that may write here.
    pub(super) fn group(&self, node: Node) -> Option<u32> {
        self.directories[node.directory].group
    }

    /// The permission bits, which the kernel enforces.
    pub(super) fn mode(&self, node: Node) -> u16 {
        match node.file() {
            None => 0o555,
            Some(file) if !file.is_writable() => 0o444,
            Some(_) if self.group(node).is_some() => 0o664,
            Some(_) => 0o644,
        }
    }

    /// The link count, from which `find` infers the number of subdirectories.
    pub(super) fn links(&self, node: Node) -> u32 {
        if node.file.is_some() {
            1
        } else {
            2 + self.directories[node.directory].children.len() as u32
        }
    }
}
