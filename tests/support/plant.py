"""A small plant of catalogue parts: two twin trains of a pump and a valve."""

from rrap_desktop.model.project import empty_project

PARTS = {
    "PX-100": (180_000, 1200, 2.2),
    "PX-200": (420_000, 2100, 1.8),
    "V-10": (600_000, 310, 0.05),
    "V-20": (1_500_000, 640, 0.05),
    "Fan": (90_000, 40, 0.1),
}


def plant(*, keep_optimised=False):
    start = empty_project()
    return start.replace(
        mission_time=43_800,
        resources=[{"id": "power", "unit": "kW"}],
        limits={"power": 12},
        objective={"kind": "min_cost", "reliability": 0.999},
        catalogue=[
            {"name": name, "failure_rate": 1 / mtbf, "cost": cost, "use": {"power": power}}
            for name, (mtbf, cost, power) in PARTS.items()
        ],
        subsystems=[
            {"id": "1", "name": "Pump", "parts": ["PX-100", "PX-200"], "strategy": "active"},
            {"id": "2", "name": "Valve", "parts": ["V-10", "V-20"], "strategy": "active"},
            {"id": "3", "name": "Pump B", "twin_of": "1"},
            {"id": "4", "name": "Valve B", "twin_of": "2"},
        ],
        structure={"parallel": [{"series": ["1", "2"]}, {"series": ["3", "4"]}]},
        design={} if keep_optimised else {"1": {"n": 2, "part": "PX-200"}, "2": {"n": 2, "part": "V-10"}},
        view=start.view.replace(keep_optimised=keep_optimised),
    )
