//! The grammar after each pass, for those who want to watch it being rewritten.
//!
//! The macro calls none of this. `inline` keeps it out of the builds that do not.

use super::names::{self, Namer};
use super::{factor_leniently, hidden_recursion, left_recursion, with_precedence};
use crate::base::ids::{IdVec, NonterminalId, RuleId};
use crate::base::{CollectVec, TerminalSet};
use crate::diagnostic::Diagnostic;
use crate::model::form::Form;
use crate::model::sets::{Skeleton, Symbol};
use crate::model::{ll, plain};

/// A grammar's symbols, with names.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outline {
    /// Its productions.
    pub skeleton: Skeleton,
    /// The name of each nonterminal, and the rule that it belongs to.
    pub names: IdVec<NonterminalId, (String, RuleId)>,
    /// The nonterminals of the start rules.
    pub starts: Vec<NonterminalId>,
}

impl Outline {
    /// The grammar as written, with a name for each EBNF part.
    #[inline]
    pub fn of_plain(plain: &plain::Grammar) -> Self {
        Self::of_form(&Form::new(plain))
    }

    /// The rewritten grammar.
    #[inline]
    pub fn of_ll(grammar: &ll::Grammar) -> Self {
        let names =
            grammar.nonterminals.iter().map(|it| (it.name.clone(), it.rule)).collect_vec().into();
        Self { skeleton: grammar.skeleton(), names, starts: grammar.starts.clone() }
    }

    #[inline]
    fn of_form(form: &Form) -> Self {
        let mut namer = Namer::new(form.plain);
        let (mut skeleton, mut all_names) = (Skeleton::default(), IdVec::default());
        for nonterminal in form.nonterminals.iter() {
            let mut bodies = Vec::new();
            for items in nonterminal
                .productions
                .iter()
                .filter(|items| !matches!(items[..], [_, crate::model::form::Item::Refuse(_)]))
            {
                let real = |symbol| {
                    if let Symbol::Terminal(id) = symbol {
                        Symbol::Terminal(form.real(id))
                    } else {
                        symbol
                    }
                };
                bodies.push(crate::model::form::symbols(items).into_iter().map(real).collect_vec());
            }
            skeleton.push(bodies);
            let stem = names::stem(form, nonterminal.rule, nonterminal.origin);
            all_names.push((namer.name(stem, form.plain, nonterminal.origin), nonterminal.rule));
        }
        Self { skeleton, names: all_names, starts: form.plain.starts() }
    }
}

/// A pass of the rewriting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pass {
    /// EBNF parts and rules with parameters become plain rules.
    Lowering,
    /// `#[precedence]` becomes precedence climbing.
    Precedence,
    /// Nullable prefixes that hide left recursion are split.
    HiddenRecursion,
    /// Left recursion is removed.
    LeftRecursion,
    /// Common prefixes are factored out.
    Factoring,
}

/// The grammar after one pass.
#[derive(Debug)]
#[non_exhaustive]
pub struct Stage {
    /// The pass.
    pub pass: Pass,
    /// Its result.
    pub outline: Outline,
    /// What factoring substituted: into which rule, the nonterminal's name in the stage before, and
    /// the terminals that called for it.
    pub substitutions: Vec<(RuleId, String, TerminalSet)>,
}

/// The grammar after each pass that succeeds, conflicts and all. The grammar must have no
/// [faults](crate::check::faults).
#[inline]
pub fn stages(plain: &plain::Grammar) -> Vec<Stage> {
    let stage = |pass, form: &Form| Stage {
        pass,
        outline: Outline::of_form(form),
        substitutions: Vec::new(),
    };
    let mut stages = vec![stage(Pass::Lowering, &Form::new(plain))];
    let mut problems = Vec::new();
    let form = with_precedence(plain, &mut problems);
    if problems.iter().any(Diagnostic::is_error) {
        return stages;
    }
    stages.push(stage(Pass::Precedence, &form));
    let Ok(form) = hidden_recursion::expose(form) else { return stages };
    stages.push(stage(Pass::HiddenRecursion, &form));
    let Ok(form) = left_recursion::remove(form) else { return stages };
    let before = stage(Pass::LeftRecursion, &form);
    let factored = factor_leniently(&form);
    let mut substitutions: Vec<(RuleId, String, TerminalSet)> = Vec::new();
    for node in &factored.nodes {
        for (id, terminals) in &node.opened {
            let (rule, name) = (form.nonterminals[node.root].rule, &before.outline.names[*id].0);
            if !substitutions.iter().any(|known| known.0 == rule && known.1 == *name) {
                substitutions.push((rule, name.clone(), form.without_twins(terminals)));
            }
        }
    }
    stages.push(before);
    stages.push(Stage {
        pass: Pass::Factoring,
        outline: Outline::of_ll(&super::compact(&factored)),
        substitutions,
    });
    stages
}
