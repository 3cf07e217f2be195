use foretell_examples::interpreter::transcript;

use crate::SAMPLE;
use crate::run::interpret;

fn run(program: &str) -> String {
    transcript(interpret, program, 200_000)
}

#[test]
fn runs_the_sample_however_it_was_saved() {
    let song = "3 green bottles on the wall\n2 green bottles on the wall\n\
        one green bottle on the wall\nThat cost $12.\n";
    let sample = SAMPLE.replace("\r\n", "\n");
    assert_eq!(run(&sample), song);
    assert_eq!(run(&format!("\u{feff}{}", sample.replace('\n', " \r\n"))), song);
    assert_eq!(run(sample.replace("    ", "\t").trim_end()), song);
}

#[test]
fn nests_strings_in_strings() {
    let program = "def f(x):\n  return \"<${x}>\"\nprint \"a ${ f(\"b\") } c\"";
    assert_eq!(run(program), "a <b> c\n");
    assert_eq!(run(r##"print "${"${"# }"}"} \"é\" $5" # said"##), "# } \"é\" $5\n");
}

#[test]
fn gives_an_else_to_the_if_above_it() {
    assert_eq!(run("if 0:\n  if 0:\n    print 1\nelse:\n  print 2"), "2\n");
    assert_eq!(run("if 0:\n  if 0:\n    print 1\n  else:\n    print 2"), "");
}

#[test]
fn reports_errors_of_layout() {
    assert_eq!(run("if 1:\nprint 1"), r#"2:1: expected indent, found "print""#);
    assert_eq!(run("print \"a\nprint 1"), r#"1:9: expected "${", quote or text, found newline"#);
    let report = run("if 1:\n    print 1\n  print 2");
    assert!(report.starts_with("3:1: expected "), "{report}");
    assert!(report.ends_with("(no open block is indented like this)"), "{report}");
}

#[test]
fn reports_errors_of_a_run() {
    assert_eq!(run("print 1\nprint \"${b}\""), "1\n2:10: there is no variable `b`");
    assert_eq!(run("print 1 + \"a\""), "1:7: only `==` works on text");
    assert_eq!(run("9223372036854775807 * 2"), "1:1: the result does not fit in 64 bits");
}

#[test]
fn stops_a_program_that_runs_away() {
    assert!(run("while 1:\n 0").ends_with("the program takes too many steps"));
    assert!(run("a = 1\nwhile 1:\n a = \"${a}${a}\"").ends_with("too many steps"));
    assert!(run("def f():\n \"${f()}\"\nf()").ends_with("the program recurses too deeply"));
}

#[test]
fn survives_long_and_deep_programs() {
    let sum = format!("print {}1", "1+".repeat(999_999));
    assert_eq!(transcript(interpret, &sum, 2_000_000), "1000000\n");
    let blocks: String = (0..2000).map(|depth| " ".repeat(depth) + "if 1:\n").collect();
    for program in ["(".repeat(50_000), "\"${".repeat(50_000), blocks] {
        assert!(run(&program).contains("nesting is too deep"));
    }
}
