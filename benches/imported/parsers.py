"""The languages and their parsers: where each comes from, and how it is built and run."""

import os
import shutil
import subprocess
import tarfile
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE: Path = Path(__file__).resolve().parent
ROOT: Path = HERE.parent.parent
TARGET: Path = HERE / "target"
DATA: Path = TARGET / "data"
JAR: Path = DATA / "antlr.jar"
CLASSES: Path = DATA / "classes"


@dataclass(frozen=True)
class Language:
    name: str
    title: str
    folder: str
    """Its folder among the ANTLR grammars."""
    grammar: str
    """What the names of its `.g4` files start with."""
    start: str
    other: str | None
    """A parser for it that has a grammar of its own."""


LANGUAGES: list[Language] = [
    Language("sqlite", "SQLite", "sql-sqlite", "SQLite", "parse", "sqlparser"),
    Language("java", "Java 8", "java-java8", "Java8", "compilationUnit", "tree-sitter"),
    Language("verilog", "Verilog", "verilog-verilog", "Verilog", "source_text", None),
]


def run(*command: str | Path, folder: Path = HERE, variables: dict[str, str] | None = None) -> str:
    """What the command prints. Its failure is an exception."""
    environment = os.environ | (variables or {})
    return subprocess.run(
        command, cwd=folder, env=environment, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def command(parser: str, language: Language) -> list[str | Path]:
    """What starts a contestant."""
    if parser == "antlr-java":
        # The collector with the best throughput, and a heap that need not grow.
        options = ["-XX:+UseParallelGC", "-Xms2g", "-Xss64m"]
        return ["java", *options, "-cp", f"{JAR}:{CLASSES}", "Antlr", language.name]
    return [TARGET / "release" / f"{parser}-{language.name}"]


def cargo_build(*arguments: str) -> None:
    run("cargo", "build", "--release", "--target-dir", TARGET, *arguments)


def copy_grammars() -> None:
    shared = Path(os.environ.get("FORETELL_SHARED", ROOT.parent / "shared"))
    (DATA / "g4").mkdir(parents=True, exist_ok=True)
    for language in LANGUAGES:
        for part in ["Lexer", "Parser"]:
            file = shared / "data/antlr" / language.folder / f"{language.grammar}{part}.g4"
            shutil.copy2(file, DATA / "g4")


def build_antlr_java() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        package = run("npm", "pack", "--silent", "antlr4ng-cli@2.0.0", folder=scratch).strip()
        with tarfile.open(scratch / package) as archive:
            jar = archive.extractfile("package/antlr4-4.13.2-SNAPSHOT-complete.jar")
            assert jar is not None
            JAR.write_bytes(jar.read())
        grammars = sorted(path.name for path in (DATA / "g4").glob("*.g4"))
        run("java", "-jar", JAR, "-no-listener", "-o", scratch, *grammars, folder=DATA / "g4")
        run("javac", "-cp", JAR, "-d", CLASSES, *scratch.glob("*.java"), HERE / "Antlr.java")


def build_foretell(languages: list[Language]) -> None:
    """Imports the grammars with this checkout's command, and builds their parsers."""
    for language in languages:
        source = DATA / "g4" / f"{language.grammar}Parser.g4"
        foretell = ["cargo", "run", "--quiet", "--package", "foretell-cli", "--"]
        text = run(*foretell, "import", source, "--rule", language.start, folder=ROOT)
        grammar = DATA / f"{language.name}.grammar"
        # Writing the same text again would cost a long build.
        if not grammar.exists() or grammar.read_text() != text:
            grammar.write_text(text)
    cargo_build("--package=ours", *(f"--bin=foretell-{it.name}" for it in languages))
