"""usage: clarabel_peer.py DRIVER METHOD MODEL

Solves a convex quadratic model with Clarabel, which has no packaged C library, and answers as the driver does.
METHOD is a value of Clarabel's `direct_solve_method`.
"""

import json
import subprocess
import sys
import time
from typing import Any

import clarabel
import numpy
from scipy import sparse

STATUSES = {"Solved": "optimal", "PrimalInfeasible": "infeasible", "DualInfeasible": "unbounded"}


def main() -> None:
    driver, method, model = sys.argv[1:]
    program = json.loads(subprocess.run([driver, "export", model], capture_output=True, check=True).stdout)
    costs = numpy.array(program["costs"], dtype=float)
    upper_hessian = _matrix(program["lower_hessian"], len(costs), len(costs)).T.tocsc()
    rows, right_sides, cones = _conic_form(program)
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.direct_solve_method = False, 1, method

    start = time.perf_counter()
    solution = clarabel.DefaultSolver(upper_hessian, costs, rows, right_sides, cones, settings).solve()
    answer = {"seconds": time.perf_counter() - start, "status": STATUSES.get(str(solution.status), "failed")}
    if answer["status"] == "optimal":
        answer["objective"] = program["sense"] * solution.obj_val + program["constant"]
    print(json.dumps(answer))


def _matrix(stored: dict[str, list[float]], rows: int, columns: int) -> sparse.csc_matrix:
    if not stored["values"]:
        return sparse.csc_matrix((rows, columns))
    return sparse.csc_matrix((stored["values"], stored["rows"], stored["starts"]), shape=(rows, columns), dtype=float)


def _conic_form(program: dict[str, Any]) -> tuple[sparse.csc_matrix, numpy.ndarray, list[Any]]:
    """A·x + s = b, with s = 0 for the equations and s ≥ 0 for every other finite bound on a row or a column."""
    columns = len(program["costs"])
    matrix = _matrix(program["matrix"], len(program["row_lower"]), columns)
    bounded = sparse.vstack([matrix, sparse.identity(columns)], format="csr")
    lower = numpy.array(program["row_lower"] + program["column_lower"], dtype=float)
    upper = numpy.array(program["row_upper"] + program["column_upper"], dtype=float)
    equal = lower == upper
    above, below = numpy.isfinite(upper) & ~equal, numpy.isfinite(lower) & ~equal
    rows = sparse.vstack([bounded[equal], bounded[above], -bounded[below]], format="csc")
    cones = [clarabel.ZeroConeT(int(equal.sum())), clarabel.NonnegativeConeT(int(above.sum() + below.sum()))]
    return rows, numpy.concatenate([upper[equal], upper[above], -lower[below]]), cones


if __name__ == "__main__":
    main()
