"""Times AALpy for `cargo xtask bench speed`.

Usage: aalpy_driver.py (lstar-rs|rpni) WORKLOAD RUNS RESULT.dot

Prints the learning time of each run in seconds, one a line, and writes the learned
machine. Reading the workload and searching for counterexamples are never timed.
"""

import sys
import time
from pathlib import Path
from typing import Any

import aalpy

# A run this long is not repeated.
LONG_RUN_SECONDS = 3.0


def lstar(workload: Path) -> tuple[float, Any]:
    """Learns a DFA with L* and Rivest-Schapire counterexamples, without a cache."""
    target = aalpy.load_automaton_from_file(workload, "dfa")
    inputs = target.get_input_alphabet()
    system = aalpy.AutomatonSUL(target)
    learned, report = aalpy.run_Lstar(
        inputs,
        system,
        aalpy.PerfectKnowledgeEqOracle(inputs, system, target),
        "dfa",
        cex_processing="rs",
        cache_and_non_det_check=False,
        return_data=True,
        print_level=0,
    )
    return report["learning_time"], learned


def rpni(workload: Path) -> tuple[float, Any]:
    """Infers a DFA from a sample in the Abbadingo format."""
    rows = (line.split() for line in workload.read_text().splitlines()[1:])
    sample = [(tuple(row[2:]), row[0] == "1") for row in rows]
    start = time.perf_counter()
    learned = aalpy.run_RPNI(sample, "dfa", print_info=False)
    return time.perf_counter() - start, learned


def main() -> None:
    algorithm, workload, runs, result = sys.argv[1:]
    learn = {"lstar-rs": lstar, "rpni": rpni}[algorithm]
    for _ in range(int(runs)):
        seconds, learned = learn(Path(workload))
        print(seconds)
        if seconds >= LONG_RUN_SECONDS:
            break
    Path(result).write_text(str(learned))


if __name__ == "__main__":
    main()
