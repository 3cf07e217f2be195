//! Small crates that stand for a user's.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use crate::root;

/// Cargo lints such a dependency and builds it incrementally, unlike one from git or a registry.
pub fn by_path() -> String {
    format!("foretell = {{ path = {:?} }}", root().join("runtime"))
}

/// The last commit, as users get it.
pub fn from_git(options: &str) -> String {
    let root = root().canonicalize().expect("the repository is there");
    format!("foretell = {{ git = {:?}{options} }}", format!("file://{}", root.display()))
}

pub struct Crate(PathBuf);

impl Crate {
    pub fn new(folder: &Path, name: &str, dependencies: &str) -> Self {
        let manifest = format!(
            "[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"2024\"\n[dependencies]\n{dependencies}\n"
        );
        fs::create_dir_all(folder.join(name).join("src")).expect("the folder is ours");
        fs::write(folder.join(name).join("Cargo.toml"), manifest).expect("the folder is ours");
        Self(folder.join(name))
    }

    /// The least that any macro over logos, syn and quote costs: a user of one that does nothing.
    pub fn floor(folder: &Path) -> Self {
        let empty = "#[proc_macro] pub fn nothing(input: proc_macro::TokenStream) -> proc_macro::TokenStream { input }";
        Self::new(folder, "empty", "syn = \"3\"\nquote = \"1\"\n[lib]\nproc-macro = true")
            .write("lib.rs", empty);
        let floor = Self::new(folder, "floor", "logos = \"0.16\"\nempty = { path = \"../empty\" }");
        floor.write("lib.rs", "empty::nothing! {}");
        floor
    }

    /// A crate that holds the parser of the `json` example.
    pub fn json(folder: &Path, name: &str, dependencies: &str) -> Self {
        let parser = fs::read_to_string(root().join("examples/json/parser.rs"));
        let user = Self::new(folder, name, dependencies);
        user.write("lib.rs", &parser.expect("the example is there"));
        user
    }

    pub fn folder(&self) -> &Path {
        &self.0
    }

    pub fn write(&self, file: &str, code: &str) {
        fs::write(self.0.join("src").join(file), code).expect("the folder is ours");
    }

    pub fn command(&self, command: &str) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.arg(command).current_dir(&self.0).env_remove("CARGO_TARGET_DIR");
        cargo
    }

    /// Runs one of Cargo's commands, and tells how long it took.
    pub fn cargo(&self, command: &str) -> Duration {
        let start = Instant::now();
        let output = self.command(command).output().expect("cargo runs");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        start.elapsed()
    }
}
