// A model.dat file as it was written. Nodes, arcs and rows count from 0.
#pragma once

#include <array>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

#include "formula.h"

constexpr double infinity = std::numeric_limits<double>::infinity();

struct Range {
    double lower = 0;
    double upper = 0;
};

struct Entry {
    int row;
    int column;
    double value;
};

struct Arc {
    int tail;
    int head;
    Range bounds;
    double cost;
    double gain = 1;
    double denominator = 0;
};

enum class CostFamily { linear, eio1, namur, fractional };

struct Model {
    std::vector<double> supplies;
    std::vector<Arc> arcs;
    std::vector<Range> side_rows;
    std::vector<Entry> side_terms;
    std::vector<Entry> products;  // The q lines: row and column are both arcs.
    std::vector<Formula> formulas;
    std::vector<std::pair<int, Formula>> row_formulas;  // The h lines, each a term of a side row.
    double constant = 0;
    CostFamily family = CostFamily::linear;
    std::array<double, 3> constants{};
    bool starts_full = false;  // The driver's own "o full": start on the upper bounds.
    double sense = 1;  // -1 to maximise.

    int node_count() const { return static_cast<int>(supplies.size()); }
    int arc_count() const { return static_cast<int>(arcs.size()); }
};

// Both throw std::runtime_error on bad input.
Model read_model(const std::string& path);

// By Clp's reader, as loops on one node with side rows.
Model read_mps(const std::string& path);
