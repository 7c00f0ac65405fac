"""Time and memory of reading and exporting, beside pandas on the same files.

    python benchmarks/files.py CASE_FOLDER [CASE_FOLDER ...]

Each folder holds clean CSV tables. Every step runs in a fresh process: its CPU time, and the process's peak memory.
"""

import argparse
import pickle
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from measure import measure_function


def timed(action):
    start = time.process_time()
    action()
    return time.process_time() - start


def read(path):
    from geo_scheduler.tables import build_problem, read_tables

    return timed(lambda: build_problem(read_tables(path)))


def read_with_pandas(path):
    """Only parse: no header is sought, and nothing is checked."""
    import pandas

    from geo_scheduler.tables.schema import TABLES

    if path.is_dir():
        return timed(lambda: [pandas.read_csv(file) for file in path.glob("*.csv") if file.stem in TABLES])
    return timed(lambda: pandas.read_excel(path, sheet_name=None))


def export(name, stored):
    import geopandas  # noqa: F401  (the pipeline has loaded it by then)

    from geo_scheduler import exports, tables

    result = pickle.loads(stored.read_bytes())
    actions = {
        "workbook": lambda: stored.with_suffix(".xlsx").write_bytes(exports.result_workbook(result)),
        "result": lambda: exports.result_files(result),
        "crew": lambda: exports.crew_files(result),
        "travel": lambda: tables.csv_bytes(exports.travel_table(result.case.travel, 0)),
    }
    return timed(actions[name])


def export_with_pandas(name, stored):
    """Write the same cells, with no formatting."""
    import pandas

    if name == "travel":
        travel = pickle.loads(stored.read_bytes()).case.travel
        return timed(lambda: pandas.DataFrame(travel.among(travel.sites), travel.sites, travel.sites).to_csv())
    sheets = pandas.read_excel(stored.with_suffix(".xlsx"), sheet_name=None, engine="calamine")

    def write():
        with pandas.ExcelWriter(stored.with_name("peer.xlsx"), engine="xlsxwriter") as book:
            for title, frame in sheets.items():
                frame.to_excel(book, sheet_name=title, index=False)

    return timed(write)


def prepare(folder, scratch):
    """Write the case with no travel table, as CSV and as a workbook, and store a result to export."""
    from geo_scheduler import exports, pipeline, tables

    given = tables.read_tables(folder)
    small = replace(given, tables={name: table for name, table in given.tables.items() if name != "travel"})
    tables.write_files(scratch / "csv", tables.tables_files(small))
    (scratch / "tables.xlsx").write_bytes(exports.tables_workbook(small))
    result = pipeline.solve(tables.build_problem(given), method="classic")
    problem = replace(result.case.problem, travel=None)
    (scratch / "result").write_bytes(pickle.dumps(replace(result, case=replace(result.case, problem=problem))))
    return f"{len(problem.works)} works, {len(problem.teams)} teams, {len(result.schedule.pieces)} pieces"


def report(label, ours, peer, *arguments):
    cost = measure_function(ours, *arguments)
    line = f"| {label} | {cost.result:.2f} s | {cost.megabytes:.0f} MB |"
    if peer:
        other = measure_function(peer, *arguments)
        line += f" {cost.result / other.result:.1f} | {cost.megabytes / other.megabytes:.1f} |"
    print(line if peer else f"{line} | |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path)
    for folder in parser.parse_args().folders:
        with tempfile.TemporaryDirectory() as name:
            scratch, stored = Path(name), Path(name) / "result"
            print(f"\n{folder.name}: {measure_function(prepare, folder, scratch).result}\n")
            print("| step | CPU time | memory | time / pandas | memory / pandas |\n|---|---|---|---|---|")
            report("read and check CSV", read, read_with_pandas, scratch / "csv")
            report("read and check a workbook", read, read_with_pandas, scratch / "tables.xlsx")
            report("read and check CSV with `travel`", read, read_with_pandas, folder)
            report("`schedule.xlsx`", export, export_with_pandas, "workbook", stored)
            report("`travel.csv`", export, export_with_pandas, "travel", stored)
            report("`result_files`", export, None, "result", stored)
            report("`crew_files`", export, None, "crew", stored)


if __name__ == "__main__":
    main()
