// Ipopt moves every bound outwards a little. In a row such as 1e6 x + 0.1 y <= 0, a slightly negative x then pays for
// a sizeable y, and the objective comes out too low. So such rows become fixed columns before Ipopt sees them.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "peers.h"

namespace {

std::vector<double> largest_coefficients(const Program& program) {
    std::vector<double> largest(program.row_count());
    program.matrix.for_each(
        [&](Entry entry) { largest[entry.row] = std::max(largest[entry.row], std::abs(entry.value)); });
    return largest;
}

// Fixes the columns of each row that holds only with all of them at a bound, and marks that row as removed.
void fix_forced_columns(Program& program, std::vector<bool>& removed) {
    const auto lowering_bound = [&](const Entry& entry) {
        return entry.value > 0 ? program.column_lower[entry.column] : program.column_upper[entry.column];
    };
    std::vector<double> least(program.row_count());
    program.matrix.for_each([&](Entry entry) { least[entry.row] += entry.value * lowering_bound(entry); });
    std::vector<std::pair<int, double>> fixings;
    program.matrix.for_each([&](Entry entry) {
        if (least[entry.row] != program.row_upper[entry.row]) return;
        fixings.emplace_back(entry.column, lowering_bound(entry));
        removed[entry.row] = true;
    });
    for (const auto& [column, value] : fixings) program.column_lower[column] = program.column_upper[column] = value;
}

void scale_rows(Program& program) {
    const std::vector<double> largest = largest_coefficients(program);
    for (int k = 0; k < program.matrix.entry_count(); k++) program.matrix.values[k] /= largest[program.matrix.rows[k]];
    for (int row = 0; row < program.row_count(); row++) {
        if (largest[row] == 0) continue;
        program.row_lower[row] /= largest[row];
        program.row_upper[row] /= largest[row];
    }
}

double largest_violation(const Program& program, const std::vector<double>& point) {
    std::vector<double> activities(program.row_count());
    program.multiply(point.data(), activities.data());
    double violation = 0;
    for (int row = 0; row < program.row_count(); row++) {
        const double excess =
            std::max(program.row_lower[row] - activities[row], activities[row] - program.row_upper[row]);
        violation = std::max(violation, excess / std::max(1.0, std::abs(activities[row])));
    }
    return violation;
}

// A convex objective lies above its tangent, so no feasible point beats this one by more than the tangent can fall.
// For another objective, a small fall shows a stationary point.
double tangent_fall(const Program& program, const std::vector<double>& point) {
    const std::vector<double> gradient = program.objective.gradient(point.data());
    Outcome lowest = minimize_tightly_with_clp(program, gradient, 1e-10);

    // Large supplies balance only to a rounding that is above that tolerance.
    if (lowest.status != "optimal") lowest = minimize_tightly_with_clp(program, gradient, 1e-8);
    if (lowest.status != "optimal") return infinity;
    return std::inner_product(gradient.begin(), gradient.end(), point.begin(), 0.0) - lowest.objective;
}

}  // namespace

Outcome solve_precisely(const Model& model) {
    Program whole(model);
    scale_rows(whole);
    Program reduced = whole;
    std::vector<bool> removed = find_dependent_rows(model, reduced);
    fix_forced_columns(reduced, removed);
    reduced.remove_rows(removed);

    Outcome outcome = solve_with_ipopt(reduced, {"adaptive", 1e-11, 1e-13});
    if (outcome.status != "optimal") return outcome;
    const double gap = std::abs(tangent_fall(whole, outcome.point)) / std::max(1.0, std::abs(outcome.objective));
    outcome.error = std::min(1.0, std::max(gap, largest_violation(whole, outcome.point)));
    return outcome;
}
