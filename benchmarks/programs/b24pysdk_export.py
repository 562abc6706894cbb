"""Exports deals as JSON Lines by the SDK's fastest way. With a webhook alone it calls no other host."""

import json
import os
import sys
from urllib.parse import urlsplit

from b24pysdk import BitrixWebhook  # type: ignore[import-untyped]


def main(params: str, out: str) -> None:
    url = urlsplit(os.environ["B24_WEBHOOK_URL"])
    token = BitrixWebhook(
        domain=url.netloc, webhook_token=url.path.removeprefix("/rest/")
    )
    rows = token.call_list_fast("crm.deal.list", json.loads(params))["result"]
    with open(out, "w", encoding="utf-8") as file:
        file.writelines(json.dumps(row) + "\n" for row in rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
