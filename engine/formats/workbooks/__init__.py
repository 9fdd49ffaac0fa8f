"""Workbooks of each kind, as grids of the text that a spreadsheet shows."""

from engine.formats.workbooks.read import read_workbook, sheets_in
