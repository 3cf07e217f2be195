#!/usr/bin/env python3
"""Races Foretell's imports of three ANTLR grammars against other parsers, and prints Markdown.

prepare  fetches the inputs and builds the peers, once; it needs Debian, npm and a JDK
build    imports the grammars, builds Foretell's parsers, and checks that all accept the inputs
race     times every parser
growth   times Foretell on ten times the input

The grammars are read from the folder that FORETELL_SHARED names.
"""

import argparse
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import inputs
import parsers
from parsers import DATA, LANGUAGES, Language, command, run

# glibc is told to keep its pages, as the virtual machine does. Otherwise each round pays for them.
KEEP_PAGES: dict[str, str] = {"MALLOC_MMAP_MAX_": "0", "MALLOC_TRIM_THRESHOLD_": "1000000000000"}
NAMES: dict[str, str] = {
    "foretell": "**Foretell**",
    "antlr-java": "ANTLR 4.13.2, Java",
    "antlr-rust": "antlr-rust-runtime 0.34",
    "sqlparser": "sqlparser 0.64",
    "tree-sitter": "tree-sitter 0.27",
}


@dataclass(frozen=True)
class Result:
    seconds: float
    first_pass: float
    """The seconds for the files when the parser has seen none of them."""
    memory: int


def contestants(language: Language) -> list[str]:
    return list(filter(None, ["foretell", "antlr-java", "antlr-rust", language.other]))


def measure(parser: str, language: Language, folder: Path) -> Result:
    def once(seconds: int, variables: dict[str, str]) -> Result:
        call = [*command(parser, language), "time", folder, str(seconds)]
        time, first_pass, memory = run(*call, variables=variables).split()
        return Result(float(time), float(first_pass), int(memory))

    if parser == "antlr-java":
        # Its compiler needs several seconds to settle.
        return once(10, {})
    # Kept pages would count as memory, so that has a run of its own.
    return replace(once(2, KEEP_PAGES), memory=once(0, {}).memory)


def best_results(language: Language) -> dict[str, Result]:
    """The machine's speed drifts, so the parsers that are at all close take turns three times."""
    folder = inputs.folder(language)
    best = {parser: measure(parser, language, folder) for parser in contestants(language)}
    close = [parser for parser, it in best.items() if it.seconds < 10 * best["foretell"].seconds]
    for parser in close * 2:
        results = [best[parser], measure(parser, language, folder)]
        first_pass = min(it.first_pass for it in results)
        best[parser] = replace(min(results, key=lambda it: it.seconds), first_pass=first_pass)
    return best


def prepare(languages: list[Language]) -> None:
    parsers.copy_grammars()
    parsers.build_antlr_java()
    parsers.cargo_build("--package=others")
    parsers.cargo_build("--package=antlr-rust")
    inputs.download()
    for language in languages:
        inputs.choose(language)


def build(languages: list[Language]) -> None:
    parsers.build_foretell(languages)
    for language in languages:
        folder = inputs.folder(language)
        accepted = run(*command("foretell", language), "accepts", folder).split()
        if refused := [path for path in folder.iterdir() if path.name not in accepted]:
            sys.exit(f"Foretell refuses {len(refused)} files, such as {min(refused)}")
        print(f"{language.title}: Foretell accepts all {len(accepted)} files")


def race(languages: list[Language]) -> None:
    print("| input | parser | MB/s | time | first pass | memory, MB |\n|---|---|--:|--:|--:|--:|")
    for language in languages:
        megabytes = sum(len(text.encode()) for text in inputs.texts(language)) / 1e6
        heading = f"{language.title}, {megabytes:.2f} MB"
        results = best_results(language)
        ours = results["foretell"]
        for parser, result in results.items():
            speed, ratio = megabytes / result.seconds, result.seconds / ours.seconds
            first_pass = result.first_pass / ours.first_pass
            cells = f"{speed:.3g} | {ratio:.2f} | {first_pass:.2f} | {result.memory / 1e6:.1f}"
            print(f"| {heading} | {NAMES[parser]} | {cells} |", flush=True)
            heading = ""


def growth(languages: list[Language]) -> None:
    print("| input | 10× input: time | 10× input: memory |\n|---|--:|--:|")
    for language in languages:
        text = inputs.as_one(language)
        small, large = (
            measure("foretell", language, inputs.write(DATA / "growth", [text * times]))
            for times in [1, 10]
        )
        time, memory = large.seconds / small.seconds, large.memory / small.memory
        print(f"| {language.title} | {time:.1f} | {memory:.1f} |", flush=True)


def main() -> None:
    steps = {step.__name__: step for step in [prepare, build, race, growth]}
    line = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    line.add_argument("step", choices=steps)
    line.add_argument("--only", choices=[it.name for it in LANGUAGES], help="one language")
    arguments = line.parse_args()
    steps[arguments.step]([it for it in LANGUAGES if arguments.only in (None, it.name)])


if __name__ == "__main__":
    main()
