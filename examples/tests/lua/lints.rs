//! `--lint`.

#[test]
fn lints_see_comments_and_survive_errors() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("lints.lua");
    let source = "function f(a, _, _, a) return { x = 1, [1] = 2, x = 3 end\nif a then else -- fine\nend\ndo --[[ fine ]] end";
    std::fs::write(&path, source).unwrap();
    let (mut output, mut reports) = (Vec::new(), Vec::new());
    let status =
        crate::command::run(["--lint".into(), path.into()].into_iter(), &mut output, &mut reports);
    let reports = String::from_utf8(reports).unwrap();
    let lines: Vec<_> = reports.lines().map(|it| it.split_once(".lua:").unwrap().1).collect();
    assert!(status == 1 && lines[0].starts_with("1:55: expected"), "{reports}");
    assert_eq!(
        lines[1..],
        [
            "1:21: the parameter `a` is given twice",
            "1:49: the key `x` is given twice",
            "2:6: this block is empty, and no comment says why",
        ]
    );
}
