#include <cmath>

#include "peers.h"

// With t = 1 / (d'x + gamma) and y = t x, every bound b becomes the term -b t.
Model linearise_ratio(const Model& ratio) {
    const Program program(ratio);
    const int scale = ratio.arc_count();
    Model linear;
    linear.supplies = {0};
    linear.sense = ratio.sense;
    for (const Arc& arc : ratio.arcs) linear.arcs.push_back({0, 0, {-infinity, infinity}, arc.cost});
    linear.arcs.push_back({0, 0, {0, infinity}, ratio.constants[0]});

    const auto add_row = [&](const std::vector<Entry>& terms, double of_scale, Range bounds) {
        if (std::isinf(of_scale)) return;
        const int row = static_cast<int>(linear.side_rows.size());
        linear.side_rows.push_back(bounds);
        linear.side_terms.push_back({row, scale, of_scale});
        for (const Entry& term : terms) linear.side_terms.push_back({row, term.column, term.value});
    };
    const auto add_bounds = [&](const std::vector<Entry>& terms, double lower, double upper) {
        add_row(terms, -lower, {0, infinity});
        add_row(terms, -upper, {-infinity, 0});
    };

    std::vector<std::vector<Entry>> rows(program.row_count());
    program.matrix.for_each([&](Entry entry) { rows[entry.row].push_back(entry); });
    for (int row = 0; row < program.row_count(); row++) {
        add_bounds(rows[row], program.row_lower[row], program.row_upper[row]);
    }
    std::vector<Entry> denominator;
    for (int arc = 0; arc < scale; arc++) {
        add_bounds({{0, arc, 1}}, program.column_lower[arc], program.column_upper[arc]);
        denominator.push_back({0, arc, ratio.arcs[arc].denominator});
    }
    add_row(denominator, ratio.constants[1], {1, 1});
    return linear;
}
