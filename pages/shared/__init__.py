"""Widgets and state that the pages share. Scheduling logic belongs in `engine`."""
