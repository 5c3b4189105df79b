#pragma once

#include <vector>

#include "base/block.hpp"
#include "model/candidates.hpp"
#include "model/model.hpp"
#include "solver/design.hpp"

namespace mnm {

/// How variables become the solver's base columns.
struct Coding {
    Layout layout;
    std::vector<Factor> factors;      ///< Per column.
    std::vector<VariableType> types;  ///< Per variable, covariates included.
    std::vector<int> categories;      ///< Likewise; 1 unless the variable is categorical.

    void fields(auto& visit) { visit(layout, factors, types, categories); }
};

/// Covariates always have a reference category.
[[nodiscard]] Coding code_variables(const Dataset& data, bool overparameterize);

/// The base columns, one after another. `scalings` are those of the variables and then of the covariates.
[[nodiscard]] Block<double> base_columns(const Dataset& data, const std::vector<Scaling>& scalings,
                                         const Coding& coding, BlockMemory memory);

/// A node's values as a response: z-scores, counts or indices of categories.
[[nodiscard]] std::vector<double> response_values(const Coding& coding, const Design& design, int node);

/// The candidates of a node's regression in a model with these moderators or triples.
[[nodiscard]] TermSet candidates_of(int node, const FitOptions& options);

/// The products that the nodes which are no moderators need between them.
[[nodiscard]] TermSet common_products(const FitOptions& options);

/// Whether a listed moderator has a regression, which then needs every product.
[[nodiscard]] bool regresses_moderator(const FitOptions& options);

/// The moderators that a sequential search tries.
[[nodiscard]] std::vector<int> searched_moderators(int nodes, const FitOptions& options);

/// The options of one model of a sequential search.
[[nodiscard]] FitOptions with_only_moderator(FitOptions options, int moderator);

}  // namespace mnm
