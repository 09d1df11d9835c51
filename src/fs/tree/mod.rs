//! The directories below the mount point. Only pages come and go.

pub mod node;
pub mod times;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use self::node::{DIRECTORY_SERIALS, Directory, Node, ROOT, Role, file_number};
use super::table::FILES;
use crate::display::{Display, SlotId};

struct Branch {
    directory: Arc<Directory>,
    /// By their places in a listing. A place is never used again, so a listing that goes on
    /// while pages come and go neither skips nor repeats any.
    children: BTreeMap<u64, Arc<Directory>>,
}

/// Everything below the mount point.
pub struct Tree {
    /// By the directory's number.
    branches: BTreeMap<u64, Branch>,
    /// The serial numbers that directories have.
    serials: BTreeSet<u64>,
    last_place: u64,
}

impl Tree {
    /// The tree of `display`. Members of `group` may write, except where a zone has its own.
    pub fn new(display: &Display, group: Option<u32>) -> Self {
        let layout = display.layout();
        let role = Role::Root(layout.chips());
        let root = Arc::new(Directory {
            number: ROOT,
            serial: ROOT,
            parent: ROOT,
            path: String::new(),
            role,
            group,
        });
        let branch = Branch { directory: root.clone(), children: BTreeMap::new() };
        let mut tree = Self {
            branches: [(ROOT, branch)].into(),
            serials: [ROOT].into(),
            last_place: 2 + FILES.len() as u64,
        };
        tree.add_pages(&root, display, 0);

        let chips = tree.add(&root, "chips", Role::List, group);
        for chip in 0..layout.chips() {
            tree.add(&chips, &chip.to_string(), Role::Chip(chip), group);
        }
        let panels = layout.panels.iter().map(|named| ("panels", named.name.as_ref(), group));
        let zones =
            layout.zones.iter().map(|zone| ("zones", Some(&zone.name), zone.group.or(group)));
        let mut lists = BTreeMap::new();
        for (area, (list, name, its_group)) in panels.chain(zones).enumerate() {
            let Some(name) = name else { continue };
            let list =
                lists.entry(list).or_insert_with(|| tree.add(&root, list, Role::List, group));
            let directory = tree.add(list, name, Role::Area(area), its_group);
            tree.add_pages(&directory, display, area);
        }
        tree
    }

    fn add_pages(&mut self, parent: &Directory, display: &Display, area: usize) {
        let pages = self.add(parent, "pages", Role::Pages(area), parent.group);
        for page in display.area(area).pages.all() {
            self.add(
                &pages,
                &page.name,
                Role::Page(SlotId { area, page: Some(page.id) }),
                pages.group,
            );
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
        let mut number = Directory::number_for(&path, role);
        while self.branches.contains_key(&number) {
            number += 1;
        }
        let mut serial = number % DIRECTORY_SERIALS;
        while !self.serials.insert(serial) {
            serial = (serial + 1) % DIRECTORY_SERIALS;
        }
        let directory =
            Arc::new(Directory { number, serial, parent: parent.number, path, role, group });
        self.branches
            .insert(number, Branch { directory: directory.clone(), children: BTreeMap::new() });
        self.last_place += 1;
        self.branches.entry(parent.number).and_modify(|parent| {
            parent.children.insert(self.last_place, directory.clone());
        });
        directory
    }

    /// The directories with this role. The first panel's pages are also at the root.
    fn all(&self, role: Role) -> Vec<Arc<Directory>> {
        let directories = self.branches.values().map(|branch| &branch.directory);
        directories.filter(|directory| directory.role == role).cloned().collect()
    }

    pub fn add_page(&mut self, page: SlotId, name: &str) {
        for pages in self.all(Role::Pages(page.area)) {
            self.add(&pages, name, Role::Page(page), pages.group);
        }
    }

    pub fn remove_page(&mut self, page: SlotId) {
        for directory in self.all(Role::Page(page)) {
            self.branches.remove(&directory.number);
            self.serials.remove(&directory.serial);
            self.branches.entry(directory.parent).and_modify(|parent| {
                parent.children.retain(|_, child| child.number != directory.number);
            });
        }
    }

    /// The reverse of [`Node::inode`].
    pub fn node(&self, inode: u64) -> Option<Node> {
        let (directory, file) = Node::split(inode);
        let directory = self.branches.get(&directory)?.directory.clone();
        if file == 0 {
            return Some(Node { directory, file: None });
        }
        let file = FILES.iter().find(|known| file_number(known) == file)?;
        directory.target(file).map(|_| Node { directory, file: Some(file) })
    }

    /// The entries of a directory, `.` and `..` first, each after its place in the listing.
    pub fn entries(&self, node: &Node) -> impl Iterator<Item = (u64, &str, Node)> {
        let of_directory =
            |directory: &Arc<Directory>| Node { directory: directory.clone(), file: None };
        self.branches.get(&node.directory.number).into_iter().flat_map(move |branch| {
            let (directory, parent) = (&branch.directory, &self.branches[&branch.directory.parent]);
            let files =
                (3..).zip(FILES.iter()).filter(|(_, file)| directory.target(file).is_some());
            let files = files.map(|(place, file)| {
                (place, file.name, Node { directory: directory.clone(), file: Some(file) })
            });
            let children = branch
                .children
                .iter()
                .map(move |(&place, child)| (place, child.name(), of_directory(child)));
            [(1, ".", of_directory(directory)), (2, "..", of_directory(&parent.directory))]
                .into_iter()
                .chain(files)
                .chain(children)
        })
    }

    /// The entry `name` of a directory.
    pub fn lookup(&self, directory: &Node, name: &str) -> Option<Node> {
        self.entries(directory).find(|(_, entry, _)| *entry == name).map(|(.., node)| node)
    }

    /// The link count, from which `find` infers the number of subdirectories.
    pub fn links(&self, node: &Node) -> u32 {
        match self.branches.get(&node.directory.number) {
            Some(branch) if node.file.is_none() => 2 + branch.children.len() as u32,
            _ => 1,
        }
    }
}
