//! Finding the drivers on a bus: by asking each address, or by hearing them.

use super::node::Node;
use super::{Bus, Exchange, Notice, Parts, Purpose};
use crate::driver::Context;
use crate::{Address, Progress, Refusal};

impl<D: Parts> Bus<D> {
    pub(super) fn list_heard(&mut self, cx: &Context) {
        for address in Vec::from_iter(self.unlisted.all()) {
            if self.index_of(address).is_none() {
                self.add_node(cx.now, address).axis.was_heard = true;
            }
        }
        self.drop_guess();
    }

    pub(super) fn seek(&mut self, mut addresses: Vec<Address>) -> Result<(), Refusal> {
        self.require_calm()?;
        addresses.retain(|address| D::has_address(*address));
        let last = addresses.iter().max().filter(|_| D::PROBE.is_some());
        self.scan = last.map(|last| Progress { done: 0, total: *last });
        self.sought = Some(addresses);
        Ok(())
    }

    /// Drivers that announce themselves are taken on whenever they are heard.
    pub(super) fn list_sought(&mut self, cx: &Context) {
        let is_sought = |address: &Address| self.sought.iter().flatten().any(|it| it == address);
        let is_new = |address: &Address| is_sought(address) && self.index_of(*address).is_none();
        let found = self.unlisted.all().find(is_new);
        if let Some(address) = found {
            self.add_node(cx.now, address).axis.was_heard = true;
            self.drop_guess();
        }
    }

    /// The next request of the scan, which has one in flight at a time.
    pub(super) fn next_probe(&mut self, cx: &mut Context) -> Option<Exchange<D::Request>> {
        let Progress { done, total } = self.scan?;
        let is_urgent = self.nodes.iter().any(Node::has_urgent_stop);
        if is_urgent || self.is_probing() {
            return None;
        }
        let is_sought = |address| self.sought.as_ref().is_none_or(|all| all.contains(&address));
        let next = (done + 1..=total).find(|it| self.index_of(*it).is_none() && is_sought(*it));
        if let Some((to, request)) = next.zip(D::PROBE) {
            self.scan = Some(Progress { done: to, total });
            return Some(Exchange { to, request, purpose: Purpose::Own, sent_at: cx.now });
        }
        self.scan = None;
        self.drop_guess();
        let found = self.nodes.iter().filter(|node| node.axis.was_heard).count();
        if self.sought.is_none() {
            cx.notify(None, Notice::ScanDone { found });
        }
        None
    }

    /// The address in the form was only a guess, which any driver that has been heard replaces.
    pub(super) fn drop_guess(&mut self) {
        if self.nodes.iter().any(|node| node.axis.was_heard) {
            self.nodes.retain(|node| node.axis.was_heard);
        }
    }
}
