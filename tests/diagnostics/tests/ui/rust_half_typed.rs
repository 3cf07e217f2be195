// An action that is half typed gives one error, and the parser is still there.

mod plain {
    foretell::grammar! {
        Length: usize -> Length x:id { x.len(). } | { 0 };
    }
}

mod in_a_group {
    foretell::grammar! {
        Lengths: Vec<usize> = (x:id { x.parse::<usize>()?. })*;
    }
}

fn main() {
    let _: usize = plain::parse_Length("a").unwrap();
    let _: Vec<usize> = in_a_group::parse_Lengths("a").unwrap();
}
