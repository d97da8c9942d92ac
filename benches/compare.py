#!/usr/bin/env python3
"""Times rfx beside typst, in one run. Needs `pip install typst`, GNU time, and `cargo build --release`."""

import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import typst

ROOT = Path(__file__).resolve().parent.parent
RFX = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "target/release/rfx")
PAGES = (ROOT / "benches/three-modes.typ").read_text()
# Name, band in MHz, measured and target power in dBm, tolerance in dB, separation in mm.
SOURCE = [
    ("GFSK", 903, 927, -11.85, -12.8, 1.0, 5),
    ("π/4 DQPSK", 2402, 2480, -1.6, -2.0, 0.5, 50),
    ("8DPSK", 2402, 2480, -1.55, -2.0, 0.5, 50),
]


def varied(number, count=3):
    """Modes like the source's, with names and figures that no other `number` has."""
    for index in range(count):
        name, low, high, measured, target, tolerance, apart = SOURCE[index % 3]
        shift = (number * 7 + index) % 800 / 100
        yield f"{name} {number}-{index}", low, high + number % 97, measured + shift, target + shift, tolerance, apart


def yaml(modes):
    entry = (
        "  - {{name: {}, frequency: {} - {} MHz, measured_power: {:.2f} dBm, target_power: {:.2f} dBm,"
        " tolerance: {} dB, separation: {} mm or less}}\n"
    )
    return "modes:\n" + "".join(entry.format(*mode) for mode in modes)


def typ(modes):
    calls = []
    for name, low, high, measured, target, tolerance, apart in modes:
        mw, root = 10 ** ((target + tolerance) / 10), (high / 1000) ** 0.5
        levels = [f"{dbm:.2f}" for dbm in (measured, target, tolerance, target + tolerance, target - tolerance)]
        results = [f"{mw:.2f}", f"{mw:.5f}", round(mw), f"{mw / 5 * root:.5f}", f"{round(mw) / 5 * root:.1f}"]
        figures = [name, low, high, high / 1000, *levels, apart, *results]
        calls.append("#mode(" + ", ".join(json.dumps(str(figure), ensure_ascii=False) for figure in figures) + ")")
    return PAGES.replace("\nMODES", "\n" + "\n".join(calls))


def process(command, output, runs):
    """The median seconds and the peak MiB of a command whose `output` folder starts empty."""

    def run(prefix):
        shutil.rmtree(output, ignore_errors=True)
        output.mkdir()
        start = time.perf_counter()
        done = subprocess.run(prefix + command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
        return time.perf_counter() - start, done.stderr

    kibibytes = int(run([shutil.which("time"), "-f", "%M"])[1].split()[-1])
    return statistics.median(run([])[0] for _ in range(runs)), kibibytes / 1024


def warm_typst(devices):
    """The seconds that one compiler takes to make and write a document for each list of modes."""
    compiler = typst.Compiler(ignore_system_fonts=True)
    compiler.compile(input=typ(SOURCE).encode(), format="pdf")
    sources = [typ(modes).encode() for modes in devices]
    start = time.perf_counter()
    for number, source in enumerate(sources):
        (out / f"{number}.pdf").write_bytes(compiler.compile(input=source, format="pdf"))
    return time.perf_counter() - start


def build(path, runs):
    return process([RFX, "build", str(path), "-o", str(out)], out, runs)


with tempfile.TemporaryDirectory() as folder:
    work = Path(folder)
    out = work / "out"
    (work / "source.typ").write_text(typ(SOURCE))
    script = "import sys, typst; typst.compile(sys.argv[1], output=sys.argv[2], ignore_system_fonts=True)"
    theirs = process([sys.executable, "-c", script, str(work / "source.typ"), str(out / "source.pdf")], out, 21)
    ours = build(ROOT / "fixtures/three-modes.yaml", 21)
    print(f"One exhibit: rfx {ours[0] * 1000:.1f} ms, {ours[1]:.1f} MiB;", end=" ")
    print(f"typst {typst.__version__} {theirs[0] * 1000:.1f} ms, {theirs[1]:.1f} MiB; {theirs[0] / ours[0]:.1f}x as fast")

    batches = {}
    for count in (250, 1000, 4000):
        devices = work / f"devices-{count}"
        devices.mkdir()
        for number in range(count):
            (devices / f"{number}.yaml").write_text(yaml(varied(number)))
        batches[count] = build(devices, 3 if count == 1000 else 1)
    rate = 1000 / batches[1000][0]
    # typst reuses whatever has not changed, so a new name on one page is its best case.
    renamed = ([*SOURCE[:2], (f"8DPSK {number}", *SOURCE[2][1:])] for number in range(1000))
    for change, devices in (("the same devices", map(varied, range(1000))), ("one name changed", renamed)):
        theirs = 1000 / warm_typst(devices)
        print(f"1,000 devices: rfx {rate:.0f} a second; warm typst, {change}, {theirs:.0f} a second; {rate / theirs:.1f}x")
    print("Peak memory:", ", ".join(f"{peak:.1f} MiB for {count} devices" for count, (_, peak) in batches.items()))

    sizes = {}
    for count in (100, 1000, 10000):
        (work / "modes.yaml").write_text(yaml(varied(0, count)))
        sizes[count] = build(work / "modes.yaml", 5 if count < 10000 else 1)
        print(f"{count} modes: {sizes[count][0] * 1000:.0f} ms, {sizes[count][1]:.1f} MiB")
    print(f"1,000 modes against 100: {sizes[1000][0] / sizes[100][0]:.1f}x the time, {sizes[1000][1] / sizes[100][1]:.1f}x the memory")
