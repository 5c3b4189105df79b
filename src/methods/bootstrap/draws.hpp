#pragma once

#include <cstddef>
#include <vector>

#include "methods/bootstrap/bootstrap.hpp"

namespace mnm {

/// Draws the rows of replicates. The unit that is drawn is a row, or a cluster with all its rows. Repeated
/// measures are drawn by their `independent_units`, unless the user names clusters.
class RowDraws {
public:
    /// Throws an InputError if the cluster column is unknown or does not divide the rows.
    RowDraws(const Dataset& data, BootstrapOptions options, const FitOptions& fit_options = {});

    [[nodiscard]] std::size_t units() const { return units_; }

    /// As many units as there are, with replacement; with case dropping round((1 - drop share) * units) of them,
    /// without. Each attempt is an independent draw.
    [[nodiscard]] std::vector<std::size_t> rows(int replicate, int attempt) const;

    /// Those rows of the data. A person or a day that is drawn twice counts as two.
    [[nodiscard]] Dataset draw(const Dataset& data, int replicate, int attempt) const;

private:
    BootstrapOptions options_;
    std::vector<std::vector<std::size_t>> clusters_;
    std::size_t units_;
    std::vector<int> unit_of_row_;  ///< Only for repeated measures.
};

}  // namespace mnm
