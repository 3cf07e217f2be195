//! Hands an analysed grammar to the runtime's table-driven parser.

use foretell::engine::{Enclosure, Fallback, Hints, Race, Table};
use foretell::tree::Language;
use foretell_core::ids::Id;
use foretell_core::ll::tables::Tables;
use foretell_core::{Analysis, hints, limits};

/// The `Rule` of a grammar that is read at run time: rules and terminals are plain numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numbered(pub u16);

impl Language for Numbered {
    type Terminal = u16;

    fn rule(index: u16) -> Self {
        Self(index)
    }

    fn terminal(index: u16) -> u16 {
        index
    }
}

/// The table of a grammar without errors. Like a generated one it lives for ever, so it is leaked.
pub fn load(analysis: &Analysis) -> Option<&'static Table> {
    let (plain, lexicon, ll) =
        (analysis.plain.as_ref()?, analysis.lexicon.as_ref()?, analysis.ll.as_ref()?);
    let (mut tables, rules) = (Tables::new(ll, plain), &analysis.written.rules);
    // Without typed views, a node need know only its rule.
    let rules_of_kinds: Vec<_> = plain.rules_of_kinds(rules.len()).collect();
    for [_, _, kind, ..] in &mut tables.builds {
        *kind = rules_of_kinds.get(*kind as usize).map_or(*kind, |&rule| rule as u32);
    }
    let hints = leak_hints(hints::Hints::new(&analysis.written, plain, ll, lexicon, &tables));
    let fallbacks = lexicon.fallbacks.iter().map(|fallback| Fallback {
        terminal: fallback.terminal.index() as u16,
        instead: fallback.instead.index() as u16,
        rest: fallback.rest.map(|(length, id)| (length, id.index() as u16)),
    });
    let races = tables.races.into_iter().map(|race| Race {
        follow: race.follow.leak(),
        rule: race.rule.leak(),
        rivals: race.rivals.leak(),
        readings: leak_names(race.readings.into_iter()),
    });
    Some(Box::leak(Box::new(Table {
        terminals: leak_names(plain.terminals.iter().map(|terminal| terminal.name())),
        rules: leak_names(rules.iter().map(|rule| rule.name.text.clone())),
        labels: leak_names(plain.labels.iter().cloned()),
        code: tables.code.leak(),
        rows: tables.rows.leak(),
        cells: tables.cells.leak(),
        build_starts: tables.build_starts.leak(),
        builds: tables.builds.leak(),
        marks: tables.marks.leak(),
        cheapest: tables.cheapest.leak(),
        fallbacks: fallbacks.collect::<Vec<_>>().leak(),
        races: races.collect::<Vec<_>>().leak(),
        hints,
        max_depth: analysis.written.options.max_depth.unwrap_or(limits::DEFAULT_DEPTH),
        max_stack: limits::DEFAULT_STACK,
    })))
}

fn leak_names(names: impl Iterator<Item = String>) -> &'static [&'static str] {
    names.map(|name| &*name.leak()).collect::<Vec<_>>().leak()
}

fn leak_hints(hints: hints::Hints) -> Hints {
    let tokens = hints.tokens.into_iter().map(|(terminal, name)| (terminal, &*name.leak()));
    let names = hints.names.into_iter().map(|(name, first)| (&*name.leak(), &*first.leak()));
    let enclosures = hints.enclosures.into_iter().map(|it| {
        let [opener, closer] = it.ends.map(|text| &*text.leak());
        Enclosure { pattern: it.pattern, opener, closer, nests: it.nests }
    });
    Hints {
        tokens: tokens.collect::<Vec<_>>().leak(),
        names: names.collect::<Vec<_>>().leak(),
        starts: hints.starts.leak(),
        pairs: hints.pairs.leak(),
        roles: hints.roles.leak(),
        enclosures: enclosures.collect::<Vec<_>>().leak(),
    }
}
