// The expressions of e lines, with exact first and second derivatives by forward differentiation.
#pragma once

#include <functional>
#include <string>
#include <vector>

// A value with its derivatives by a formula's own columns. The Hessian is the lower triangle, row by row.
struct Jet {
    double value = 0;
    std::vector<double> gradient;
    std::vector<double> hessian;
};

class Formula {
public:
    // `own` is the column that x stands for, and `value_of` gives any other name its number.
    Formula(const std::string& text, int own, const std::function<double(const std::string&)>& value_of);

    // In ascending order.
    const std::vector<int>& columns() const { return columns_; }

    // The derivatives past `order` are left stale. The result lasts until the next call.
    const Jet& evaluate(const double* x, int order) const;

private:
    friend class FormulaParser;

    struct Step {
        char operation;  // n is a number, x a column, and e, l, q, s and c are exp, log, sqrt, sin and cos.
        int left = 0;
        int right = 0;
        double number = 0;
    };

    std::vector<Step> steps_;
    std::vector<int> columns_;
    mutable std::vector<Jet> jets_;
};
