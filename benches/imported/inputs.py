"""About a megabyte of real text in each language, from Debian's source packages.

A text is taken if the peers accept it. Foretell has no say, and must then accept them all.
"""

import random
import re
import shutil
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

from parsers import DATA, Language, command, run

SIZE: int = 1_000_000
# A few generated files are larger, and one of them would be the whole input.
LARGEST: int = 250_000
SOURCES: Path = DATA / "sources"
PACKAGES: dict[str, str] = {"sqlite": "sqlite3", "java": "libcommons-lang3-java", "verilog": "yosys"}


def folder(language: Language) -> Path:
    return DATA / "inputs" / language.name


def texts(language: Language) -> list[str]:
    return [path.read_text() for path in sorted(folder(language).iterdir())]


def write(target: Path, files: list[str]) -> Path:
    """Makes a folder of just these files, named by their numbers."""
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir(parents=True)
    for number, text in enumerate(files):
        (target / f"{number:05}").write_text(text)
    return target


def download() -> None:
    """Fetches the sources from the system's own mirror, without changing apt's settings."""
    (SOURCES / "lists/partial").mkdir(parents=True, exist_ok=True)
    mirrors = run("apt-get", "indextargets", "--format", "$(REPO_URI) $(RELEASE) main", "Label: Debian")
    (SOURCES / "sources.list").write_text(f"deb-src {mirrors.splitlines()[0]}\n")
    apt = [
        "apt-get",
        f"-oDir::Etc::SourceList={SOURCES}/sources.list",
        "-oDir::Etc::SourceParts=-",
        f"-oDir::State::Lists={SOURCES}/lists",
        f"-oDir::Cache={SOURCES}",
    ]
    run(*apt, "update")
    run(*apt, "source", "--download-only", "--tar-only", *PACKAGES.values(), folder=SOURCES)


def members(language: Language, pattern: str) -> Iterator[str]:
    """The text of each file in the language's package whose path fits, if it is UTF-8."""
    with tarfile.open(next(SOURCES.glob(f"{PACKAGES[language.name]}_*.orig.tar.*"))) as archive:
        for member in archive:
            if re.search(pattern, member.name) and (file := archive.extractfile(member)):
                try:
                    yield file.read().decode()
                except UnicodeDecodeError:
                    continue


def candidates(language: Language) -> Iterator[str]:
    match language.name:
        case "sqlite":
            # SQLite's tests are in Tcl, with the SQL between braces.
            for test in members(language, r"/test/\w+\.test$"):
                for script in re.findall(r"(?:\bexecsql|do_execsql_test \S+) \{([^{}]*)\}", test):
                    yield script.rstrip().removesuffix(";") + "\n;\n"
        case "java":
            yield from members(language, r"/src/main/.*\.java$")
        case _:
            # A directive wants a preprocessor, which is no part of the grammar.
            yield from (text for text in members(language, r"\.v$") if "`" not in text)


def first(size: int, files: list[str]) -> list[str]:
    """The fewest files from the start of the list that add up to the size."""
    total = 0
    for count, text in enumerate(files, start=1):
        total += len(text.encode())
        if total >= size:
            return files[:count]
    return files


def choose(language: Language) -> None:
    files = sorted({text for text in candidates(language) if len(text) <= LARGEST})
    random.Random(0).shuffle(files)
    files = first(SIZE * 3 // 2, files)
    for parser in filter(None, [language.other, "antlr-java"]):
        with tempfile.TemporaryDirectory() as scratch:
            accepted = run(*command(parser, language), "accepts", write(Path(scratch), files))
        print(f"{language.title}: {parser} accepts {len(accepted.split())} of {len(files)} texts")
        files = [files[int(name)] for name in accepted.split()]
    files = first(SIZE, files)
    if language.name == "sqlite":
        # Most scripts are a line or two, and making a parser for each would be what is measured.
        files = ["".join(files[at : at + 100]) for at in range(0, len(files), 100)]
    write(folder(language), files)


def as_one(language: Language) -> str:
    """All the texts as one, which is also valid when it is repeated."""
    whole = "\n".join(texts(language)) + "\n"
    return re.sub(r"(?m)^(package|import) .*;", "", whole) if language.name == "java" else whole
