//! Runs each production on a stack of variables.

use super::climbs::{Shared, level_of};
use super::{
    Again, Arm, Call, Choice, Definition, Exit, Function, Grammars, Others, Plan, Reduce,
    Statement, Variable, lists, twins,
};
use crate::base::ids::{Id, NonterminalId, ReductionId, TypeId};
use crate::base::{CollectVec, TerminalSet};
use crate::model::ll::{self, Origin, Step};
use crate::model::plain::{self, Role, Value};

/// How deep `match`es nest in one function.
const DEEPEST: usize = 5;

pub(super) fn functions(grammars: &Grammars, climbs: &[Option<Shared>]) -> Plan {
    let Grammars { plain, ll, .. } = *grammars;
    let mut calls = vec![0; ll.nonterminals.len()];
    for nonterminal in ll.nonterminals.iter() {
        for production in &nonterminal.productions {
            for step in &production.steps {
                if let Step::Call { callee, .. } = step {
                    calls[callee.index()] += 1;
                }
            }
        }
    }
    let plan = Plan {
        functions: ll.nonterminals.iter().map(|_| None).collect_vec(),
        variables: Vec::new(),
    };
    let wanted = ll.entries.iter().filter_map(|&entry| entry).collect_vec();
    let mut builder = Builder {
        plain,
        ll,
        climbs,
        grammars,
        calls,
        plan,
        wanted,
        current: NonterminalId::new(0),
        first_variable: 0,
    };
    while let Some(id) = builder.wanted.pop() {
        if builder.plan.functions[id.index()].is_none() {
            builder.plan.functions[id.index()] = Some(builder.function(id));
        }
    }
    builder.plan
}

/// A value on the stack, and the mark before it.
#[derive(Clone, Copy)]
struct Entry {
    value: Variable,
    mark: Variable,
}

struct Builder<'a> {
    plain: &'a plain::Grammar,
    ll: &'a ll::Grammar,
    climbs: &'a [Option<Shared>],
    grammars: &'a Grammars<'a>,
    /// How many calls each nonterminal has.
    calls: Vec<usize>,
    plan: Plan,
    wanted: Vec<NonterminalId>,
    current: NonterminalId,
    first_variable: usize,
}

/// A step, for a reduction in a shared arm [`Reduce::others`], and for a symbol [`Call::then`].
type SharedStep = (Step, Others, Option<u32>);

/// An arm under construction.
struct Run {
    stack: Vec<Entry>,
    statements: Vec<Statement>,
}

impl Builder<'_> {
    fn function(&mut self, id: NonterminalId) -> Function {
        (self.current, self.first_variable) = (id, self.plan.variables.len());
        let parameters = &self.ll.nonterminals[id].parameters;
        let entry =
            |&ty: &TypeId| Entry { value: self.variable(Some(ty)), mark: self.variable(None) };
        let stack = parameters.iter().map(entry).collect_vec();
        let takes_level = self.climbs[id.index()].is_some();
        Function {
            parameters: flatten(&stack),
            takes_level,
            borrows_list: lists::borrows_list(id, self.grammars),
            is_inlined: false,
            guard: None,
            body: self.choice(id, &stack, &[], 0),
        }
    }

    fn variable(&mut self, ty: Option<TypeId>) -> Variable {
        let number = self.plan.variables.len() - self.first_variable;
        self.plan.variables.push(Definition { ty, number, is_used: false });
        Variable(self.plan.variables.len() - 1)
    }

    /// `afterwards` are the reductions of the callers that this nonterminal is written into.
    fn choice(
        &mut self,
        id: NonterminalId,
        stack: &[Entry],
        afterwards: &[SharedStep],
        depth: usize,
    ) -> Choice {
        let nonterminal = &self.ll.nonterminals[id];
        let mut choice = Choice {
            races: self.grammars.guidance.map_or(Vec::new(), |it| it.races(id, nonterminal)),
            arms: Vec::new(),
            refused: nonterminal.refused.clone(),
            default: None,
        };
        for members in &twins::groups(nonterminal, self.grammars) {
            let group = members.iter().map(|&index| &nonterminal.productions[index]).collect_vec();
            let (index, production) = (members[0], group[0]);
            let is_default = nonterminal.default == Some(index);
            let mut run = Run { stack: stack.to_vec(), statements: Vec::new() };
            let mut terminals = TerminalSet::default();
            for member in &group {
                terminals.add(&member.select);
            }
            let seen = (group.len() > 1).then(|| self.variable(None));
            if let Some(seen) = seen {
                run.statements.push(Statement::Peek(seen));
            }
            let (mut places, mut productions) = (vec![None; production.steps.len()], Vec::new());
            if let Some(guidance) = self.grammars.guidance {
                productions = members.iter().map(|&index| guidance.start(id, index)).collect_vec();
                // The members differ only in their first token, so the places of one serve all.
                places = guidance.places(production, productions[0]);
            }
            let own = |place: usize| {
                (production.steps[place], self.others(seen, &group, place), places[place])
            };
            let mut steps = (0..production.steps.len()).map(own).collect_vec();
            for step in afterwards {
                steps.push(step.clone());
            }
            let exit = self.steps(&steps, !is_default, &mut run, depth);
            let level = level_of(self.ll, production).filter(|_| self.climbs[id.index()].is_some());
            let arm = Arm { terminals, productions, level, statements: run.statements, exit };
            if is_default {
                choice.default = Some(Box::new(arm));
            } else {
                choice.arms.push(arm);
            }
        }
        choice
    }

    /// The actions that the other members of a shared arm run at this step.
    fn others(&self, seen: Option<Variable>, group: &[&ll::Production], place: usize) -> Others {
        let value = |production: &ll::Production| match production.steps[place] {
            Step::Reduce { reduction, .. } => {
                Some((reduction, &self.plain.reductions[reduction].value))
            }
            _ => None,
        };
        let (seen, (_, own)) = (seen?, value(group[0])?);
        let others = group
            .iter()
            .filter_map(|member| match value(member) {
                Some((id, value)) if value != own => Some((member.select.clone(), id)),
                _ => None,
            })
            .collect_vec();
        (self.grammars.is_typed && !others.is_empty()).then_some((seen, others))
    }

    fn steps(
        &mut self,
        steps: &[SharedStep],
        mut is_known: bool,
        run: &mut Run,
        depth: usize,
    ) -> Exit {
        let last_symbol = steps.iter().rposition(|(step, ..)| step.symbol().is_some());
        for (index, (step, others, then)) in steps.iter().enumerate() {
            match *step {
                Step::Reduce { reduction, above } => {
                    self.reduce(reduction, others.clone(), above, run)
                }
                Step::Match(terminal) => {
                    let entry = Entry {
                        mark: self.mark(run),
                        value: self.variable(Some(self.plain.terminals[terminal].ty)),
                    };
                    run.statements.push(Statement::Take {
                        value: entry.value,
                        terminal,
                        is_known,
                        then: *then,
                    });
                    run.stack.push(entry);
                }
                Step::Call { callee, nests } => {
                    let is_last = last_symbol == Some(index) && !nests;
                    if is_last && depth < DEEPEST && self.is_private(callee) {
                        return Exit::Choose(self.choice(
                            callee,
                            &run.stack,
                            &steps[index + 1..],
                            depth + 1,
                        ));
                    }
                    let call = Call { then: *then, ..self.call(callee, nests, run) };
                    let cycle = self.ll.nonterminals[self.current].cycle;
                    if is_last && cycle.is_some() && cycle == self.ll.nonterminals[callee].cycle {
                        let mut rest =
                            Run { stack: std::mem::take(&mut run.stack), statements: Vec::new() };
                        self.steps(&steps[index + 1..], false, &mut rest, depth);
                        let (afterwards, value) = (rest.statements, rest.stack[0].value);
                        return Exit::Again(Again { call, afterwards, value });
                    }
                    run.statements.push(Statement::Call(call));
                }
            }
            is_known &= step.symbol().is_none();
        }
        Exit::Return(run.stack[0].value)
    }

    /// Whether a nonterminal has one caller and needs no function of its own.
    fn is_private(&self, id: NonterminalId) -> bool {
        let is_rule = matches!(self.ll.nonterminals[id].origin, Origin::Written(id) if self.plain.nonterminals[id].role == Role::Rule);
        self.calls[id.index()] == 1 && !is_rule && self.climbs[id.index()].is_none()
    }

    fn mark(&mut self, run: &mut Run) -> Variable {
        let mark = self.variable(None);
        run.statements.push(Statement::Mark(mark));
        mark
    }

    fn call(&mut self, callee: NonterminalId, nests: bool, run: &mut Run) -> Call {
        let nonterminal = &self.ll.nonterminals[callee];
        let arguments = run.stack.split_off(run.stack.len() - nonterminal.parameters.len());
        let mark = arguments.first().map_or_else(|| self.mark(run), |first| first.mark);
        let is_lent = lists::borrows_list(callee, self.grammars);
        let value = if is_lent { arguments[0].value } else { self.variable(Some(nonterminal.ty)) };
        run.stack.push(Entry { value, mark });
        let shared = self.climbs[callee.index()];
        let callee = shared.map_or(callee, |shared| shared.function);
        self.wanted.push(callee);
        Call {
            value,
            callee,
            level: shared.map(|shared| shared.level),
            arguments: flatten(&arguments),
            nests,
            then: None,
        }
    }

    fn reduce(&mut self, id: ReductionId, others: Others, above: usize, run: &mut Run) {
        let reduction = &self.plain.reductions[id];
        let mut later = run.stack.split_off(run.stack.len() - above);
        let operands = run.stack.split_off(run.stack.len() - reduction.arity);
        let end = later.first().map_or_else(|| self.mark(run), |next| next.mark);
        let mut marks = operands.iter().map(|operand| operand.mark).collect_vec();
        marks.push(end);
        let operands = operands.iter().map(|operand| operand.value).collect_vec();
        let value = match &reduction.value {
            Value::Pass(passed) if passed.len() == 1 => operands[passed[0]],
            Value::Push => operands[0],
            _ => self.variable(Some(reduction.ty)),
        };
        run.stack.push(Entry { value, mark: marks[0] });
        run.statements.push(Statement::Reduce(Reduce {
            value,
            reduction: id,
            others,
            operands,
            marks,
            is_late: above > 0,
        }));
        if !self.grammars.is_typed && reduction.node.is_some() {
            for entry in &mut later {
                let mark = self.variable(None);
                run.statements.push(Statement::Shift {
                    mark,
                    from: std::mem::replace(&mut entry.mark, mark),
                });
            }
        }
        run.stack.append(&mut later);
    }
}

fn flatten(entries: &[Entry]) -> Vec<Variable> {
    let mut variables = Vec::new();
    for entry in entries {
        variables.push(entry.value);
        variables.push(entry.mark);
    }
    variables
}
