//! The requests that would change the tree. Only those on pages do.

use std::time::Instant;

use super::Files;
use crate::device::Device;
use crate::display::SlotId;
use crate::fs::tree::node::{Node, Role};
use crate::refusal::{Quoted, Refusal};

impl Files {
    pub fn make_directory(
        &mut self,
        device: &mut Device,
        parent: &Node,
        name: &str,
        now: Instant,
    ) -> Result<Node, i32> {
        let Role::Pages(area) = parent.directory.role else {
            let cause = format!("{} cannot be made here; a page is made in pages", Quoted(name));
            return Err(self.refuse(device, parent, &Refusal::new(libc::EPERM, cause), now));
        };
        let page = match device.display.add_page(area, name, now) {
            Ok(page) => page,
            Err(refusal) => return Err(self.refuse(device, parent, &refusal, now)),
        };
        self.tree.add_page(page, name);
        let node = self.tree.lookup(parent, name).ok_or(libc::ENOENT)?;
        self.times.note(&node, device.time_of_day(now));
        self.finish_change(device, parent, now);
        Ok(node)
    }

    pub fn remove_directory(
        &mut self,
        device: &mut Device,
        parent: &Node,
        name: &str,
        now: Instant,
    ) -> Result<(), i32> {
        let node = self.tree.lookup(parent, name).ok_or(libc::ENOENT)?;
        let Role::Page(page) = node.directory.role else {
            return Err(self.refuse_removal(device, &node, now));
        };
        device.display.remove_page(page);
        self.tree.remove_page(page);
        self.times.forget_page(page);
        self.finish_change(device, parent, now);
        Ok(())
    }

    /// Gives the tree the pages that the display has, after a reset.
    pub fn match_pages(&mut self, device: &Device) {
        let display = &device.display;
        let in_tree = self.tree.pages();
        for &page in &in_tree {
            if display.slot(page).is_none() {
                self.tree.remove_page(page);
                self.times.forget_page(page);
            }
        }
        for area in 0..display.layout().areas() {
            for page in display.area(area).pages.all() {
                let slot = SlotId { area, page: Some(page.id) };
                if !in_tree.contains(&slot) {
                    self.tree.add_page(slot, &page.name);
                }
            }
        }
    }

    /// `rm -r` unlinks a page's files before it removes the page, so that has to succeed. It
    /// changes nothing on the display.
    pub fn unlink(
        &mut self,
        device: &mut Device,
        thread: u32,
        parent: &Node,
        name: &str,
        now: Instant,
    ) -> Result<(), i32> {
        let node = self.tree.lookup(parent, name).ok_or(libc::ENOENT)?;
        if matches!(parent.directory.role, Role::Page(_)) {
            self.copiers.note_unlinked(thread, &node, now);
            return Ok(());
        }
        Err(self.refuse_removal(device, &node, now))
    }

    /// Only a file that a page has anyway can be made, by a `thread` from which it was hidden.
    pub fn make_file(
        &mut self,
        device: &mut Device,
        thread: u32,
        parent: &Node,
        name: &str,
        now: Instant,
    ) -> Result<Node, i32> {
        let Some(node) = self.tree.lookup(parent, name) else {
            let cause = format!(
                "there is no file {}, and none can be made; help lists those that there are",
                Quoted(name)
            );
            return Err(self.refuse(device, parent, &Refusal::new(libc::EACCES, cause), now));
        };
        self.copiers.note_made(thread, &node, now);
        Ok(node)
    }

    /// Modes and owners are fixed. tar and install set them on all that they make, and would fail
    /// with the content already there. So for them it succeeds, and changes nothing.
    pub fn set_mode_or_owner(
        &mut self,
        device: &mut Device,
        thread: u32,
        node: &Node,
        now: Instant,
    ) -> Result<(), i32> {
        if self.copiers.is_filling(thread, node, now) {
            return Ok(());
        }
        let refusal = Refusal::new(libc::EPERM, "modes and owners cannot be changed");
        Err(self.refuse(device, node, &refusal, now))
    }

    fn refuse_removal(&mut self, device: &mut Device, node: &Node, now: Instant) -> i32 {
        let cause = "only pages can be removed; to change a file, write to it, as cp and > do";
        self.refuse(device, node, &Refusal::new(libc::EPERM, cause), now)
    }

    fn finish_change(&mut self, device: &mut Device, pages: &Node, now: Instant) {
        self.times.note(pages, device.time_of_day(now));
        // The request succeeds even if the bus has failed, since the tree has changed.
        let _ = device.commit(now);
        self.wake_pollers(device, now);
    }
}
