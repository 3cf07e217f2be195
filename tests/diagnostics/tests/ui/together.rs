// Independent mistakes are reported together, and the code that uses the grammar has no error.

mod tree {
    foretell::grammar! {
        token word = "[a-z";
        Block -> begin Stmt* end;
        Stmt -> print Exrp | word = Expr;
        Expr -> Expr + Expr | num;
    }
}

mod typed {
    foretell::grammar! {
        #![recover]
        #![context(depth: &mut usize)]
        Sum: i64 -> l:Sum + r:Trem { l + r } | Term
        Term: i64 -> n:num { n.parse()? } | Nest;
        Nest: i64 -> ( Nest );
    }
}

mod unknown_type {
    foretell::grammar! {
        Sum: Vec<i64,,> -> num;
        Word -> id;
    }
}

fn main() {
    let tree = tree::parse_Block("").unwrap();
    let _ = tree.root().rule() == tree::Rule::Block;
    let _ = [tree::Terminal::Begin, tree::Terminal::Plus, tree::Terminal::word, tree::Terminal::num];
    let _: i64 = typed::parse_Sum("", &mut 0).unwrap() + typed::parse_Term("", &mut 0).unwrap();
    let _ = typed::recover_Sum("").0.root().rule() == typed::Rule::Nest;
    let _: Vec<i64> = unknown_type::parse_Sum("").unwrap();
    let _: &str = unknown_type::parse_Word("").unwrap();
    // This one error shows that the lines above were checked.
    let _: bool = typed::parse_Nest("", &mut 0).unwrap();
}
