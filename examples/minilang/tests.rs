use foretell_examples::interpreter::transcript;

use crate::run::interpret;

fn run(program: &str) -> String {
    transcript(interpret, program, 1_000_000)
}

/// The statements start on the second line.
fn run_main(statements: &str) -> String {
    run(&format!("int main() {{\n{statements} }}"))
}

#[test]
fn runs_the_sample() {
    assert_eq!(run(crate::SAMPLE), "2\n3\n5\n7\n11\n13\n17\n19\n6765\n");
}

#[test]
fn has_eight_levels_of_operators() {
    for (expression, value) in [
        ("a = a = 0 || 2", 1),
        ("1 || 0 && 0", 1),
        ("0 && 0 == 0", 0),
        ("0 == 1 < 0", 1),
        ("3 >= 1 + 2", 1),
        ("1 + 2 * 3", 7),
        ("!0 * 5", 5),
        ("8 - 3 - -2", 7),
        ("0 && 1 / 0 || 1 || 1 / 0", 1),
    ] {
        let program = format!("int a; print {expression};");
        assert_eq!(run_main(&program), format!("{value}\n"), "{expression}");
    }
}

#[test]
fn gives_an_else_to_the_nearest_if() {
    assert_eq!(run_main("if (1) if (0) print 1; else print 2;"), "2\n");
    assert_eq!(run_main("if (0) if (0) print 1; else print 2;"), "");
}

#[test]
fn scopes_variables_by_block() {
    let program = "int a = 1; int f() { return a; }
        int main() { int a = 2; { int a = 3; print a; } print a; print f(); }";
    assert_eq!(run(program), "3\n2\n1\n");
}

#[test]
fn reports_errors_at_their_spans() {
    assert_eq!(run("int a 1;"), r#"1:7: expected "(", ";" or "=", found "1""#);
    assert_eq!(run(""), "1:1: there is no function `main`");
    assert_eq!(run("int f() {} int f() {}"), "1:16: `f` is defined twice");
    assert_eq!(run_main("1 + 2 = 3;"), "2:1: only a variable can be assigned to");
    assert_eq!(run_main("print 1; print 2 + 4 % 0;"), "1\n2:20: division by zero");
    assert_eq!(run_main("1 + b;"), "2:5: there is no variable `b`");
    assert_eq!(run_main("main(1);"), "2:1: wrong number of arguments: `main` takes 0, not 1");
    assert_eq!(run_main("9223372036854775807 + 1;"), "2:1: the result does not fit in 64 bits");
    assert_eq!(run_main("9223372036854775808;"), "2:1: number too large to fit in target type");
}

#[test]
fn stops_a_program_that_runs_away() {
    assert!(run_main("while (1) {}").ends_with("the program takes too many steps"));
    assert!(run_main("main();").ends_with("the program recurses too deeply"));
    let nested =
        format!("int f(int a) {{}} int main() {{ {}main(){}; }}", "f(".repeat(50), ")".repeat(50));
    assert!(run(&nested).ends_with("the program recurses too deeply"));
}

#[test]
fn survives_long_and_deep_programs() {
    let sum = format!("int main() {{ print {}1; }}", "1+".repeat(999_999));
    assert_eq!(transcript(interpret, &sum, 3_000_000), "1000000\n");
    for opener in ["(", "{", "-", "a=", "if (0) 0; else "] {
        let report = run_main(&(opener.repeat(50_000) + "1;"));
        assert!(report.contains("too deep"), "{opener}: {report}");
    }
}
