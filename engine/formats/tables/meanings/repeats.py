"""Columns under which a step comes again: on another machine, in another routing, or for another order."""

import re
from collections.abc import Sequence
from itertools import groupby

from engine.formats.tables.cells.grid import filled
from engine.formats.tables.meanings.context import Context, amount_of, filled_down, follows, grouped
from engine.formats.tables.meanings.titles import OTHER, Title, bare_words, is_harmless, read_title, words_of
from engine.formats.tables.meanings.vocabulary import REMARK, TIME_WORDS

_BARE = re.compile(r"(alt|alternat(e|ive?|iva)s?|backup|ausweich)( ?\d)?")
_NEIGHBOUR = re.compile(r"next|prev|before|after|nach|vor|folge|suivant|precedent|siguiente|anterior")
_ROUTING = re.compile(r"rout(e|ing)( type)?|(process |arbeits)?plan|plangruppe|gamme|ruta|recipe|method|bom")
_PLACE_OR_DATE = re.compile(r"\b(plant|site|werk|usine|planta|valid|effective|gultig|status)\b")
_LOT_NAME = re.compile(r"lot|batch|serial|los|charg(e|en)?|lote")


def read_repeats(table: Context) -> None:
    for rule in (_bare_alternatives, _other_machines, _their_times, _repeated_routes, _unnamed_versions):
        rule(table)


def repeats(table: Context, jobs: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether some job has one step under two different cells, or else several rows under each of two."""
    cells = filled_down(cells)
    if steps := table.claims("step"):
        return not follows(zip(jobs, table.cells(steps[0]), strict=True), cells)
    return any(1 < len(set(own)) <= len(own) / 2 for own in grouped(jobs, cells))


def _bare_alternatives(table: Context) -> None:
    """Under a bare `Alternative`, names are machines. Numbers tell apart rows of one step, or whole routings."""
    for index in table.unknown():
        if not _BARE.fullmatch(bare_words(table.titles[index])):
            continue
        cells, steps = table.cells(index), table.cells([*table.claims("step"), -1][0])
        is_numbered = words_of(table.titles[index])[-1].isdigit()
        if any((is_numbered or len(cell) > 1) and amount_of(cell) is None for cell in set(filled(cells))):
            table.read[index] = Title("alternative")
        elif follows(table.jobs, cells) or (any(steps) and not _has_whole_routings(table, index)):
            table.read[index] = Title("option")
        else:
            table.doubt(index, "version")


def _other_machines(table: Context) -> None:
    """Whatever its title, a column that names other machines than its rows' may offer a choice."""
    for index in table.unknown() + [i for i in table.claims("machine")[1:] if _says_other(table, i)]:
        words = words_of(table.titles[index])
        is_timed = _says_other(table, index) and _says_other(table, index + 1) and _is_time(table, index + 1)
        is_machine = _names_machines(table, index) or (is_timed and not table.amounts(index))
        if is_machine and not (is_harmless(words) or _NEIGHBOUR.search(words)):
            if _says_other(table, index):
                table.read[index] = Title("alternative")
            else:
                table.doubt(index, "alternative", like="another machine for the step")
    for index in table.open("alternative"):
        is_aid = re.search(r"second\w* res+ource", words_of(table.titles[index]))
        if is_aid and any(table.cells(index)) and not _names_machines(table, index):
            table.doubt(index, "alternative", "operator", "tool")


def _says_other(table: Context, index: int) -> bool:
    words = words_of(table.titles.get(index, ""))
    return index not in table.given and bool(OTHER.search(words) or words.startswith("optional"))


def _is_time(table: Context, index: int) -> bool:
    words = words_of(table.titles[index])
    return bool(re.search(TIME_WORDS, words) and table.amounts(index)) and not is_harmless(words)


def _names_machines(table: Context, index: int) -> bool:
    """Whether all its cells are machines or are numbered like them, and none is that of its own row."""
    stems = {machine.rstrip("0123456789") for machine in set(table.machines) if len(machine) > 1} - {""}
    pairs = {(cell, own) for cell, own in zip(table.cells(index), table.machines, strict=True) if cell}
    return bool(pairs) and all(cell != own and cell.rstrip("0123456789") in stems for cell, own in pairs)


def _their_times(table: Context) -> None:
    """On the right of another machine, a time is that machine's if its title says so, or comes for the second time."""
    first = min(table.claims("alternative"), default=None)
    seen = set()
    for index, title in list(table.read.items()):
        words = re.sub(r" column [a-z]+$", "", words_of(table.titles[index]))
        if first is not None and index > first and index not in table.given and table.amounts(index):
            is_time = not title.meaning and _is_time(table, index)
            meaning = "time" if is_time and read_title(OTHER.sub("", words)).meaning != "setup" else title.meaning
            if meaning in ("time", "setup") and (words in seen or _says_other(table, index)):
                table.read[index] = Title(f"alternative_{meaning}", title.measure)
        seen.add(words)
    for index in table.open("alternative_time") if first is None else ():
        if any(table.amounts(index)):
            table.doubt(index, like="the time on another machine, but no column is read as that machine (alternative)")


def _has_whole_routings(table: Context, index: int) -> bool:
    """Whether some job's rows come as blocks of several steps, one block for each value."""
    return any(
        len(set(cells)) > 1 and cells == sorted(cells, key=cells.index) and len(cells) >= 2 * len(set(cells))
        for cells in grouped(table.jobs, table.cells(index))
        if len(cells) < 1000
    )


def _repeated_routes(table: Context) -> None:
    """A column under which a job's route comes again tells its versions or its orders apart."""
    for index in [index for index in table.guessed("job") if index not in table.doubts] + table.unknown():
        words = bare_words(table.titles[index])
        meaning = "version" if _ROUTING.fullmatch(words) else "order" if _LOT_NAME.fullmatch(words) else ""
        if meaning == "order" and words == words_of(table.titles[index]) and table.amounts(index):
            continue
        if (meaning or _PLACE_OR_DATE.search(words)) and repeats(table, table.jobs, table.cells(index)):
            if meaning:
                table.read[index] = Title(meaning)
            else:
                table.doubt(index, "version", like="the routing's version, as steps come again under it")


def _unnamed_versions(table: Context) -> None:
    """Whatever its title, a column under each of whose values a route starts afresh offers no choice of machines."""
    steps = table.claims("step")
    if not steps or table.claims("order", "version") or any("version" in own for _, own in table.doubts.values()):
        return
    for index in table.unknown() + table.open(REMARK):
        rows = zip(filled_down(table.cells(index)), table.cells(steps[0]), strict=True)
        if any(map(_starts_afresh, grouped(table.jobs, rows))):
            table.doubt(index, "version", "order", like="a routing's version or an order, as the route comes again")
            return


def _starts_afresh(rows: list[tuple[str, str]]) -> bool:
    blocks = [[step for _, step in block] for _, block in groupby(rows, key=lambda row: row[0])]
    is_whole = all(len(set(block)) == len(block) > 1 and block[0] == blocks[0][0] for block in blocks)
    return is_whole and len(blocks) > 1
