"""Results to take away: CSV, an Excel workbook and an HTML report. Heavy libraries load only when they are used."""

from engine.exports.csv_text import CsvStyle, csv_bytes, holds_csv, moves_csv, schedule_csv, table_csv
from engine.exports.excel import workbook
from engine.exports.report import html_report
from engine.exports.tables import Table, tradeoff_table
