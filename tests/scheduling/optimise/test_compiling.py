import numba
import numpy as np

from geo_scheduler.scheduling.optimise.compiling import Program


def test_compiling_works_where_no_cache_can_be_written(monkeypatch):
    monkeypatch.setattr(numba.core.caching.CacheImpl, "_locator_classes", [])
    numbers = np.zeros(1)

    @Program
    def count(numbers):
        numbers[0] += 1

    count(numbers)
    assert numbers[0] == 1
