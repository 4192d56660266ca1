// The outside solvers. Each minimises, and times its own loading and solving but not the file's reading.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "program.h"

struct Outcome {
    std::string status = "failed";  // Otherwise optimal, infeasible or unbounded.
    double objective = 0;
    double seconds = 0;
    std::vector<double> point;    // From Ipopt only.
    std::optional<double> error;  // From solve_precisely only: a bound on the objective's relative error.
};

class Stopwatch {
public:
    double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
};

// Charnes and Cooper's linear program for a fractional cost with a positive denominator.
Model linearise_ratio(const Model& ratio);

// LEMON takes only balanced pure networks with whole-number data and a linear cost.
bool suits_lemon(const Model& model);
Outcome solve_with_lemon_simplex(const Model& model);
Outcome solve_with_lemon_scaling(const Model& model);

enum class ClpMethod { dual, primal };
Outcome solve_with_clp(const Program& program, ClpMethod method);

// The least of costs'x over the program's constraints, with tolerances near the limit of double precision.
Outcome minimize_tightly_with_clp(const Program& program, const std::vector<double>& costs, double feasibility);

// `method` is a value of HiGHS's option "solver". A quadratic objective needs "choose".
Outcome solve_with_highs(const Program& program, const char* method);

struct IpoptSettings {
    const char* barrier_strategy;
    double tolerance = 1e-9;
    double bound_relaxation = 1e-11;  // The default, 1e-8, shows in the seventh digit of the objective.
};
Outcome solve_with_ipopt(const Program& program, const IpoptSettings& settings);

// Prints the program as JSON, for a peer that is not linked here.
void export_quadratic_program(const Model& model);

// Ipopt set up for accuracy and not for speed, and checked by Clp. It gives the reference values.
Outcome solve_precisely(const Model& model);
