#pragma once

#include <map>
#include <vector>

#include "methods/impute/working_rows.hpp"
#include "model/effect_key.hpp"

namespace mnm {

/// A possible effect among columns, and what the rows say of it in which all its variables were observed.
struct Suspect {
    bool fitted = false;  ///< Whether it is a term of the regressions that judge all suspects.
    double z = 0;         ///< The mean over its regressions.
    double rows = 0;      ///< The effective number of those rows.
    double share = 0;     ///< Their share of all rows.
    double chance = 0;    ///< That it is a true effect.
};

using Suspects = std::map<EffectKey, Suspect>;

/// Regresses each column on the fitted suspects, and sets every suspect's z, rows and share. Returns the residuals,
/// column by column and 0 in the gaps. The rows have been filled.
///
/// A term is set against the response less the other terms, as in a step of the lasso's coordinate descent. A partial
/// test would reject both of two items that stand in for each other.
std::vector<double> weigh_evidence(const WorkingRows& rows, Suspects& suspects);

/// Sets the posterior chances, by empirical Bayes.
///
/// With a normal prior of sd 0.2 on the size of a true effect and g = 0.2^2 rows, the Bayes factor is
/// exp(z^2 g / (2 + 2 g)) / sqrt(1 + g). The prior chance of a pair is the expected share of true pairs. That of a
/// triple also follows the share of true ones among the other triples of its most active variable, as a moderator tends
/// to moderate several pairs, and is larger if one of its pairs is an effect. `possible_triples` is per node column.
void set_chances(const std::vector<double>& possible_triples, Suspects& suspects);

}  // namespace mnm
