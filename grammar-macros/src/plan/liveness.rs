//! Finds the variables that anything reads, across functions too.

use foretell_core::graph;
use foretell_core::ids::{ReductionId, TypeId};
use foretell_core::plain::{self, Value};

use super::{Again, Call, Choice, Exit, Grammars, Plan, Reduce, Statement, Variable};

/// The second variable is read if the first is, or in any case if there is no first.
pub(super) type Need = (Option<Variable>, Variable);

pub(super) fn mark_used(plan: &mut Plan, grammars: &Grammars) {
    let mut all = Vec::new();
    let mut choices: Vec<&Choice> =
        plan.functions.iter().flatten().map(|function| &function.body).collect();
    while let Some(choice) = choices.pop() {
        for arm in choice.arms.iter().chain(choice.default.as_deref()) {
            arm.statements.iter().for_each(|statement| needs(statement, plan, grammars, &mut all));
            match &arm.exit {
                Exit::Return(value) => all.push((None, *value)),
                Exit::Choose(choice) => choices.push(choice),
                Exit::Again(Again { call, afterwards, value }) => {
                    arguments(call, plan, &mut all);
                    afterwards
                        .iter()
                        .for_each(|statement| needs(statement, plan, grammars, &mut all));
                    all.push((None, *value));
                }
            }
        }
    }
    let (mut edges, mut roots) = (vec![Vec::new(); plan.variables.len()], Vec::new());
    // A `()` is written out wherever it is wanted, so it needs no variable.
    for (condition, variable) in
        all.into_iter().filter(|(_, it)| plan.variables[it.0].ty != Some(TypeId::UNIT))
    {
        condition.map_or(&mut roots, |condition| &mut edges[condition.0]).push(variable.0);
    }
    for (definition, is_used) in plan.variables.iter_mut().zip(graph::reachable(&edges, roots)) {
        definition.is_used = is_used;
    }
}

pub(super) fn needs(
    statement: &Statement,
    plan: &Plan,
    Grammars { plain, is_typed, .. }: &Grammars,
    out: &mut Vec<Need>,
) {
    match statement {
        Statement::Peek(_) | Statement::Mark(_) | Statement::Take { .. } => {}
        Statement::Shift { mark, from } => out.push((Some(*mark), *from)),
        Statement::Call(call) => arguments(call, plan, out),
        Statement::Reduce(reduce) if *is_typed => {
            for_value(reduce, reduce.reduction, plain, out);
            if let Some((seen, others)) = &reduce.others {
                out.push((None, *seen));
                others.iter().for_each(|&(_, other)| for_value(reduce, other, plain, out));
            }
        }
        Statement::Reduce(reduce) => for_tree(reduce, plain, out),
    }
}

fn arguments(call: &Call, plan: &Plan, out: &mut Vec<Need>) {
    out.extend(
        plan.function(call.callee)
            .parameters
            .iter()
            .zip(&call.arguments)
            .map(|(&parameter, &argument)| (Some(parameter), argument)),
    );
}

fn for_value(
    Reduce { value, operands, marks, .. }: &Reduce,
    reduction: ReductionId,
    plain: &plain::Grammar,
    out: &mut Vec<Need>,
) {
    let ends = [marks[0], marks[operands.len()]];
    match &plain.reductions[reduction].value {
        Value::Nothing | Value::Absent | Value::NewList => {}
        Value::Text => out.extend(ends.map(|mark| (Some(*value), mark))),
        Value::Pass(passed) => {
            out.extend(passed.iter().map(|&operand| (Some(*value), operands[operand])))
        }
        Value::Present | Value::Push => {
            out.extend(operands.iter().map(|&operand| (Some(*value), operand)))
        }
        Value::Action(action) => {
            let action = &plain.actions[*action];
            if action.uses_span || action.may_fail || action.passes_text() {
                out.extend(ends.map(|mark| (None, mark)));
            }
            for binding in &action.bindings {
                out.push((None, operands[binding.operand]));
                if binding.uses_span {
                    out.extend([
                        (None, marks[binding.operand]),
                        (None, marks[binding.operand + 1]),
                    ]);
                }
            }
        }
    }
}

fn for_tree(
    Reduce { reduction, marks, is_late, .. }: &Reduce,
    plain: &plain::Grammar,
    out: &mut Vec<Need>,
) {
    let reduction = &plain.reductions[*reduction];
    for label in &reduction.labels {
        out.extend([(None, marks[label.operand]), (None, marks[label.operand + 1])]);
    }
    if reduction.node.is_some() {
        out.push((None, marks[0]));
        out.extend(is_late.then_some((None, marks[reduction.arity])));
    }
}
