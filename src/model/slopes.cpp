#include "model/slopes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace mnm {

std::array<double, 3> moderator_slopes(const Model& model, const Effect& effect) {
    std::array<double, 3> slopes{};
    slopes.fill(std::numeric_limits<double>::quiet_NaN());
    for (std::size_t place = 0; effect.variables.size() == 3 && place < 3; ++place) {
        const double first = effect.nodewise_slopes[(place + 1) % 3];
        const double second = effect.nodewise_slopes[(place + 2) % 3];
        slopes[place] = std::isnan(first) ? second : std::isnan(second) ? first : (first + second) / 2;
        // A nodewise value is the mean over the indicators, and the step from one category to the other takes both.
        if (model.options.overparameterize && model.variables[effect.variables[place]].categories.size() == 2)
            slopes[place] *= 2;
    }
    return slopes;
}

std::optional<std::size_t> named_moderator(const FitOptions& options, const Effect& effect) {
    for (const std::vector<int>* names : {&options.moderators, &options.exogenous}) {
        const auto is_named = [&](int variable) { return std::ranges::binary_search(*names, variable); };
        if (std::ranges::count_if(effect.variables, is_named) == 1)
            return std::ranges::find_if(effect.variables, is_named) - effect.variables.begin();
    }
    return std::nullopt;
}

bool has_named_moderators(const Model& model) {
    return std::ranges::all_of(model.effects, [&](const Effect& effect) {
        return effect.variables.size() == 2 || named_moderator(model.options, effect).has_value();
    });
}

}  // namespace mnm
