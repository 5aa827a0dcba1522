import itertools
import subprocess
import sys
from types import SimpleNamespace

import pytest

pytest.register_assert_rewrite("oracle", "rendered")
pytest_plugins = ["audit"]


@pytest.fixture(
    params=[(1, "crossings"), (1, "crossed_edges"), (2, "crossings"), (2, "crossed_edges")],
    ids=["cr1", "cre1", "cr2", "cre2"],
)
def objective(request):
    return request.param


@pytest.fixture
def counted_time(monkeypatch):
    """For the solvers, a millisecond passes whenever they read the clock, and at no other time.

    With one worker, a time limit then cuts them off at the same step on any machine.
    """
    readings = itertools.count()
    clock = SimpleNamespace(monotonic=lambda: next(readings) / 1000, sleep=lambda seconds: None)
    for module in "_core.parallel", "_core.pipeline", "_solvers.crossings.relaxation":
        monkeypatch.setattr(f"nx_almosttree.{module}.time", clock)


@pytest.fixture
def run_python(tmp_path):
    """Run a script in a new interpreter outside the checkout, with warnings as errors."""

    def run(script, env=None):
        path = tmp_path / "script.py"
        path.write_text(script)
        done = subprocess.run(
            [sys.executable, "-W", "error", path],
            capture_output=True,
            text=True,
            env=env,
            cwd=tmp_path,
            timeout=120,
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run
