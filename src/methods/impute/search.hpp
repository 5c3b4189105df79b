#pragma once

#include <span>
#include <vector>

#include "base/executor.hpp"
#include "methods/impute/working_rows.hpp"
#include "model/effect_key.hpp"

namespace mnm {

/// The search for effects that an imputation may have to respect. It looks at the columns with their gaps at the mean,
/// where a row adds nothing to a term that it lacks. Its effects are among columns, not variables.
class EffectSearch {
public:
    /// Keeps a copy of the rows, which have not been filled yet. The options say which products are possible.
    EffectSearch(const WorkingRows& rows, const FitOptions& options);

    /// Every possible effect among the nodes' columns.
    [[nodiscard]] std::vector<EffectKey> all() const;
    /// The pairs of a liberal lasso fit (BIC, OR rule, no threshold), in which the covariates are nodes too.
    [[nodiscard]] std::vector<EffectKey> likely_pairs(Executor& executor) const;
    /// For each node column, the few pairs and triples that go best with its residuals. It costs about two fits.
    [[nodiscard]] std::vector<EffectKey> strongest(std::span<const double> residuals, Executor& executor) const;

    /// Per node column, the number of possible triples that hold it.
    [[nodiscard]] std::vector<double> possible_triples() const;

private:
    Dataset columns_;
    FitOptions options_;
};

}  // namespace mnm
