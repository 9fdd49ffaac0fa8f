"""Exit statuses, and the lines on standard error."""

import sys
from enum import IntEnum


class Exit(IntEnum):
    """Of several outcomes, the highest is the program's."""

    OK = 0
    NO_SCHEDULE = 1
    BAD_INPUT = 2
    INTERRUPTED = 130
    PIPE_CLOSED = 141


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def complain(message: str) -> None:
    for line in message.splitlines():
        tell(f"error: {line}")
