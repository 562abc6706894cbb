"""Holds the links of an expanded document, read from standard input, against the pages that exchanges name."""

import json
import re
import sys
from pathlib import Path

# This guide has examples of methods that have pages of their own.
GUIDES = {"api-reference/crm/migration.md"}


def key(api: str, method: str) -> tuple[str, str]:
    """Classic names ignore case, and an exchange names one smart process where specs/ stands for all."""
    return api, re.sub(r"smartprocess\d+", "smartprocess{entityTypeId}", method).lower()


def main() -> int:
    operations = [item["post"] for item in json.load(sys.stdin)["paths"].values()]
    links = {key(each.get("x-b24-api", "v3"), each["x-b24-method"]): each.get("x-b24-docs") for each in operations}

    pages: dict[tuple[str, str], set[str]] = {}
    for file in sys.argv[1:]:
        for line in Path(file).read_bytes().splitlines():
            exchange = json.loads(line)
            source = exchange.get("source", "")
            if source.endswith(".md") and source not in GUIDES:
                page = source.removesuffix(".md") + ".html"
                pages.setdefault(key(exchange["api"], exchange["method"]), set()).add(page)

    compared = sorted(links.keys() & pages.keys())
    wrong = [method for method in compared if links[method] not in pages[method]]
    for api, name in wrong:
        expected = " or ".join(sorted(pages[api, name]))
        print(f"{name} ({api}): `docs` gives {links[api, name] or 'no page'}, and should give {expected}")
    linked = sum(link is not None for link in links.values())
    print(f"{linked} of {len(links)} methods have a link; {len(compared)} were compared, and {len(wrong)} differ")
    return 1 if wrong or not compared else 0


if __name__ == "__main__":
    sys.exit(main())
