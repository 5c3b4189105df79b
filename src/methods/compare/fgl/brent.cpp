#include "methods/compare/fgl/brent.hpp"

#include <cmath>
#include <limits>
#include <optional>

namespace mnm {
namespace {

struct Trial {
    double at;
    double value;
};

/// The step from the best trial to the vertex of the parabola through all three, unless they lie on a line.
std::optional<double> step_to_vertex(Trial best, Trial second, Trial third) {
    const double to_second = (best.at - second.at) * (best.value - third.value);
    const double to_third = (best.at - third.at) * (best.value - second.value);
    if (to_second == to_third) return std::nullopt;
    return ((best.at - second.at) * to_second - (best.at - third.at) * to_third) / (2 * (to_third - to_second));
}

}  // namespace

double minimise_brent(const std::function<double(double)>& function, double low, double high, double tolerance) {
    const double golden = (3 - std::sqrt(5.0)) / 2;
    const auto trial_at = [&](double at) { return Trial{at, function(at)}; };
    Trial best = trial_at(low + golden * (high - low));
    Trial second = best;
    Trial third = best;
    double step = 0;
    double earlier_step = 0;
    while (true) {
        const double middle = (low + high) / 2;
        const double least = std::sqrt(std::numeric_limits<double>::epsilon()) * std::abs(best.at) + tolerance / 3;
        if (std::abs(best.at - middle) <= 2 * least - (high - low) / 2) return best.at;

        const auto vertex = std::abs(earlier_step) > least ? step_to_vertex(best, second, third) : std::nullopt;
        const double target = best.at + vertex.value_or(0);
        if (vertex && std::abs(*vertex) < std::abs(earlier_step) / 2 && target > low && target < high) {
            earlier_step = step;
            const bool near_end = target - low < 2 * least || high - target < 2 * least;
            step = near_end ? (best.at < middle ? least : -least) : *vertex;
        } else {
            earlier_step = (best.at < middle ? high : low) - best.at;
            step = golden * earlier_step;
        }

        const Trial next = trial_at(best.at + (std::abs(step) >= least ? step : (step > 0 ? least : -least)));
        if (next.value <= best.value) {
            (next.at < best.at ? high : low) = best.at;
            third = second;
            second = best;
            best = next;
            continue;
        }
        (next.at < best.at ? low : high) = next.at;
        if (next.value <= second.value || second.at == best.at) {
            third = second;
            second = next;
        } else if (next.value <= third.value || third.at == best.at || third.at == second.at) {
            third = next;
        }
    }
}

}  // namespace mnm
