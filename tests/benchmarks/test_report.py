"""The benchmark's verdicts and summary, on made-up runs."""

import unittest

from runner import report
from runner.comparison import Comparison
from runner.solvers import Description, Run


def compare(ours: Run, *peers: Run, convex: bool = True, label: str = "model") -> Comparison:
    return Comparison(label, Description(arcs=9, rows=1, linear=False, convex=convex, peers=[]), ours, peers)


def optimal(objective: float, seconds: float = 1.0) -> Run:
    return Run("solver", "optimal", objective, seconds)


class ReportTests(unittest.TestCase):
    def test_the_ratio_is_to_the_fastest_peer_that_finished(self) -> None:
        comparison = compare(optimal(5, 2), optimal(5, 8), Run("stopped", "limit"), optimal(5, 6))
        self.assertEqual(comparison.ratio, 3)

    def test_a_different_objective_is_a_fault_and_has_no_ratio(self) -> None:
        comparison = compare(optimal(100.001), optimal(100))
        self.assertIsNone(comparison.ratio)
        self.assertIn("Noxcb found 100.001 and solver found 100", report.markdown([comparison]))

    def test_local_optima_may_differ_by_two_percent(self) -> None:
        self.assertFalse(compare(optimal(101.9), optimal(100), convex=False).faults)
        self.assertTrue(compare(optimal(102.1), optimal(100), convex=False).faults)

    def test_statuses_must_match(self) -> None:
        self.assertFalse(compare(Run("ours", "infeasible"), Run("theirs", "infeasible")).faults)
        self.assertTrue(compare(Run("ours", "infeasible"), optimal(0)).faults)
        self.assertTrue(compare(Run("ours", "limit"), Run("theirs", "limit")).faults)

    def test_the_summary_has_the_geometric_mean_and_the_worst_model(self) -> None:
        slow = compare(optimal(1), optimal(1, 2), label="slow")
        fast = compare(optimal(1), optimal(1, 8), label="fast")
        failed = compare(Run("ours", "numerical"), optimal(1))
        summary = next(line for line in report.markdown([slow, fast, failed]).splitlines() if "nonlinear" in line)
        self.assertEqual([cell.strip() for cell in summary.split("|")[2:-1]], ["2 of 3", "4", "2", "slow"])
