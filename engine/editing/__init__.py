"""A shop as tables of text, which may be faulty or half done, with undo."""

from engine.editing.draft import Draft, Splice, carried_over
from engine.editing.names import NAMED, names_in, remove, remove_job, rename, with_names_of, with_routes
from engine.editing.reading import Reading, read_tables, rules_after_edit
from engine.editing.tables import TABLES, Rows, Tables, blank_shop, columns_shown, tables_of
from engine.formats.tables.cells.rows import Fault
