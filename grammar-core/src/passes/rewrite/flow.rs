//! Passes sets of terminals from node to node, until none grows.

use std::collections::VecDeque;

use crate::base::{TerminalSet, graph};

/// The ways along which terminals pass between nodes.
pub(super) struct Flow {
    targets: Vec<Vec<usize>>,
    /// For each target, the terminals that are settled on the way and so do not arrive.
    settled: Vec<Vec<TerminalSet>>,
}

impl Flow {
    pub fn new(nodes: usize) -> Self {
        Self { targets: vec![Vec::new(); nodes], settled: vec![Vec::new(); nodes] }
    }

    pub fn connect(&mut self, from: usize, to: usize, settled: TerminalSet) {
        self.targets[from].push(to);
        self.settled[from].push(settled);
    }

    /// Adds to each node's set all that can arrive there.
    pub fn spread(&self, mut sets: Vec<TerminalSet>) -> Vec<TerminalSet> {
        // Each node is taken before its targets, so that outside cycles it is taken once.
        let mut order = graph::Components::new(&self.targets).members.concat();
        order.reverse();
        let (mut open, mut is_open) = (VecDeque::from(order), vec![true; sets.len()]);
        while let Some(id) = open.pop_front() {
            is_open[id] = false;
            let own = sets[id].clone();
            if own.is_empty() {
                continue;
            }
            for (index, &target) in self.targets[id].iter().enumerate() {
                let grew = sets[target].add(&own.without(&self.settled[id][index]));
                if grew && !std::mem::replace(&mut is_open[target], true) {
                    open.push_back(target);
                }
            }
        }
        sets
    }
}
