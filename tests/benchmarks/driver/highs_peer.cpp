#include <memory>

#include "peers.h"

// The NuGet package ships the library without its headers. These belong to HiGHS's C interface, with 32-bit indices.
extern "C" {
void* Highs_create();
void Highs_destroy(void* highs);
int Highs_setBoolOptionValue(void* highs, const char* option, int value);
int Highs_setStringOptionValue(void* highs, const char* option, const char* value);
int Highs_passLp(void* highs, int columns, int rows, int entries, int format, int sense, double offset,
                 const double* costs, const double* column_lower, const double* column_upper, const double* row_lower,
                 const double* row_upper, const int* starts, const int* indices, const double* values);
int Highs_passHessian(void* highs, int columns, int entries, int format, const int* starts, const int* indices,
                      const double* values);
int Highs_run(void* highs);
int Highs_getModelStatus(const void* highs);
double Highs_getObjectiveValue(const void* highs);
}

namespace {

constexpr int by_columns = 1;
constexpr int lower_triangle = 1;
constexpr int minimize = 1;

const char* name_of(int model_status) {
    switch (model_status) {
        case 7:
            return "optimal";
        case 8:
            return "infeasible";
        case 9:
            return "infeasible or unbounded";
        case 10:
            return "unbounded";
        default:
            return "failed";
    }
}

}  // namespace

Outcome solve_with_highs(const Program& program, const char* method) {
    const Stopwatch stopwatch;
    const std::unique_ptr<void, decltype(&Highs_destroy)> owner(Highs_create(), Highs_destroy);
    void* highs = owner.get();
    Highs_setBoolOptionValue(highs, "output_flag", false);
    Highs_setStringOptionValue(highs, "solver", method);

    const Matrix& matrix = program.matrix;
    Highs_passLp(highs, program.column_count(), program.row_count(), matrix.entry_count(), by_columns, minimize, 0,
                 program.objective.linear().data(), program.column_lower.data(), program.column_upper.data(),
                 program.row_lower.data(), program.row_upper.data(), matrix.starts.data(), matrix.rows.data(),
                 matrix.values.data());
    if (const Matrix& hessian = program.objective.quadratic(); hessian.entry_count() > 0) {
        Highs_passHessian(highs, program.column_count(), hessian.entry_count(), lower_triangle, hessian.starts.data(),
                          hessian.rows.data(), hessian.values.data());
    }
    Highs_run(highs);

    Outcome outcome;
    outcome.status = name_of(Highs_getModelStatus(highs));
    outcome.objective = Highs_getObjectiveValue(highs);
    outcome.seconds = stopwatch.seconds();
    return outcome;
}
