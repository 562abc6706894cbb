"""A document several times the size of a normalized one."""

import re
from typing import Any

# The keys whose text starts with a module's name, after an optional prefix.
NAMING_KEYS = {
    "$ref",
    "operationId",
    "tags",
    "x-b24-aliases",
    "x-b24-describes",
    "x-b24-entity",
    "x-b24-method",
}
MODULE = re.compile(r"^(#/components/schemas/)?(bitrix\.)?[^.:]+")


def multiply(document: dict[str, Any], times: int) -> dict[str, Any]:
    """Repeats every module under new names, so that no generator can merge the copies."""
    paths, schemas = document["paths"], document["components"]["schemas"]
    all_paths, all_schemas = dict(paths), dict(schemas)
    for copy in range(1, times):
        for originals, copies in [(paths, all_paths), (schemas, all_schemas)]:
            for name, item in originals.items():
                copies[rename(name, copy)] = renamed(item, copy)
    return {**document, "paths": all_paths, "components": {"schemas": all_schemas}}


def rename(name: str, copy: int) -> str:
    return MODULE.sub(rf"\g<0>copy{copy}", name)


def renamed(node: object, copy: int, key: str = "") -> object:
    if isinstance(node, dict):
        return {key: renamed(value, copy, key) for key, value in node.items()}
    if isinstance(node, list):
        return [renamed(value, copy, key) for value in node]
    if not isinstance(node, str):
        return node
    # With no separator, `x-b24-name` names a field.
    is_path = key == "x-b24-name" and re.search("[.:]", node)
    return rename(node, copy) if is_path or key in NAMING_KEYS else node
