#include <IpIpoptApplication.hpp>
#include <IpTNLP.hpp>
#include <algorithm>

#include "peers.h"

namespace {

// Ipopt asks once for a matrix's places, with no room for values, and from then on for its values alone.
struct TripletWriter {
    int* rows;
    int* columns;
    double* values;

    void operator()(const Entry& entry) {
        if (values != nullptr) {
            *values++ = entry.value;
        } else {
            *rows++ = entry.row;
            *columns++ = entry.column;
        }
    }
};

// Adds the time of its own life to a total.
struct Timed {
    double& total;
    const Stopwatch stopwatch{};

    ~Timed() { total += stopwatch.seconds(); }
};

class Adapter final : public Ipopt::TNLP {
public:
    Adapter(const Program& program, std::vector<double>& point, double& evaluation_seconds)
        : program_(program), point_(point), evaluation_seconds_(evaluation_seconds) {}

    bool get_nlp_info(int& columns, int& rows, int& entries, int& hessian_entries, IndexStyleEnum& style) override {
        columns = program_.column_count();
        rows = program_.row_count();
        entries = program_.matrix.entry_count();
        for (const auto& term : program_.row_formulas) entries += static_cast<int>(term.second.columns().size());
        hessian_entries = static_cast<int>(hessian(point_.data(), 1, nullptr).size());
        style = C_STYLE;
        return true;
    }

    bool get_bounds_info(int, double* lower, double* upper, int, double* row_lower, double* row_upper) override {
        std::ranges::copy(program_.column_lower, lower);
        std::ranges::copy(program_.column_upper, upper);
        std::ranges::copy(program_.row_lower, row_lower);
        std::ranges::copy(program_.row_upper, row_upper);
        return true;
    }

    bool get_starting_point(int, bool, double* x, bool, double*, double*, int, bool, double*) override {
        std::ranges::copy(point_, x);
        return true;
    }

    bool eval_f(int, const double* x, bool, double& value) override {
        value = program_.objective.value(x);
        return true;
    }

    bool eval_grad_f(int, const double* x, bool, double* gradient) override {
        std::ranges::copy(program_.objective.gradient(x), gradient);
        return true;
    }

    bool eval_g(int, const double* x, bool, int, double* activities) override {
        const Timed timed{evaluation_seconds_};
        program_.multiply(x, activities);
        return true;
    }

    bool eval_jac_g(int, const double* x, bool, int, int, int* rows, int* columns, double* values) override {
        const Timed timed{evaluation_seconds_};
        TripletWriter write{rows, columns, values};
        program_.matrix.for_each(std::ref(write));
        for (const auto& term : program_.row_formulas) {
            for_each_slope(term.second, values != nullptr ? x : point_.data(), [&](int column, double slope) {
                write({term.first, column, slope});
            });
        }
        return true;
    }

    bool eval_h(int, const double* x, bool, double factor, int, const double* prices, bool, int, int* rows,
                int* columns, double* values) override {
        const Timed timed{evaluation_seconds_};
        std::ranges::for_each(hessian(values != nullptr ? x : point_.data(), factor, prices),
                              TripletWriter{rows, columns, values});
        return true;
    }

    void finalize_solution(Ipopt::SolverReturn, int columns, const double* x, const double*, const double*, int,
                           const double*, const double*, double, const Ipopt::IpoptData*,
                           Ipopt::IpoptCalculatedQuantities*) override {
        point_.assign(x, x + columns);
    }

private:
    std::vector<Entry> hessian(const double* x, double factor, const double* prices) const {
        std::vector<Entry> entries = program_.objective.hessian(x);
        for (Entry& entry : entries) entry.value *= factor;
        for (const auto& [row, formula] : program_.row_formulas) {
            append_hessian(formula, x, prices != nullptr ? prices[row] : 0, entries);
        }
        return entries;
    }

    const Program& program_;
    std::vector<double>& point_;
    double& evaluation_seconds_;
};

void configure(Ipopt::OptionsList& options, const Program& program, const IpoptSettings& settings) {
    options.SetStringValue("sb", "yes");
    options.SetIntegerValue("print_level", 0);
    options.SetStringValue("mu_strategy", settings.barrier_strategy);
    options.SetNumericValue("tol", settings.tolerance);
    options.SetNumericValue("bound_relax_factor", settings.bound_relaxation);
    const bool linear_rows = program.row_formulas.empty();
    options.SetStringValue("jac_c_constant", linear_rows ? "yes" : "no");
    options.SetStringValue("jac_d_constant", linear_rows ? "yes" : "no");
    options.SetStringValue("hessian_constant", linear_rows && program.objective.is_quadratic() ? "yes" : "no");

    // On networks MUMPS is faster with plain minimum degree and no weighted matching than with its own choices.
    options.SetIntegerValue("mumps_pivot_order", 0);
    options.SetIntegerValue("mumps_permuting_scaling", 0);
}

// A turbine's curve is flat at no discharge, so a case starts with its turbines open and its reservoirs full.
std::vector<double> starting_point(const Program& program) {
    std::vector<double> point(program.column_count());
    if (!program.starts_full) return point;
    std::ranges::transform(program.column_upper, point.begin(), [](double upper) { return upper < 1e20 ? upper : 0; });
    return point;
}

}  // namespace

Outcome solve_with_ipopt(const Program& program, const IpoptSettings& settings) {
    const Stopwatch stopwatch;
    const Ipopt::SmartPtr<Ipopt::IpoptApplication> application = IpoptApplicationFactory();
    configure(*application->Options(), program, settings);

    // An empty name keeps a stray ipopt.opt from changing the settings.
    application->Initialize(std::string());
    Outcome outcome;
    outcome.point = starting_point(program);
    double evaluation_seconds = 0;
    const auto status = application->OptimizeTNLP(new Adapter(program, outcome.point, evaluation_seconds));
    if (status == Ipopt::Solve_Succeeded || status == Ipopt::Solved_To_Acceptable_Level) outcome.status = "optimal";
    if (status == Ipopt::Infeasible_Problem_Detected) outcome.status = "infeasible";
    outcome.objective = program.objective.value(outcome.point.data());

    // This driver interprets a row's formulas slowly, which must not count against Ipopt.
    outcome.seconds = stopwatch.seconds() - (program.row_formulas.empty() ? 0 : evaluation_seconds);
    return outcome;
}
