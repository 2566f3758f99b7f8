"""A real OSRM on loopback, from the `osrm-bindings` package."""

import http.client
import json
import socket
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from bench.lab import Json

PACKAGE = Path(sysconfig.get_path("platlib")) / "osrm"
HOST = "127.0.0.1"
# The URL of a table of many more points would be too long for the server.
MOST_POINTS = 1000

# Longitude, then latitude.
Point = tuple[float, float]


@dataclass(frozen=True)
class Router:
    port: int

    def ask(self, service: str, points: Sequence[Point]) -> Json:
        coordinates = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points)
        with closing(http.client.HTTPConnection(HOST, self.port, timeout=60)) as connection:
            connection.request("GET", f"/{service}/v1/driving/{coordinates}")
            answer: Json = json.load(connection.getresponse())
        if answer["code"] != "Ok":
            sys.exit(f"OSRM's {service}: {answer}")
        return answer

    def wait_until_up(self) -> None:
        for _ in range(300):
            try:
                socket.create_connection((HOST, self.port)).close()
                return
            except ConnectionRefusedError:
                time.sleep(0.1)
        sys.exit("OSRM did not start")


def command(tool: str, *arguments: object) -> list[str]:
    return [str(PACKAGE / f"bin/osrm-{tool}"), "-l", "ERROR", "-t", "1", *map(str, arguments)]


def free_port() -> int:
    with socket.create_server((HOST, 0)) as listener:
        return int(listener.getsockname()[1])


@contextmanager
def serving(road_map: Path) -> Iterator[Router]:
    with tempfile.TemporaryDirectory() as folder:
        graph = f"{folder}/roads.osrm"
        extract = command("extract", "-p", PACKAGE / "share/profiles/car.lua", "-o", f"{folder}/roads", road_map)
        subprocess.run(extract, stdout=subprocess.DEVNULL, check=True)
        subprocess.run(command("contract", graph), stdout=subprocess.DEVNULL, check=True)
        router = Router(free_port())
        serve = command("routed", "-i", HOST, "-p", router.port, "--max-table-size", MOST_POINTS, graph)
        with subprocess.Popen(serve, stdout=subprocess.DEVNULL) as process:
            try:
                router.wait_until_up()
                yield router
            finally:
                process.terminate()
