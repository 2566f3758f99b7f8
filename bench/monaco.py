"""Seeded points on Monaco's roads, and the driving times between them."""

import json
import math
import random

from bench import osrm
from bench.lab import TARGET, Json, Lab

WEST, EAST = 7.405, 7.440
SOUTH, NORTH = 43.723, 43.753
# In Fontvieille, the town's industrial quarter.
DEPOT = (7.4155, 43.7290)
# A point further from a road is drawn again, so that those in the sea do not pile up along the shore.
MOST_METRES_OFF_ROAD = 25
METRES_PER_DEGREE = 111_195


def draw_points(router: osrm.Router, tasks: int, seed: int) -> list[osrm.Point]:
    """The depot, then distinct points with a road from it and back."""
    draw = random.Random(seed)
    points = [DEPOT]
    while len(points) <= tasks:
        aim = (draw.uniform(WEST, EAST), draw.uniform(SOUTH, NORTH))
        table = router.ask("table", [DEPOT, aim])
        snap = table["sources"][1]
        point = tuple(snap["location"])
        is_connected = all(None not in row for row in table["durations"])
        if is_connected and snap["distance"] <= MOST_METRES_OFF_ROAD and point not in points:
            points.append(point)
    return points


def location(index: int, point: osrm.Point) -> Json:
    """PyVRP's runner wants coordinates beside the index: metres east and north."""
    lon, lat = point
    east = (lon - WEST) * METRES_PER_DEGREE * math.cos(math.radians(SOUTH))
    north = (lat - SOUTH) * METRES_PER_DEGREE
    return {"index": index, "x": round(east), "y": round(north)}


def survey(lab: Lab, tasks: int, seed: int) -> Json:
    with osrm.serving(lab.data / "osm/monaco.osm.pbf") as router:
        points = draw_points(router, tasks, seed)
        durations = router.ask("table", points)["durations"]
    return {
        "locations": [location(index, point) for index, point in enumerate(points)],
        "durations": [[round(seconds) for seconds in row] for row in durations],
    }


def town(lab: Lab, tasks: int, seed: int) -> Json:
    """`locations`, the depot first, and `durations` in whole seconds. Cached: delete the folder after a change here."""
    cache = TARGET / f"bench-roads/monaco-{tasks}-{seed}.json"
    if not cache.exists():
        cache.parent.mkdir(parents=True, exist_ok=True)
        cache.write_text(json.dumps(survey(lab, tasks, seed)))
    cached: Json = json.loads(cache.read_text())
    return cached
