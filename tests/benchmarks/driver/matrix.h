#pragma once

#include <vector>

#include "model.h"

// A sparse matrix stored by columns, the form in which Clp and HiGHS take it.
struct Matrix {
    std::vector<int> starts{0};
    std::vector<int> rows;
    std::vector<double> values;

    Matrix() = default;

    // Sums repeated entries and drops zeros.
    Matrix(int column_count, std::vector<Entry> entries);

    int column_count() const { return static_cast<int>(starts.size()) - 1; }
    int entry_count() const { return starts.back(); }

    template <class Visit>
    void for_each(Visit visit) const {
        for (int column = 0; column < column_count(); column++) {
            for (int k = starts[column]; k < starts[column + 1]; k++) visit(Entry{rows[k], column, values[k]});
        }
    }
};

template <class Visit>
void for_each_slope(const Formula& formula, const double* x, Visit visit) {
    const Jet& jet = formula.evaluate(x, 1);
    for (size_t k = 0; k < jet.gradient.size(); k++) visit(formula.columns()[k], jet.gradient[k]);
}

inline void append_hessian(const Formula& formula, const double* x, double weight, std::vector<Entry>& entries) {
    const double* value = formula.evaluate(x, 2).hessian.data();
    const std::vector<int>& columns = formula.columns();
    for (size_t i = 0; i < columns.size(); i++) {
        for (size_t j = 0; j <= i; j++) entries.push_back({columns[i], columns[j], weight * *value++});
    }
}
