#include "methods/test/rows.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "model/regression_rows.hpp"

namespace mnm {

TestRows test_rows(Dataset data, const FitOptions& options) {
    if (!is_repeated(data, options)) return {.data = std::move(data), .exogenous = options.exogenous};
    const int variables = static_cast<int>(data.columns.size());
    RegressionRows table = regression_rows(data, options);
    const bool people = table.use.people > 1;
    TestRows rows{.data = std::move(table.table),
                  .exogenous = std::move(table.options.exogenous),
                  .unit = people ? "person" : "block",
                  .cluster = people ? options.person : "",
                  .lags = {options.lags.begin(), options.lags.end()}};
    std::erase_if(rows.exogenous, [&](int v) { return v >= variables; });

    std::vector<Column>& columns = rows.data.columns;
    std::vector<Column> copies(std::make_move_iterator(columns.begin() + variables),
                               std::make_move_iterator(columns.end()));
    columns.resize(variables);
    rows.earlier.assign(rows.lags.size(), columns);  // A trait has no copies, and is the same at every lag.
    for (Column& copy : copies) {
        const auto lag = std::ranges::find(rows.lags, copy.variable.lag) - rows.lags.begin();
        rows.earlier[lag][copy.variable.source].values = std::move(copy.values);
    }
    return rows;
}

}  // namespace mnm
