"""Time and peak memory of a command or a function, for every benchmark. Needs Linux or macOS."""

import multiprocessing
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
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
        return pool.submit(measure_here, function, *arguments, **keywords).result()


def measure_here(function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Cost:
    """Call a function in this process. The times are the call's; the memory is the process's peak so far."""
    start = time.perf_counter()
    cpu_start = time.process_time()
    result = function(*arguments, **keywords)
    return Cost(time.perf_counter() - start, time.process_time() - cpu_start, _own_peak(), result)


def confine_to_cores(count: int) -> None:
    """Keep this process, and those that it starts, on the same `count` cores. Only Linux can."""
    if not hasattr(os, "sched_setaffinity"):
        sys.exit("This benchmark needs Linux, to choose its cores.")
    cores = sorted(os.sched_getaffinity(0))
    if not 1 <= count <= len(cores):
        sys.exit(f"Ask for 1 to {len(cores)} cores.")
    os.sched_setaffinity(0, cores[-count:])


def _own_peak():
    status = Path("/proc/self/status")
    if status.exists():  # unlike getrusage, this leaves out the process that started us
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    return _megabytes(resource.getrusage(resource.RUSAGE_SELF))


def _megabytes(usage):
    return usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)
