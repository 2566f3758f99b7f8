"""Days of deliveries on asymmetric road matrices. The clock is scaled to a town that is crossed in 20 minutes."""

import math
import random

from bench import monaco
from bench.lab import Case, Json, Lab

SECONDS = 10
SHIFT = 3600
CAPACITY = 180


def window(draw: random.Random, drive_out: int, time_to_finish: int) -> Json:
    """Around a time at which a van could serve the task alone."""
    middle = draw.randint(drive_out, SHIFT - time_to_finish)
    half_width = draw.choice((300, 450, 900))
    return {"earliest": max(0, middle - half_width), "latest": min(SHIFT, middle + half_width)}


def plain(lab: Lab, size: int, seed: int, *, has_windows: bool) -> Json:
    """One kind of van, one trip each, and driving time as the only cost."""
    town = monaco.town(lab, size, seed)
    durations = town["durations"]
    depot, *places = town["locations"]
    draw = random.Random(seed)

    def task(place: Json) -> Json:
        index = place["index"]
        delivery = {"id": f"t{index}", "kind": "delivery", "location": place, "quantity": draw.randint(1, 20)}
        if not has_windows:
            return delivery
        service = draw.randint(30, 90)
        windows = [window(draw, durations[0][index], service + durations[index][0])]
        return delivery | {"service": service, "windows": windows}

    tasks = [task(place) for place in places]
    shift: Json = {"origin": depot, "destination": depot}
    if has_windows:
        shift |= {"earliest": 0, "latest": SHIFT}
    van = {"capacity": CAPACITY, "max_depot_visits": 1, "availability": [shift]}
    vans = math.ceil(1.3 * sum(task["quantity"] for task in tasks) / CAPACITY)
    return {
        "depot": {"location": depot},
        "tasks": tasks,
        "vehicles": [{"id": f"v{number + 1}"} | van for number in range(vans)],
        "travel": {"type": "matrix", "durations": durations},
        "rules": {"split": False},
    }


def real(lab: Lab, size: int, seed: int) -> Json:
    """Two dimensions, three sizes of van, pay by the hour and a longest duty."""
    problem: Json = lab.tool("fleets").real(plain(lab, size, seed, has_windows=True), seed)
    return problem


def cases(lab: Lab) -> list[Case]:
    problems = {
        "real-200": real(lab, 200, 1),
        "real-250": real(lab, 250, 2),
        "real-300": real(lab, 300, 3),
        "real-400": real(lab, 400, 4),
        "windows-250": plain(lab, 250, 5, has_windows=True),
        "windows-400": plain(lab, 400, 6, has_windows=True),
        "capacity-200": plain(lab, 200, 7, has_windows=False),
        "capacity-350": plain(lab, 350, 8, has_windows=False),
    }
    return [Case(name, problem, SECONDS, peers=["pyvrp"], is_fleet=True) for name, problem in problems.items()]
