"""Checks `b24gen diff --format json` against a count made from the two raw documents.

Usage: count_changes.py OLD NEW < REPORT
"""

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

Json = Any
Change = tuple[str, str, str]

# Further names of methods, and the one that the runtime provides. None has a request type of its own.
NOT_GENERATED = {"documentation", "scopes", "batch"}


def load(path: str) -> Json:
    document = json.loads(Path(path).read_text(encoding="utf-8"))
    return document.get("result", document)


def members(schema: Json) -> dict[str, Json]:
    """A schema's properties. PHP writes an empty mapping as a list."""
    return dict(schema.get("properties") or {})


def methods(document: Json) -> dict[str, set[str]]:
    """Each method's parameters, with the members of `fields`."""
    found = {}
    for path, item in document["paths"].items():
        params = members(item["post"]["requestBody"]["content"]["application/json"]["schema"])
        found[path[1:]] = set(params) | {f"fields/{key}" for key in members(params.get("fields", {}))}
    # Older portals list `id` among the fields to write, and it gets no setter on either side.
    return {name: params - {"fields/id"} for name, params in found.items() if name not in NOT_GENERATED}


def schemas(document: Json) -> dict[str, set[str]]:
    return {key: set(members(schema)) for key, schema in document["components"]["schemas"].items()}


def changes(kind: str, old: set[str], new: set[str], owner: str = "") -> list[Change]:
    added = [("added", kind, owner + name) for name in new - old]
    return added + [("removed", kind, owner + name) for name in old - new]


def inner_changes(kind: str, old: dict[str, set[str]], new: dict[str, set[str]]) -> list[Change]:
    both = old.keys() & new.keys()
    return [change for key in both for change in changes(kind, old[key], new[key], f"{key}/")]


def main() -> None:
    old, new = (load(path) for path in sys.argv[1:])
    expected = changes("method", set(methods(old)), set(methods(new)))
    expected += inner_changes("input", methods(old), methods(new))
    expected += inner_changes("field", schemas(old), schemas(new))

    report = json.load(sys.stdin)["changes"]
    reported = [(it["action"], it["kind"], it["wire"]) for it in report if it["kind"] != "type"]
    if sorted(reported) != sorted(expected):
        sys.exit(f"only diff has {set(reported) - set(expected)}; only the count has {set(expected) - set(reported)}")
    for action, wanted, unwanted in (("added", new, old), ("removed", old, new)):
        records = [it for it in report if it["action"] == action and it["rust"].startswith("model::")]
        declared = {it["wire"] for it in records if it["kind"] == "type"} & (set(schemas(old)) | set(schemas(new)))
        if declared != set(schemas(wanted)) - set(schemas(unwanted)):
            sys.exit(f"the {action} types differ: {declared ^ (set(schemas(wanted)) - set(schemas(unwanted)))}")
    if any(it["breaking"] != (it["action"] == "removed") for it in report):
        sys.exit("between these documents, exactly the removals break code")
    print(dict(Counter(f"{action} {kind}" for action, kind, _ in expected)))


if __name__ == "__main__":
    main()
