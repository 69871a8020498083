"""A script that follows a page as a reader would, with one shell and one Python session."""

import importlib
import json
import os
import subprocess
import sys
import types
from pathlib import Path

REMEMBER = "import json, os, sys; json.dump([os.getcwd(), {**os.environ}], open(sys.argv[1], 'w'))"


def run_shell(code, state):
    """Run commands, and keep the folder and the exported variables that they leave."""
    script = f'__after=("$@"); set --\n{code}\n"${{__after[@]}}"'
    after = [sys.executable, "-I", "-S", "-c", REMEMBER, state]
    done = subprocess.run(["bash", "-eu", "-o", "pipefail", "-c", script, "sh", *after])
    if done.returncode:
        sys.exit(f"exit status {done.returncode} from:\n{code}")
    folder, variables = json.loads(state.read_text())
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(variables)


def follow(page, plan, first):
    script = os.path.abspath(__file__)
    session = sys.modules["__main__"] = types.ModuleType("__main__")
    sys.path.insert(0, "")
    sys.argv[:] = [""]
    for number, block in list(enumerate(json.loads(plan.read_text())))[first:]:
        print(f"--- {Path(page).name}:{block['line']}")
        if block["title"]:
            Path(block["title"]).parent.mkdir(parents=True, exist_ok=True)
            Path(block["title"]).write_text(block["code"], encoding="utf-8")
        elif block["language"] == "python":
            importlib.invalidate_caches()
            # Padded, so that a traceback gives the page's own line numbers.
            exec(compile("\n" * block["line"] + block["code"], page, "exec"), vars(session))
        else:
            run_shell(block["code"], plan.with_name("shell.json"))
            if block["installs"]:  # only a new session finds a new plugin
                arguments = ["-u", "-P", script, page, plan, str(number + 1)]
                os.execv(sys.executable, [sys.executable, *arguments])
    print("--- the end")


if __name__ == "__main__":
    follow(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]))
