"""One line on standard error that follows a run, in a terminal or a notebook."""

import shutil
import sys
import time

_SECONDS_BETWEEN_LINES = 0.2


class Progress:
    """Within a `with` block, which ends the line."""

    def __init__(self) -> None:
        self._line = ""
        self._width = 0
        self._started = time.monotonic()
        self._next_time = self._started

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._line:
            self._write(end="\n")

    def show(self, algorithm: str, rounds: int, phase: str, runs_done: int, runs: int) -> None:
        now = time.monotonic()
        if runs:
            parts = [f"{runs_done:,} of {runs:,} runs", algorithm if runs_done < runs else ""]
        else:
            parts = [algorithm, f"round {rounds:,}", phase]
        self._line = ", ".join(filter(None, [f"{now - self._started:.1f} s", *parts]))
        if now >= self._next_time:
            self._next_time = now + _SECONDS_BETWEEN_LINES
            self._write(end="")

    def _write(self, end: str) -> None:
        line = self._line[: shutil.get_terminal_size().columns - 1]
        print("\r" + line.ljust(self._width), end=end, file=sys.stderr, flush=True)
        self._width = len(line)
