"""A tenant's day through the generated package `sparehaul_client`: python day.py URL OPERATORS_KEY"""

import sys
from typing import TypeVar

from sparehaul_client import AuthenticatedClient, models
from sparehaul_client.api.depots import create_depots, get_day, replace_depot
from sparehaul_client.api.jobs import check, create_job, get_events, get_plan, get_problem
from sparehaul_client.api.routes import complete_stop, dispatch, get_route, list_events
from sparehaul_client.api.tasks import create_tasks, list_tasks
from sparehaul_client.api.tenants import create_key, create_tenant, list_keys
from sparehaul_client.api.vehicles import create_vehicles, offer_availability

TENANT = "python"
HOME = models.Location(x=0, y=0)

Answer = TypeVar("Answer")


def expect(kind: type[Answer], answer: object) -> Answer:
    assert isinstance(answer, kind), answer
    return answer


def new_key(operator: AuthenticatedClient) -> models.CreatedKey:
    expect(models.Tenant, create_tenant.sync(client=operator, body=models.Tenant(id=TENANT)))
    wanted = models.NewKey(name="office", scopes=[models.Scope.DISPATCH])
    return expect(models.CreatedKey, create_key.sync(TENANT, client=operator, body=wanted))


def store(client: AuthenticatedClient) -> None:
    """At a depot other than `main`, which a client that fills in defaults would name unasked."""
    expect(models.StoredDepot, create_depots.sync(client=client, body=models.StoredDepot(id="mill", location=HOME)))
    slower = models.StoredDepot(location=HOME, service=5)
    assert expect(models.StoredDepot, replace_depot.sync("mill", client=client, body=slower)).service == 5
    van = models.NewVehicle(id="van", capacity=10, cost=models.Cost(fixed=100))
    expect(models.SavedVehicle, create_vehicles.sync(client=client, body=van))
    idle_time = models.Availability(origin=HOME, destination=HOME, latest=1000)
    expect(models.Availability, offer_availability.sync("van", client=client, body=idle_time))
    tasks = [
        models.NewTask(id="flour", kind=models.Kind.DELIVERY, location=models.Location(x=30, y=0), quantity=8),
        models.NewTask(id="milk", kind=models.Kind.DELIVERY, location=models.Location(x=30, y=40), quantity=2),
    ]
    created = expect(models.CreatedTaskState, create_tasks.sync(client=client, body=tasks, depot="mill"))
    assert [(task.id, task.depot, task.status) for task in created.items] == [
        ("flour", "mill", models.TaskStatus.OPEN),
        ("milk", "mill", models.TaskStatus.OPEN),
    ]


def checked_job(client: AuthenticatedClient) -> str:
    request = models.SelectRequest(select=models.Selection(depot="mill", now=0), search=models.Search(iterations=100))
    job = expect(models.Job, create_job.sync(client=client, body=request)).id
    plan = expect(models.Plan, get_plan.sync(job, client=client, wait=30))
    assert (plan.summary.tasks_unassigned, plan.summary.distance, plan.summary.cost) == (0, 120, 220)
    assert b"event: end" in get_events.sync_detailed(job, client=client).content
    problem = expect(models.SentProblem, get_problem.sync(job, client=client))
    both = models.CheckRequest(models.Problem.from_dict(problem.to_dict()), models.GivenPlan.from_dict(plan.to_dict()))
    report = expect(models.Report, check.sync(client=client, body=both))
    assert (report.valid, report.summary.cost) == (True, 220), report.violations
    return job


def drive(client: AuthenticatedClient, route: models.RouteState) -> None:
    *on_the_way, home = route.stops[1:]
    for stop in on_the_way:
        news = models.Completion(time=stop.arrival)
        expect(models.RouteState, complete_stop.sync(route.id, stop.id, client=client, body=news))
    # Without a body, which is optional.
    expect(models.RouteState, complete_stop.sync(route.id, home.id, client=client))
    assert expect(models.RouteState, get_route.sync(route.id, client=client)).status == models.RouteStatus.COMPLETED
    done = expect(models.ListTaskState, list_tasks.sync(client=client, status=models.ListTasksStatus.DONE))
    assert {expect(models.TaskState, task).id: task.done for task in done.items} == {"flour": 8, "milk": 2}


def read_events(client: AuthenticatedClient, route: models.RouteState, key: models.CreatedKey) -> None:
    events = expect(models.Events, list_events.sync(client=client, type_=["stop.completed"]))
    calls = [event for event in events.items if event.data["task"]]
    assert [event.data["task"] for event in calls] == [stop.task for stop in route.stops if stop.task]
    for event in calls:
        assert event.to_dict()["actor"] == {"type": "key", "id": key.id, "name": "office"}
    assert expect(models.Events, list_events.sync(client=client, after=events.next_)).items == []


def main(url: str, operators_key: str) -> None:
    key = new_key(AuthenticatedClient(url, operators_key, raise_on_unexpected_status=True))
    client = AuthenticatedClient(url, key.key, raise_on_unexpected_status=True)
    store(client)
    (route,) = expect(models.Dispatched, dispatch.sync(checked_job(client), client=client)).routes
    day = expect(models.DayState, get_day.sync("mill", client=client))
    assert [task.routes for task in day.tasks] == [[route.id], [route.id]]
    drive(client, route)
    read_events(client, route, key)
    assert expect(models.ProblemDetails, list_keys.sync(TENANT, client=client)).code == "forbidden"
    print("Python: the day is done")


main(*sys.argv[1:])
