#pragma once

#include <array>
#include <optional>

#include "model/model.hpp"

namespace mnm {

/// For each variable of a triple as the moderator: how the weight of the other two changes with one sd of it, one unit
/// of a count, or its second category. That is the mean slope in those two's regressions, so the three agree only where
/// the variables are equally well predicted. They are sizes where the effect has no sign, and NaN for a pair or where
/// the other two are exogenous.
[[nodiscard]] std::array<double, 3> moderator_slopes(const Model& model, const Effect& effect);

/// The place in a triple of the one variable that the user named as a moderator, or else as exogenous.
[[nodiscard]] std::optional<std::size_t> named_moderator(const FitOptions& options, const Effect& effect);

/// Whether every triple has one, so that a table needs only its slope.
[[nodiscard]] bool has_named_moderators(const Model& model);

}  // namespace mnm
