"""Shops from files, and shops and schedules to files."""

from engine.formats.core.reading import Hints, Reading
from engine.formats.files import load, read_files, read_paths, read_shop
from engine.formats.shop_json import instance_from_json, instance_to_json
from engine.formats.tables.writer import instance_to_csv_zip, instance_to_workbook
from engine.formats.tidy import moves_table, operations_table
