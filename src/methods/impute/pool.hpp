#pragma once

#include <map>
#include <vector>

#include "data/gaps.hpp"
#include "methods/impute/mean_model.hpp"
#include "model/effect_key.hpp"
#include "model/model.hpp"

namespace mnm {

/// Makes one ordinary model of the fits to several imputations.
///
/// Its regressions are the means over the imputations, and a coefficient is kept if more than half of them have its
/// effect. The effects then follow from the regressions as in any fit, so all that reads a model agrees.
class Pool {
public:
    /// Models of the same variables and options.
    void add(const Model& model);

    /// An effect among variables that were hardly observed together is not kept, however many imputations have it.
    [[nodiscard]] Model result(const Overlap& overlap) const;

private:
    using Votes = std::map<EffectKey, int>;

    [[nodiscard]] std::vector<EffectKey> elected(const Overlap& overlap) const;

    MeanModel mean_;
    Votes votes_;
    std::map<int, Votes> votes_by_moderator_;  ///< In the models of a sequential search.
};

}  // namespace mnm
