//! Renames the labels that Foretell would refuse: the name of a rule or token, and one that an
//! alternative has twice.

use super::draft::{Alternative, Draft, Form, Names};
use super::losses::{Loss, Losses};

pub(super) fn make_distinct(draft: &mut Draft, losses: &mut Losses) {
    let declared = draft.names();
    for rule in draft.rules_mut() {
        rename(&mut rule.alternatives, &declared, losses);
    }
}

fn rename(alternatives: &mut [Alternative], declared: &Names, losses: &mut Losses) {
    for alternative in alternatives {
        let mut taken = Names::default();
        for part in &mut alternative.parts {
            if let Form::Group(group) = &mut part.form {
                rename(group, declared, losses);
            }
            let Some(label) = &mut part.label else { continue };
            let mut name = label.clone();
            while declared.0.contains(&name) {
                name.push('_');
            }
            name = std::iter::repeat_with(|| taken.fresh(&name))
                .find(|name| !declared.0.contains(name))
                .unwrap_or_default();
            if name != *label {
                losses.add(Loss::Renamed, format!("the label {label} to {name}"));
                *label = name;
            }
        }
    }
}
