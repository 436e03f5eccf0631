"""Starts macroion: its server, and the benchmarks' Java programs in the launcher's own JVM."""

import os
import subprocess
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import macroion

from comparison.machine import CACHE, CORES, LAUNCHER, ROOT

_READY = "listening on "

# They are about the theory's range, and say nothing of speed or agreement.
warnings.simplefilter("ignore", macroion.MacroionWarning)


@dataclass(frozen=True)
class Setup:
    """The cores that macroion gets, and additions to the launcher's environment."""

    cores: tuple[int, ...] = tuple(CORES)
    variables: Mapping[str, str] = field(default_factory=dict)

    def ask_launcher(self, question: str) -> list[str]:
        environment = {**os.environ, **self.variables}
        output = subprocess.check_output([LAUNCHER, question], env=environment, text=True)
        return output.splitlines()

    @contextmanager
    def running(self, *command: str | Path) -> Iterator[subprocess.Popen[bytes]]:
        with subprocess.Popen(
            ["taskset", "-c", ",".join(map(str, self.cores)), *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **self.variables},
        ) as process:
            try:
                yield process
            finally:
                process.terminate()


USUAL = Setup()


@dataclass(frozen=True)
class Server:
    """A running `macroion serve`."""

    client: macroion.Client
    pid: int


@contextmanager
def server(setup: Setup = USUAL) -> Iterator[Server]:
    """Its log goes to a file, which a failure to start names."""
    CACHE.mkdir(parents=True, exist_ok=True)
    log = CACHE / "server.log"
    serve = 'exec "$0" serve --port 0 --drain-seconds 0 2>>"$1"'
    with setup.running("sh", "-c", serve, LAUNCHER, log) as process:
        assert process.stdout is not None
        line = process.stdout.readline().decode()
        if not line.startswith(_READY):
            raise RuntimeError(f"the server did not start; see {log}")
        with macroion.connect(line.removeprefix(_READY).strip()) as client:
            yield Server(client, process.pid)


@cache
def _class_path() -> str:
    """Compiles the benchmarks' Java against the launcher's build, which is quicker than Maven."""
    (build,) = USUAL.ask_launcher("--print-build-folder")
    classes = CACHE / "classes"
    path = f"{build}/macroion.jar:{classes}"
    javac = Path(USUAL.ask_launcher("--print-java-command")[0]).resolve().with_name("javac")
    sources = (ROOT / "benchmarks" / "src" / "main").rglob("*.java")
    flags = ["--release", "17", "-encoding", "UTF-8", "-proc:none", "-nowarn"]
    subprocess.run([javac, *flags, "-cp", path, "-d", classes, *sources], check=True)
    return path


@contextmanager
def java(name: str, *arguments: object, setup: Setup = USUAL) -> Iterator[subprocess.Popen[bytes]]:
    """Runs a class of the benchmarks with the options that the launcher gives macroion."""
    with setup.running(
        *setup.ask_launcher("--print-java-command"),
        # As the manifest of macroion.jar does.
        "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
        *("-cp", _class_path(), f"org.macroion.benchmarks.{name}", *map(str, arguments)),
    ) as process:
        yield process
