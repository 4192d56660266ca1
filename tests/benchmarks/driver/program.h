#pragma once

#include <vector>

#include "matrix.h"
#include "objective.h"

// A model as a general solver sees it: bounded columns and bounded rows, the nodes' rows first.
struct Program {
    explicit Program(const Model& model);

    int column_count() const { return static_cast<int>(column_lower.size()); }
    int row_count() const { return static_cast<int>(row_lower.size()); }

    void multiply(const double* x, double* activities) const;
    void remove_rows(const std::vector<bool>& removed);

    Objective objective;
    Matrix matrix;
    std::vector<std::pair<int, Formula>> row_formulas;  // Only Ipopt takes these.
    bool starts_full;
    std::vector<double> column_lower;
    std::vector<double> column_upper;
    std::vector<double> row_lower;
    std::vector<double> row_upper;
};

// The rows of a connected network sum to zero, and Ipopt needs independent equalities. This marks one node's row in
// each component whose supplies balance: that of the node with the most arcs, which would fill the factor most.
std::vector<bool> find_dependent_rows(const Model& model, const Program& program);
