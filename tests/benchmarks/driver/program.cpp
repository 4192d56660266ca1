#include "program.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace {

// For each node, one node that stands for its whole component.
std::vector<int> find_components(const Model& model) {
    std::vector<int> leaders(model.node_count());
    std::iota(leaders.begin(), leaders.end(), 0);
    const auto leader_of = [&](int node) {
        while (leaders[node] != node) node = leaders[node] = leaders[leaders[node]];
        return node;
    };
    for (const Arc& arc : model.arcs) {
        const int leader = leader_of(arc.head);
        leaders[leader_of(arc.tail)] = leader;
    }
    for (int node = 0; node < model.node_count(); node++) leaders[node] = leader_of(node);
    return leaders;
}

}  // namespace

Program::Program(const Model& model)
    : objective(model), starts_full(model.starts_full), row_lower(model.supplies), row_upper(model.supplies) {
    const auto add_column = [&](Range bounds) {
        column_lower.push_back(bounds.lower);
        column_upper.push_back(bounds.upper);
        return column_count() - 1;
    };
    const auto add_row = [&](Range bounds) {
        row_lower.push_back(bounds.lower);
        row_upper.push_back(bounds.upper);
        return row_count() - 1;
    };

    std::vector<Entry> entries;
    entries.reserve(2 * model.arcs.size() + model.side_terms.size());
    for (const Arc& arc : model.arcs) {
        const int column = add_column(arc.bounds);
        entries.push_back({arc.tail, column, 1});
        entries.push_back({arc.head, column, -arc.gain});
    }
    for (const Range& bounds : model.side_rows) add_row(bounds);
    for (const auto& [row, arc, value] : model.side_terms) entries.push_back({model.node_count() + row, arc, value});

    for (const auto& [row, formula] : model.row_formulas) row_formulas.push_back({model.node_count() + row, formula});

    if (model.family == CostFamily::namur) {
        // y + x1 - x2 + x3 - ... = 10 makes y the argument of the quartic.
        const int row = add_row({10, 10});
        entries.push_back({row, add_column({-infinity, infinity}), 1});
        for (int arc = 0; arc < model.arc_count(); arc++) entries.push_back({row, arc, arc % 2 == 0 ? 1.0 : -1.0});
    }
    matrix = Matrix(column_count(), std::move(entries));
}

void Program::multiply(const double* x, double* activities) const {
    std::fill_n(activities, row_count(), 0.0);
    matrix.for_each([&](Entry entry) { activities[entry.row] += entry.value * x[entry.column]; });
    for (const auto& [row, formula] : row_formulas) activities[row] += formula.evaluate(x, 0).value;
}

void Program::remove_rows(const std::vector<bool>& removed) {
    std::vector<int> new_rows(row_count());
    int kept = 0;
    for (int row = 0; row < row_count(); row++) {
        if (removed[row]) continue;
        row_lower[kept] = row_lower[row];
        row_upper[kept] = row_upper[row];
        new_rows[row] = kept++;
    }
    row_lower.resize(kept);
    row_upper.resize(kept);
    for (auto& term : row_formulas) term.first = new_rows[term.first];

    std::vector<Entry> entries;
    matrix.for_each([&](Entry entry) {
        if (!removed[entry.row]) entries.push_back({new_rows[entry.row], entry.column, entry.value});
    });
    matrix = Matrix(column_count(), std::move(entries));
}

std::vector<bool> find_dependent_rows(const Model& model, const Program& program) {
    const std::vector<int> components = find_components(model);
    std::vector<int> lengths(program.row_count());
    program.matrix.for_each([&](Entry entry) { lengths[entry.row]++; });

    std::vector<int> longest = components;
    std::vector<double> balances(model.node_count());
    for (int node = 0; node < model.node_count(); node++) {
        const int component = components[node];
        balances[component] += model.supplies[node];
        if (lengths[node] > lengths[longest[component]]) longest[component] = node;
    }

    for (const Arc& arc : model.arcs) {
        if (arc.gain != 1) balances[components[arc.tail]] = infinity;
    }
    std::vector<bool> dependent(program.row_count());
    for (const int component : components) dependent[longest[component]] = std::abs(balances[component]) < 1e-9;
    return dependent;
}
