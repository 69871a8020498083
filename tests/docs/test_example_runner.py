"""The runner of code blocks notices what it should."""

import importlib.util
import zipfile

import pytest

from doc_examples import PageError, blocks_of, run_blocks


def fenced(info, code, mark=""):
    return f"{mark}\n```{info}\n{code}\n```\n"


def run(tmp_path, *parts, **options):
    page = tmp_path / "page.md"
    page.write_text("".join(parts))
    return run_blocks(page, blocks_of(page.read_text()), tmp_path, **options)


def test_blocks_build_on_each_other_in_page_order(tmp_path):
    status, output = run(
        tmp_path,
        fenced('python title="inner/mine.py"', "six = 6"),
        fenced("python", "seven = 7"),
        fenced("sh", "cd inner\nexport WORD=answer"),
        fenced("text", "exit 1"),
        fenced("sh", "exit 1", "<!-- untested: it fails -->"),
        fenced("python", "from mine import six\nopen('out', 'w').write(str(six * seven))"),
        fenced("sh", 'echo "$WORD $(cat out)"'),
    )
    assert status == 0, output
    assert "answer 42" in output


@pytest.mark.parametrize(
    ("language", "code", "told"),
    [
        ("python", "x = 1\n1 / 0", 'page.md", line 4'),
        ("sh", "false\ntrue", "exit status 1"),
        ("sh", "false | cat", "exit status 1"),
        ("sh", "no-such-command", "exit status 127"),
    ],
)
def test_a_failing_block_fails_the_page(tmp_path, language, code, told):
    status, output = run(tmp_path, fenced(language, code), fenced("sh", "touch later"))
    assert status != 0
    assert told in output
    assert not (tmp_path / "work/later").exists()


def test_a_page_that_hangs_is_stopped(tmp_path):
    status, output = run(tmp_path, fenced("sh", "sleep 600"), timeout=0.2)
    assert status != 0
    assert "stopped after" in output


def test_marks_indents_and_nested_fences():
    first, second, third, fourth = blocks_of(
        "<!-- slow -->\n\n```sh\na\n```\n"
        "1. Step\n\n    ```python\n    if b:\n        c\n    ```\n"
        '````text title="x.md"\n```sh\nd\n```\n````\n'
        "```sh\npython -m pip install ./e\n```\n"
    )
    assert (first.line, first.code, first.slow, first.installs) == (3, "a\n", True, False)
    assert (second.code, second.slow) == ("if b:\n    c\n", False)
    assert (third.title, third.code) == ("x.md", "```sh\nd\n```\n")
    assert (fourth.slow, fourth.installs) == (True, True)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (fenced("bash", "ls"), "'bash' is none of"),
        (fenced("", "ls"), "'' is none of"),
        (fenced("sh", "ls", "<!-- untested -->"), "untested: reason"),
        (fenced('toml title="../a.toml"', ""), "outside"),
        ("```sh\nls\n", "never closed"),
    ],
)
def test_a_block_cannot_slip_through(text, told):
    with pytest.raises(PageError, match=told):
        blocks_of(text)


@pytest.mark.slow
def test_an_install_stays_in_the_scratch_environment(tmp_path):
    with zipfile.ZipFile(tmp_path / "docs_probe-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr(
            "docs_probe.py",
            "import tornpaper as tp\n"
            "class Probe(tp.Channel):\n    def cuts(self, n, rng): return []\n"
            "@tp.hookimpl\ndef tornpaper_components(): return [Probe]\n",
        )
        for name, text in {
            "METADATA": "Metadata-Version: 2.1\nName: docs-probe\nVersion: 1\n"
            "Requires-Dist: numpy\n",
            "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
            "entry_points.txt": "[tornpaper]\nprobe = docs_probe\n",
            "RECORD": "",
        }.items():
            wheel.writestr(f"docs_probe-1.dist-info/{name}", text)
    status, output = run(
        tmp_path,
        fenced("python", "import tornpaper as tp\ntp.channel('torn-paper:p=0.1')"),
        fenced("sh", "pip install --no-index ../*.whl\ntornpaper plugins | grep docs-probe"),
        fenced("python", "import tornpaper as tp\nprint('found', tp.channel('probe'))"),
    )
    assert status == 0, output
    assert "found probe" in output
    importlib.invalidate_caches()
    assert importlib.util.find_spec("docs_probe") is None
