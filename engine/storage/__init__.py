"""Workspaces as one versioned JSON document, which is both the file to download and the row in the database."""

from engine.storage.database import Database, StorageError, data_folder, new_id
from engine.storage.document import read_workspace, write_workspace
from engine.storage.records import Answer, Assignment, Comparison, Curves, SavedShop, SavedWorkspace
