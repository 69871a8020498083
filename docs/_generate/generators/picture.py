"""The start page's picture: a tiny code, really encoded, torn, aligned and decoded."""

import functools
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

import tornpaper as tp

from .themes import Theme

SCHEME = "interleaved:m=3,k=14,lane_k=7/7,erasure=random-linear,scramble=true"
N, M, SEED = 36, 3, 44  # a seed at which the two short fragments fit either gap
EDGES = (0, 14, 17, 33, N)
SHUFFLE = (2, 3, 0, 1)
NAMES = "ABCD"

CELL, LEFT, GAP = 19, 82, 16
LANES = ("pilot", "lane 1", "lane 2")


@dataclass(frozen=True)
class Trial:
    """A codeword, its shuffled fragments, and where the aligner put them (−1: nowhere)."""

    word: tp.Bits
    fragments: list[tp.Bits]
    places: list[int]


@functools.cache
def trial() -> Trial:
    """Run the example. The picture says that it decodes, so that is checked."""
    scheme, stream = tp.component("scheme", SCHEME), tp.Stream(SEED)
    codec, message = scheme.build(N, stream), stream.child("message").bits(scheme.k)
    word = codec.encode(message)
    pieces = [word[start:end] for start, end in pairwise(EDGES)]
    fragments = tp.Fragments.of([pieces[i] for i in SHUFFLE])
    frame, pilot = tp.Frame(N, M, scheme.pilot, scheme.constraint), word[::M].copy()
    known = tp.Knowledge(frame, {0: pilot}, scheme.aligner.index(frame, pilot))
    places = scheme.aligner.align(fragments, known).tolist()
    if not np.array_equal(codec.decode(fragments), message):
        raise RuntimeError("the start page's example decodes to another message")
    return Trial(word, list(fragments), places)


def draw(theme: Theme) -> str:
    """The picture as SVG."""
    run, pen = trial(), _Pen(theme)
    placed = np.zeros(N, np.bool_)
    for fragment, place in zip(run.fragments, run.places, strict=True):
        placed[place : place + len(fragment)] |= place >= 0
    everything = np.ones(N, np.bool_)

    pen.step(18, "1  Build", "Interleave a known pilot with erasure-coded lanes of the message.")
    pen.lanes(34, run.word, everything)
    pen.row(116, "codeword", run.word, everything)

    pen.step(180, "2  Tear", "The channel cuts at random and shuffles. No fragment has an index.")
    pen.label(196, "fragments")
    x = LEFT
    for name, fragment in zip(NAMES, run.fragments, strict=True):
        pen.scrap(x, 196, fragment, name)
        x += len(fragment) * CELL + GAP

    left = " and ".join(name for name, at in zip(NAMES, run.places, strict=True) if at < 0)
    pen.step(272, "3  Align", f"Match each against the pilot. {left} fit either gap: erased.")
    pen.lanes(288, run.word, everything, count=1)
    pen.row(314, "placed", run.word, placed, hide=True)
    for name, fragment, place in zip(NAMES, run.fragments, run.places, strict=True):
        if place >= 0:
            pen.bracket(LEFT + place * CELL, 340, len(fragment) * CELL - 2, name)

    pen.step(398, "4  Decode", "Each lane's erasure code fills in its gaps.")
    pen.lanes(414, run.word, placed)
    return pen.finish(x - GAP + 6, 490)


class _Pen:
    def __init__(self, theme: Theme) -> None:
        self.theme = theme
        self.shapes: list[str] = []

    def finish(self, width: int, height: int) -> str:
        size = f'width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
        font = 'font-family="system-ui, Helvetica, Arial, sans-serif"'
        body = "\n".join(self.shapes)
        return f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>\n{body}\n</svg>\n'

    def text(self, x: float, y: int, words: str, size: int, colour: str, anchor: str) -> None:
        style = f'font-size="{size}" fill="{colour}" text-anchor="{anchor}"'
        self.shapes.append(f'<text x="{x}" y="{y}" {style}>{words}</text>')

    def step(self, y: int, title: str, words: str) -> None:
        self.text(0, y, f'<tspan font-weight="700">{title}</tspan>', 16, self.theme.ink, "start")
        self.text(LEFT + 19, y, words, 15, self.theme.ink, "start")

    def label(self, y: int, words: str) -> None:
        self.text(LEFT - 10, y + 16, words, 13, self.theme.faint, "end")

    def cell(self, index: int, y: int, bit: str, known: bool) -> None:
        x, colour = LEFT + index * CELL, self.theme.lanes[index % M]
        dashed = f'fill="none" stroke="{self.theme.faint}" stroke-dasharray="3 2"'
        look = f'fill="{colour}"' if known else dashed
        self.shapes.append(f'<rect x="{x}" y="{y}" width="{CELL - 2}" height="22" rx="2" {look}/>')
        self.text(x + CELL / 2 - 1, y + 16, bit, 14, self.theme.ink, "middle")

    def row(self, y: int, name: str, word: tp.Bits, known: tp.Mask, hide: bool = False) -> None:
        self.label(y, name)
        for i, bit in enumerate(word):
            self.cell(i, y, "?" if hide and not known[i] else str(bit), known[i])

    def lanes(self, y: int, word: tp.Bits, known: tp.Mask, count: int = M) -> None:
        for lane in range(count):
            self.label(y + 24 * lane, LANES[lane])
            for i in range(lane, N, M):
                self.cell(i, y + 24 * lane, str(word[i]), known[i] or lane == 0)

    def scrap(self, x: int, y: int, bits: tp.Bits, name: str) -> None:
        down, up = "l4 5 -5 6 5 6 -4 5", "l4 -5 -5 -6 5 -6 -4 -5"
        width = len(bits) * CELL + 2
        outline = f"M{x - 3} {y}h{width}{down}h-{width}{up}z"
        self.shapes.append(f'<path d="{outline}" fill="{self.theme.paper}"/>')
        self.text(x + width / 2 - 2, y + 40, name, 15, self.theme.ink, "middle")
        for i, bit in enumerate(bits):
            self.text(x + (i + 0.5) * CELL - 1, y + 16, str(bit), 14, self.theme.ink, "middle")

    def bracket(self, x: int, y: int, width: int, name: str) -> None:
        look = f'fill="none" stroke="{self.theme.faint}" stroke-width="1.5"'
        self.shapes.append(f'<path d="M{x} {y}v5h{width}v-5" {look}/>')
        self.text(x + width / 2, y + 22, name, 15, self.theme.ink, "middle")
