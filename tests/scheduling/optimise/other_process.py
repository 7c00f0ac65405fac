"""The optimiser reads its modes on import, so a test of one needs another process."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager


@contextmanager
def other_process(**environment):
    """Yield a function that calls a module-level function in one other process, and returns or raises what it does."""
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, context, _set_environment, (environment,)) as pool:
        yield lambda function, *arguments, **keywords: pool.submit(function, *arguments, **keywords).result()


def _set_environment(environment):
    os.environ.update(environment)
