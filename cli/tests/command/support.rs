//! Runs the binary in a folder of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value;

pub const SUMS: &str = "E -> E + T | T;\nT -> T * F | F;\nF -> ( E ) | id;\n";
pub const DANGLING: &str = "S -> if id then S | if id then S else S | other;\n";
pub const OPERATORS: &str = r#"
    #[precedence(nonassoc("<"), left("+"), prefix("-"), right("^"), postfix("!"))]
    E -> E < E | E + E | - E | E ^ E | E ! | ( E ) | num;"#;
pub const LUA: &str = concat!(
    include_str!("../../../examples/lua/lua.grammar"),
    r#"token Name = r"[A-Za-z_][A-Za-z0-9_]*";
    token Numeral = r"[0-9]+";
    token LiteralString = r"\[=*\[" => long_bracket;
    skip r"--.*";"#
);

pub struct Folder(pub PathBuf);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("command").join(name);
        std::fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    /// A folder with this grammar in the file `g.grammar`.
    pub fn with(grammar: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write("g.grammar", grammar);
        folder
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.0.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    /// The arguments are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_foretell"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.feed(arguments, "")
    }

    pub fn feed(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        // The command may end without reading.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Run { code: output.status.code().unwrap(), out, err }
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}

impl Run {
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn fails(&self, code: i32, words: &str) {
        assert!(self.code == code && self.err.contains(words), "wanted {words:?}: {self:?}");
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}
