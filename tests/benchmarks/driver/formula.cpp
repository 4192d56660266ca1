#include "formula.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

class FormulaParser {
public:
    Formula& formula;
    const char* next;
    int own;
    const std::function<double(const std::string&)>& value_of;

    int sum() {
        int left = product();
        while (*next == '+' || *next == '-') left = binary(left, &FormulaParser::product);
        return left;
    }

private:
    int product() {
        int left = power();
        while (*next == '*' || *next == '/') left = binary(left, &FormulaParser::power);
        return left;
    }

    int power() {
        if (*next == '-' || *next == '+') return binary(add({'n'}), &FormulaParser::power);
        const int base = atom();
        return *next == '^' ? binary(base, &FormulaParser::power) : base;
    }

    int binary(int left, int (FormulaParser::*operand)()) {
        const char operation = *next++;
        return add({operation, left, (this->*operand)()});
    }

    int atom() {
        static const std::map<std::string, char> functions{
            {"exp", 'e'}, {"log", 'l'}, {"sqrt", 'q'}, {"sin", 's'}, {"cos", 'c'}};
        if (take('(')) return closed(sum(), ')');
        if (!std::isalpha(*next)) return add({'n', 0, 0, number()});
        std::string name;
        while (std::isalnum(*next) || *next == '_') name += *next++;
        if (name == "x") return add({'x', 0, 0, take('[') ? closed(number() - 1, ']') : own});
        if (!take('(')) return add({'n', 0, 0, value_of(name)});
        if (!functions.contains(name)) throw std::runtime_error("the driver has no function " + name);
        return add({functions.at(name), closed(sum(), ')')});
    }

    double number() {
        char* end = nullptr;
        const double value = std::strtod(next, &end);
        if (end == next) throw std::runtime_error("an expression lacks a number");
        next = end;
        return value;
    }

    template <class Value>
    Value closed(Value value, char bracket) {
        if (!take(bracket)) throw std::runtime_error("an expression lacks a bracket");
        return value;
    }

    bool take(char symbol) { return *next == symbol && next++; }

    int add(Formula::Step step) {
        formula.steps_.push_back(step);
        return static_cast<int>(formula.steps_.size()) - 1;
    }
};

namespace {

// A function of a and b with its derivatives.
struct Partials {
    double value, a, aa = 0, b = 0, ab = 0, bb = 0;
};

Partials power(double a, double b, bool exponent_varies) {
    const double value = std::pow(a, b), by_a = b == 0 ? 0 : b * std::pow(a, b - 1);
    const double twice = b == 0 || b == 1 ? 0 : b * (b - 1) * std::pow(a, b - 2);
    if (!exponent_varies) return {value, by_a, twice};
    const double log = std::log(a);
    return {value, by_a, twice, value * log, value / a + by_a * log, value * log * log};
}

Partials apply(char operation, double a, double b, bool b_varies) {
    switch (operation) {
        case '+':
            return {a + b, 1, 0, 1};
        case '-':
            return {a - b, 1, 0, -1};
        case '*':
            return {a * b, b, 0, a, 1};
        case '/':
            return {a / b, 1 / b, 0, -a / (b * b), -1 / (b * b), 2 * a / (b * b * b)};
        case '^':
            return power(a, b, b_varies);
        case 'e':
            return {std::exp(a), std::exp(a), std::exp(a)};
        case 'l':
            return {std::log(a), 1 / a, -1 / (a * a)};
        case 'q':
            return power(a, 0.5, false);
        case 's':
            return {std::sin(a), std::cos(a), -std::sin(a)};
        default:
            return {std::cos(a), -std::sin(a), -std::cos(a)};
    }
}

void chain(const Partials& by, const Jet& a, const Jet& b, int order, Jet& result) {
    result.value = by.value;
    for (size_t i = 0, place = 0; order > 0 && i < result.gradient.size(); i++) {
        const double ai = a.gradient[i], bi = b.gradient[i];
        result.gradient[i] = by.a * ai + by.b * bi;
        for (size_t j = 0; order > 1 && j <= i; j++, place++) {
            result.hessian[place] = by.a * a.hessian[place] + by.b * b.hessian[place] +
                                    (by.aa * ai + by.ab * bi) * a.gradient[j] +
                                    (by.ab * ai + by.bb * bi) * b.gradient[j];
        }
    }
}

}  // namespace

Formula::Formula(const std::string& text, int own, const std::function<double(const std::string&)>& value_of) {
    std::string packed = text;
    std::erase_if(packed, [](unsigned char letter) { return std::isspace(letter); });
    FormulaParser parser{*this, packed.c_str(), own, value_of};
    parser.sum();
    if (*parser.next != 0) throw std::runtime_error("an expression goes on after its end");

    for (const Step& step : steps_) {
        if (step.operation == 'x') columns_.push_back(static_cast<int>(step.number));
    }
    std::ranges::sort(columns_);
    columns_.erase(std::unique(columns_.begin(), columns_.end()), columns_.end());
    const size_t size = columns_.size();
    for (const Step& step : steps_) {
        jets_.push_back({step.number, std::vector<double>(size), std::vector<double>(size * (size + 1) / 2)});
        if (step.operation != 'x') continue;
        jets_.back().gradient[std::ranges::find(columns_, static_cast<int>(step.number)) - columns_.begin()] = 1;
    }
}

const Jet& Formula::evaluate(const double* x, int order) const {
    for (size_t k = 0; k < steps_.size(); k++) {
        const auto& [operation, left, right, number] = steps_[k];
        if (operation == 'x') jets_[k].value = x[static_cast<int>(number)];
        if (operation == 'x' || operation == 'n') continue;
        const bool varies = std::ranges::any_of(jets_[right].gradient, [](double slope) { return slope != 0; });
        chain(apply(operation, jets_[left].value, jets_[right].value, varies), jets_[left], jets_[right], order,
              jets_[k]);
    }
    return jets_.back();
}
