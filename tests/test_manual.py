"""The examples and links of the README and of docs/.

A page's examples run in order, in a folder with a copy of data/. A comment after `print(...)` is what it prints.
A command is only parsed if it names a file that the reader has to bring, or if `<!-- not run -->` precedes its block.
"""

import json
import re
import shlex
import shutil
from fractions import Fraction
from pathlib import Path
from urllib.parse import unquote

import pytest

from engine import Instance, Job, Operation, Variant, solve
from engine.cli.arguments import build_parser

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^(<!-- not run -->\n+)?```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"(?:\$ )?(?:\w+=\S+ +)*(?:rondo|\S*python3? -m engine)(?: +(.*))?")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def text_of(page):
    return page.read_text(encoding="utf-8")


def prose(page):
    return BLOCK.sub("", text_of(page))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def try_command(line, rondo, run):
    words = shlex.split(line, comments=True)
    words = words[: next((at for at, word in enumerate(words) if word in (">", "|", "&&")), None)]
    if not words or words[0] == "dashboard" or words[0].startswith("-"):
        return
    options = build_parser().parse_args(words)
    named = [*getattr(options, "files", ()), *filter(None, [getattr(options, "order", None)])]
    missing = [file for file in named if not Path(file).exists()]
    assert not any(file.startswith("data/") for file in missing), line
    if run and not missing:
        status, out, err = rondo(shlex.join(words))
        assert status == 0 or (status == 1 and "infeasible" in out), f"{line}\n{err}"


@each_page
def test_the_examples_work(page, rondo, capsys):
    shutil.copytree(ROOT / "data", "data")
    names = {}
    for not_run, language, code in BLOCK.findall(text_of(page)):
        if language == "json":
            assert json.JSONDecoder().raw_decode(code)
        elif language == "python":
            program = compile(code, page.name, "exec")
            if not not_run:
                exec(program, names)
                printed = capsys.readouterr().out
                for promised in re.findall(r"^ *print\(.*\)  # (.*)", code, re.MULTILINE):
                    assert promised in printed
        else:
            for line in code.replace("\\\n", " ").splitlines():
                if command := COMMAND.fullmatch(line.strip()):
                    try_command(command[1] or "", rondo, run=not not_run)


@each_page
def test_links_and_named_scripts_exist(page):
    broken = [script for script in re.findall(r"benchmarks/\w+\.py", text_of(page)) if not (ROOT / script).is_file()]
    for link in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        if not re.match(r"\w+:", link):
            path, _, anchor = unquote(link).partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(link)
    assert not broken


def test_every_command_and_flag_is_in_the_manual():
    manual = text_of(ROOT / "docs/command-line.md") + text_of(ROOT / "docs/experiments.md")
    (commands,) = (action.choices for action in build_parser()._actions if action.dest == "command")
    flags = {flag for parser in commands.values() for action in parser._actions for flag in action.option_strings}
    assert [word for word in (*commands, *flags - {"-h"}) if not re.search(rf"`{word}[` ]", manual)] == []


def test_the_readme_lists_every_page():
    table = text_of(ROOT / "README.md").partition("## Manual")[2]
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in table] == []


def test_a_step_of_no_length_still_needs_its_machine():
    def job(name, *steps):
        return Job(name, tuple(Operation({machine: Fraction(time)}) for machine, time in steps))

    # Both jobs would end at 10 if the lid could pass the oven at 5. It cannot, so one of them waits for 5.
    shop = Instance(("Oven", "Press"), (job("Pan", ("Oven", 10)), job("Lid", ("Press", 5), ("Oven", 0), ("Press", 5))))
    assert solve(shop, Variant(objective="makespan"), workers=1).value == 15
    assert "A step of no length still needs its machine" in text_of(ROOT / "docs/concepts.md")
