#include "matrix.h"

#include <algorithm>
#include <numeric>

Matrix::Matrix(int column_count, std::vector<Entry> entries) : starts(column_count + 1) {
    const auto place = [](const Entry& entry) { return std::pair(entry.column, entry.row); };
    std::ranges::sort(entries, {}, place);
    for (auto next = entries.begin(); next != entries.end();) {
        Entry sum = *next++;
        while (next != entries.end() && place(*next) == place(sum)) sum.value += (next++)->value;
        if (sum.value == 0) continue;
        rows.push_back(sum.row);
        values.push_back(sum.value);
        starts[sum.column + 1]++;
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
}
