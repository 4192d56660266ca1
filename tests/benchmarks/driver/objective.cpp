#include "objective.h"

#include <algorithm>
#include <cmath>

namespace {

// A function of up to three consecutive columns. Only the lower triangle of its Hessian is filled.
struct Term {
    int size;
    double value;
    double gradient[3];
    double hessian[3][3];
};

Term squared_pair(double a, double b) {
    return {2, a * a * b * b, {2 * a * b * b, 2 * a * a * b}, {{2 * b * b}, {4 * a * b, 2 * a * a}}};
}

Term squared_triple(double a, double b, double c) {
    const double product = a * b * c;
    const double partials[] = {b * c, a * c, a * b};
    Term term{3, product * product, {}, {}};
    for (int i = 0; i < 3; i++) {
        term.gradient[i] = 2 * product * partials[i];
        for (int j = 0; j <= i; j++) term.hessian[i][j] = (i == j ? 2 : 4) * partials[i] * partials[j];
    }
    return term;
}

Term namur_root(double a, double b) {
    const double root = std::sqrt(1 + a * a + (a - b) * (a - b));
    const double by_a = (2 * a - b) / root;
    const double by_b = (b - a) / root;
    return {2, root, {by_a, by_b}, {{(2 - by_a * by_a) / root}, {-(1 + by_a * by_b) / root, (1 - by_b * by_b) / root}}};
}

Term fourth_power(double y) { return {1, y * y * y * y, {4 * y * y * y}, {{12 * y * y}}}; }

}  // namespace

Objective::Objective(const Model& model)
    : family_(model.family), sense_(model.sense), formulas_(model.formulas), linear_(model.arcs.size()) {
    const int arcs = model.arc_count();
    const auto [first, second, third] = model.constants;
    std::vector<Entry> curvature;
    for (const auto& [one, other, coefficient] : model.products) {
        const double value = model.sense * coefficient * (one == other ? 2 : 1);
        curvature.push_back({std::max(one, other), std::min(one, other), value});
    }

    if (family_ == CostFamily::linear || family_ == CostFamily::fractional) {
        for (int arc = 0; arc < arcs; arc++) linear_[arc] = model.sense * model.arcs[arc].cost;
    } else if (family_ == CostFamily::eio1) {
        band_width_ = third == 0 ? 0 : 3;
        for (int arc = 0; arc < arcs; arc++) {
            linear_[arc] = model.sense * first * model.arcs[arc].cost;
            curvature.push_back({arc, arc, 2 * second * linear_[arc]});
            if (third != 0 && arc + 1 < arcs) term_weights_.push_back(third * linear_[arc]);
        }
    } else {
        band_width_ = 2;
        linear_.push_back(0);
        for (int arc = 0; arc < arcs; arc++) curvature.push_back({arc, arc, 2 * model.sense / first});
        term_weights_.assign(arcs - 1, model.sense / second);
        term_weights_.push_back(model.sense / (second * third));
    }
    quadratic_ = Matrix(column_count(), std::move(curvature));
}

template <class Visit>
void Objective::for_each_term(const double* x, Visit visit) const {
    if (term_weights_.empty()) return;
    const int last = static_cast<int>(term_weights_.size()) - 1;
    if (family_ == CostFamily::eio1) {
        for (int j = 0; j < last; j++) visit(j, term_weights_[j], squared_triple(x[j], x[j + 1], x[j + 2]));
        visit(last, term_weights_[last], squared_pair(x[last], x[last + 1]));
    } else {
        for (int j = 0; j < last; j++) visit(j, term_weights_[j], namur_root(x[j], x[j + 1]));
        visit(last + 1, term_weights_[last], fourth_power(x[last + 1]));
    }
}

// Tests Q for diagonal dominance, which is enough for convexity though not necessary.
bool Objective::is_known_convex() const {
    if (!formulas_.empty() || (family_ == CostFamily::eio1 && !is_quadratic())) return false;
    std::vector<double> margins(linear_.size());
    quadratic_.for_each([&](Entry entry) {
        if (entry.row == entry.column) {
            margins[entry.row] += entry.value;
        } else {
            margins[entry.row] -= std::abs(entry.value);
            margins[entry.column] -= std::abs(entry.value);
        }
    });
    const auto is_negative = [](double value) { return value < 0; };
    return std::ranges::none_of(margins, is_negative) && std::ranges::none_of(term_weights_, is_negative);
}

double Objective::value(const double* x) const {
    double sum = 0;
    for (int column = 0; column < column_count(); column++) sum += linear_[column] * x[column];
    quadratic_.for_each([&](Entry entry) {
        sum += (entry.row == entry.column ? 0.5 : 1) * entry.value * x[entry.row] * x[entry.column];
    });
    for_each_term(x, [&](int, double weight, const Term& term) { sum += weight * term.value; });
    for (const Formula& formula : formulas_) sum += sense_ * formula.evaluate(x, 0).value;
    return sum;
}

std::vector<double> Objective::gradient(const double* x) const {
    std::vector<double> slopes = linear_;
    quadratic_.for_each([&](Entry entry) {
        slopes[entry.row] += entry.value * x[entry.column];
        if (entry.row != entry.column) slopes[entry.column] += entry.value * x[entry.row];
    });
    for_each_term(x, [&](int first, double weight, const Term& term) {
        for (int i = 0; i < term.size; i++) slopes[first + i] += weight * term.gradient[i];
    });
    for (const Formula& formula : formulas_) {
        for_each_slope(formula, x, [&](int column, double slope) { slopes[column] += sense_ * slope; });
    }
    return slopes;
}

std::vector<Entry> Objective::hessian(const double* x) const {
    // Neighbouring terms overlap. Summing them in a band gives the peer each place once.
    std::vector<Entry> entries;
    entries.reserve(band_width_ * column_count() + quadratic_.entry_count());
    for (int column = 0; column < column_count(); column++) {
        for (int offset = 0; offset < band_width_; offset++) entries.push_back({column + offset, column, 0});
    }
    const auto in_band = [&](int row, int column) -> double& {
        return entries[column * band_width_ + row - column].value;
    };
    for_each_term(x, [&](int first, double weight, const Term& term) {
        for (int i = 0; i < term.size; i++) {
            for (int j = 0; j <= i; j++) in_band(first + i, first + j) += weight * term.hessian[i][j];
        }
    });
    quadratic_.for_each([&](Entry entry) {
        if (entry.row - entry.column >= band_width_) return entries.push_back(entry);
        in_band(entry.row, entry.column) += entry.value;
    });
    std::erase_if(entries, [&](const Entry& entry) { return entry.row >= column_count(); });
    for (const Formula& formula : formulas_) append_hessian(formula, x, sense_, entries);
    return entries;
}
