"""The generators' own time and memory."""

from collections.abc import Iterator

from .bench import Bench, Result, medians


def generate(bench: Bench) -> Iterator[Result]:
    """One formatted file from each. Ours starts from the raw document, so it also repairs and corrects."""
    out, peer_out = bench.scratch / "b24.rs", bench.scratch / "progenitor.rs"
    ours, peer, once, tenfold = medians(
        11,
        lambda: bench.generate(bench.document, out),
        lambda: bench.cost(bench.progenitor, bench.normalized, peer_out),
        lambda: bench.generate(bench.normalized, out),
        lambda: bench.generate(bench.tenfold, out),
    )
    name = "progenitor"
    yield Result("Generating, formatted: time", "s", ours.wall, name, peer.wall, 0.6)
    yield Result("Generating: CPU", "s", ours.cpu, name, peer.cpu)
    yield Result("Generating: memory", "MiB", ours.memory, name, peer.memory, 1)
    yield Result("Generating at 10x", "s", tenfold.wall, "our 1x", once.wall, 10)
