"""Long tasks, each in a process of its own. They belong to the server, so they outlive any page."""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from geo_scheduler.model import Fault, Text


class Job:
    """Runs `function(*args, **kwargs, watch=...)` in a worker process; all of them must be picklable.

    Once it is no longer `running`, it has `faults` (bad input), an `error` (anything else), or its `result`.
    """

    def __init__(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> None:
        task = pickle.dumps((function, args, kwargs))
        self.words: str = Text("Starting…")
        self.share: float | None = None
        self.result: Any = None
        self.faults: tuple[Fault, ...] = ()
        self.error = ""
        self.started = time.monotonic()
        self.stopping = False
        self._folder = TemporaryDirectory(prefix="geo-scheduler-")
        self._stop_file = Path(self._folder.name) / "stop"
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "geo_scheduler.dashboard.worker", str(self._stop_file)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        )
        self._listener = threading.Thread(target=self._listen, args=(task,), daemon=True)
        self._listener.start()

    @property
    def running(self) -> bool:
        return self._listener.is_alive()

    def stop(self) -> None:
        """Ask the task to finish now, with the best that it has."""
        self.stopping = True
        with suppress(FileNotFoundError):  # it has just finished
            self._stop_file.touch()

    def abandon(self) -> None:
        """End the process at once, with no result."""
        self.stop()
        self._process.kill()
        self.wait(5)

    def wait(self, seconds: float | None = None) -> None:
        self._listener.join(seconds)

    def _listen(self, task: bytes) -> None:
        assert self._process.stdin and self._process.stdout
        try:
            with self._process.stdin as pipe:
                pipe.write(task)
            while (message := pickle.load(self._process.stdout))[0] == "progress":
                self.words, self.share = message[1]
            setattr(self, *message)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.error = (
                Text("It was stopped before it had a result.")
                if self.stopping
                else Text("It ended without a result. The computer may have run out of memory.")
            )
        finally:
            self._process.stdout.close()
            self._process.wait()
            self._folder.cleanup()


_jobs: dict[tuple[Path, str], Job] = {}
_starting = threading.Lock()


def start(workspace: Path, name: str, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Job:
    """Start a workspace's job of this name, unless it is running already."""
    with _starting:
        job = find(workspace, name)
        if job is None or not job.running:
            job = _jobs[workspace, name] = Job(function, *args, **kwargs)
        return job


def find(workspace: Path, name: str) -> Job | None:
    """Return the job of this name that is running, or else the one that ran last."""
    return _jobs.get((workspace, name))


def forget(workspace: Path, name: str) -> None:
    with _starting:
        if (job := find(workspace, name)) and not job.running:
            del _jobs[workspace, name]
