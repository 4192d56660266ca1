#include <cstdio>

#include "peers.h"

namespace {

// An infinite bound is written as Python's JSON reader takes it.
template <class Number>
void print_list(const char* name, const std::vector<Number>& values) {
    std::printf(R"("%s": [)", name);
    const char* separator = "";
    for (const double value : values) {
        if (value == infinity || value == -infinity) {
            std::printf("%s%sInfinity", separator, value < 0 ? "-" : "");
        } else {
            std::printf("%s%.17g", separator, value);
        }
        separator = ", ";
    }
    std::printf("]");
}

void print_matrix(const char* name, const Matrix& matrix) {
    std::printf(R"("%s": {)", name);
    print_list("starts", matrix.starts);
    std::printf(", ");
    print_list("rows", matrix.rows);
    std::printf(", ");
    print_list("values", matrix.values);
    std::printf("}, ");
}

}  // namespace

void export_quadratic_program(const Model& model) {
    const Program program(model);
    if (!program.objective.is_quadratic() || !program.row_formulas.empty())
        throw std::runtime_error("only a quadratic program can be exported");

    std::printf("{");
    print_matrix("matrix", program.matrix);
    print_matrix("lower_hessian", program.objective.quadratic());
    for (const auto& [name, values] : {std::pair{"costs", &program.objective.linear()},
                                       {"column_lower", &program.column_lower},
                                       {"column_upper", &program.column_upper},
                                       {"row_lower", &program.row_lower},
                                       {"row_upper", &program.row_upper}}) {
        print_list(name, *values);
        std::printf(", ");
    }
    std::printf(R"("sense": %g, "constant": %.17g})", model.sense, model.constant);
}
