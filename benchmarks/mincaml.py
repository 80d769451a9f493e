"""MinCaml beside `ocamlopt`: `python -m benchmarks.mincaml`.

Both compile the same files, in `mincaml_programs`, and both check the bounds of arrays.
"""

import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from statistics import geometric_mean

import dragonet
from benchmarks.measure import race_alike, ratio, scratch, show

PROGRAMS = sorted(Path(__file__).with_name("mincaml_programs").glob("*.ml"))
EXAMPLE = Path(__file__).parent.parent / "examples" / "mincaml"
ROUNDS = 10


def build_with_ocaml(source: Path, folder: Path) -> Path:
    copy, executable = folder / "program.ml", folder / f"{source.stem}.ocaml"
    shutil.copyfile(source, copy)  # ocamlopt writes beside its input
    command = ["ocamlopt", "-O3", "-w", "-a", "-inline", "100", copy, "-o", executable]
    subprocess.run(command, check=True, capture_output=True)
    return executable


def main() -> None:
    if not shutil.which("ocamlopt"):
        print("MinCaml: skipped, since ocamlopt is not installed\n")
        return
    sys.path.insert(0, str(EXAMPLE))
    mincaml = import_module("mincaml")
    rows, times = [], []
    for path in PROGRAMS:
        executable = scratch() / path.stem
        dragonet.build(mincaml.lower(mincaml.parse(dragonet.Source.read(path))), executable)
        commands = {"ours": [executable], "ocaml": [build_with_ocaml(path, scratch())]}
        ours, ocaml = race_alike(commands, ROUNDS).values()
        times.append(ours.seconds / ocaml.seconds)
        memory = ratio(ours.megabytes, ocaml.megabytes)
        rows.append([path.stem, f"{ours.seconds:.3f} s", ratio(times[-1], 1), memory])
    rows.append(["geometric mean", "", ratio(geometric_mean(times), 1), ""])
    columns = ["program", "MinCaml", "time / ocamlopt", "memory / ocamlopt"]
    show("MinCaml at -O2 (bar: 0.9× of ocamlopt)", columns, rows)


if __name__ == "__main__":
    main()
