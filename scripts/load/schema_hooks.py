"""Takes schemathesis deeper. Few generated requests are valid as a whole, so half of them become
the operation's example with one or two of the generated fields in it."""

import json
import random

import schemathesis

# Thousands of cases are run, so the examples that take longest are cut down.
QUICKER = {
    "/v1/link": {"frequency_mhz": 12},
    "/v1/forecast": {"frequency_mhz": 12, "hours": 1},
    "/v1/coverage": {"max_range_km": 1000, "grid_deg": 5},
}


@schemathesis.hook
def before_call(context: schemathesis.HookContext, case: schemathesis.Case, kwargs: object) -> None:
    content = case.operation.definition.raw.get("requestBody", {}).get("content", {})
    example = content.get("application/json", {}).get("example")
    if not (isinstance(example, dict) and isinstance(case.body, dict) and case.body):
        return
    choices = random.Random(json.dumps(case.body, default=repr))
    if choices.random() < 0.5:
        generated = dict(choices.choices(list(case.body.items()), k=2))
        case.body = example | QUICKER.get(case.operation.path, {}) | generated
