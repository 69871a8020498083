"""The colours of figures, which are drawn once for each of the site's themes."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Theme:
    name: str
    ink: str
    faint: str
    paper: str
    lanes: tuple[str, ...]
    curves: tuple[str, ...]


THEMES = (
    Theme(
        "light",
        ink="#212121",
        faint="#6f747c",
        paper="#e6e6e6",
        lanes=("#fbc85a", "#b5d8f7", "#b4e3c8"),
        curves=("#0072b2", "#d55e00"),
    ),
    Theme(
        "dark",
        ink="#eceef2",
        faint="#9aa0ab",
        paper="#434853",
        lanes=("#996400", "#235a8c", "#1f6b4c"),
        curves=("#56b4e9", "#f0a030"),
    ),
)
