"""Running a page's blocks in a process of their own."""

import contextlib
import dataclasses
import importlib.util
import json
import os
import signal
import site
import subprocess
import sys
import sysconfig
import venv
from importlib.metadata import entry_points
from pathlib import Path

SCRIPT = """#!/bin/sh
exec "$(dirname "$0")/python" -P -c 'import sys, {module}; sys.argv[0] = "{name}"
sys.exit({module}.{attr}())' "$@"
"""


def run_blocks(page, blocks, scratch, timeout=900):
    """Run blocks in `scratch / "work"`, and return the exit status and all that they print."""
    work, plan, log = scratch / "work", scratch / "plan.json", scratch / "output.txt"
    work.mkdir()
    plan.write_text(json.dumps([dataclasses.asdict(block) for block in blocks]))
    python, scripts = sys.executable, sysconfig.get_path("scripts")
    env = {**os.environ, "MPLBACKEND": "agg", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
    if any(block.installs for block in blocks):
        scripts = scratch_environment(scratch / "venv")
        python, env["VIRTUAL_ENV"] = scripts / "python", str(scripts.parent)
    env["PATH"] = f"{scripts}{os.pathsep}{env['PATH']}"
    command = [python, "-u", "-P", Path(__file__).with_name("reader.py"), page, plan, "0"]
    with log.open("w") as output:
        streams = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": output}
        reader = subprocess.Popen(command, cwd=work, env=env, start_new_session=True, **streams)
        try:
            reader.wait(timeout)
        except subprocess.TimeoutExpired:
            print(f"stopped after {timeout} s", file=output)
        finally:
            with contextlib.suppress(ProcessLookupError):  # whatever the page left running
                os.killpg(reader.pid, signal.SIGKILL)
    return reader.wait(), log.read_text(errors="replace")


def scratch_environment(folder):
    """An environment that sees the installed libraries and commands, and installs into itself."""
    venv.create(folder, symlinks=True, with_pip=importlib.util.find_spec("pip") is None)
    libraries = Path(sysconfig.get_path("purelib", "venv", {"base": str(folder)}))
    # A plain path would do, but for the .pth files of editable installs.
    outer = [path for path in sys.path if path in (*site.getsitepackages(), site.USER_SITE)]
    lines = (f"import site; site.addsitedir({path!r})\n" for path in outer)
    (libraries / "outer.pth").write_text("".join(lines))
    for point in entry_points(group="console_scripts"):
        script = folder / "bin" / point.name
        if not script.exists():
            script.write_text(SCRIPT.format(name=point.name, module=point.module, attr=point.attr))
            script.chmod(0o755)
    return folder / "bin"
