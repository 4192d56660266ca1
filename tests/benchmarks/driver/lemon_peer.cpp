#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "peers.h"

namespace {

using Graph = lemon::SmartDigraph;

// The largest flow or potential that a solve can meet.
double largest_number(const Model& model) {
    double flow = 0;
    double cost = 0;
    for (const double supply : model.supplies) flow += std::abs(supply);
    for (const Arc& arc : model.arcs) {
        flow += std::abs(arc.bounds.lower) + (std::isinf(arc.bounds.upper) ? 0 : std::abs(arc.bounds.upper));
        cost = std::max(cost, std::abs(arc.cost));
    }
    return std::max(flow, cost * model.node_count());
}

template <class Algorithm>
Outcome run(const Model& model) {
    using Number = typename Algorithm::Value;
    const Stopwatch stopwatch;
    Graph graph;
    graph.reserveNode(model.node_count());
    graph.reserveArc(model.arc_count());
    for (int node = 0; node < model.node_count(); node++) graph.addNode();
    for (const Arc& arc : model.arcs) graph.addArc(Graph::nodeFromId(arc.tail), Graph::nodeFromId(arc.head));

    // LEMON copies from its maps, so these need no storage of their own.
    const auto from_arcs = [&](auto read) {
        return lemon::functorToMap<Graph::Arc, Number>([&model, read](Graph::Arc arc) {
            const double value = read(model.arcs[Graph::id(arc)]);
            return std::isinf(value) ? std::numeric_limits<Number>::max() : static_cast<Number>(value);
        });
    };
    Algorithm algorithm(graph);
    algorithm.supplyMap(lemon::functorToMap<Graph::Node, Number>(
        [&](Graph::Node node) { return static_cast<Number>(model.supplies[Graph::id(node)]); }));
    algorithm.lowerMap(from_arcs([](const Arc& arc) { return arc.bounds.lower; }));
    algorithm.upperMap(from_arcs([](const Arc& arc) { return arc.bounds.upper; }));
    algorithm.costMap(from_arcs([&](const Arc& arc) { return model.sense * arc.cost; }));

    Outcome outcome;
    const auto status = algorithm.run();
    outcome.status = status == Algorithm::OPTIMAL      ? "optimal"
                     : status == Algorithm::INFEASIBLE ? "infeasible"
                                                       : "unbounded";
    if (status == Algorithm::OPTIMAL) outcome.objective = algorithm.template totalCost<double>();
    outcome.seconds = stopwatch.seconds();
    return outcome;
}

// LEMON is faster on 32-bit numbers. Its artificial arcs cost half of the type's range, hence the margin.
bool fits_32_bits(const Model& model) { return largest_number(model) < std::numeric_limits<int>::max() / 4; }

}  // namespace

bool suits_lemon(const Model& model) {
    const auto is_whole = [](double value) { return value == std::round(value); };
    const auto suits = [&](const Arc& arc) {
        return is_whole(arc.bounds.lower) && is_whole(arc.bounds.upper) && is_whole(arc.cost);
    };
    return model.family == CostFamily::linear && model.products.empty() && model.side_rows.empty() &&
           std::all_of(model.supplies.begin(), model.supplies.end(), is_whole) &&
           std::all_of(model.arcs.begin(), model.arcs.end(), suits) &&
           std::reduce(model.supplies.begin(), model.supplies.end()) == 0 && largest_number(model) < 1e18;
}

Outcome solve_with_lemon_simplex(const Model& model) {
    return fits_32_bits(model) ? run<lemon::NetworkSimplex<Graph, int>>(model)
                               : run<lemon::NetworkSimplex<Graph, long>>(model);
}

Outcome solve_with_lemon_scaling(const Model& model) {
    // Cost scaling calls any uncapacitated arc of negative cost unbounded, whether it is or not.
    const auto misleads = [&](const Arc& arc) { return std::isinf(arc.bounds.upper) && model.sense * arc.cost < 0; };
    if (std::any_of(model.arcs.begin(), model.arcs.end(), misleads)) return {};
    return fits_32_bits(model) ? run<lemon::CostScaling<Graph, int>>(model)
                               : run<lemon::CostScaling<Graph, long>>(model);
}
