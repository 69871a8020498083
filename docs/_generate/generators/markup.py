"""Writing Markdown in which other people's text stays text."""

import inspect
import re
import textwrap
from collections.abc import Iterable, Sequence

# Code spans and formulas. As in Pandoc, "$5 or $10" is no formula.
_KEPT = re.compile(
    r"(?<![`\\])(?P<ticks>`+)(?!`).+?(?<!`)(?P=ticks)(?!`)"
    r"|(?<![$\\])\$(?P<formula>[^\s$](?:[^$`]*[^\s$\\])?)\$(?![\d$])"
)
_SPECIAL = re.compile(r"[\\`*_\[\]{}<>&|$#~]|^[:!?=]")
_FENCED = re.compile(r"(?ms)^```(\w*)\n(.*?)\n```$")


def text(plain: object) -> str:
    """One line that shows exactly these characters."""
    return _escape(" ".join(str(plain).split()))


def inline(prose: str) -> str:
    """One line, fit for a table's cell, in which only code spans and formulas are markup."""
    prose, parts, done = " ".join(prose.split()), [], 0
    for found in _KEPT.finditer(prose):
        kept = found[0]
        if found["formula"]:
            kept = re.sub(r"\\\| ?", r"\\Vert ", kept).replace("|", r"\vert ")
            kept = re.sub(r" \$$", "{}$", kept)
        parts += [_escape(prose[done : found.start()]), kept]
        done = found.end()
    return "".join([*parts, _escape(prose[done:])])


def docstring(source: str) -> str:
    """A docstring's paragraphs, lists, formulas, doctests and code."""
    pieces, blocks = _FENCED.split(inspect.cleandoc(source)), []
    for i in range(0, len(pieces), 3):
        blocks += [_paragraph(part) for part in re.split(r"\n\s*\n", pieces[i]) if part.strip()]
        if i + 1 < len(pieces):
            blocks.append(fence(pieces[i + 2], pieces[i + 1] or "text"))
    return "\n\n".join(blocks)


def code(plain: object) -> str:
    """A code span."""
    line = " ".join(str(plain).split())
    ticks = _ticks(line, least=1)
    return f"{ticks} {line} {ticks}" if "`" in line or "\\" in line else f"`{line}`"


def fence(source: str, language: str) -> str:
    """A block of code."""
    ticks = _ticks(source, least=3)
    return f"{ticks}{language}\n{source.rstrip()}\n{ticks}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]], align: str = "") -> str:
    """A table of cells that are Markdown already. `align` has <, ^ or > for each column."""
    rule = [{"<": "---", "^": ":-:", ">": "--:"}[side] for side in align.ljust(len(header), "<")]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))


def document(*blocks: str) -> str:
    """A page of the blocks that are not empty."""
    return "\n\n".join(block for block in blocks if block) + "\n"


def _paragraph(part: str) -> str:
    part = part.strip("\n")
    if doctest := re.search(r"(?m)^ *>>> ", part):
        before, after = part[: doctest.start()], textwrap.dedent(part[doctest.start() :])
        return f"{_paragraph(before) if before else ''}\n\n{fence(after, 'pycon')}".lstrip()
    if formula := re.fullmatch(r"\s*\$\$([^$]+)\$\$\s*", part):
        return f"$$\n{' '.join(formula[1].split())}\n$$"
    if part.startswith("    "):
        return fence(textwrap.dedent(part), "text")
    if section := re.fullmatch(r"(.*:)\n((?:    .*\n?)+)", part):
        return f"{inline(section[1])}\n\n{fence(textwrap.dedent(section[2]), 'text')}"
    lead, *items = re.split(r"(?m)^([-*]|\d+\.) ", part)
    bullets = [f"{mark} {inline(item)}" for mark, item in zip(items[::2], items[1::2], strict=True)]
    return "\n".join([inline(lead), "", *bullets]).strip()


def _escape(plain: str) -> str:
    return _SPECIAL.sub(lambda found: f"&#{ord(found[0])};", plain)


def _ticks(source: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", source))])
