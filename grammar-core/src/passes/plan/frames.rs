//! Tells the rounds of a loop that leave work waiting from those that are plain jumps.

use super::{Again, Choice, Exit, Grammars, Plan, Statement, Variable, liveness};
use crate::base::ids::TypeId;
use crate::model::plain::Value;

impl Plan {
    /// What must wait with the reductions after a round's call: `None` if nothing happens after it.
    pub fn frame(
        &self,
        Again { call, afterwards, value }: &Again,
        grammars: &Grammars,
    ) -> Option<Vec<Variable>> {
        let is_unit = |variable: Variable| self.variables[variable.0].ty == Some(TypeId::UNIT);
        let passes_value = *value == call.value || is_unit(*value) && is_unit(call.value);
        if passes_value
            && !afterwards.iter().any(|statement| self.does_something(statement, grammars))
        {
            return None;
        }
        let mut needs = vec![(None, *value)];
        liveness::needs(afterwards, self, grammars, &mut needs);
        let mut waiting = Vec::new();
        for &(condition, variable) in &needs {
            let is_needed = condition.is_none_or(|it| self.is_used(it)) && self.is_used(variable);
            if is_needed && variable.0 < call.value.0 && !waiting.contains(&variable) {
                waiting.push(variable);
            }
        }
        Some(waiting)
    }

    /// Whether any round in a choice has a frame.
    pub fn has_frames(&self, choice: &Choice, grammars: &Grammars) -> bool {
        choice.all_arms().iter().any(|arm| match &arm.exit {
            Exit::Return(_) => false,
            Exit::Choose(choice) => self.has_frames(choice, grammars),
            Exit::Again(again) => self.frame(again, grammars).is_some(),
        })
    }

    fn does_something(&self, statement: &Statement, grammars: &Grammars) -> bool {
        let Statement::Reduce(reduce) = statement else { return false };
        let reduction = &grammars.plain.reductions[reduce.reduction];
        match &reduction.value {
            _ if !grammars.is_typed => reduction.node.is_some() || !reduction.labels.is_empty(),
            Value::Action(_) => true,
            Value::Nothing => false,
            Value::Pass(passed) if passed.len() == 1 => false,
            _ => self.is_used(reduce.value),
        }
    }
}
