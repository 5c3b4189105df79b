#pragma once

#include <string>
#include <vector>

#include "data/dataset.hpp"
#include "model/options.hpp"

namespace mnm {

/// The rows of a test, and how they hang together.
struct TestRows {
    Dataset data;                              ///< Complete and without a defect. Its `clusters` are shuffled whole.
    std::vector<int> exogenous;                ///< Variables that may be tested as moderators, and are no nodes.
    std::string unit = "row";                  ///< What is shuffled: "row", "person", "block" or "cluster".
    std::string cluster;                       ///< The column that names the people or clusters.
    std::vector<int> lags;                     ///< If there are any, the network is that of the lagged effects.
    std::vector<std::vector<Column>> earlier;  ///< For each lag, the variables at that lag.
};

/// The rows as a fit with these options sees them: centred within people, and with their predecessors. The options name
/// the data's own variables.
[[nodiscard]] TestRows test_rows(Dataset data, const FitOptions& options);

}  // namespace mnm
