"""Time and peak memory of a command or a function, for every benchmark. Needs Linux or macOS."""

import multiprocessing
import os
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    result: Any = None

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.cpu_seconds:.2f} CPU s, {self.megabytes:.0f} MB"


def measure_command(command, env=None):
    """Run a command, which must succeed. `result` is what it printed; `env` adds to the environment.

    The system never reports a peak below the caller's own size, so call this before loading anything large.
    """
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=output, env=os.environ | (env or {}))
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        printed = output.read().decode()
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command, printed)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, _megabytes(usage), printed)


def measure_function(function, *arguments, **keywords):
    """Call a module-level function in a fresh process. The times are the call's; the memory is the process's peak."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return Cost(*pool.submit(_timed, function, arguments, keywords).result())


def _timed(function, arguments, keywords):
    start, cpu_start = time.perf_counter(), time.process_time()
    result = function(*arguments, **keywords)
    return time.perf_counter() - start, time.process_time() - cpu_start, _own_peak(), result


def _own_peak():
    status = Path("/proc/self/status")
    if status.exists():  # unlike getrusage, this leaves out the process that started us
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    return _megabytes(resource.getrusage(resource.RUSAGE_SELF))


def _megabytes(usage):
    return usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)
