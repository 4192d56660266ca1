#include <CoinMpsIO.hpp>

#include "model.h"

Model read_mps(const std::string& path) {
    CoinMpsIO file;
    file.messageHandler()->setLogLevel(0);
    if (file.readMps(path.c_str(), "") != 0) throw std::runtime_error("Clp cannot read " + path);
    const auto range = [](double lower, double upper) {
        return Range{lower <= -1e30 ? -infinity : lower, upper >= 1e30 ? infinity : upper};
    };

    Model model;
    model.supplies = {0};
    model.constant = -file.objectiveOffset();
    for (int row = 0; row < file.getNumRows(); row++) {
        model.side_rows.push_back(range(file.getRowLower()[row], file.getRowUpper()[row]));
    }
    for (int column = 0; column < file.getNumCols(); column++) {
        const Range bounds = range(file.getColLower()[column], file.getColUpper()[column]);
        model.arcs.push_back({0, 0, bounds, file.getObjCoefficients()[column]});
        const CoinShallowPackedVector entries = file.getMatrixByCol()->getVector(column);
        for (int k = 0; k < entries.getNumElements(); k++) {
            model.side_terms.push_back({entries.getIndices()[k], column, entries.getElements()[k]});
        }
    }
    return model;
}
