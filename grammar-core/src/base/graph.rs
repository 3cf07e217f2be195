//! Directed graphs, given as lists of successors. Nothing here recurses, so no grammar is too long.

use crate::base::CollectVec;

/// The strongly connected components of a graph.
#[derive(Debug)]
pub struct Components {
    /// The members of each component. A component comes after every one that it reaches.
    pub members: Vec<Vec<usize>>,
    /// The component of each node.
    pub of: Vec<usize>,
}

impl Components {
    /// Finds the components, by Tarjan's algorithm.
    pub fn new(edges: &[Vec<usize>]) -> Self {
        const UNSET: usize = usize::MAX;
        let mut result = Self { members: Vec::new(), of: vec![UNSET; edges.len()] };
        let mut low = vec![UNSET; edges.len()];
        let mut place = vec![UNSET; edges.len()];
        let mut next_edge = vec![0; edges.len()];
        let (mut open, mut path) = (Vec::new(), Vec::new());
        for root in 0..edges.len() {
            if place[root] == UNSET {
                path.push(root);
            }
            while let Some(&node) = path.last() {
                if place[node] == UNSET {
                    (place[node], low[node]) = (open.len(), open.len());
                    open.push(node);
                }
                if let Some(&next) = edges[node].get(next_edge[node]) {
                    if place[next] == UNSET {
                        path.push(next);
                        continue;
                    }
                    if result.of[next] == UNSET {
                        low[node] = low[node].min(low[next]);
                    }
                    next_edge[node] += 1;
                    continue;
                }
                path.pop();
                if low[node] == place[node] {
                    let members = open.split_off(place[node]);
                    for &member in &members {
                        result.of[member] = result.members.len();
                    }
                    result.members.push(members);
                }
            }
        }
        result
    }

    /// Whether a path leads from the node back to itself.
    pub fn is_cyclic(&self, edges: &[Vec<usize>], node: usize) -> bool {
        self.members[self.of[node]].len() > 1 || edges[node].contains(&node)
    }
}

/// Which nodes a path from one of `roots` reaches, the roots included.
pub fn reachable(edges: &[Vec<usize>], mut roots: Vec<usize>) -> Vec<bool> {
    let mut seen = vec![false; edges.len()];
    while let Some(node) = roots.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            roots.extend_from_slice(&edges[node]);
        }
    }
    seen
}

/// The same, from every node that passes a test.
pub(crate) fn reachable_from(edges: &[Vec<usize>], is_root: &dyn Fn(usize) -> bool) -> Vec<bool> {
    reachable(edges, (0..edges.len()).filter(|&node| is_root(node)).collect_vec())
}

/// A shortest path from `node` back to itself, without the final repeat. Empty if there is none.
pub fn shortest_cycle(edges: &[Vec<usize>], node: usize) -> Vec<usize> {
    let mut parent = vec![usize::MAX; edges.len()];
    let (mut queue, mut next) = (vec![node], 0);
    while let Some(&from) = queue.get(next) {
        next += 1;
        for &to in &edges[from] {
            if to == node {
                let mut path = vec![from];
                while path[path.len() - 1] != node {
                    path.push(parent[path[path.len() - 1]]);
                }
                path.reverse();
                return path;
            }
            if parent[to] == usize::MAX {
                parent[to] = from;
                queue.push(to);
            }
        }
    }
    Vec::new()
}
