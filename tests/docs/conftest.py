import sys
from pathlib import Path

# Where MkDocs finds the generators too: beside its hook.
sys.path.insert(0, str(Path(__file__).parents[2] / "docs/_generate"))
