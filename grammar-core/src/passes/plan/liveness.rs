//! Finds the variables that anything reads, across functions too.

use super::{Again, Call, Choice, Exit, Grammars, Plan, Reduce, Statement, Variable};
use crate::base::CollectVec;
use crate::base::graph;
use crate::base::ids::{ReductionId, TypeId};
use crate::model::plain::{self, Value};

/// The second variable is read if the first is, or in any case if there is no first.
pub(super) type Need = (Option<Variable>, Variable);

pub(super) fn mark_used(plan: &mut Plan, grammars: &Grammars) {
    let mut all = Vec::new();
    let mut choices: Vec<&Choice> =
        plan.functions.iter().filter_map(|it| Some(&it.as_ref()?.body)).collect_vec();
    while let Some(choice) = choices.pop() {
        for arm in &choice.all_arms() {
            needs(&arm.statements, plan, grammars, &mut all);
            match &arm.exit {
                Exit::Return(value) => all.push((None, *value)),
                Exit::Choose(choice) => choices.push(choice),
                Exit::Again(Again { call, afterwards, value }) => {
                    arguments(call, plan, &mut all);
                    needs(afterwards, plan, grammars, &mut all);
                    all.push((None, *value));
                }
            }
        }
    }
    let (mut edges, mut roots) = (vec![Vec::new(); plan.variables.len()], Vec::new());
    // A `()` is written out wherever it is wanted, so it needs no variable.
    for &(condition, variable) in &all {
        match condition {
            _ if plan.variables[variable.0].ty == Some(TypeId::UNIT) => {}
            Some(condition) => edges[condition.0].push(variable.0),
            None => roots.push(variable.0),
        }
    }
    for (index, &is_used) in graph::reachable(&edges, roots).iter().enumerate() {
        plan.variables[index].is_used = is_used;
    }
}

pub(super) fn needs(
    statements: &[Statement],
    plan: &Plan,
    Grammars { plain, is_typed, .. }: &Grammars,
    out: &mut Vec<Need>,
) {
    for statement in statements {
        match statement {
            Statement::Peek(_) | Statement::Mark(_) | Statement::Take { .. } => {}
            Statement::Shift { mark, from } => out.push((Some(*mark), *from)),
            Statement::Call(call) => arguments(call, plan, out),
            Statement::Reduce(reduce) if *is_typed => {
                for_value(reduce, reduce.reduction, plain, out);
                if let Some((seen, others)) = &reduce.others {
                    out.push((None, *seen));
                    for &(_, other) in others {
                        for_value(reduce, other, plain, out);
                    }
                }
            }
            Statement::Reduce(reduce) => for_tree(reduce, plain, out),
        }
    }
}

fn arguments(call: &Call, plan: &Plan, out: &mut Vec<Need>) {
    for (index, &parameter) in plan.function(call.callee).parameters.iter().enumerate() {
        out.push((Some(parameter), call.arguments[index]));
    }
}

fn all_of(variables: &[Variable], condition: Option<Variable>, out: &mut Vec<Need>) {
    for &variable in variables {
        out.push((condition, variable));
    }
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
        Value::Text => all_of(&ends, Some(*value), out),
        Value::Pass(passed) => {
            all_of(&passed.iter().map(|&it| operands[it]).collect_vec(), Some(*value), out)
        }
        Value::Present | Value::Push => all_of(operands, Some(*value), out),
        Value::Action(action) => {
            let action = &plain.actions[*action];
            if action.uses_span || action.may_fail || action.passes_text() {
                all_of(&ends, None, out);
            }
            for binding in &action.bindings {
                out.push((None, operands[binding.operand]));
                if binding.uses_span {
                    all_of(&marks[binding.operand..binding.operand + 2], None, out);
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
        all_of(&marks[label.operand..label.operand + 2], None, out);
    }
    if reduction.node.is_some() {
        out.push((None, marks[0]));
        if *is_late {
            out.push((None, marks[reduction.arity]));
        }
    }
}
