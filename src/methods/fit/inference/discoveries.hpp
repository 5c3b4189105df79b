#pragma once

#include <map>

#include "model/effect_key.hpp"

namespace mnm {

using PValues = std::map<EffectKey, double>;

/// The effects that Benjamini and Hochberg's rule finds at this level, with their adjusted p-values.
///
/// The model's candidate pairs are one family, and its candidate triples another; under a hierarchy, only those triples
/// that the pairs just found admit. A candidate that is not listed counts with p = 1, and so does one with p of 0.05 or
/// more, whose 95% interval would hold zero.
[[nodiscard]] PValues discoveries(const PValues& tests, const Model& model, double level);

}  // namespace mnm
