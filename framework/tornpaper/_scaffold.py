"""A new plugin package, from the files in `_templates`."""

import contextlib
import os
import re
from importlib.resources import files
from pathlib import Path
from string import Template

from . import _registry, _spec
from ._errors import InputError, excerpt
from ._io import WriteError

MAX_NAME = 64


def create(kind: str, name: str, directory: str) -> list[Path]:
    """Write the package, whole or not at all, and never over a file. Returns what was written."""
    if not directory:
        raise InputError("give a folder to write the package into, or . for this one")
    texts = {Path(directory, file): text for file, text in _render(kind, name).items()}
    if os.path.lexists(directory) and not os.path.isdir(directory):
        raise InputError(f"{directory} exists and is not a folder; nothing was written")
    if taken := [str(path) for path in texts if os.path.lexists(path)]:
        raise InputError(f"will not overwrite {', '.join(taken)}; nothing was written")
    try:
        with contextlib.ExitStack() as undo:
            for folder in (*reversed(Path(directory).parents), Path(directory)):
                if not folder.is_dir():
                    folder.mkdir()
                    undo.callback(folder.rmdir)
            for path, text in texts.items():
                with open(path, "x", encoding="utf-8") as file:
                    undo.callback(path.unlink)
                    file.write(text)
            undo.pop_all()
    except OSError as error:
        raise WriteError(f"cannot write {error.filename or directory}: {error.strerror}") from error
    return list(texts)


def _render(kind: str, name: str) -> dict[str, str]:
    """Each file's name and text."""
    _registry.interface(kind)
    if not _spec.NAME.fullmatch(name) or len(name) > MAX_NAME:
        raise InputError(
            f"{excerpt(name)} is no name: use a letter, then letters, digits, - or _, "
            f"{MAX_NAME} at most"
        )
    # With the kind in it, a pilot and a channel of one name do not replace each other.
    words = re.findall("[a-z0-9]+", name.lower())
    package, module = (joint.join(["tornpaper", kind, *words]) for joint in "-_")
    for entry in _registry.entries():
        if (entry.cls.kind, entry.cls.name) == (kind, name) and entry.package != package:
            raise InputError(f"the {kind} name {name!r} is taken by the package {entry.package}")
    values = {"kind": kind, "name": name, "package": package, "module": module}
    values["cls"] = "".join(word.capitalize() for word in (*words, kind))

    def fill(template: str) -> str:
        text = (files("tornpaper") / "_templates" / f"{template}.tmpl").read_text("utf-8")
        return Template(text).substitute(values)

    return {
        "pyproject.toml": fill("pyproject.toml"),
        f"{module}.py": fill(f"{kind}.py") + fill("hook.py"),
        f"test_{module}.py": fill("test.py"),
    }
