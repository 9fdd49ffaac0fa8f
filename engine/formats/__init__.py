"""Shops from files, and shops and schedules to files."""

from engine.formats.files import load, read_files
from engine.formats.shop_json import instance_from_json, instance_to_json
from engine.formats.tidy import moves_csv, moves_table, operations_table, schedule_csv

__all__ = [
    "instance_from_json",
    "instance_to_json",
    "load",
    "moves_csv",
    "moves_table",
    "operations_table",
    "read_files",
    "schedule_csv",
]
