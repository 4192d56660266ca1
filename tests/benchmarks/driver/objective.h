#pragma once

#include <array>
#include <vector>

#include "matrix.h"

// A model's objective with exact derivatives, negated if the model maximises. It is c'x + x'Qx / 2 plus the terms of
// EIO1 or Namur that are not quadratic. Namur's quartic would make the Hessian dense, so its argument is one more
// column, after the arcs, and the program defines that column with a row.
class Objective {
public:
    explicit Objective(const Model& model);

    int column_count() const { return static_cast<int>(linear_.size()); }
    const std::vector<double>& linear() const { return linear_; }
    const Matrix& quadratic() const { return quadratic_; }  // The lower triangle of Q.

    bool is_quadratic() const { return band_width_ == 0 && formulas_.empty(); }
    bool is_linear() const { return is_quadratic() && quadratic_.entry_count() == 0; }
    bool is_known_convex() const;

    double value(const double* x) const;
    std::vector<double> gradient(const double* x) const;

    // The lower triangle, with the same places in the same order at every point. Repeated places add up.
    std::vector<Entry> hessian(const double* x) const;

private:
    // Passes each term that is not quadratic to `visit`, with its derivatives.
    template <class Visit>
    void for_each_term(const double* x, Visit visit) const;

    CostFamily family_;
    double sense_;
    std::vector<Formula> formulas_;
    std::vector<double> linear_;
    Matrix quadratic_;
    std::vector<double> term_weights_;  // Indexed by a term's first column.
    int band_width_ = 0;                // The most consecutive columns in one term.
};
