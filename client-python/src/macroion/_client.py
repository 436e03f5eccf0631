"""The client: one method for each kind of job."""

import os
import secrets
import warnings
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, Protocol, Self, TypeVar, Unpack, cast, runtime_checkable

from numpy.typing import ArrayLike

from macroion import _results as results
from macroion._arrays import Box
from macroion._connection import Connection, Tls
from macroion._errors import MacroionError, MacroionWarning, invalid
from macroion._jobs import Suspension
from macroion._progress import Listener, reporting
from macroion._server import Launcher, LocalServer
from macroion._stream import run
from macroion.v1 import macroion_pb2 as pb

R = TypeVar("R", bound=results.Result)

_KINDS = (
    "state",
    "pair",
    "profile",
    "triplet",
    "cell",
    "mean_density",
    "grid",
    "energy",
    "respond",
)


@runtime_checkable
class Table(Protocol):
    """What a sweep needs of a pandas DataFrame."""

    def itertuples(self) -> Any: ...
    def isna(self) -> Any: ...


@dataclass(frozen=True)
class Answer(Generic[R]):
    """One row of a sweep: all of its arguments, and its result or its error."""

    parameters: Mapping[str, Any]
    outcome: R | MacroionError

    @property
    def error(self) -> MacroionError | None:
        return self.outcome if isinstance(self.outcome, MacroionError) else None

    @property
    def result(self) -> R:
        """Raises the error of a row that failed."""
        if isinstance(self.outcome, MacroionError):
            raise self.outcome
        return self.outcome


class Client:
    """Made by `connect` or `local`. Threads may share it. A failure raises `MacroionError`.

    `progress` is a function that takes each `Progress`, or True or False to show or hide a line on
    standard error. None shows it in a terminal or a notebook.
    """

    def __init__(self, connection: Connection, server: LocalServer | None = None) -> None:
        self.address = connection.address
        self.progress: Listener | bool | None = None
        self._connection = connection
        self._stop = weakref.finalize(self, server.stop) if server else None

    def state(self, **suspension: Unpack[Suspension]) -> results.VolumeEnergy:
        """The volume energy and, as with every job, the `state`."""
        return self._one(self.state, suspension)

    def pair(
        self,
        r_nm: ArrayLike,
        *,
        compare: bool = False,
        fit: bool = False,
        **suspension: Unpack[Suspension],
    ) -> results.Pair:
        """The pair potential at distances between centres."""
        return self._one(self.pair, suspension, r_nm=r_nm, compare=compare, fit=fit)

    def profile(self, r_nm: ArrayLike, **suspension: Unpack[Suspension]) -> results.Profile:
        """The net microion density at distances from one macroion's centre."""
        return self._one(self.profile, suspension, r_nm=r_nm)

    def triplet(self, sides_nm: ArrayLike, **suspension: Unpack[Suspension]) -> results.Triplet:
        """The triplet potential of one triangle, or of each row of sides r12, r13, r23."""
        return self._one(self.triplet, suspension, sides_nm=sides_nm)

    def cell(
        self,
        r_nm: ArrayLike | None = None,
        *,
        reservoir: bool = False,
        **suspension: Unpack[Suspension],
    ) -> results.Cell:
        """The cell model, which takes `valence` as the bare one and gives the effective one."""
        return self._one(self.cell, suspension, r_nm=r_nm, reservoir=reservoir)

    def mean_density(
        self, r_nm: ArrayLike, g_r_nm: ArrayLike, g: ArrayLike, **suspension: Unpack[Suspension]
    ) -> results.MeanDensity:
        """The mean density at `r_nm` among macroions whose g(r) is `g` at `g_r_nm`."""
        return self._one(self.mean_density, suspension, r_nm=r_nm, g_r_nm=g_r_nm, g=g)

    def grid(
        self,
        positions_nm: ArrayLike,
        box: Box | ArrayLike,
        points: int | Sequence[int],
        *,
        quantities: str | Sequence[str] = ("density", "pair", "triplet"),
        tolerance: float | None = None,
        allow_overlap: bool = False,
        backend: str = "auto",
        **suspension: Unpack[Suspension],
    ) -> results.Grids:
        """Fields of a periodic box. Further quantities are counterions, coions and potential."""
        return self._one(
            self.grid,
            suspension,
            positions_nm=positions_nm,
            box=box,
            points=points,
            quantities=quantities,
            tolerance=tolerance,
            allow_overlap=allow_overlap,
            backend=backend,
        )

    def energy(
        self,
        positions_nm: ArrayLike,
        box: Box | ArrayLike,
        *,
        forces: bool = False,
        tolerance: float | None = None,
        allow_overlap: bool = False,
        backend: str = "auto",
        **suspension: Unpack[Suspension],
    ) -> results.Energy:
        """The energy of a periodic box, and on request the force on each macroion."""
        return self._one(
            self.energy,
            suspension,
            positions_nm=positions_nm,
            box=box,
            forces=forces,
            tolerance=tolerance,
            allow_overlap=allow_overlap,
            backend=backend,
        )

    def respond(
        self,
        values: ArrayLike,
        box: Box | ArrayLike | None = None,
        *,
        input: Literal["macroion_density", "potential"] = "macroion_density",
        backend: str = "auto",
        **suspension: Unpack[Suspension],
    ) -> results.Grids:
        """The fields linear_density and density for a 3D array, by default in its own `box`."""
        return self._one(
            self.respond, suspension, values=values, box=box, input=input, backend=backend
        )

    def sweep(
        self, job: Callable[..., R], rows: Iterable[Mapping[str, Any]] | Table, /, **common: Any
    ) -> Iterator[Answer[R]]:
        """Runs a method such as `client.pair` for each row of arguments, and answers in order.

        Rows are drawn as needed, and override `common`. A row that fails disturbs no other.
        Closing or dropping the iterator cancels the rest.
        """
        kind = getattr(job, "__name__", None)
        if kind not in _KINDS:
            raise invalid("job", f"must be one of the client's methods {', '.join(_KINDS)}")
        merged = (common | dict(row) for row in _mappings(rows))
        with reporting(self.progress) as report:
            for row, outcome in run(self._connection, kind, merged, report):
                yield Answer(row, cast(R | MacroionError, outcome))

    def backends(self) -> list[pb.BackendStatus]:
        """Which back ends can run, and why the others cannot."""
        return list(self.call("ListBackends", pb.ListBackendsRequest()).backends)

    def self_test(self) -> pb.SelfTestResult:
        """Holds each available back end against jtransforms."""
        return cast(pb.SelfTestResult, self.call("SelfTest", pb.SelfTestRequest()).result.self_test)

    def call(self, method: str, request: Any) -> Any:
        """Calls any RPC with the messages of `macroion.v1.macroion_pb2`. Streams are iterables."""
        response = self._connection.start(method, request)
        return self._read(response) if isinstance(response, Iterator) else response

    def close(self) -> None:
        """Cancels what is running, and stops the server if `local` started it."""
        self._connection.close()
        if self._stop:
            self._stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _read(self, call: Any) -> Iterator[Any]:
        """Holds on to this client, and so to its server, while the stream is read."""
        yield from self._connection.read(call)

    def _one(self, job: Callable[..., R], suspension: Suspension, **arguments: Any) -> R:
        (answer,) = self.sweep(job, [suspension], **arguments)
        for code, message in answer.result.warnings.items():
            warnings.warn(f"{code}: {message}", MacroionWarning, stacklevel=3)
        return answer.result


def _mappings(rows: Any) -> Iterator[Mapping[str, Any]]:
    if isinstance(rows, Table):
        table: Any = rows
        for cells, gaps in zip(table.itertuples(), table.isna().itertuples(), strict=True):
            named = zip(table.columns, cells[1:], gaps[1:], strict=True)
            yield {str(name): cell for name, cell, gap in named if not gap}
        return
    for row in rows:
        if not hasattr(row, "keys"):
            raise invalid("rows", f"must each map names to values, unlike {row!r:.60}")
        yield row


def connect(
    address: str = "127.0.0.1:50051", *, tls: Tls = False, token: str | None = None
) -> Client:
    """A client of a running server.

    `tls` is True to trust the usual authorities, or a PEM file to trust only its certificates.
    The token defaults to MACROION_TOKEN. Without TLS it is sent to this machine only.
    """
    if token is None:
        token = os.environ.get("MACROION_TOKEN") or None
    return Client(Connection(address, tls, None if token is None else token.strip()))


def local(launcher: Launcher = None, *, options: Sequence[str] = ()) -> Client:
    """Starts a server, which ends when its client is closed or dropped, or this process ends.

    `launcher` is the macroion command, and `options` go to its `serve`.
    """
    token = secrets.token_hex(32)
    server = LocalServer(launcher, options, token)
    return Client(Connection(server.address, False, token), server)
