"""What a user waits for: builds in Cargo's default debug profile."""

import json
import shutil
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from .bench import (
    PROGENITOR,
    PROGRAMS,
    ROOT,
    Bench,
    Cost,
    Result,
    manifest,
    medians,
    remove,
    write,
)

TOKIO = 'tokio = { version = "1", features = ["macros", "rt"] }\n'
# What progenitor's manual lists for a document with these formats.
PROGENITOR_RUNTIME = f"""progenitor-client = "{PROGENITOR}"
chrono = {{ version = "0.4", features = ["serde"] }}
futures = "0.3"
reqwest = {{ version = "0.13", features = ["json", "query", "stream"] }}
serde = {{ version = "1", features = ["derive"] }}
serde_json = "1"
"""
PROGENITOR_GENERATOR = f"""progenitor = "{PROGENITOR}"
prettyplease = "0.3"
serde_json = "1"
syn = "3"
"""
# Cargo builds a path dependency incrementally, but not one from git or a registry, as ours is for a user.
AS_IF_FETCHED = """[profile.dev.package."*"]
incremental = false
"""


def path_of(package: str) -> str:
    return f"{{ path = {json.dumps(str(ROOT / package))} }}"


def program(bench: Bench, name: str, peer: str, head: str, tables: str) -> Path:
    """A program that reads one task through the module `portal`. Nothing ever runs it."""
    folder = bench.scratch / "users" / name
    text = manifest("user", f"[dependencies]\n{TOKIO}{tables}{AS_IF_FETCHED}")
    write(folder / "Cargo.toml", text)
    source = (PROGRAMS / f"{peer}_user.rs").read_text("utf-8")
    write(folder / "src" / "main.rs", f"{source}\n{head}\n")
    if peer == "b24":
        shutil.copyfile(ROOT / "Cargo.lock", folder / "Cargo.lock")
    return folder


def crate_user(bench: Bench, peer: str) -> Path:
    return program(bench, peer, peer, "", 'portal = { path = "portal" }\n')


def join_workspace(package: Path) -> None:
    file = package / "Cargo.toml"
    file.write_text(file.read_text("utf-8").replace("\n[workspace]\n", "\n"), "utf-8")


def b24_user(bench: Bench, document: Path) -> Path:
    user = crate_user(bench, "b24")
    bench.generate(document, user / "portal")
    join_workspace(user / "portal")
    return user


@cache
def oas3_gen_user(bench: Bench) -> Path:
    user = crate_user(bench, "oas3_gen")
    remove(user / "portal")
    places = ["--input", str(bench.normalized), "--output", str(user / "portal")]
    bench.run(bench.oas3_gen, "generate", "client-mod", "--workspace", *places)
    join_workspace(user / "portal")
    return user


@cache
def progenitor_user(bench: Bench) -> Path:
    user = crate_user(bench, "progenitor")
    text = manifest("portal", f"[dependencies]\n{PROGENITOR_RUNTIME}")
    write(user / "portal" / "Cargo.toml", text)
    join_workspace(user / "portal")
    (user / "portal" / "src").mkdir(exist_ok=True)
    bench.run(bench.progenitor, bench.normalized, user / "portal" / "src" / "lib.rs")
    return user


def script_user(bench: Bench, peer: str, document: Path, tables: str) -> Path:
    module = 'mod portal { include!(concat!(env!("OUT_DIR"), "/portal.rs")); }'
    user = program(bench, f"{peer}_script", peer, module, tables)
    shutil.copyfile(PROGRAMS / f"{peer}_build.rs", user / "build.rs")
    shutil.copyfile(document, user / "portal.json")
    return user


def build_cold(bench: Bench, user: Path) -> float:
    """Everything but the downloads. The profile is left in target/cargo-timings."""
    bench.run("cargo", "fetch", cwd=user)
    remove(user / "target")
    return bench.cost("cargo", "build", "--offline", "--timings", cwd=user).wall


def build_alone(bench: Bench, user: Path) -> float:
    """The generated crate from nothing, with its dependencies built."""
    bench.run("cargo", "fetch", cwd=user)
    build = ["cargo", "build", "--offline", "--workspace", "--lib"]

    def once() -> Cost:
        bench.run("cargo", "clean", "--package", "portal", cwd=user)
        remove(user / "target" / "debug" / "incremental")
        return bench.cost(*build, cwd=user)

    bench.run(*build, cwd=user)
    return medians(3, once)[0].wall


@cache
def our_crate(bench: Bench) -> float:
    return build_alone(bench, b24_user(bench, bench.document))


def crate(bench: Bench) -> Iterator[Result]:
    measure, ours = "Debug build of the generated crate alone", our_crate(bench)
    oas3_gen = build_alone(bench, oas3_gen_user(bench))
    yield Result(measure, "s", ours, "oas3-gen", oas3_gen, 0.2)
    progenitor = build_alone(bench, progenitor_user(bench))
    yield Result(measure, "s", ours, "progenitor", progenitor)


def crate_10x(bench: Bench) -> Iterator[Result]:
    once = our_crate(bench)
    tenfold = build_alone(bench, b24_user(bench, bench.tenfold))
    yield Result("That build at 10x", "s", tenfold, "our 1x", once, 12)


def cold(bench: Bench) -> Iterator[Result]:
    measure = "Cold build of a user of generated code"
    ours = build_cold(bench, b24_user(bench, bench.document))
    for name, user in [("oas3-gen", oas3_gen_user), ("progenitor", progenitor_user)]:
        yield Result(measure, "s", ours, name, build_cold(bench, user(bench)), 0.75)


def build_script(bench: Bench) -> Iterator[Result]:
    tables = f"b24 = {path_of('runtime')}\n"
    tables += f"[build-dependencies]\nb24-codegen = {path_of('codegen')}\n"
    ours = build_cold(bench, script_user(bench, "b24", bench.document, tables))
    tables = f"{PROGENITOR_RUNTIME}[build-dependencies]\n{PROGENITOR_GENERATOR}"
    peer = build_cold(bench, script_user(bench, "progenitor", bench.normalized, tables))
    yield Result("Cold build of a build.rs user", "s", ours, "progenitor", peer, 0.6)
