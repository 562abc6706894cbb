"""Running and timing commands, and the tools that every row needs."""

import json
import os
import resource
import shlex
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from .multiply import multiply

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ROOT / "benchmarks" / "programs"
OAS3_GEN = "oas3-gen@0.29.0"
PROGENITOR = "0.16"
B24PYSDK = "b24pysdk==1.3.2"

# A compiler cache or a shared target folder would make a cold build warm.
BUILD_SETTINGS = (
    "CARGO_BUILD_",
    "CARGO_INCREMENTAL",
    "CARGO_PROFILE_",
    "CARGO_TARGET_DIR",
    "RUSTC_WRAPPER",
    "RUSTFLAGS",
)


@dataclass(frozen=True)
class Result:
    """One line of the table. Without a target it is there for comparison alone."""

    measure: str
    unit: str
    ours: float
    peer: str
    theirs: float
    target: float | None = None

    @property
    def ratio(self) -> float:
        return self.ours / self.theirs

    @property
    def missed(self) -> bool:
        return self.target is not None and self.ratio > self.target


@dataclass(frozen=True)
class Cost:
    """Seconds by the clock, seconds of CPU, and peak resident MiB."""

    wall: float
    cpu: float
    memory: float


def medians(rounds: int, *jobs: Callable[[], Cost]) -> list[Cost]:
    """The jobs take turns, so that a slow moment of the machine falls on all of them."""
    turns = [[job() for job in jobs] for _ in range(rounds)]
    return [
        Cost(
            statistics.median(cost.wall for cost in costs),
            statistics.median(cost.cpu for cost in costs),
            statistics.median(cost.memory for cost in costs),
        )
        for costs in zip(*turns, strict=True)
    ]


def write(path: Path, text: str) -> None:
    """Leaves a file that is already right alone, so that Cargo does not rebuild it."""
    if not path.exists() or path.read_text("utf-8") != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")


def remove(folder: Path) -> None:
    if folder.exists():
        shutil.rmtree(folder)


def manifest(name: str, tables: str) -> str:
    return f'[package]\nname = "{name}"\nedition = "2024"\n\n{tables}\n[workspace]\n'


class Bench:
    def __init__(self, document: Path, scratch: Path) -> None:
        self.document = document
        self.scratch = scratch
        self.tools = scratch / "tools"
        scratch.mkdir(parents=True, exist_ok=True)

    def run(
        self,
        *command: str | Path,
        cwd: Path | None = None,
        env: Mapping[str, str] | None = None,
    ) -> str:
        """Returns the command's output, and stops the whole run if it fails."""
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(BUILD_SETTINGS)
        }
        done = subprocess.run(
            command,
            cwd=cwd or self.scratch,
            env={**inherited, **(env or {})},
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode:
            sys.exit(f"{done.stderr}\nfailed: {shlex.join(map(str, command))}")
        return done.stdout

    def cost(
        self,
        *command: str | Path,
        cwd: Path | None = None,
        env: Mapping[str, str] | None = None,
    ) -> Cost:
        # A child's own peak would include this interpreter's, from before the exec.
        gnu_time = shutil.which("gtime") or shutil.which("time")
        if gnu_time is None:
            sys.exit("GNU time is needed to measure memory; install the package `time`")
        peak = self.scratch / "peak"
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        started = time.perf_counter()
        self.run(gnu_time, "--format=%M", "--output", peak, *command, cwd=cwd, env=env)
        wall = time.perf_counter() - started
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        return Cost(wall, cpu, int(peak.read_text()) / 1024)

    def release(self, workspace: Path, *packages: str) -> Path:
        """Returns the folder of the binaries."""
        print(f"building {' and '.join(packages)}", file=sys.stderr)
        options = [f"--package={package}" for package in packages]
        options += [f"--manifest-path={workspace / 'Cargo.toml'}"]
        self.run("cargo", "build", "--release", *options, "--target-dir", self.tools)
        return self.tools / "release"

    @cached_property
    def binaries(self) -> Path:
        return self.release(ROOT, "b24gen", "b24-benchmarks")

    @property
    def b24gen(self) -> Path:
        return self.binaries / "b24gen"

    @cached_property
    def progenitor(self) -> Path:
        """A program that does what progenitor's manual has a build script do."""
        package = self.scratch / "progenitor-driver"
        tables = f"""[dependencies]
progenitor-impl = "{PROGENITOR}"
serde_json = "1"
syn = {{ version = "3", features = ["full"] }}
prettyplease = "0.3"
"""
        write(package / "Cargo.toml", manifest(package.name, tables))
        source = (PROGRAMS / "progenitor_driver.rs").read_text("utf-8")
        write(package / "src" / "main.rs", source)
        return self.release(package, package.name) / package.name

    @cached_property
    def oas3_gen(self) -> Path:
        """A debug build, since only its output is measured."""
        print(f"installing {OAS3_GEN}", file=sys.stderr)
        peers = self.scratch / "peers"
        places = ["--root", str(peers), "--target-dir", str(self.tools)]
        self.run("cargo", "install", "--debug", OAS3_GEN, *places)
        return peers / "bin" / "oas3-gen"

    @cached_property
    def python(self) -> Path:
        """An interpreter that has the vendor's SDK."""
        print(f"installing {B24PYSDK}", file=sys.stderr)
        venv = self.scratch / "peers" / "venv"
        python = venv / "bin" / "python"
        if not python.exists():
            self.run(sys.executable, "-m", "venv", venv)
        self.run(python, "-m", "pip", "install", B24PYSDK)
        return python

    @cached_property
    def normalized(self) -> Path:
        out = self.scratch / "normalized.json"
        self.run(self.b24gen, "normalize", "--spec", self.document, "--out", out)
        return out

    @cached_property
    def tenfold(self) -> Path:
        out = self.scratch / "tenfold.json"
        document = multiply(json.loads(self.normalized.read_bytes()), 10)
        write(out, json.dumps(document, indent=2, ensure_ascii=False))
        return out

    def generate(self, document: Path, out: Path) -> Cost:
        """Our client, as a crate or as one file, from nothing."""
        if out.is_file():
            out.unlink()
        remove(out)
        runtime = [] if out.suffix == ".rs" else ["--runtime-path", f"{ROOT}/runtime"]
        return self.cost(
            self.b24gen, "generate", "--spec", document, "--out", out, *runtime
        )
