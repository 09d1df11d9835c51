//! The directories below the mount point. Only pages come and go.
//!
//! A `node` is one directory or file. `numbers` makes its inode number, and `times` knows when it
//! was last written.

pub mod node;
pub mod numbers;
pub mod times;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use self::node::{Directory, Node, Role};
use self::numbers::{DIRECTORY_SERIALS, NO_FILE, ROOT};
use super::table::FILES;
use crate::display::{Display, PageId, SlotId};

/// In a listing, `.` and `..` have the positions 1 and 2. Files follow, and then subdirectories.
const FIRST_FILE_POSITION: u64 = 3;

/// A directory with its subdirectories.
struct Branch {
    directory: Arc<Directory>,
    /// By their positions in a listing. A position is never used again, so a listing that goes on
    /// while pages come and go neither skips nor repeats any.
    children: BTreeMap<u64, Arc<Directory>>,
}

/// One line of a directory's listing.
pub struct Listed<'a> {
    pub position: u64,
    pub name: &'a str,
    pub node: Node,
}

/// Everything below the mount point.
pub struct Tree {
    /// By the directory's number.
    branches: BTreeMap<u64, Branch>,
    /// The serial numbers that directories have.
    serials: BTreeSet<u64>,
    next_position: u64,
}

impl Tree {
    /// The tree of `display`. Members of `group` may write, except where a zone has its own.
    pub fn new(display: &Display, group: Option<u32>) -> Self {
        let layout = display.layout();
        let root = Arc::new(Directory {
            number: ROOT,
            serial: ROOT,
            parent: ROOT,
            path: String::new(),
            role: Role::Root { chips: layout.chips() },
            group,
        });
        let branch = Branch { directory: root.clone(), children: BTreeMap::new() };
        let mut tree = Self {
            branches: BTreeMap::from([(ROOT, branch)]),
            serials: BTreeSet::from([ROOT]),
            next_position: FIRST_FILE_POSITION + FILES.len() as u64,
        };
        tree.add_pages_of(&root, display, 0);

        let chips = tree.add(&root, "chips", Role::List, group);
        for chip in 0..layout.chips() {
            tree.add(&chips, &chip.to_string(), Role::Chip(chip), group);
        }

        // `panels` and `zones` are there only if they have something in them.
        let mut lists = BTreeMap::new();
        for area in 0..layout.areas() {
            let Some(name) = layout.name(area) else { continue };
            let (list_name, its_group) = match layout.zone(area) {
                Some(zone) => ("zones", zone.group.or(group)),
                None => ("panels", group),
            };
            let add_list = || tree.add(&root, list_name, Role::List, group);
            let list = lists.entry(list_name).or_insert_with(add_list);
            let directory = tree.add(list, name, Role::Area(area), its_group);
            tree.add_pages_of(&directory, display, area);
        }
        tree
    }

    /// Adds the directory `pages` of `area`, with the pages that it has.
    fn add_pages_of(&mut self, parent: &Directory, display: &Display, area: usize) {
        let pages = self.add(parent, "pages", Role::Pages(area), parent.group);
        for page in display.area(area).pages.all() {
            let slot = SlotId { area, page: Some(page.id) };
            self.add(&pages, &page.name, Role::Page(slot), pages.group);
        }
    }

    fn add(
        &mut self,
        parent: &Directory,
        name: &str,
        role: Role,
        group: Option<u32>,
    ) -> Arc<Directory> {
        let path = format!("{}{name}/", parent.path);
        let number = self.free_number(&path, role);
        let serial = self.take_serial(number);
        let directory =
            Arc::new(Directory { number, serial, parent: parent.number, path, role, group });
        let branch = Branch { directory: directory.clone(), children: BTreeMap::new() };
        self.branches.insert(number, branch);
        if let Some(parent) = self.branches.get_mut(&parent.number) {
            parent.children.insert(self.next_position, directory.clone());
        }
        self.next_position += 1;
        directory
    }

    /// The number that is made from `path`, or in the rare case that this is taken, the next.
    fn free_number(&self, path: &str, role: Role) -> u64 {
        let mut page_id = 0;
        if let Role::Page(SlotId { page: Some(PageId(id)), .. }) = role {
            page_id = id;
        }
        let mut number = numbers::of_directory(path, page_id);
        while self.branches.contains_key(&number) {
            number += 1;
        }
        number
    }

    fn take_serial(&mut self, number: u64) -> u64 {
        let mut serial = number % DIRECTORY_SERIALS;
        while self.serials.contains(&serial) {
            serial = (serial + 1) % DIRECTORY_SERIALS;
        }
        self.serials.insert(serial);
        serial
    }

    /// The directories with this role. There can be two: the first panel's pages are also at the root.
    fn with_role(&self, role: Role) -> Vec<Arc<Directory>> {
        let directories = self.branches.values().map(|branch| &branch.directory);
        directories.filter(|directory| directory.role == role).cloned().collect()
    }

    /// The pages that have a directory.
    pub fn pages(&self) -> BTreeSet<SlotId> {
        let mut pages = BTreeSet::new();
        for branch in self.branches.values() {
            if let Role::Page(slot) = branch.directory.role {
                pages.insert(slot);
            }
        }
        pages
    }

    pub fn add_page(&mut self, page: SlotId, name: &str) {
        for pages in self.with_role(Role::Pages(page.area)) {
            self.add(&pages, name, Role::Page(page), pages.group);
        }
    }

    pub fn remove_page(&mut self, page: SlotId) {
        for directory in self.with_role(Role::Page(page)) {
            self.branches.remove(&directory.number);
            self.serials.remove(&directory.serial);
            if let Some(parent) = self.branches.get_mut(&directory.parent) {
                parent.children.retain(|_, child| child.number != directory.number);
            }
        }
    }

    /// The reverse of [`Node::inode`].
    pub fn node(&self, inode: u64) -> Option<Node> {
        let parts = numbers::parts_of(inode);
        let directory = &self.branches.get(&parts.directory)?.directory;
        if parts.file == NO_FILE {
            return Some(Node::of_directory(directory));
        }
        let file = FILES.iter().find(|file| file.number == parts.file)?;
        Node::of_file(directory, file)
    }

    /// The listing of a directory, by position.
    pub fn list(&self, node: &Node) -> Vec<Listed<'_>> {
        let Some(branch) = self.branches.get(&node.directory.number) else { return Vec::new() };
        let directory = &branch.directory;
        let parent = &self.branches[&directory.parent].directory;
        let mut listing = vec![
            Listed { position: 1, name: ".", node: Node::of_directory(directory) },
            Listed { position: 2, name: "..", node: Node::of_directory(parent) },
        ];
        for (position, file) in (FIRST_FILE_POSITION..).zip(FILES.iter()) {
            if let Some(node) = Node::of_file(directory, file) {
                listing.push(Listed { position, name: file.name, node });
            }
        }
        for (&position, child) in &branch.children {
            listing.push(Listed { position, name: child.name(), node: Node::of_directory(child) });
        }
        listing
    }

    /// The file or subdirectory `name` of a directory.
    pub fn lookup(&self, parent: &Node, name: &str) -> Option<Node> {
        let branch = self.branches.get(&parent.directory.number)?;
        let file = FILES.iter().find(|file| file.name == name);
        if let Some(node) = file.and_then(|file| Node::of_file(&branch.directory, file)) {
            return Some(node);
        }
        let child = branch.children.values().find(|child| child.name() == name)?;
        Some(Node::of_directory(child))
    }

    /// The link count, from which `find` infers the number of subdirectories.
    pub fn links(&self, node: &Node) -> u32 {
        match self.branches.get(&node.directory.number) {
            // A directory is linked from its parent, its own `.`, and the `..` of each child.
            Some(branch) if node.file.is_none() => 2 + branch.children.len() as u32,
            _ => 1,
        }
    }
}
