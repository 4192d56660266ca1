#include <ClpSimplex.hpp>
#include <ClpSolve.hpp>

#include "peers.h"

namespace {

Outcome run(ClpSimplex& simplex, const Program& program, const std::vector<double>& costs, ClpMethod method) {
    const Stopwatch stopwatch;
    const Matrix& matrix = program.matrix;
    simplex.setLogLevel(0);
    simplex.loadProblem(program.column_count(), program.row_count(), matrix.starts.data(), matrix.rows.data(),
                        matrix.values.data(), program.column_lower.data(), program.column_upper.data(), costs.data(),
                        program.row_lower.data(), program.row_upper.data());
    ClpSolve options;
    options.setSolveType(method == ClpMethod::dual ? ClpSolve::useDual : ClpSolve::usePrimal);
    simplex.initialSolve(options);

    Outcome outcome;
    if (simplex.isProvenOptimal()) outcome.status = "optimal";
    if (simplex.isProvenPrimalInfeasible()) outcome.status = "infeasible";
    if (simplex.isProvenDualInfeasible()) outcome.status = "unbounded";
    outcome.objective = simplex.objectiveValue();
    outcome.seconds = stopwatch.seconds();
    return outcome;
}

}  // namespace

Outcome solve_with_clp(const Program& program, ClpMethod method) {
    ClpSimplex simplex;
    return run(simplex, program, program.objective.linear(), method);
}

Outcome minimize_tightly_with_clp(const Program& program, const std::vector<double>& costs, double feasibility) {
    ClpSimplex simplex;
    simplex.setPrimalTolerance(feasibility);
    simplex.setDualTolerance(1e-11);
    return run(simplex, program, costs, ClpMethod::dual);
}
