#pragma once

#include "methods/fit/nodewise/coding.hpp"

namespace mnm {

/// The widest Gram matrix, in terms (290 MB). Least squares and the ridge need one.
inline constexpr double most_gram_terms = 6000;

/// Which Gaussian regressions use a Gram matrix; the others are screened.
enum class GramUse {
    none,
    common,     ///< Those of the nodes that are no moderators. In a sequential search each model has its own.
    every_node  ///< All, the moderators' own included.
};

/// The cheapest way to run a fit's regressions. It follows from the sizes alone, never from the ranks or threads.
struct Plan {
    GramUse gram = GramUse::none;
    bool screens = false;         ///< Whether any regression needs a `Screen`.
    bool task_per_model = false;  ///< A sequential search whose models are small and many enough to be its tasks.
    bool third_moments = false;   ///< Whether the first scans are shared (see solver/screen/third_moments.hpp).

    void fields(auto& visit) { visit(gram, screens, task_per_model, third_moments); }
};

[[nodiscard]] Plan plan_fit(const Coding& coding, Index rows, const FitOptions& options);

/// The products in the Gram matrix that all tasks share, if there is one.
[[nodiscard]] std::optional<TermSet> shared_gram_products(const Plan& plan, const FitOptions& options);

/// The full data, and the folds of a cross-validation.
[[nodiscard]] inline int design_count(const FitOptions& options) {
    return options.select == Selection::cv ? 1 + options.folds : 1;
}

}  // namespace mnm
