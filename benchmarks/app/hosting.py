"""A class on one server. The visitors are clients of the explorer's socket, since 100 browsers would not fit."""

import asyncio
import json
import random
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from browsing import serving
from latency import APP
from websockets.asyncio.client import connect

from pwcc.core.parameters import PARAMETERS
from pwcc.demo_data import DEMOS
from pwcc.explorer.live.routes import files_url
from pwcc.explorer.overview import CARDS

VISITORS, PROVERS = 100, 4
SECONDS = 30.0
PAUSE = 2.0, 6.0  # seconds between two moves of one visitor


class Visitor:
    """Has the overview open, and reads every frame."""

    def __init__(self, socket: Any) -> None:
        self._socket, self._serial, self._frame = socket, 0, asyncio.Condition()
        self.head: dict[str, Any] = {"serial": -1}
        self.parts: dict[str, Any] = {}
        self._reading = asyncio.create_task(self._read())

    @classmethod
    async def arrive(cls, url: str, query: str) -> "Visitor":
        socket = await connect(
            f"ws{url[4:]}{files_url()}/live", proxy=None, max_size=None, ping_interval=None
        )
        await socket.send(json.dumps({"page": "", "query": query}))
        visitor = cls(socket)
        await visitor.until(lambda: visitor.head.get("idle"))
        return visitor

    async def _read(self) -> None:
        async for message in self._socket:
            async with self._frame:
                self.head = json.loads(message)
                self.parts |= self.head["parts"]
                self._frame.notify_all()

    async def until(self, condition: Any) -> None:
        async with self._frame:
            await self._frame.wait_for(condition)

    def _drawn(self) -> bool:
        pictures = (self.parts[f"{card.page}-picture"] for card in CARDS)
        return all(pictures) and not self.parts["rounding-tag"].startswith("not rounded")

    async def do(self, **action: Any) -> float:
        """The milliseconds until the answer has come, and no picture is waiting for its stage."""
        self._serial, began = self._serial + 1, time.monotonic()
        await self._socket.send(json.dumps({"serial": self._serial, "action": action}))
        await self.until(lambda: self.head["serial"] == self._serial and self._drawn())
        return 1000 * (time.monotonic() - began)


async def _move_sliders(visitor: Visitor, rng: random.Random, end: float, times: list[float]) -> None:
    await asyncio.sleep(rng.uniform(0, PAUSE[1]))
    while time.monotonic() < end:
        setting = PARAMETERS[rng.choice(["epsilon", "beta", "walk_length"])]
        times.append(await visitor.do(do="change", settings={setting.name: rng.choice(setting.stops)}))
        await asyncio.sleep(rng.uniform(*PAUSE))


async def _lecture(url: str, server: psutil.Process) -> None:
    demos, rng, times = list(DEMOS), random.Random(0), list[float]()
    provers = [await Visitor.arrive(url, "demo=planted&size=70&noise=0.45") for _ in range(PROVERS)]
    visitors = [await Visitor.arrive(url, f"demo={demos[at % len(demos)]}") for at in range(VISITORS)]
    await asyncio.gather(*(prover.do(do="prove") for prover in provers))
    server.cpu_percent()
    end = time.monotonic() + SECONDS
    moves = asyncio.gather(
        *(_move_sliders(each, random.Random(rng.random()), end, times) for each in visitors)
    )
    await asyncio.sleep(SECONDS)
    proving = sum("proof" in prover.parts["activity"] for prover in provers)
    megabytes, cores = server.memory_info().rss / 2**20, server.cpu_percent() / 100
    await moves
    median, slow = np.percentile(times, [50, 95])
    print(
        f"\n{VISITORS} visitors made {len(times)} moves in {SECONDS:g} s, and {proving} of {PROVERS} proofs ran "
        f"to the end of that.\nA redraw takes {median:.0f} ms in the median, and 95% take at most {slow:.0f} ms "
        f"(target: 300 ms).\nThe server holds {megabytes:.0f} MB (target: 2,000 MB) and uses {cores:.1f} cores."
    )


def hosting(_: Any, folder: Path) -> None:
    """With the limits of a shared server."""
    with serving([*APP, "--allow-host", "class.example"], folder) as (url, server):
        # Playwright has this thread's event loop.
        lecture = asyncio.wait_for(_lecture(url, psutil.Process(server.pid)), 4 * SECONDS)
        ThreadPoolExecutor(1).submit(asyncio.run, lecture).result()
