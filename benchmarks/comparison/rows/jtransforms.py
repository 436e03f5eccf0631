"""The fall-back `jtransforms`, against JTransforms' own 3D transform."""

from comparison import report
from comparison.measure import Options, deviation, require
from comparison.report import Ratio
from comparison.rows.convolution import AGREEMENT, in_java, noise

_PEER = "DoubleFFT_3D"
_LARGEST = 256


def _at_size(n: int, options: Options) -> Ratio:
    values = noise(n)
    with (
        in_java("jtransforms", values, n, options) as (found, our_turn),
        in_java(_PEER, values, n, options) as (expected, their_turn),
    ):
        require(f"{n}³", deviation(found, expected), AGREEMENT)
        samples = options.in_turn({"ours": our_turn, _PEER: their_turn})
    return Ratio(f"{n}³, all modes", samples["ours"], _PEER, samples[_PEER])


def run(options: Options) -> list[str]:
    return [report.ratio_table([_at_size(n, options) for n in options.sizes if n <= _LARGEST])]
