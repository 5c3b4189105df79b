#include "base/family.hpp"

#include <algorithm>
#include <boost/random/poisson_distribution.hpp>
#include <cmath>

namespace mnm {

void to_means(Family family, std::span<double> eta) {
    switch (family) {
        case Family::gaussian:
            return;
        case Family::poisson:
            eta[0] = std::exp(std::clamp(eta[0], -100.0, 100.0));
            return;
        case Family::multinomial:
            break;
    }
    const double largest = *std::ranges::max_element(eta);
    double total = 0;
    for (double& value : eta) total += value = std::exp(std::max(value - largest, -100.0));
    for (double& value : eta) value /= total;
}

double variance_at(Family family, double mean) {
    switch (family) {
        case Family::gaussian:
            return 1;
        case Family::poisson:
            return mean;
        case Family::multinomial:
            break;
    }
    return mean * (1 - mean);
}

double best_guess(Family family, std::span<const double> eta) {
    switch (family) {
        case Family::gaussian:
            return eta[0];
        case Family::poisson:
            return std::exp(eta[0]);
        case Family::multinomial:
            break;
    }
    return static_cast<double>(std::ranges::max_element(eta) - eta.begin());
}

double row_deviance(Family family, double y, const double* eta, std::ptrdiff_t categories, std::ptrdiff_t stride) {
    const double bounded = std::min(*eta, 300.0);
    switch (family) {
        case Family::gaussian:
            return (y - *eta) * (y - *eta);
        case Family::poisson:
            return 2 * ((y > 0 ? y * (std::log(y) - bounded) : 0) - y + std::exp(bounded));
        case Family::multinomial:
            break;
    }
    const double own = eta[static_cast<std::ptrdiff_t>(y) * stride];
    double odds = 0;
    for (std::ptrdiff_t k = 0; k < categories; ++k) odds += std::exp(std::min(eta[k * stride] - own, 300.0));
    return 2 * std::log(std::min(odds, 1e5));
}

float draw_response(Family family, std::span<float> eta, Random& random) {
    switch (family) {
        case Family::gaussian:
            return eta[0] + static_cast<float>(random.normal());
        case Family::poisson: {
            constexpr float largest_mean = 1e8F;
            const float mean = std::exp(eta[0]);
            if (!(mean < largest_mean)) return largest_mean;
            return mean == 0 ? 0 : static_cast<float>(boost::random::poisson_distribution<int, double>{mean}(random));
        }
        case Family::multinomial:
            break;
    }
    const float largest = *std::ranges::max_element(eta);
    float total = 0;
    for (float& value : eta) value = total += std::exp(value - largest);
    return static_cast<float>(std::upper_bound(eta.begin(), eta.end() - 1, random.uniform() * total) - eta.begin());
}

}  // namespace mnm
