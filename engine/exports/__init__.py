"""Results to take away: CSV, a workbook, a report and dispatch lists. Heavy libraries load only when they are used."""

from engine.exports.csv_text import CsvStyle, csv_bytes, holds_csv, moves_csv, schedule_csv, table_csv
from engine.exports.dispatch import dispatch_csv
from engine.exports.dispatch_print import dispatch_page
from engine.exports.excel import workbook
from engine.exports.pauses import clock_sentences
from engine.exports.report import html_report
from engine.exports.tables import Table, tradeoff_table
