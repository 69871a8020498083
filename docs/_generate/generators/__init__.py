"""The generated part of the site: plain functions that return Markdown and SVG."""

from concurrent.futures import ThreadPoolExecutor

from . import api, cli, compatibility, components, picture, proofs, rates
from .components import component_navigation
from .themes import THEMES

__all__ = ["component_navigation", "generated_files"]


def generated_files() -> dict[str, str]:
    """The content of each generated file, by its path in the site."""
    with ThreadPoolExecutor() as pool:
        verdicts = pool.submit(cli.output, "verify")  # takes longer than all the rest
        files = {
            **components.pages(),
            "components/compatibility.md": compatibility.page(),
            "reference/api.md": api.page(),
            "reference/cli.md": cli.page(),
            "reference/rates.md": rates.page(cli.output("rates")),
        }
        curves = cli.output("rates", *(f"--alpha={alpha}" for alpha in rates.ALPHAS))
        for theme in THEMES:
            files[f"assets/codeword-{theme.name}.svg"] = picture.draw(theme)
            files[f"reference/rates-{theme.name}.svg"] = rates.figure(curves, theme)
        return {**files, "reference/proofs.md": proofs.page(verdicts.result())}
