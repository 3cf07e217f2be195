//! The exact drawings of `ParseError::render`.

foretell::grammar! {
    token block = "<[^>]*>";

    Words: () = (id | "!" text:block { Err(text)? })* ";";
}

/// `lines` are the drawing after its title.
#[track_caller]
fn check(source: &str, lines: &[&str]) {
    let drawing = parse_Words(source).unwrap_err().render(source, "f");
    assert_eq!(drawing.split('\n').skip(1).collect::<Vec<_>>(), lines, "\n{drawing}");
}

#[test]
fn draws_a_title_a_place_and_one_line() {
    let source = "a\nb; cde f\ng";
    let drawing = parse_Words(source).unwrap_err().render(source, "src/words.txt");
    let expected = "\
error: expected end of input, found \"cde\"
 --> src/words.txt:2:4
  |
2 | b; cde f
  |    ^^^";
    assert_eq!(drawing, expected);
}

#[test]
fn widens_the_margin_for_the_line_number() {
    check(&("\n".repeat(99) + "?"), &["   --> f:100:1", "    |", "100 | ?", "    | ^"]);
}

#[test]
fn a_tab_is_one_column_and_four_cells() {
    check("\ta\t?", &[" --> f:1:4", "  |", "1 |     a    ?", "  |          ^"]);
}

#[test]
fn characters_are_as_wide_as_a_terminal_draws_them() {
    check("名前; 値 x", &[" --> f:1:5", "  |", "1 | 名前; 値 x", "  |       ^^"]);
    check("e\u{301} 🦀", &[" --> f:1:4", "  |", "1 | e\u{301} 🦀", "  |   ^^"]);
}

#[test]
fn crlf_and_a_byte_order_mark_do_not_show() {
    check("a\r\nb ?\r\nc", &[" --> f:2:3", "  |", "2 | b ?", "  |   ^"]);
    check("\u{feff}a ?", &[" --> f:1:3", "  |", "1 | a ?", "  |   ^"]);
}

#[test]
fn points_past_the_end() {
    check("", &[" --> f:1:1", "  |", "1 |", "  | ^"]);
    check("ab", &[" --> f:1:3", "  |", "1 | ab", "  |   ^"]);
    check("ab\n", &[" --> f:2:1", "  |", "2 |", "  | ^"]);
    check("ab\r\n", &[" --> f:2:1", "  |", "2 |", "  | ^"]);
}

#[test]
fn shows_the_first_line_of_a_long_token() {
    check("a <b\nc> d", &[" --> f:1:3", "  |", "1 | a <b", "  |   ^^"]);
    check("a <b\r\nc> d", &[" --> f:1:3", "  |", "1 | a <b", "  |   ^^"]);
}

mod brackets {
    foretell::grammar! { Nest: () = (id | "(" Nest ")")*; }

    #[track_caller]
    fn check(source: &str, lines: &[&str]) {
        let drawing = parse_Nest(source).unwrap_err().render(source, "f");
        assert_eq!(drawing.split('\n').skip(3).collect::<Vec<_>>(), lines, "\n{drawing}");
    }

    #[test]
    fn the_label_of_an_opener_stands_beside_it_if_there_is_room() {
        check("(名前 abcdefgh?", &["1 | (名前 abcdefgh?", "  | - opened here ^"]);
    }

    #[test]
    fn the_label_of_an_opener_hangs_below_it_otherwise() {
        let marks = "  |   -            ^";
        check("a (名前 abcdefg?", &["1 | a (名前 abcdefg?", marks, "  |   |", "  |   opened here"]);
    }

    #[test]
    fn an_opener_in_an_earlier_line_is_shown_above() {
        let lines = [" 1 | a (b", "   |   - opened here", "   |", "10 | c", "   |  ^"];
        check(&format!("a (b{}c", "\n".repeat(9)), &lines);
    }
}

#[test]
fn cuts_a_line_of_ten_megabytes() {
    let half = "a".repeat(5_000_000);
    let line = format!("1 | ...{} ? {}...", "a".repeat(59), "a".repeat(29));
    let caret = format!("  | {}^", " ".repeat(63));
    check(&format!("{half} ? {half}"), &[" --> f:1:5000002", "  |", &line, &caret]);

    let (line, carets) =
        (format!("1 | ;{}...", "a".repeat(60)), format!("  |  {}", "^".repeat(60)));
    check(&format!(";{half}{half}"), &[" --> f:1:2", "  |", &line, &carets]);
}

#[test]
fn cuts_deep_indentation() {
    let (line, caret) = (format!("1 | ...{:19}?", ""), format!("  | {:22}^", ""));
    check(&format!("{:58}?", ""), &[" --> f:1:59", "  |", &line, &caret]);
    check(&("\t".repeat(7) + "?"), &[" --> f:1:8", "  |", &line, &caret]);
    check(&format!("{:27}", ""), &[" --> f:1:28", "  |", line.trim_end_matches('?'), &caret]);

    let (line, caret) = (format!("1 | {:26}?", ""), format!("  | {:26}^", ""));
    check(&format!("{:26}?", ""), &[" --> f:1:27", "  |", &line, &caret]);
}

/// Deep indentation is cut, which must not lose an error that lies inside it.
#[test]
fn any_span_in_any_kind_of_blank_gets_a_caret() {
    let tails = ["", "?", &format!(";{}", "a".repeat(50))];
    for (start, tail) in (0..130).step_by(7).flat_map(|start| tails.map(|tail| (start, tail))) {
        let error = parse_Words(&(" ".repeat(start) + tail)).unwrap_err();
        for blank in [" ", "\t", "\u{a0}", "\u{3000}", " \u{2003}", "\u{301}", "\u{200d}"] {
            for source in [blank.repeat(45), blank.repeat(45) + "x"] {
                let drawing = error.render(&source, "f");
                assert!(drawing.ends_with('^'), "{error:?} in {source:?}:\n{drawing}");
            }
        }
    }
}

#[test]
fn escapes_control_characters_in_the_input() {
    check("a \u{1b}[2J", &[" --> f:1:3", "  |", r"1 | a \u{1b}[2J", "  |   ^^^^^^"]);
    check("a\r? \0\u{9b}", &[" --> f:1:3", "  |", r"1 | a\r? \u{0}\u{9b}", "  |    ^"]);
    check("? \u{202e}a\u{200f}", &[" --> f:1:1", "  |", r"1 | ? \u{202e}a\u{200f}", "  | ^"]);
    check("a\u{200b}", &[" --> f:1:2", "  |", r"1 | a\u{200b}", "  |  ^^^^^^^^"]);
}

#[test]
fn escapes_control_characters_in_the_path_and_in_the_message_of_an_action() {
    let source = "!<\u{7}\n>;";
    let drawing = parse_Words(source).unwrap_err().render(source, "a:\n\u{1b}\tb");
    let lines =
        [r"error: <\u{7}\n>", r" --> a:\n\u{1b}\tb:1:1", "  |", r"1 | !<\u{7}", "  | ^^^^^^^"];
    assert_eq!(drawing, lines.join("\n"));
}

#[test]
fn draws_something_for_the_wrong_source() {
    let error = parse_Words("a\n; bcd").unwrap_err();
    let title = "error: expected end of input, found \"bcd\"\n --> f:2:3\n  |\n";
    assert_eq!(error.render("", "f"), format!("{title}2 |\n  | ^"));
    assert_eq!(error.render("x", "f"), format!("{title}2 | x\n  |  ^"));
    assert_eq!(error.render("名前名", "f"), format!("{title}2 | 名前名\n  |   ^^"));
}
