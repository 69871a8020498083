"""The code blocks of a page."""

import re
from dataclasses import dataclass

RUN = {"python", "sh"}
SHOWN = {"text", "toml", "json", "yaml", "csv", "latex"}

FENCE = re.compile(
    r"^(?:[ \t]*<!--[ \t]*(?P<mark>(?:slow|untested)\b[^\n]*?)[ \t]*-->\s*\n)?"
    r"(?P<indent>[ \t]*)(?P<fence>`{3,}|~{3,})(?P<info>[^`\n]*)\n"
    r"(?P<body>.*?)(?:^(?P=indent)(?P<end>(?P=fence))[ \t]*$|\Z)",
    re.MULTILINE | re.DOTALL,
)


class PageError(Exception):
    """A page breaks the rules, so that a block could go untested unnoticed."""


@dataclass(frozen=True)
class Block:
    """Code to run or, with a title, a file to write. `line` is that of its opening fence."""

    line: int
    language: str
    code: str
    title: str | None
    slow: bool
    installs: bool


def blocks_of(text):
    """The blocks to run or write, in page order."""
    blocks = []
    for found in FENCE.finditer(text):
        line = text.count("\n", 0, found.start("fence")) + 1
        language, mark = [*found["info"].split(), ""][0], found["mark"] or ""
        title = re.search(r'title="([^"]+)"', found["info"])
        if not found["end"]:
            raise PageError(f"line {line}: the block is never closed")
        if re.fullmatch(r"untested:\s*\S.*", mark):
            continue
        if mark not in ("", "slow"):
            raise PageError(f"line {line}: write <!-- slow --> or <!-- untested: reason -->")
        if title and (title[1].startswith("/") or ".." in title[1].split("/")):
            raise PageError(f"line {line}: {title[1]} lies outside the scratch folder")
        if not title and language in SHOWN:
            continue
        if not title and language not in RUN:
            known = ", ".join(sorted(RUN | SHOWN))
            raise PageError(f"line {line}: the language {language!r} is none of {known}")
        code = re.sub(f"(?m)^{found['indent']}", "", found["body"])
        installs = bool(re.search(r"\bpip3?\b.*\b(un)?install\b", code))
        slow = installs or mark == "slow"
        blocks.append(Block(line, language, code, title and title[1], slow, installs))
    return blocks
