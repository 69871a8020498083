"""The generated pages say what the code says, and show other people's text as text."""

import json
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import markdown
import pytest
from generators import api, compatibility, components, markup, picture, proofs, rates
from generators import cli as cli_page
from generators.catalogue import classes
from generators.themes import THEMES
from hypothesis import given
from hypothesis import strategies as st

import doc_stranger
import tornpaper as tp
from tornpaper import _registry

EXTENSIONS = ["attr_list", "tables", "pymdownx.arithmatex", "pymdownx.superfences"]


class Rendered(HTMLParser):
    """A page as a reader sees it: its text, its tags and its tables' rows."""

    def __init__(self, source):
        super().__init__()
        self.text, self.tags, self.rows, self._in_cell = "", set(), [], False
        settings = {"pymdownx.arithmatex": {"generic": True}}
        extensions = [*EXTENSIONS, "pymdownx.details"]
        self.feed(markdown.markdown(source, extensions=extensions, extension_configs=settings))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")
            self._in_cell = True
        elif tag == "br":
            self.handle_data("; ")

    def handle_endtag(self, tag):
        self._in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        self.text += data
        if self._in_cell:
            self.rows[-1][-1] += data

    def row(self, first):
        return next(row[1:] for row in self.rows if row[0] == first)


@pytest.fixture
def with_stranger(tmp_path, monkeypatch):
    doc_stranger.install(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    # Past the cache, so that the other tests never see the plugin.
    found = _registry._plugins.__wrapped__()
    monkeypatch.setattr(_registry, "_plugins", lambda: found)


def test_every_component_has_a_page_in_the_menu(cli):
    listed = json.loads(cli("plugins", "--json").stdout)
    pages, menu = components.pages(), json.dumps(components.component_navigation())
    assert len(pages) == len(listed) + 1
    for each in listed:
        path = f"components/{each['kind']}/{each['name']}.md"
        assert pages[path].startswith(f"# {each['name']}\n")
        assert path in menu


def test_a_built_in_page_keeps_formulas_doctests_and_ranges():
    source = components.pages()["components/constraint/rll.md"]
    page = Rendered(source)
    assert r"\((\beta-1)/\beta\)" in page.text
    assert "```pycon\n>>> Rll(beta=3)" in source
    assert page.row("beta")[:2] == ["integer, 3 to 1024", "–"]
    assert "class Rll(" in page.text


def test_a_strangers_plugin_gets_a_page(with_stranger):
    pages = components.pages()
    page = Rendered(pages["components/channel/guillotine.md"].split("## Source")[0])
    assert page.row("channel") == ["tp.Channel", "paper-cutters", "1", "guillotine:width=8"]
    meaning = r"Either <a> | <b>, in $ or \(\vert w\vert{}\)."
    assert page.row("width") == ["integer, 2 to 64", "required", meaning]
    assert page.row("edge") == ["left, right", "left", ""]
    assert page.row("slip") == ["number, > 0, < 1", "0.25", ""]
    for typed in (
        "Cuts at <width> bits | costs $5 or $10",
        "a[i][j], 2*a*b, __all__, &amp; and <script>alert(1)</script>",
        "![this](missing.png) too. A lone $ is fine, as is a | b < $c$",
        "\\[\n\\sum_i x_i < n\n\\]",
        ">>> 1 < 2 | 4\nTrue",
    ):
        assert typed in page.text
    assert "li" in page.tags
    assert not {"script", "img", "em", "strong", "blockquote"} & page.tags
    summary, package = Rendered(pages["components/index.md"]).row("guillotine")
    assert (summary[:23], package) == ("Cuts at <width> bits | ", "paper-cutters")
    assert "It has no docstring" in pages["components/pilot/index.page.md"]
    assert Rendered(compatibility.page()).row("index")[0].startswith("no")


@given(st.text("ab1 <>|$`*_[]()\\&;#{}!:-~", min_size=1).filter(str.strip))
def test_text_comes_out_of_a_table_as_it_went_in(typed):
    page = Rendered(markup.table(["a", "b"], [[markup.text(typed), "end"]]))
    assert page.rows[1] == [" ".join(typed.split()), "end"]


@given(st.text("ab <>|$`\\", min_size=1))
def test_no_prose_breaks_a_table(typed):
    page = Rendered(markup.table(["a", "b"], [[markup.inline(typed), "end"]]))
    assert page.rows[1][1:] == ["end"]
    assert page.tags <= {"table", "thead", "tbody", "tr", "th", "td", "code", "span"}


@pytest.mark.parametrize("pilot", ["de-bruijn", "marker-de-bruijn"])
def test_the_table_of_what_fits_agrees_with_the_design(pilot):
    page = Rendered(compatibility.needs(_registry.find("aligner", "marker").cls))
    assert page.rows[0][1:] == [cls.name for cls in classes("constraint")]
    for constraint, cell in zip(page.rows[0][1:], page.row(pilot), strict=True):
        spec = f"interleaved:aligner=marker,pilot={pilot},constraint={constraint},m=2,k=8"
        if cell == "✓":
            assert tp.design(spec, "torn-paper:alpha=0.1", 512).k == 8
        else:
            with pytest.raises(tp.DesignError) as refusal:
                tp.design(spec, "torn-paper:alpha=0.1", 512)
            assert str(refusal.value).removeprefix("interleaved: ") in page.text


def test_a_scheme_that_needs_every_fragment_says_so():
    page = Rendered(compatibility.page().split("## Schemes and lost fragments")[1])
    assert page.row("successive") == ["✓"]
    assert page.row("nested-vt")[0].startswith("no")
    assert "nested-vt needs every fragment" in components.pages()["components/scheme/nested-vt.md"]


def test_the_api_page_lists_all_that_is_public():
    page = api.page()
    for name in [*tp.__all__, "gf2", "jit", "theory", "proofs", "testing"]:
        assert re.search(rf"tornpaper\.{name}\b", page), name


def test_the_command_page_has_every_flag_of_the_help(cli):
    sections = dict(part.split("\n", 1) for part in cli_page.page().split("\n## ")[1:])
    commands = re.findall(r"(?m)^  ([a-z-]+)  ", cli("--help").stdout.split("Commands:")[1])
    assert [*commands, "Exit codes"] == list(sections)
    for name in commands:
        for flag in re.findall(r"(?m)^  (?:-\w, )?(--?[\w-]+)", cli(name, "--help").stdout):
            assert flag == "--help" or f"`{flag}" in sections[name], (name, flag)
    assert Rendered(sections["compare"]).row("--trials T")[0] == "200"


def test_a_command_that_fails_stops_the_build():
    with pytest.raises(RuntimeError, match="rates exited with 2"):
        cli_page.output("rates", "--no-such-flag")


def test_the_rate_page_has_the_papers_rows_and_curves(cli):
    rows = json.loads(cli("rates", "--json").stdout)
    page = Rendered(rates.page(rows))
    assert page.row("0.1") == ["0.607", "4", "0.732", "6", "0.905"]
    assert page.row("1.5") == ["0.009", "2", "0.100", "2", "0.223"]
    figure = rates.figure(rows, THEMES[1])
    assert all(colour in figure for colour in (THEMES[1].ink, *THEMES[1].curves))


def test_the_proof_page_hides_no_gap_and_no_surprise():
    def row(lemma, beta, status, expected="proved", **more):
        fixed = {"lemma": lemma, "parameters": {"beta": beta}}
        return {**fixed, "status": status, "expected": expected, **more}

    rows = [
        *(row("whole", beta, "proved") for beta in (3, 4, 5)),
        *(row("gappy", beta, "proved", method="enumeration") for beta in (3, 5)),
        row("gappy", 6, "unknown"),
        row("a|b", 4, "refuted", "refuted", counterexample={"word": "0010"}),
    ]
    page = Rendered(proofs.page(rows))
    assert page.row("whole; ") == ["beta 3 to 5", "3 proved (z3)"]
    assert page.row("gappy; ") == ["beta 3, 5, 6", "2 proved (enumeration); 1 unknown (z3)"]
    assert page.row("a|b; ") == ["beta 4", "1 refuted (z3)"]
    assert "0010" in page.text
    assert "5 proved, 1 refuted, 1 unknown. 1 ended otherwise" in page.text


def test_the_picture_places_long_fragments_where_they_came_from():
    run = picture.trial()
    starts = [picture.EDGES[i] for i in picture.SHUFFLE]
    long = [len(fragment) > 3 for fragment in run.fragments]
    assert run.places == [start if fits else -1 for start, fits in zip(starts, long, strict=True)]
    for theme in THEMES:
        texts = list(ElementTree.fromstring(picture.draw(theme)).itertext())
        assert texts.count("?") == 3 * long.count(False)
