//! The corners of Lua's lexer and syntax. `luac` checks these verdicts against Lua's compiler.

use crate::{parser, source};

#[rustfmt::skip]
pub const VALID: &[&[u8]] = &[
    b"", b";;", b"x\x0b=\x0c1", b"a = b (f)()", b"goto a ::a::", b"local x <const>, y <close> = 1",
    b"x = 2 ^ - 3 .. 4 // 5 >> ~ 6", b"f{a = 1, [2] = 3; a, a == 1,}:g'x'.y = ...",
    // Numerals
    b"x = {0, 007, 3., .5, 3.14e-2, 1E+5, 0e+1, 1.e1, 99999999999999999999, 1e999}",
    b"x = {0xff, 0XA.8p1, 0x.1, 0x1.P-4, 0xe+1, 0x1e-1, 1 .. 2, a..1}",
    // Strings
    br#"x = "\a\b\f\n\r\t\v\\\"\'" .. '"\''"#, br"x = '\0\65\255\2555\x41\xfFf'", br"x = '\\'",
    br"x = '\u{0}\u{000000000041}\u{7FFFFFFF}'", b"x = 'a\\z \r\n\t\x0b\x0c\n b\\z'",
    b"x = 'a\\\nb\\\rc\\\r\nd\\\n\re'", b"x = '\0\xff\xe9' -- \x80",
    b"x = [[]] .. [==[\n]] ]=] ]===] \\q]==]", b"x = a[ [[b]]]", b"x = [=[]]=]",
    // Comments
    b"--", b"--[", b"--[= x\n", b"--[==", b"--[ [\nx = 1", b"--[[\n@]] x = 1", b"--[=[ ]] @ ]=]",
    b"---[[\nx = 1", b"-- a\rx = 1",
    // The first line
    b"#!/usr/bin/lua", b"# @\nx = 1", b"# \r@\n", b"\xef\xbb\xbf#!lua\nx = 1", b"\xef\xbb\xbfx = 1",
];

#[rustfmt::skip]
pub const INVALID: &[&[u8]] = &[
    b"x", b"f() = 1", b"(a) = 1", b"a, f() = 1", b"return 1 x = 1", b"x = a != b", b"x = {,}",
    b"local x <const>= 1", b"goto = 1", b"function f(..., a) end", b"\xc3\xa9 = 1", b"x = 1\0",
    // Numerals
    b"x = 3x = 1", b"x = 1..2", b"x = 1.2.3", b"x = 1e", b"x = 1e+", b"x = 0x", b"x = 0x.p1",
    b"x = 0x1p", b"x = 0x1pa", b"x = 0xg = 1", b"x = 1_000", b"x = 1or 2", b"x = .5f = 1",
    b"x = 1e1.5", b"x = 00x1", b"x = 0b1 = 1", b"x = 1p1 = 1",
    // Strings
    br"x = '\q'", br"x = '\256'", br"x = '\x4'", br"x = '\xg0'", br"x = '\u41'", br"x = '\u{}'",
    br"x = '\u{41'", br"x = '\u{+1}'", br"x = '\u{80000000}'", br"x = '\'", b"x = '", b"x = 'a\"",
    b"x = 'a\\", b"x = 'a\nb'", b"x = 'a\rb'", b"x = 'a\\\n\nb'", b"x = 'a\\\r\rb'",
    b"x = '\\\\z\n'", b"x = '\\\xc3\xa9'", b"x = [[a]", b"x = [=[a]]", b"x = [=a", b"x = a[[[b]]]",
    // Comments
    b"--[[", b"--[==[ ]=]", b"--[[ ]] @", b"-- a\r@",
    // The first line
    b" #!lua", b"\n#!lua", b"#\n#", b"\xef\xbb\xbf\xef\xbb\xbf", b"x = 1 \xef\xbb\xbf",
];

/// Whether the bytes parse, both as the command decodes them and, where that can be told, raw.
fn is_valid(bytes: &[u8]) -> bool {
    let text = source::decode(bytes).unwrap();
    let verdict = parser::parse_chunk(&text).is_ok();
    assert_eq!(parser::recover_chunk(&text).1.is_empty(), verdict, "{text:?}");
    if let Some(raw) = str::from_utf8(bytes).ok().filter(|raw| !raw.contains('#')) {
        assert_eq!(parser::parse_chunk(raw).is_ok(), verdict, "{raw:?}");
    }
    verdict
}

#[test]
fn valid_cases_parse() {
    for case in VALID {
        assert!(is_valid(case), "{}", case.escape_ascii());
    }
}

#[test]
fn invalid_cases_do_not() {
    for case in INVALID {
        assert!(!is_valid(case), "{}", case.escape_ascii());
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    let tree = parser::parse_exp("-a ^ b .. c .. d < e or f").unwrap();
    let compound = |node: &foretell::tree::Node<_>| {
        node.rule() == parser::Rule::exp && node.children().count() > 1
    };
    let nodes = tree.root().descendants().filter_map(|it| it.as_node()).filter(compound);
    assert_eq!(
        nodes.map(|node| node.text()).collect::<Vec<_>>(),
        ["-a ^ b .. c .. d < e", "-a ^ b .. c .. d", "-a ^ b", "a ^ b", "c .. d"]
    );
}
