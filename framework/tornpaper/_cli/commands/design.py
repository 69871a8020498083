"""`tornpaper design`."""

from ... import _io, _registry, _summary
from ..._bits import as_length
from ..._design import design
from .. import options
from ..output import emit, say


def command(
    scheme: options.SchemeSpec,
    channel: options.ChannelSpec,
    n: options.Length,
    output: options.Output,
    target: options.Target = 0.01,
    seed: options.Seed = 0,
) -> None:
    """Design a code and save it as code.json."""
    given, medium = _registry.make("scheme", scheme), _registry.channel(channel)
    _io.check_writable(output)
    code = design(given, medium, as_length(n), target, seed)
    code.save(output)
    estimate = code.estimated_error
    (say if output == "-" else emit)(
        f"{given.name} {_summary.chosen(code.scheme, given)}".rstrip()
        + f"\nfor {_summary.channel_line(medium, code.n)}\nk = {code.k}, rate {code.rate:.4f}"
        + ("" if estimate is None else f", estimated block error {estimate:.2g}")
    )
