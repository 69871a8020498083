"""`tornpaper simulate`."""

from ... import _registry, _summary
from ..._codefile import load
from ..._columns import errors_cell, interval_cell
from ..._simulate import simulate
from .. import options
from ..output import duration, emit, emit_json

_SEEDS_SHOWN = 5


def command(
    code_file: options.CodeFile,
    channel: options.OtherChannel = None,
    trials: options.Trials = 200,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    as_json: options.Json = False,
) -> None:
    """Count the block errors of a saved code."""
    code = load(code_file)
    medium = code.channel if channel is None else _registry.channel(channel)
    result = simulate(code, medium, trials, seed, workers=workers)
    row = _summary.setting(code.scheme.name, channel or medium.spec, code.n, code.target, seed)
    row |= _summary.computed(code.scheme, medium, code.n) | _summary.measured(code, result)
    if as_json:
        emit_json(row)
        return
    emit(
        f"{code.scheme.name} with k = {code.k}, rate {code.rate:.4f}\n"
        f"on {_summary.channel_line(medium, code.n)}\n"
        f"block errors {errors_cell(row)}, 95% interval {interval_cell(row)}, "
        f"median decode {duration(result.decode_seconds)}"
    )
    if result.failed_seeds:
        seeds = " ".join(map(str, result.failed_seeds[:_SEEDS_SHOWN]))
        more = " ..." * (len(result.failed_seeds) > _SEEDS_SHOWN)
        emit(f"failed trials, for inspect --seed: {seeds}{more}")
