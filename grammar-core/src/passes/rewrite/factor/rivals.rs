//! Groups the branches of a state that is left to a race. Nothing is substituted.

use super::decide::{Branch, Group, Knowledge};
use super::leeway::{Leeway, Manner};
use super::state::State;

impl Knowledge<'_> {
    /// The groups of branches that have passed their ends, by first symbol alone, clashes and all.
    pub fn rivals(
        &self,
        state: &State,
        branches: Vec<Branch>,
        manner: Manner,
        leeway: &Leeway,
    ) -> Vec<Group> {
        let mut whole = Vec::new();
        if manner == Manner::RacedInOrder {
            for branch in branches {
                self.join_in_order(&mut whole, branch, leeway);
            }
        } else {
            self.group(&mut whole, branches);
        }
        let mut groups = Vec::new();
        for group in whole {
            if group.head.is_some() && self.has_its_argument(state, &group) {
                groups.push(group);
            } else {
                for branch in group.branches {
                    groups.push(self.alone(branch));
                }
            }
        }
        groups
    }

    /// A branch joins the latest group that it competes with, if they have one head. To join an
    /// earlier one would take it past a rival.
    fn join_in_order(&self, groups: &mut Vec<Group>, branch: Branch, leeway: &Leeway) {
        let may_share = self.may_share_in_order(&branch, leeway);
        let mut own = self.alone(branch);
        let competes = |it: &&mut Group| it.nullable || own.nullable || it.first.meets(&own.first);
        match groups.iter_mut().rev().find(competes) {
            Some(group) if may_share && group.head == own.head => {
                group.first.add(&own.first);
                group.nullable |= own.nullable;
                group.branches.append(&mut own.branches);
            }
            _ => groups.push(own),
        }
    }

    fn alone(&self, branch: Branch) -> Group {
        let mut groups = Vec::new();
        self.group(&mut groups, vec![branch]);
        groups.remove(0)
    }
}
