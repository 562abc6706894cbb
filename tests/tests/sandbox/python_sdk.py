"""Drives the portal at B24_WEBHOOK_URL with the official Python SDK."""

import os
from urllib.parse import urlsplit

from b24pysdk import BitrixWebhook, Client  # type: ignore[import-untyped]
from b24pysdk.errors import BitrixAPIError  # type: ignore[import-untyped]


def title(number: int) -> str:
    return f"Сделка {number} & a+b=[c]"


def classic(token: BitrixWebhook) -> None:
    deals = Client(token).crm.deal
    first = deals.add(fields={"TITLE": title(0), "OPPORTUNITY": 10.5}).result
    assert deals.get(bitrix_id=first).result["OPPORTUNITY"] == "10.50"

    adds = [("crm.deal.add", {"fields": {"TITLE": title(n)}}) for n in range(1, 120)]
    assert not token.call_batches(adds)["result"]["result_error"]
    titles = [title(n) for n in range(120)]
    for walk in (token.call_list, token.call_list_fast):
        rows = walk("crm.deal.list", {"select": ["ID", "TITLE"]})["result"]
        assert [row["TITLE"] for row in rows] == titles, walk
    items = token.call_list_fast("crm.item.list", {"entityTypeId": 2})["result"]
    assert [item["title"] for item in items] == titles

    try:
        deals.get(bitrix_id=999).call()
    except BitrixAPIError as error:
        assert error.error_description == "Not found"
    else:
        raise AssertionError("a missing deal was found")


def v3(token: BitrixWebhook) -> None:
    tasks = Client(token, prefer_version=3).tasks.task
    for number in range(60):
        fields = {"title": title(number), "creatorId": 1, "responsibleId": 1}
        assert tasks.add(fields=fields).result["item"]["id"] == number + 1
    task = tasks.get(bitrix_id=2, select=["title", "responsible.name"]).result["item"]
    assert (task["title"], task["responsible"]) == (title(1), {"name": "Ada Admin"})
    page = tasks.list(filter=[["id", ">", 57]], order={"id": "DESC"}).result["items"]
    assert page == [{"id": 60}, {"id": 59}, {"id": 58}]


def main() -> None:
    url = urlsplit(os.environ["B24_WEBHOOK_URL"])
    token = BitrixWebhook(
        domain=url.netloc, webhook_token=url.path.removeprefix("/rest/")
    )
    classic(token)
    v3(token)


if __name__ == "__main__":
    main()
