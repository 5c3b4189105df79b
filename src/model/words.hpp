#pragma once

#include "base/words.hpp"
#include "data/dataset.hpp"
#include "model/options.hpp"

namespace mnm {

inline constexpr Words<VariableType, 3> type_words{{"gaussian", "count", "categorical"}};
inline constexpr Words<Transform, 4> transform_words{{"none", "log", "sqrt", "nonparanormal"}};
inline constexpr Words<Moderation, 4> moderation_words{{"all", "none", "listed", "triples"}};
inline constexpr Words<Selection, 4> selection_words{{"ebic", "cv", "none", "fdr"}};
inline constexpr Words<Rule, 2> rule_words{{"and", "or"}};
inline constexpr Words<Threshold, 3> threshold_words{{"lw", "hw", "none"}};
inline constexpr Words<Combine, 3> combine_words{{"magnitude", "mean", "geometric"}};
inline constexpr Words<PathExtent, 2> path_words{{"early", "full"}};
inline constexpr Words<Hierarchy, 3> hierarchy_words{{"none", "weak", "strong"}};
inline constexpr Words<Network, 3> network_words{{"main", "contemporaneous", "between"}};

}  // namespace mnm
