"""Compare our engines with the paper's bundle method, with CSDP and with HiGHS, each on one thread.

Prints two Markdown tables, the gap at equal time and the time to an equal bound, and draws the bounds
over time. Every run is kept in the output folder, so an interrupted benchmark resumes where it was.
"""

import argparse
import json
import math
import os
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from html import escape
from pathlib import Path
from typing import Any

import highspy

ROOT = Path(__file__).resolve().parent.parent
OURS = ("auto", "admm")
PEERS = ("bundle", "csdp", "highs")
COLOURS = {"auto": "#0b62a4", "low-rank": "#6a4fb3", "admm": "#2a9d6a", "bundle": "#d9631e", "csdp": "#b0226c",
           "highs": "#666666"}


@dataclass(frozen=True)
class Row:
    source: Path
    style: str
    align: str
    objective: str

    @property
    def name(self) -> str:
        return f"{self.source.stem} {self.objective} {self.style} {self.align}"

    def command(self, binary: str) -> list[str]:
        return [binary, str(self.source), "--quiet", "--style", self.style, "--align", self.align,
                "--objective", self.objective]


@dataclass
class Run:
    """The rising lower bounds as [seconds, bound], and the best value found."""

    bounds: list[list[float]]
    value: float
    limit: float

    @property
    def bound(self) -> float:
        return self.bounds[-1][1] if self.bounds else 0.0

    def seconds_to(self, bound: float) -> float | None:
        return next((seconds for seconds, reached in self.bounds if reached >= bound - 1e-6 * abs(bound)), None)


def run_engine(row: Row, binary: str, engine: str, limit: float, folder: Path) -> Run:
    report = folder / "report.json"
    flags = ["--effort", "exact", "--solver", engine, "--threads", "1", "--time-limit", str(limit)]
    subprocess.run([*row.command(binary), *flags, "-o", os.devnull, "--report", str(report)], check=True)
    result = json.loads(report.read_text())
    return Run([[point["seconds"], point["lower_bound"]] for point in result["history"]], result["value"], limit)


def run_csdp(row: Row, binary: str, limit: float, folder: Path) -> Run:
    """SDP1 has one value, so there is one bound or none. A graph of several components has several files."""
    subprocess.run([*row.command(binary), "--export-model", "sdpa", str(folder / "model.dat-s")], check=True)
    started, bound = time.monotonic(), 0.0
    for model in sorted(folder.iterdir()):
        try:
            output = subprocess.run(["csdp", model.name], cwd=folder, capture_output=True, text=True, check=False,
                                    env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
                                    timeout=limit - (time.monotonic() - started)).stdout
        except subprocess.TimeoutExpired:
            output = ""
        maximum = re.search(r"Dual objective value: (\S+)", output)
        if not maximum:
            return Run([], math.inf, limit)
        bound -= float(maximum[1])
    return Run([[time.monotonic() - started, bound]], math.inf, limit)


def run_highs(row: Row, binary: str, limit: float, folder: Path) -> Run:
    model = str(folder / "model.lp")
    kind = "mlcm" if row.objective == "crossings" else "dml"
    subprocess.run([*row.command(binary), "--export-model", kind, model], check=True)
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("time_limit", limit)
    solver.readModel(model)
    run, started = Run([], math.inf, limit), time.monotonic()

    def note(bound: float) -> None:
        if math.isfinite(bound) and bound > run.bound:
            run.bounds.append([time.monotonic() - started, bound])

    def on_interrupt(event: Any) -> None:
        note(event.data_out.mip_dual_bound)

    solver.cbMipInterrupt.subscribe(on_interrupt)
    solver.run()
    note(solver.getInfo().mip_dual_bound)
    if solver.getSolution().value_valid:
        run.value = solver.getObjectiveValue()
    return run


def measure(row: Row, solver: str, binary: str, limit: float, out: Path) -> Run:
    kept = out / f"{row.name} {solver} {limit:g}.json".replace(" ", "_")
    if kept.exists():
        return Run(**json.loads(kept.read_text()))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if solver == "csdp":
            run = run_csdp(row, binary, limit, folder)
        elif solver == "highs":
            run = run_highs(row, binary, limit, folder)
        else:
            run = run_engine(row, binary, solver, limit, folder)
    kept.write_text(json.dumps(asdict(run)))
    return run


def print_table(header: list[str], lines: Iterable[list[str]]) -> None:
    for cells in [header, ["---"] * len(header), *lines]:
        print("| " + " | ".join(cells) + " |")
    print()


def gap_cell(run: Run, best: float) -> str:
    proved = run.seconds_to(best)
    if proved is not None:
        return f"proved in {proved:.3g} s"
    return f"{run.bound:.6g} ({100 * (1 - run.bound / best):.2g}%)" if run.bounds else "no bound"


def print_gaps(results: dict[Row, dict[str, Run]], solvers: list[str]) -> None:
    print("The bound at the time limit, and its gap to the best value:\n")
    lines = []
    for row, runs in results.items():
        best = min(run.value for run in runs.values())
        lines.append([row.name, f"{best:.6g}", *(gap_cell(runs[solver], best) for solver in solvers)])
    print_table(["Instance", "Best", *solvers], lines)


def print_speedups(results: dict[Row, dict[str, Run]], peers: list[str]) -> None:
    print("When a peer reached its last bound, and when auto had one as good:\n")
    ratios: dict[str, list[float]] = {peer: [] for peer in peers}

    def cell(runs: dict[str, Run], peer: str) -> str:
        bound = runs[peer].bound
        theirs, ours = runs[peer].seconds_to(bound), runs["auto"].seconds_to(bound)
        if theirs is None or ours is None:
            return "no bound" if theirs is None else f"{bound:.6g}: auto did not reach it"
        ratios[peer].append(theirs / ours)
        return f"{bound:.6g}: {theirs:.3g} s / {ours:.3g} s = {theirs / ours:.1f}"

    lines = [[row.name, *(cell(runs, peer) for peer in peers)] for row, runs in results.items()]
    means = [f"{statistics.geometric_mean(each):.1f} ({len(each)} rows)" if each else "" for each in ratios.values()]
    print_table(["Instance", *peers], [*lines, ["geometric mean", *means]])


def panel(row: Row, runs: dict[str, Run]) -> str:
    """The gap to the best value over time, both on logarithmic scales; the lowest line is a closed gap."""
    best = min(run.value for run in runs.values())
    last = math.ceil(math.log10(max(run.limit for run in runs.values())))

    def x(seconds: float) -> float:
        return 50 + 230 * (math.log10(max(seconds, 0.01)) + 2) / (last + 2)

    def y(gap: float) -> float:
        return 25 - 35 * math.log10(min(max(gap, 1e-4), 1))

    parts = [f'<text x="165" y="14" text-anchor="middle" font-weight="bold">{escape(row.name)}</text>']
    for power, label in enumerate(["100%", "10%", "1%", "0.1%", "proved"]):
        height = y(10.0**-power)
        parts.append(f'<path d="M50 {height:.0f}H280" stroke="#ddd"/>'
                     f'<text x="45" y="{height + 4:.0f}" text-anchor="end">{label}</text>')
    parts += [f'<text x="{x(10.0**power):.0f}" y="182" text-anchor="middle">{10.0**power:g} s</text>'
              for power in range(-2, last + 1)]
    for solver, run in runs.items():
        points = [(x(seconds), y(1 - bound / best if best else 0)) for seconds, bound in run.bounds]
        if points:
            steps = "".join(f"H{left:.0f}V{top:.0f}" for left, top in dict.fromkeys(points[1:]))
            (left, top), (end_left, end_top) = points[0], points[-1]
            parts.append(f'<path d="M{left:.0f} {top:.0f}{steps}" fill="none" stroke="{COLOURS[solver]}" '
                         f'stroke-width="1.6"/><circle cx="{end_left:.0f}" cy="{end_top:.0f}" r="3" '
                         f'fill="{COLOURS[solver]}"/>')
    return "".join(parts)


def plot(results: dict[Row, dict[str, Run]], solvers: list[str]) -> str:
    height = 30 + 200 * math.ceil(len(results) / 3)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="920" height="{height}" font-family="sans-serif">',
             '<rect width="100%" height="100%" fill="white"/><g font-size="11">',
             '<text x="10" y="16">Gap between the lower bound and the best value:</text>']
    parts += [f'<text x="{310 + 70 * index}" y="16" font-weight="bold" fill="{COLOURS[solver]}">{solver}</text>'
              for index, solver in enumerate(solvers)]
    parts += [f'<g transform="translate({index % 3 * 305} {30 + index // 3 * 200})">{panel(*result)}</g>'
              for index, result in enumerate(results.items())]
    return "\n".join([*parts, "</g></svg>\n"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=[ROOT / "examples/polytopes"],
                        help="DOT files or folders of them (default: the polytopes)")
    parser.add_argument("--binary", default=os.environ.get("MLVO", str(ROOT / "target/release/mlvo-layout")))
    parser.add_argument("--seconds", type=float, default=10, help="time limit of each run (default: 10)")
    parser.add_argument("--solvers", nargs="+", choices=COLOURS, default=[*OURS, *PEERS])
    parser.add_argument("--style", choices=["proper", "non-proper"], default="proper")
    parser.add_argument("--align", choices=["narrow", "wide"], default="narrow")
    parser.add_argument("--objective", choices=["verticality", "crossings", "combined"], default="verticality")
    parser.add_argument("--out", type=Path, default=ROOT / "target/solver-benchmark",
                        help="folder for the runs and bounds.svg; delete it to measure afresh")
    args = parser.parse_args()
    solvers = list(dict.fromkeys(["auto", *args.solvers]))
    args.out.mkdir(parents=True, exist_ok=True)
    sources = [source for path in args.paths for source in (sorted(path.glob("*.dot")) if path.is_dir() else [path])]
    rows = [Row(source, args.style, args.align, args.objective) for source in sources]
    results = {row: {solver: measure(row, solver, args.binary, args.seconds, args.out) for solver in solvers}
               for row in rows}
    print_gaps(results, solvers)
    print_speedups(results, [solver for solver in solvers if solver in PEERS])
    (args.out / "bounds.svg").write_text(plot(results, solvers))


if __name__ == "__main__":
    main()
