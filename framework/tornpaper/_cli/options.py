"""Flags that several commands share."""

from typing import Annotated

from typer import Option

SchemeSpec = Annotated[
    str, Option("--scheme", metavar="SPEC", help="A scheme, such as local-alignment:m=4.")
]
ChannelSpec = Annotated[
    str, Option("--channel", metavar="SPEC", help="A channel, such as torn-paper:alpha=0.1.")
]
OtherChannel = Annotated[
    str | None,
    Option("--channel", metavar="SPEC", help="A channel; by default the code's own."),
]
CodeFile = Annotated[str, Option("--code", metavar="FILE", help="The code.json to use.")]
Length = Annotated[str, Option("-n", metavar="N", help="The codeword's length: 65536 or 2^16.")]
Target = Annotated[float, Option("--target", metavar="E", help="The block error to design for.")]
Trials = Annotated[int, Option("--trials", metavar="T", help="How many codewords to send.")]
Seed = Annotated[int, Option("--seed", metavar="S", help="The seed of all randomness.")]
Workers = Annotated[
    int | None, Option("--workers", metavar="W", help="How many processes; by default all cores.")
]
Json = Annotated[bool, Option("--json", help="Print one JSON value.")]
Output = Annotated[
    str, Option("-o", "--output", metavar="FILE", help="Where to write; - is stdout.")
]
