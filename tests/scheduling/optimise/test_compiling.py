"""The cache and the roads into Numba, on a tiny program: the real one takes too long to compile again and again."""

import importlib.util
import os
import sys
import threading
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numba
import numpy as np
import pytest

from geo_scheduler.scheduling.optimise import warm_up
from geo_scheduler.scheduling.optimise.anneal import advance
from geo_scheduler.scheduling.optimise.compiling import Program, by_reference, cache, kernel, kernels, shortcuts
from geo_scheduler.scheduling.optimise.encode import works
from geo_scheduler.scheduling.optimise.records import new_record
from geo_scheduler.scheduling.optimise.recreate import visits
from tests.scheduling.optimise.other_process import other_process


class Stride:
    step: int


class Counter(NamedTuple):
    counts: np.ndarray
    stride: Stride


def add_step(counter):
    counter.counts[0] += counter.stride.step


def count(counter):
    add_step(by_reference(counter))


def run_tiny_program():
    """Run it as a new process would. Return whether it had to be compiled or waited for."""
    program = Program(count)
    counter = Counter(np.zeros(1, np.int64), new_record(Stride, step=3))
    kernel(add_step)
    try:
        slow = program.prepare(counter)
    finally:
        kernels.KERNELS.pop()  # or it would be part of the real search's key
    program(counter)
    assert counter.counts[0] == 3
    return slow


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty cache."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    return tmp_path


def test_a_second_run_loads_what_the_first_compiled(folder):
    assert [run_tiny_program(), run_tiny_program()] == [True, False]


def flip_a_bit(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc", "*.seal", "*.*"])
@pytest.mark.parametrize("damage", [lambda content: content[:9], lambda content: content and flip_a_bit(content)])
def test_a_damaged_cache_is_rebuilt(folder, pattern, damage):
    run_tiny_program()
    files = [path for path in folder.rglob(pattern) if path.is_file()]
    assert files
    for file in files:
        file.write_bytes(damage(file.read_bytes()))
    assert [run_tiny_program(), run_tiny_program()] == [True, False]


def test_compiling_works_where_no_cache_can_be_written(monkeypatch):
    monkeypatch.setattr(numba.core.caching.CacheImpl, "_locator_classes", [])
    assert [run_tiny_program(), run_tiny_program()] == [True, True]


def test_a_lock_that_is_never_given_up_costs_only_the_cache(folder, monkeypatch):
    run_tiny_program()
    monkeypatch.setattr(cache, "LONGEST_WAIT", 0)
    with next(folder.rglob("*.lock")).open("ab") as lock:
        assert cache._try_lock(lock)
        assert run_tiny_program()
    assert not run_tiny_program()


def test_the_files_of_old_keys_are_deleted(folder, monkeypatch):
    run_tiny_program()
    old = [path for path in folder.rglob("*") if path.is_file()]
    for file in old:
        os.utime(file, (0, 0))
    monkeypatch.setattr(visits, "MIN_PIECE", 30)
    assert run_tiny_program()
    assert old
    assert not any(file.exists() for file in old)


def count_compilations():
    with numba.core.event.install_recorder("numba:compile") as recorder:
        run_tiny_program()
    return sum(event.data["dispatcher"].py_func.__name__ == count.__name__ for _, event in recorder.buffer)


def test_of_two_processes_at_once_only_one_compiles(tmp_path):
    both_started = threading.Barrier(2)

    def in_a_process(_):
        with other_process(NUMBA_CACHE_DIR=str(tmp_path)) as call:
            call(flip_a_bit, b"imports this module")
            both_started.wait()
            return call(count_compilations) > 0

    with ThreadPoolExecutor(2) as threads:
        assert sorted(threads.map(in_a_process, range(2))) == [False, True]


def ready_before_and_after_warming_up():
    before = advance.ready
    warm_up()
    return before, advance.ready


def test_warming_up_readies_the_search():
    with other_process() as call:
        assert call(ready_before_and_after_warming_up) == (False, True)


def key_of_the_search():
    return cache.cache_key(kernel.function for kernel in kernels.KERNELS)


def test_the_key_covers_a_constant_from_the_model_but_not_what_is_never_compiled(monkeypatch):
    before = key_of_the_search()
    monkeypatch.setattr(works, "MIN_PIECE", 30)
    assert key_of_the_search() == before
    monkeypatch.setattr(visits, "MIN_PIECE", 30)
    assert key_of_the_search() != before


def test_the_key_covers_a_kernel_s_source_and_a_constant_read_through_its_module(tmp_path, monkeypatch):
    def key_of(expression):
        path = tmp_path / "elsewhere.py"
        path.write_text(f"from geo_scheduler import model\ndef piece(): return {expression}\n")
        spec = importlib.util.spec_from_file_location("elsewhere", path)
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return cache.cache_key([module.piece])

    first = key_of("model.MIN_PIECE")
    assert key_of("model.MIN_PIECE") == first
    assert key_of("model.MIN_PIECE + 1") != first
    monkeypatch.setattr("geo_scheduler.model.MIN_PIECE", 30)
    assert key_of("model.MIN_PIECE") != first


def test_the_key_covers_the_order_of_the_argument_s_fields():
    def key_with(*fields):
        arrays = namedtuple("Arrays", fields)
        return cache.cache_key([count], arrays(np.zeros(1), np.zeros(1)))

    assert key_with("best", "current") == key_with("best", "current") != key_with("current", "best")


def private_options_with(change):
    """Run the tiny program with a Numba that is not as expected, and return the shortcuts that were taken."""
    if change == "another version":
        shortcuts.TESTED_VERSIONS.clear()
    elif change == "a private method is gone":
        numba.core.codegen.JITCodeLibrary = object  # Numba itself goes on using the class that it had
    elif change == "the type system has moved":
        sys.modules[f"{shortcuts.__package__}.references"] = None
    run_tiny_program()
    return set(shortcuts.kernel_options()) - set(shortcuts.PUBLIC_OPTIONS)


@pytest.mark.parametrize(
    ("change", "shortcuts_taken"),
    [("another version", {"_nrt"}), ("a private method is gone", {"_nrt"}), ("the type system has moved", set())],
)
def test_an_unexpected_numba_loses_only_the_shortcuts_that_it_must(tmp_path, change, shortcuts_taken):
    with other_process(NUMBA_CACHE_DIR=str(tmp_path)) as call:
        assert call(private_options_with, change) == shortcuts_taken
