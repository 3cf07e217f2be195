//! Chooses the functions that are always inlined in an optimised build.
//!
//! A call that returns a large value costs far more than the jump: the callee writes it in parts,
//! and the caller's wide copy must wait for those writes. The optimiser will not inline a function
//! in a recursion, which is most of a parser. So the small functions that a loop calls are inlined
//! into it by force, and the functions with loops are where the recursion is cut: there one call
//! serves many items.

use super::{Choice, Exit, Grammars, Plan, Statement};
use crate::base::CollectVec;
use crate::base::ids::Id;

/// The most tokens and calls in a function that is inlined.
const LARGEST: usize = 24;
/// The most that one loop may grow by.
const GROWTH: usize = 80;

#[derive(Default)]
struct Shape {
    /// Its tokens and calls.
    size: usize,
    has_loop: bool,
    callees: Vec<usize>,
}

pub(super) fn choose(plan: &mut Plan, grammars: &Grammars) {
    let shapes: Vec<_> = plan
        .functions
        .iter()
        .map(|function| {
            let mut shape = Shape::default();
            if let Some(function) = function {
                measure(&function.body, &mut shape, plan, grammars);
            }
            shape
        })
        .collect_vec();
    let mut inlined = vec![false; shapes.len()];
    for shape in &shapes {
        if !shape.has_loop {
            continue;
        }
        // Breadth first, so that what the loop itself calls has the first claim.
        let (mut open, mut next, mut growth) = (shape.callees.clone(), 0, 0);
        while let Some(&callee) = open.get(next) {
            next += 1;
            let own = &shapes[callee];
            let fits = !own.has_loop && own.size <= LARGEST && growth + own.size <= GROWTH;
            if fits && (inlined[callee] || !would_recurse(callee, &shapes, &inlined)) {
                inlined[callee] = true;
                growth += own.size.max(1);
                open.extend_from_slice(&own.callees);
            }
        }
    }
    bound_growth(&shapes, &mut inlined);
    for (index, &is_inlined) in inlined.iter().enumerate() {
        if let Some(function) = &mut plan.functions[index] {
            function.is_inlined = is_inlined;
        }
    }
}

fn measure(choice: &Choice, shape: &mut Shape, plan: &Plan, grammars: &Grammars) {
    for arm in &choice.all_arms() {
        for statement in &arm.statements {
            shape.size +=
                usize::from(matches!(statement, Statement::Take { .. } | Statement::Call(_)));
            if let Statement::Call(call) = statement {
                shape.callees.push(call.callee.index());
            }
        }
        match &arm.exit {
            Exit::Return(_) => {}
            Exit::Choose(choice) => measure(choice, shape, plan, grammars),
            // A round with a frame is a call while the stack is shallow, and never an inlined one.
            Exit::Again(again) => shape.has_loop |= plan.frame(again, grammars).is_none(),
        }
    }
}

/// Whether a function reaches itself through inlined ones alone.
fn would_recurse(function: usize, shapes: &[Shape], inlined: &[bool]) -> bool {
    let (mut seen, mut next) = (vec![function], 0);
    while let Some(&caller) = seen.get(next) {
        next += 1;
        for &callee in &shapes[caller].callees {
            if callee == function || seen.len() > GROWTH {
                return true;
            }
            if inlined[callee] && !seen.contains(&callee) {
                seen.push(callee);
            }
        }
    }
    false
}

/// Functions that different loops chose can add up, so each is weighed with all that it takes in.
fn bound_growth(shapes: &[Shape], inlined: &mut [bool]) {
    let edges = |shape: &Shape| {
        shape.callees.iter().filter_map(|&it| inlined[it].then_some(it)).collect_vec()
    };
    let edges = shapes.iter().map(edges).collect_vec();
    let mut sizes = vec![0; shapes.len()];
    for function in crate::base::graph::Components::new(&edges).members.concat() {
        let size = shapes[function].size
            + edges[function].iter().map(|&callee| sizes[callee]).sum::<usize>();
        inlined[function] &= size <= GROWTH / 2;
        sizes[function] = if inlined[function] { size } else { 0 };
    }
}
