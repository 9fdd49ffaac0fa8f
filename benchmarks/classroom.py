"""A class on one server: `python benchmarks/classroom.py`.

It starts a server on loopback. Each student's tab then solves another shop that is too hard to prove, while a
latecomer opens pages and solves the quick first example. The tabs speak Streamlit's protocol, as thirty browsers
would take the cores from the server. It needs the development requirements.
"""

import argparse
import asyncio
import re
import sys
import tempfile
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from importlib import import_module
from pathlib import Path
from statistics import median

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

ROOT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(ROOT), str(ROOT / "tests" / "browser")]

from engine import generate, variant_of  # noqa: E402
from engine.solvers.solve import core_count  # noqa: E402
from engine.storage import Database, SavedShop, SavedWorkspace, new_id, write_workspace  # noqa: E402

PATIENCE = 900


class Tab:
    def __init__(self, socket: ClientConnection, query: str) -> None:
        self.socket, self.query = socket, query
        self.texts: list[str] = []
        self.timer: tuple[str, float] | None = None

    async def show(self, page: str, fragment: str = "") -> float:
        """Run a page, or a part of it that refreshes itself, and return the seconds that it took."""
        started, request = time.monotonic(), BackMsg()
        state = request.rerun_script
        state.page_name, state.query_string = page, self.query
        state.fragment_id, state.is_auto_rerun = fragment, bool(fragment)
        await self.socket.send(request.SerializeToString())
        timer = None
        while True:
            message = ForwardMsg.FromString(await self.socket.recv(decode=False))
            kind, element = message.WhichOneof("type"), message.delta.new_element
            if kind == "auto_rerun":
                timer = message.auto_rerun.fragment_id, message.auto_rerun.interval
            elif element.HasField("exception"):
                raise RuntimeError(element.exception.message)
            elif kind == "delta":
                self.texts += filter(None, [element.alert.body, element.metric.label])
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                if message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:  # the whole page
                    self.timer = timer
                return time.monotonic() - started

    async def solve(self) -> float:
        started = time.monotonic()
        await self.show("schedule")
        while self.timer:
            await asyncio.sleep(self.timer[1])
            await self.show("schedule", self.timer[0])
        return time.monotonic() - started

    @property
    def places(self) -> list[int]:
        return [int(place) for text in self.texts for place in re.findall(r"number (\d+) in the queue", text)]


class Classroom:
    def __init__(self, address: str, data: Path) -> None:
        self.address, self.database = address.replace("http", "ws"), Database(data)
        (self.server,) = psutil.Process().children()

    @asynccontextmanager
    async def tab(self, seed: int | None = None, time_limit: int = 0) -> AsyncIterator[Tab]:
        """With a seed, it has a hard shop of its own. Without, it is a new visitor's."""
        query = ""
        if seed is not None:
            shop, key = generate("elmi", seed, jobs=10, machines=9), new_id()
            saved = SavedWorkspace((SavedShop(shop, variant_of(shop)),), {"solver": "auto", "time_limit": time_limit})
            self.database.save(key, write_workspace(saved))
            query = f"w={key}"
        async with connect(
            f"{self.address}/_stcore/stream", max_size=None, open_timeout=PATIENCE, ping_interval=None, proxy=None
        ) as socket:
            yield Tab(socket, query)

    async def student(self, seed: int, time_limit: int) -> tuple[Tab, float]:
        async with self.tab(seed, time_limit) as tab:
            return tab, await tab.solve()

    async def latecomer(self) -> tuple[float, float]:
        async with self.tab() as tab:
            return await tab.show("shop"), await tab.solve()

    async def closed_tab(self) -> float:
        """Seconds from closing a tab until its solve no longer uses the processor."""
        async with self.tab(0, 300) as tab:
            await tab.show("schedule")
            await asyncio.sleep(1)
        closed, before = time.monotonic(), -1.0
        while (used := sum(solver.cpu_times().user for solver in self.server.children())) > before + 0.02:
            before = used
            await asyncio.sleep(1)
        return time.monotonic() - closed


async def lesson(room: Classroom, students: int, time_limit: int) -> dict[str, str]:
    await room.latecomer()  # loads the pages' libraries and the solver
    alone = [await room.latecomer() for _ in range(3)]
    used, started = room.server.cpu_times().user, time.monotonic()
    solving = asyncio.gather(*(room.student(seed, time_limit) for seed in range(students)))
    crowded: list[tuple[float, float]] = []
    while not solving.done():
        await asyncio.sleep(1)
        crowded.append(await room.latecomer())
    tabs, waits = zip(*solving.result(), strict=True)
    share = (room.server.cpu_times().user - used) / (time.monotonic() - started)
    solvers = room.server.children(recursive=True)
    memory = [process.memory_info().rss / 2**20 for process in (room.server, *solvers)]

    def times(which: int) -> str:
        idle, busy = [each[which] for each in alone], [each[which] for each in crowded]
        return f"{median(idle):.2f} s alone; {median(busy):.2f} s in class, at worst {max(busy):.2f} s"

    return {
        "Students who got a schedule": f"{sum('Cycle time' in tab.texts for tab in tabs)} of {students}",
        "Their wait, median and longest": f"{median(waits):.0f} s, {max(waits):.0f} s",
        "Highest place shown in the queue": str(max((place for tab in tabs for place in tab.places), default=0)),
        "Opening the Shop page": times(0),
        "Solving and drawing the first example": times(1),
        "Share of one core that the pages took": f"{share:.0%}",
        "Solver processes": str(len(solvers)),
        "Memory of the server, and of the solvers": f"{memory[0]:.0f} MB, {sum(memory[1:]):.0f} MB",
        "A closed tab's solve ends after": f"{await room.closed_tab():.0f} s",
    }


def still_running(processes: list[psutil.Process]) -> int:
    count = 0
    for process in psutil.wait_procs(processes, timeout=3)[1]:
        with suppress(psutil.NoSuchProcess):
            count += process.status() != psutil.STATUS_ZOMBIE
    return count


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=30)
    parser.add_argument("--time-limit", type=int, default=3, help="seconds for each student's solve")
    parser.add_argument("--port", type=int, default=0, help="any free one by default")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as data, import_module("serving").serving(data, options.port) as address:
        room = Classroom(address, Path(data))
        facts = asyncio.run(asyncio.wait_for(lesson(room, options.students, options.time_limit), PATIENCE))
        solvers = room.server.children(recursive=True)
    facts["Processes left after the server is killed"] = str(still_running(solvers))
    print(f"\n{options.students} solves of {options.time_limit} s at once, on {core_count()} cores\n")
    print("| measure | result |\n|---|---|")
    for name, fact in facts.items():
        print(f"| {name} | {fact} |")


if __name__ == "__main__":
    main()
