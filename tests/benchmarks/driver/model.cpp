#include "model.h"

#include <fstream>
#include <map>
#include <sstream>
#include <tuple>

namespace {

class Fields {
public:
    explicit Fields(const std::string& line) : stream_(line) {}

    std::string word() {
        std::string text;
        stream_ >> text;
        return text;
    }

    // Unlike a stream, strtod reads "inf".
    double number() {
        const std::string text = word();
        char* end = nullptr;
        const double value = std::strtod(text.c_str(), &end);
        if (text.empty() || *end != '\0') throw std::runtime_error("expected a number, found '" + text + "'");
        return value;
    }

    int index(int count = std::numeric_limits<int>::max()) {
        const double value = number();
        if (!(value >= 1 && value <= count)) throw std::runtime_error("an index is out of range");
        return static_cast<int>(value) - 1;
    }

    std::string rest() {
        std::string text;
        std::getline(stream_, text);
        return text;
    }

    Range range() { return {number(), number()}; }

private:
    std::istringstream stream_;
};

class Reader {
public:
    void read_line(Fields fields) {
        const std::string kind = fields.word();
        if (kind.empty() || kind[0] == 'c') return;
        if (kind == "p") return read_sizes(fields);
        if (kind == "n") return read_supply(fields);
        if (kind == "a") return read_arc(fields);
        if (kind == "r") return read_row(fields);
        if (kind == "t") return model_.side_terms.push_back({fields.index(), fields.index(arcs_), fields.number()});
        if (kind == "q") return model_.products.push_back({fields.index(arcs_), fields.index(arcs_), fields.number()});
        if (kind == "g") return gains_.push_back({fields.index(arcs_), fields.number()});
        if (kind == "d") return denominators_.push_back({fields.index(arcs_), fields.number()});
        if (kind == "v") return void(values_.insert({{fields.word(), fields.index(arcs_)}, fields.number()}));
        if (kind == "e") return expressions_.push_back({objective_row, fields.word(), fields.rest()});
        if (kind == "h") return expressions_.push_back({fields.index(), fields.word(), fields.rest()});
        if (kind == "o") return read_objective(fields);
        throw std::runtime_error("the driver does not take '" + kind + "' lines");
    }

    Model finish() {
        if (model_.supplies.empty()) throw std::runtime_error("there is no p line");
        if (model_.arc_count() != arcs_) throw std::runtime_error("the p line has another number of arcs");
        for (const Entry& term : model_.side_terms) {
            if (term.row >= std::ssize(model_.side_rows)) throw std::runtime_error("a t line's row has no r line");
        }
        for (const auto& [arc, gain] : gains_) model_.arcs[arc].gain = gain;
        for (const auto& [arc, coefficient] : denominators_) model_.arcs[arc].denominator = coefficient;
        for (const auto& [row, range, text] : expressions_) {
            const int first = range == "*" ? 1 : std::stoi(range);
            const int last = range == "*" ? arcs_ : std::stoi(range.substr(range.find('-') + 1));
            for (int arc = first - 1; arc < last; arc++) {
                if (row == objective_row) model_.formulas.push_back(compile(text, arc));
                if (row != objective_row) model_.row_formulas.push_back({row, compile(text, arc)});
            }
        }
        return std::move(model_);
    }

private:
    Formula compile(const std::string& text, int arc) const {
        return Formula(text, arc, [&](const std::string& name) {
            if (name == "cap") return model_.arcs.at(arc).bounds.upper;
            if (!values_.contains({name, arc})) throw std::runtime_error("an arc has no value of " + name);
            return values_.at({name, arc});
        });
    }

    void read_sizes(Fields& fields) {
        if (fields.word() != "min") throw std::runtime_error("the driver takes only 'p min'");
        model_.supplies.resize(fields.index() + 1);
        arcs_ = fields.index() + 1;
        model_.arcs.reserve(arcs_);
    }

    void read_supply(Fields& fields) {
        const int node = fields.index(model_.node_count());
        model_.supplies[node] = fields.number();
    }

    void read_arc(Fields& fields) {
        const int nodes = model_.node_count();
        model_.arcs.push_back({fields.index(nodes), fields.index(nodes), fields.range(), fields.number()});
    }

    void read_row(Fields& fields) {
        const int row = fields.index();
        if (row >= std::ssize(model_.side_rows)) model_.side_rows.resize(row + 1, {-infinity, infinity});
        model_.side_rows[row] = fields.range();
    }

    void read_objective(Fields& fields) {
        const std::string name = fields.word();
        if (name == "maximize") {
            model_.sense = -1;
        } else if (name == "full") {
            model_.starts_full = true;
        } else if (name == "eio1" || name == "namur") {
            model_.family = name == "eio1" ? CostFamily::eio1 : CostFamily::namur;
            for (double& constant : model_.constants) constant = fields.number();
        } else if (name == "fractional") {
            model_.family = CostFamily::fractional;
            model_.constants = {fields.number(), fields.number()};
        } else {
            throw std::runtime_error("the driver does not take 'o " + name + "'");
        }
    }

    static constexpr int objective_row = -1;

    Model model_;
    int arcs_ = 0;
    std::vector<std::pair<int, double>> gains_, denominators_;
    std::vector<std::tuple<int, std::string, std::string>> expressions_;
    std::map<std::pair<std::string, int>, double> values_;
};

}  // namespace

Model read_model(const std::string& path) {
    std::ifstream file(path);
    if (!file) throw std::runtime_error("cannot open " + path);
    Reader reader;
    int line_number = 0;
    try {
        for (std::string line; std::getline(file, line);) {
            line_number++;
            reader.read_line(Fields(line));
        }
        return reader.finish();
    } catch (const std::runtime_error& error) {
        throw std::runtime_error(path + ":" + std::to_string(line_number) + ": " + error.what());
    }
}
