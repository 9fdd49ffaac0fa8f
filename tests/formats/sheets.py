"""Shops in a few words, and workbooks from rows, for the tests of layouts."""

import io

import xlsxwriter

from engine.formats import Hints, read_shop


def words(shop):
    """Such as `Lid x2: Saw 2, Mill 3 | Lathe 4+1; Pan: Saw 1`, where + is a setup."""

    def step_words(step):
        return " | ".join(
            f"{machine} {float(time):g}" + (f"+{float(step.setup[machine]):g}" if step.setup.get(machine) else "")
            for machine, time in step.times.items()
        )

    return "; ".join(
        job.name + (f" x{job.quantity}" if job.quantity > 1 else "") + ": " + ", ".join(map(step_words, job.operations))
        for job in shop.jobs
    )


def rows_of(text):
    def value(cell):
        return float(cell) if cell.replace(".", "", 1).isdigit() else cell

    return [[value(cell) for cell in line.split(",")] for line in text.split("\n")]


def workbook(sheets, change=lambda book, sheet: None):
    """`sheets` has CSV text by title. `change` gets the last sheet."""
    with xlsxwriter.Workbook(saved := io.BytesIO()) as book:
        for title, text in sheets.items():
            sheet = book.add_worksheet(title)
            for index, row in enumerate(rows_of(text)):
                sheet.write_row(index, 0, row)
        change(book, sheet)
    return saved.getvalue()


def read_book(sheets, change=lambda book, sheet: None, **hints):
    sheets = {"Plan": sheets} if isinstance(sheets, str) else sheets
    return read_shop([("a.xlsx", workbook(sheets, change))], Hints(**hints))


def read_csv(sheets, **hints):
    sheets = {"plan": sheets} if isinstance(sheets, str) else sheets
    return read_shop([(f"{title}.csv", text.encode()) for title, text in sheets.items()], Hints(**hints))


def refusal(reading):
    assert reading.shop is None, words(reading.shop)
    (sentence,) = reading.faults + reading.unanswered
    return sentence
