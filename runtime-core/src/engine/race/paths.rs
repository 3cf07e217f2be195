//! The record of how each reading came about, and the choices of the first that survives.
//!
//! The record is a graph whose arcs point backwards. Walking them from the survivor marks what leads
//! to it. The marks are then followed forwards, and at each race the earliest marked rival is taken.
//!
//! A shared call is walked apart, once the way forward comes to it: only then is it known which
//! caller it serves, and so at which tokens it may end.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::engine::Race;

/// A place in [`Paths::nodes`].
pub(super) type Node = u32;
/// No node, arc or entry.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Plain,
    Race(&'static Race),
    /// A call that is walked apart. Once it proves to have one caller only, it becomes plain.
    Call {
        entry: Node,
    },
}

/// How a node was reached.
#[derive(Clone, Copy)]
pub(super) enum Arc {
    From(Node),
    /// From a race, by the rival at this place.
    Rival(Node, u32),
    /// The node is the start of this call.
    Into(Node),
    /// From the end of a call.
    Back {
        end: Node,
        call: Node,
    },
}

/// Two rivals of a race that is not ordered, which both lead on.
#[derive(Clone, Copy)]
pub(in crate::engine) struct Tie {
    pub readings: [&'static str; 2],
    /// The tokens that they read differently, counted from the start of the run.
    pub first: usize,
    pub end: usize,
}

/// Where the way to the survivor goes on from a node.
#[derive(Clone, Copy)]
enum Way {
    Done,
    To(Node),
    /// The two earliest rivals that lead on, each with its place. The second may be [`NONE`].
    Rivals([(u32, Node); 2]),
    /// Through a call, to one of the ends in this list of [`Paths::ends`].
    Through(u32),
}

#[derive(Default)]
pub(super) struct Paths {
    /// Each node, and its latest arc.
    nodes: Vec<(Kind, u32)>,
    /// Each arc, and the one before it of the same node.
    arcs: Vec<(Arc, u32)>,
    /// The first node of each token.
    steps: Vec<Node>,
    /// By node: the walk that last marked it, and what that found.
    ways: Vec<(u32, Way)>,
    /// The end of a call, where its caller goes on from there, and the next such pair.
    ends: Vec<(Node, Node, u32)>,
    walk: u32,
    open: Vec<Node>,
}

impl Paths {
    #[inline]
    pub fn clear(&mut self) {
        self.truncate((0, 0));
        self.steps.clear();
    }

    /// How many nodes and arcs there are.
    #[inline]
    pub fn size(&self) -> (usize, usize) {
        (self.nodes.len(), self.arcs.len())
    }

    /// Goes back to a size. No node from before it may have gained an arc since.
    #[inline]
    pub fn truncate(&mut self, (nodes, arcs): (usize, usize)) {
        self.nodes.truncate(nodes);
        self.arcs.truncate(arcs);
    }

    #[inline]
    pub fn begin_token(&mut self) {
        self.steps.push(self.nodes.len() as Node);
    }

    /// Whether no token has begun.
    #[inline]
    pub fn is_at_the_start(&self) -> bool {
        self.steps.is_empty()
    }

    #[inline]
    pub fn add(&mut self, kind: Kind) -> Node {
        self.nodes.push((kind, NONE));
        self.nodes.len() as Node - 1
    }

    #[inline]
    pub fn set(&mut self, node: Node, kind: Kind) {
        self.nodes[node as usize].0 = kind;
    }

    #[inline]
    pub fn link(&mut self, node: Node, arc: Arc) {
        let before = core::mem::replace(&mut self.nodes[node as usize].1, self.arcs.len() as u32);
        self.arcs.push((arc, before));
    }

    /// Adds the winner of each race on the earliest way from the first node to `goal`, and gives the first tie.
    #[inline]
    pub fn decide(&mut self, goal: Node, winners: &mut VecDeque<u32>) -> Option<Tie> {
        self.ways.clear();
        self.ways.resize(self.nodes.len(), (0, Way::Done));
        self.ends.clear();
        self.walk = 1;
        self.mark(goal, Way::Done);
        self.mark_backwards();
        let (mut node, mut tie) = (0, None);
        loop {
            node = match (self.ways[node as usize].1, self.nodes[node as usize].0) {
                (Way::To(next), _) => next,
                (Way::Rivals([(rival, next), (second, other)]), Kind::Race(race)) => {
                    winners.push_back(race.rivals[rival as usize]);
                    if second != NONE && !race.readings.is_empty() && tie.is_none() {
                        let readings = [rival, second].map(|it| race.readings[it as usize]);
                        tie = Some(Tie {
                            readings,
                            first: self.token_of(node),
                            end: self.meeting(next, other),
                        });
                    }
                    next
                }
                (Way::Through(mut list), Kind::Call { entry }) => {
                    self.walk += 1;
                    while let Some(&(end, next, rest)) = self.ends.get(list as usize) {
                        self.mark(end, Way::To(next));
                        list = rest;
                    }
                    self.mark_backwards();
                    entry
                }
                _ => return tie,
            };
        }
    }

    /// Marks a node for this walk, and gives its way to be improved if it was marked already.
    #[inline]
    fn mark(&mut self, node: Node, way: Way) -> Option<&mut Way> {
        let (walk, known) = &mut self.ways[node as usize];
        if *walk == self.walk {
            return Some(known);
        }
        (*walk, *known) = (self.walk, way);
        self.open.push(node);
        None
    }

    #[inline]
    fn mark_backwards(&mut self) {
        while let Some(node) = self.open.pop() {
            let mut list = self.nodes[node as usize].1;
            while let Some(&(arc, rest)) = self.arcs.get(list as usize) {
                self.follow(arc, node);
                list = rest;
            }
        }
    }

    #[inline]
    fn follow(&mut self, arc: Arc, node: Node) {
        let is_apart = |call: Node| matches!(self.nodes[call as usize].0, Kind::Call { .. });
        match arc {
            Arc::Into(call) if is_apart(call) => {}
            Arc::Back { end, call } if is_apart(call) => {
                let list = self.ends.len() as u32;
                let rest = match self.mark(call, Way::Through(list)) {
                    Some(Way::Through(known)) => core::mem::replace(known, list),
                    _ => NONE,
                };
                self.ends.push((end, node, rest));
            }
            Arc::From(from) | Arc::Into(from) | Arc::Back { end: from, .. } => {
                self.mark(from, Way::To(node));
            }
            Arc::Rival(race, rival) => {
                let new = (rival, node);
                if let Some(Way::Rivals([best, second])) =
                    self.mark(race, Way::Rivals([new, (NONE, NONE)]))
                {
                    (*best, *second) = (new.min(*best), new.max(*best).min(*second));
                }
            }
        }
    }

    #[inline]
    fn token_of(&self, node: Node) -> usize {
        self.steps.partition_point(|&first| first <= node).saturating_sub(1)
    }

    /// The token before which the ways from two nodes have met.
    #[inline]
    fn meeting(&self, one: Node, other: Node) -> usize {
        let next = |&node: &Node| match self.ways[node as usize].1 {
            Way::To(next) | Way::Rivals([(_, next), _]) => Some(next),
            Way::Through(list) => Some(self.ends[list as usize].1),
            Way::Done => None,
        };
        let mut is_on_the_first = alloc::vec![false; self.nodes.len()];
        core::iter::successors(Some(one), next)
            .for_each(|node| is_on_the_first[node as usize] = true);
        let met =
            core::iter::successors(Some(other), next).find(|&node| is_on_the_first[node as usize]);
        met.map_or(self.steps.len(), |node| self.token_of(node))
    }
}
