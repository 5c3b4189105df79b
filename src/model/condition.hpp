#pragma once

#include <span>
#include <vector>

#include "model/model.hpp"

namespace mnm {

/// The network of the other variables when some are held at fixed values.
///
/// It starts from the coefficients of the present effects. A product with one fixed factor x adds slope * x to the
/// coefficient of its free factor, whatever else holds a fixed variable moves into the intercept, and the regressions
/// are combined again without a new threshold. A sequential search's coefficients are first averaged over the models
/// that have their effect. The result keeps all variables, has one regression for each response, and can be conditioned
/// further; the order makes no difference. Throws an InputError for a variable that is fixed twice.
[[nodiscard]] Model condition(const Model& model, std::span<const FixedValue> values);

/// Whether some moderation effect holds the variable. If none does, its value does not change the network.
[[nodiscard]] bool moderates(const Model& model, int variable);

/// A nodewise coefficient of a present effect, as that of the plain product: all that conditioning needs of it.
struct NodewiseSlope {
    int node = 0;
    Factor first;
    Factor second;
    int category = 0;
    double slope = 0;

    void fields(auto& visit) { visit(node, first, second, category, slope); }
};

/// Ordered by node.
[[nodiscard]] std::vector<NodewiseSlope> nodewise_slopes(const Model& model);

/// A pair of variables and a third that may change its strength.
struct ModeratedPair {
    int a = 0;
    int b = 0;
    int moderator = 0;
};

/// The pair's weight in the network conditioned on each of the moderator's `values` (in the data's units, or indices of
/// categories); 0 where the edge is absent. `slopes` are those of the model or of one of its bootstrap replicates.
[[nodiscard]] std::vector<double> conditioned_strengths(const Model& model, std::span<const NodewiseSlope> slopes,
                                                        ModeratedPair pair, std::span<const double> values);

}  // namespace mnm
