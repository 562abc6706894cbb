"""The client at work: exporting from the sandbox on loopback, and decoding."""

import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .bench import PROGRAMS, Bench, Result, medians

DEALS = 20_000
DECODING_PEERS = {
    "value": ("Decoding", "`Value`", 1.0),
    "unchecked": ("Checking", "no check", 1.1),
}
SELECTIONS = {
    "5 fields": ["ID", "TITLE", "STAGE_ID", "OPPORTUNITY", "DATE_CREATE"],
    "all fields": ["*"],
}


@contextmanager
def sandbox(bench: Bench) -> Iterator[dict[str, str]]:
    """Serves the deals over TLS, and gives the environment that leads either client there."""
    authority = str(bench.scratch / "authority.pem")
    options = ["--empty", "--deals", str(DEALS), "--tls", authority]
    with subprocess.Popen(
        [bench.b24gen, "sandbox", *options], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            webhook = server.stdout.readline().strip() if server.stdout else ""
            if not webhook:
                sys.exit("the sandbox did not start")
            yield {
                "B24_WEBHOOK_URL": webhook,
                "B24_ROOT_CERTIFICATE": authority,
                "REQUESTS_CA_BUNDLE": authority,
                "no_proxy": "*",
            }
        finally:
            server.terminate()


def rows(file: Path) -> list[object]:
    return [json.loads(line) for line in file.read_bytes().splitlines()]


def export(bench: Bench) -> Iterator[Result]:
    with sandbox(bench) as env:
        for label, select in SELECTIONS.items():
            yield from export_of(bench, env, label, json.dumps({"select": select}))


def export_of(
    bench: Bench, env: dict[str, str], label: str, params: str
) -> Iterator[Result]:
    our_file, peer_file = bench.scratch / "b24.jsonl", bench.scratch / "b24pysdk.jsonl"
    command = ["export", "crm.deal.list", params, "--api", "v2", "--out", str(our_file)]
    script = PROGRAMS / "b24pysdk_export.py"
    ours, peer = medians(
        5,
        lambda: bench.cost(bench.b24gen, *command, env=env),
        lambda: bench.cost(bench.python, script, params, peer_file, env=env),
    )
    exported = rows(our_file)
    if len(exported) != DEALS or exported != rows(peer_file):
        sys.exit(f"{our_file} and {peer_file} should hold the same {DEALS} rows")
    measure, name = f"Export of {DEALS:,} deals, {label}", "b24pysdk"
    yield Result(f"{measure}: CPU", "s", ours.cpu, name, peer.cpu, 0.25)
    yield Result(f"{measure}: memory", "MiB", ours.memory, name, peer.memory, 0.5)


def decode(bench: Bench) -> Iterator[Result]:
    for line in bench.run(bench.binaries / "decode").splitlines():
        peer, page, ours, theirs = line.split("\t")
        job, name, target = DECODING_PEERS[peer]
        yield Result(f"{job} {page}", "µs", float(ours), name, float(theirs), target)
