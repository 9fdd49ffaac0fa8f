"""A progress bar on standard error. Where that is no terminal, each step gets a line."""

import shutil
import sys
import time

WIDTH = 24


class ProgressBar:
    def __init__(self, total: int, done: int) -> None:
        self.total, self.done, self._done_before = total, done, done
        self._started = time.monotonic()
        self._in_place = sys.stderr.isatty()
        self._show("")

    def advance(self, news: str) -> None:
        self.done += 1
        self._show(news)

    def close(self) -> None:
        if self._in_place:
            print(file=sys.stderr)

    def _show(self, news: str) -> None:
        filled = WIDTH * self.done // self.total
        line = f"[{'#' * filled}{'-' * (WIDTH - filled)}] {self.done}/{self.total}{self._time_left()}  {news}".rstrip()
        if self._in_place:
            room = shutil.get_terminal_size().columns - 1
            print(f"\r{line[:room]:{room}}", end="", file=sys.stderr, flush=True)
        else:
            print(line, file=sys.stderr, flush=True)

    def _time_left(self) -> str:
        if self.done in (self._done_before, self.total):
            return ""
        left = (time.monotonic() - self._started) / (self.done - self._done_before) * (self.total - self.done)
        amount, unit = (left, "s") if left < 100 else (left / 60, "min") if left < 6000 else (left / 3600, "h")
        return f", about {amount:.0f} {unit} left"
