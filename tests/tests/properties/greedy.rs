//! `#[greedy]` makes its rule go on, takes no other sentence away, and is warned of if it does nothing.

use foretell::tree::Node;
use foretell_cli::table::Numbered;
use foretell_core::diagnostic::Problem;
use foretell_oracle::{Grammar, Item, Oracle, Rng, Shape};

use crate::harness::{Parser, Share, for_seeds, words};

/// A random grammar with `#[greedy]` for one terminal that can follow one rule.
struct Case {
    grammar: Grammar,
    rule: usize,
    terminal: String,
    parser: Parser,
}

impl Case {
    fn random(rng: &mut Rng) -> Option<Self> {
        let grammar = Grammar::random(rng, Shape::Small);
        let rule = rng.below(grammar.rules.len());
        let follow: Vec<String> = grammar.sets()[rule].follow.iter().cloned().collect();
        let terminal = (!follow.is_empty()).then(|| rng.pick(&follow).clone())?;
        let mut lines: Vec<String> = grammar.to_text().lines().map(str::to_owned).collect();
        lines[rule].insert_str(0, &format!("#[greedy({terminal:?})] "));
        Some(Self { parser: Parser::new(&lines.join("\n"))?, grammar, rule, terminal })
    }

    /// Checks that each node is an alternative of its rule, and that the greedy rule never stops short.
    fn check_tree(&self, node: Node<Numbered>, source: &str, starts_above: &[(usize, usize)]) {
        let rule = usize::from(node.rule().0);
        let item = |child: foretell::tree::Element<Numbered>| match child.rule() {
            Some(rule) => Item::Rule(rule.0.into()),
            None => Item::Terminal(child.text().to_owned()),
        };
        let items: Vec<Item> = node.children().map(item).collect();
        let text = &self.parser.text;
        assert!(self.grammar.rules[rule].alternatives.contains(&items), "{node} in\n{text}");
        let count = |offset: usize| words(&source[..offset]).len();
        let (start, end) = (count(node.span().start), count(node.span().end));
        let tokens = words(source);
        // As the left corner of a longer node, the rule may be going on all the same.
        let is_corner = starts_above.iter().any(|&(from, to)| from == start && to > end);
        if rule == self.rule && tokens.get(end) == Some(&self.terminal) && !is_corner {
            let longer = Oracle::starting_at(&self.grammar, rule).check(&tokens[start..=end]);
            assert!(
                longer.is_err_and(|it| it.at == end - start),
                "{node} stops short in {source}\n{text}"
            );
        }
        let mut above = starts_above.to_vec();
        above.extend(self.can_start_with(rule).then_some((start, end)));
        node.nodes().for_each(|child| self.check_tree(child, source, &above));
    }

    /// Whether the greedy rule is `other`, or can start with it.
    fn can_start_with(&self, other: usize) -> bool {
        let (sets, mut reached) = (self.grammar.sets(), vec![self.rule]);
        for _ in &self.grammar.rules {
            for items in reached.clone().iter().flat_map(|&it| &self.grammar.rules[it].alternatives)
            {
                for item in items {
                    let &Item::Rule(next) = item else { break };
                    reached.extend((!reached.contains(&next)).then_some(next));
                    if !sets[next].nullable {
                        break;
                    }
                }
            }
        }
        reached.contains(&other)
    }

    /// Whether the terminal comes right after a node of the greedy rule, in a tree's one-line form.
    fn ends_before_terminal(&self, tree: &str) -> bool {
        let (mut open, mut has_ended) = (Vec::new(), false);
        for word in words(&tree.replace(')', " )")) {
            if let Some(name) = word.strip_prefix('(') {
                open.push(self.grammar.rule_index(name).unwrap());
            } else if word == ")" {
                has_ended |= self.can_start_with(open.pop().unwrap());
            } else if std::mem::take(&mut has_ended) && word.trim_matches('"') == self.terminal {
                return true;
            }
        }
        false
    }
}

#[test]
fn the_rule_goes_on_and_other_sentences_keep_their_trees() {
    let mut settled = Share::default();
    for_seeds(400, |rng| {
        let Some(case) = Case::random(rng) else { return };
        settled.count(Parser::new(&case.grammar.to_text()).is_none());
        let oracle = Oracle::new(&case.grammar);
        for size in 1..14 {
            let sentence = oracle.derive(rng, size).unwrap();
            let outcome = case.parser.with_tree(0, &sentence.tokens, |tree| {
                case.check_tree(tree.root(), tree.source(), &[]);
                tree.to_string()
            });
            if !case.ends_before_terminal(&sentence.tree) {
                assert_eq!(outcome, Ok(sentence.tree), "{}", case.parser.text);
            }
        }
    });
    assert!(settled.percent("accepted greedy grammars that need the attribute") > 5.0);
}

#[test]
fn the_warning_is_neither_false_nor_missing() {
    for_seeds(400, |rng| {
        let Some(Case { grammar, parser, .. }) = Case::random(rng) else { return };
        let mut problems = parser.analysis.diagnostics.iter().map(|it| &it.problem);
        let is_warned = problems.any(|it| matches!(it, Problem::NeedlessGreedy { .. }));
        let changes_nothing = Parser::new(&grammar.to_text()).is_some()
            && (0..grammar.rules.len()).all(|rule| {
                let oracle = Oracle::starting_at(&grammar, rule);
                (0..if is_warned { 20 } else { 300 }).all(|size| {
                    let sentence = oracle.derive(rng, size % 30).unwrap();
                    parser.parse(rule, &sentence.tokens) == Ok(sentence.tree)
                })
            });
        assert_eq!(is_warned, changes_nothing, "{}", parser.text);
    });
}

#[test]
fn a_dangling_else_stays_settled_where_its_rule_is_substituted() {
    let parser = Parser::accepted(
        r#"Top -> S | if if x else x ! ; #[greedy("else")] S -> if S | if S else S | x;"#,
    );
    let inner = r#"(S "if" (S "x") "else" (S "x"))"#;
    for (input, tree) in [
        ("if if x else x", format!(r#"(Top (S "if" {inner}))"#)),
        ("if if x else x else x", format!(r#"(Top (S "if" {inner} "else" (S "x")))"#)),
        ("if if x else x !", r#"(Top "if" "if" "x" "else" "x" "!")"#.to_owned()),
    ] {
        assert_eq!(parser.parse(0, &words(input)), Ok(tree));
    }
}

#[test]
fn an_operator_can_be_greedy_for_a_rule_that_ends_in_its_operand() {
    let parser = Parser::accepted(
        r#"S -> E | x = E | fn x ! ; Lambda -> fn E;
        #[greedy("+")] #[precedence(left("+"))] E -> E + E | Lambda | x;"#,
    );
    let sum = r#"(E (E "x") "+" (E "x"))"#;
    assert_eq!(parser.parse(0, &words("x + x")), Ok(format!("(S {sum})")));
    assert_eq!(parser.parse(0, &words("fn x + x")), Ok(format!(r#"(S (E (Lambda "fn" {sum})))"#)));
}

#[test]
fn an_alternative_is_starved_only_by_what_ends_before_it() {
    let is_starved = |text: &str| {
        let diagnostics = Parser::accepted(text).analysis.diagnostics;
        diagnostics.iter().any(|it| matches!(it.problem, Problem::Starved { .. }))
    };
    assert!(is_starved(r#"S -> L a | b; #[greedy("a")] L -> L a | x;"#));
    assert!(!is_starved(r#"#[greedy("+")] E -> E + E | x;"#));
    assert!(!is_starved(r#"#[greedy("!")] E -> E ! | - E | x;"#));
}
