"""Finding and running the code blocks of a Markdown page. docs/architecture.md has the rules."""

from .page import Block, PageError, blocks_of
from .run import run_blocks

__all__ = ["Block", "PageError", "blocks_of", "run_blocks"]
