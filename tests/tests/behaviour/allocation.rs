//! A typed parser allocates only for the values that the grammar asks for.

fn allocations(parse: impl FnOnce()) -> u64 {
    allocation_counter::measure(parse).count_total
}

foretell::grammar! {
    Sum: usize -> l:Sum + r:Term { l + r } | Term;
    Term: usize = "(" Sum ")" | "[" (Sum ("," Sum)*)? "]" { 0 } | "{" Words "}" { 0 } | Chain | Bound
        | sign:("-" { 0 } | "!" { 1 })? n:num { sign.unwrap_or(1) * n.len() };
    Chain: usize -> ^ rest:Chain { rest + 1 } | . { 0 };
    Bound: usize = "<" words:id* ">" { words.len() };
    Words = (id | string)*;
}

#[test]
fn values_are_not_boxed_and_a_repetition_that_nobody_binds_allocates_nothing() {
    let input =
        format!("(1 + -22) + [{}3] + {{{}}} + ^^^.", "1, ".repeat(500), "a \"b\" ".repeat(500));
    assert_eq!(allocations(|| assert_eq!(parse_Sum(&input).unwrap(), 4)), 0);
}

#[test]
fn a_bound_repetition_allocates_only_its_vector() {
    assert_eq!(allocations(|| assert_eq!(parse_Sum("<a b c>").unwrap(), 3)), 1);
}
