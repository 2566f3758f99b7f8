"""A town of 20 by 20 km, with its orders and drivers. Metres and seconds; day 0 begins at 0."""

import random

from bench.lab import Json

HOUR = 3600
DAY = 24 * HOUR
DEPOT = {"location": {"x": 0, "y": 0}, "service": 300}
TRAVEL = {"type": "euclidean", "speed": 7}


def place(dice: random.Random) -> Json:
    return {"x": dice.randint(-10_000, 10_000), "y": dice.randint(-10_000, 10_000)}


def order(dice: random.Random, name: str, first_opening: int, last_opening: int) -> Json:
    """With a window of two hours, that opens on the hour."""
    opens = dice.randrange(first_opening, last_opening + 1, HOUR)
    return {
        "id": name,
        "kind": "pickup" if dice.random() < 0.3 else "delivery",
        "location": place(dice),
        "quantity": dice.randint(1, 4),
        "service": 300,
        "windows": [{"earliest": opens, "latest": opens + 2 * HOUR}],
    }


def driver(dice: random.Random, number: int) -> Json:
    return {"id": f"driver {number}", "capacity": dice.choice([10, 15, 20])}


def idle_time(dice: random.Random, midnight: int) -> Json:
    """Five hours between 7:00 and 19:00, from home and back."""
    home = place(dice)
    begins = midnight + dice.randint(7, 14) * HOUR
    return {"origin": home, "destination": home, "earliest": begins, "latest": begins + 5 * HOUR}
