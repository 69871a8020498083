"""Teaches mkdocstrings two habits of this code base."""

import ast
import re
from typing import Any

import griffe

DOCTEST = re.compile(r"(?m)^>>> .*(?:\n.+)*")


class Habits(griffe.Extension):
    """A doctest needs no heading, and a parameter's description is its docstring."""

    def on_instance(self, *, node: Any, obj: griffe.Object, **_: Any) -> None:
        if obj.docstring:
            obj.docstring.value = DOCTEST.sub(r"```pycon\n\g<0>\n```", obj.docstring.value)
        call = getattr(node, "value", None)
        if not isinstance(obj, griffe.Attribute) or not isinstance(call, ast.Call):
            return
        if ast.unparse(call.func) in ("Field", "slot"):
            texts = [*call.args[1:], *(k.value for k in call.keywords if k.arg == "description")]
            if texts and isinstance(texts[0], ast.Constant):
                obj.docstring = griffe.Docstring(str(texts[0].value), parent=obj)
            obj.value = ast.unparse(call.args[0]) if call.args else None
