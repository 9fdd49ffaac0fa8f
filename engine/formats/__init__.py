"""Shops from files, and shops and schedules to files."""

from engine.formats.files import load, read_files, read_paths
from engine.formats.reading import Hints, Reading
from engine.formats.shop_json import instance_from_json, instance_to_json
from engine.formats.tidy import moves_csv, moves_table, operations_table, schedule_csv

__all__ = [
    "Hints",
    "Reading",
    "instance_from_json",
    "instance_to_json",
    "load",
    "moves_csv",
    "moves_table",
    "operations_table",
    "read_files",
    "read_paths",
    "schedule_csv",
]
