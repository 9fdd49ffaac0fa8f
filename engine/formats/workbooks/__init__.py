"""Workbooks of each kind, as grids of the text that a spreadsheet shows.

.xlsb and .ods have readers of their own here. python-calamine reads both, but gives an error value as an empty cell,
and tells neither number formats nor hidden rows.
"""

from engine.formats.workbooks.read import read_workbook, sheets_in
