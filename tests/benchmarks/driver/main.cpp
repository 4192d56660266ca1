// peers describe MODEL   prints the model's class and the peers that take it, the likely fastest first.
// peers PEER MODEL       solves the model and prints the status, the objective and the seconds.
// peers export MODEL     prints a quadratic program's matrices and bounds.
// Each prints a JSON object per model. Exit code 2 means bad arguments or a model that the driver or the peer does not
// take.
#include <algorithm>
#include <cstdio>
#include <functional>

#include "peers.h"

namespace {

struct Peer {
    std::string name;
    bool takes_model;
    std::function<Outcome()> solve;
};

Outcome solve_with_independent_rows(const Model& model, const char* barrier_strategy) {
    Program program(model);
    program.remove_rows(find_dependent_rows(model, program));
    return solve_with_ipopt(program, {barrier_strategy});
}

// Ipopt fails on dependent equalities, and takes the same rows as narrow ranges.
Outcome solve_with_widened_rows(const Model& model) {
    Program program(model);
    for (double& bound : program.row_lower) bound -= 1e-10;
    for (double& bound : program.row_upper) bound += 1e-10;
    return solve_with_ipopt(program, {"monotone"});
}

std::vector<Peer> list_peers(const Model& model) {
    const Objective objective(model);
    const bool linear = objective.is_linear() && model.row_formulas.empty();
    const bool network =
        linear && std::ranges::all_of(model.arcs, [](const Arc& arc) { return arc.gain == 1; }) && suits_lemon(model);
    const bool convex_quadratic =
        !linear && model.row_formulas.empty() && objective.is_quadratic() && objective.is_known_convex();
    return {
        {"lemon-simplex", network, [&] { return solve_with_lemon_simplex(model); }},
        {"lemon-scaling", network, [&] { return solve_with_lemon_scaling(model); }},
        {"clp-dual", linear, [&] { return solve_with_clp(Program(model), ClpMethod::dual); }},
        {"highs-ipm", linear, [&] { return solve_with_highs(Program(model), "ipm"); }},
        {"highs-simplex", linear, [&] { return solve_with_highs(Program(model), "simplex"); }},
        {"clp-primal", linear, [&] { return solve_with_clp(Program(model), ClpMethod::primal); }},
        {"ipopt-adaptive", !linear, [&] { return solve_with_independent_rows(model, "adaptive"); }},
        {"ipopt-monotone", !linear, [&] { return solve_with_independent_rows(model, "monotone"); }},
        {"highs-qp", convex_quadratic, [&] { return solve_with_highs(Program(model), "choose"); }},
    };
}

void describe(const Model& model) {
    std::string names;
    for (const Peer& peer : list_peers(model)) {
        if (peer.takes_model) names += (names.empty() ? "\"" : ", \"") + peer.name + "\"";
    }
    const Objective objective(model);
    const bool linear_rows = model.row_formulas.empty();
    std::printf(R"({"arcs": %d, "rows": %zu, "linear": %s, "convex": %s, "peers": [%s]})", model.arc_count(),
                model.side_rows.size(), objective.is_linear() && linear_rows ? "true" : "false",
                objective.is_known_convex() && linear_rows ? "true" : "false", names.c_str());
}

Outcome solve(const Model& model, const std::string& name) {
    if (name == "ipopt-widened") return solve_with_widened_rows(model);
    if (name == "ipopt-precise") return solve_precisely(model);
    for (const Peer& peer : list_peers(model)) {
        if (peer.name == name && peer.takes_model) return peer.solve();
    }
    throw std::runtime_error("no peer named '" + name + "' takes this model; 'describe' lists those that do");
}

Model load(const std::string& path) {
    Model model = path.ends_with(".mps") || path.ends_with(".mps.gz") ? read_mps(path) : read_model(path);
    return model.family == CostFamily::fractional ? linearise_ratio(model) : model;
}

void print(const Outcome& outcome, const Model& model) {
    std::printf(R"({"status": "%s", "seconds": %.6f)", outcome.status.c_str(), outcome.seconds);
    if (outcome.status == "optimal")
        std::printf(R"(, "objective": %.17g)", model.sense * outcome.objective + model.constant);
    if (outcome.error) std::printf(R"(, "error": %.3g)", *outcome.error);
    std::printf("}");
}

}  // namespace

int main(int count, char** arguments) try {
    if (count < 3) throw std::runtime_error("usage: peers describe|export|PEER MODEL...");
    const std::string command = arguments[1];
    for (int k = 2; k < count; k++) {
        const Model model = load(arguments[k]);
        if (command == "describe") {
            describe(model);
        } else if (command == "export") {
            export_quadratic_program(model);
        } else {
            print(solve(model, command), model);
        }
        std::printf("\n");
    }
    return 0;
} catch (const std::runtime_error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
