#include "solver/glm/secants.hpp"

#include <utility>

#include "solver/kernels/kernels.hpp"

namespace mnm {

void Secants::add(Step step) {
    constexpr std::size_t most_steps = 6;
    steps_.push_front(std::move(step));
    if (steps_.size() > most_steps) steps_.pop_back();
}

// Least squares by Gram and Schmidt's method. A step that is nearly a combination of later ones is left out.
std::vector<double> Secants::expected_surprise(std::span<const double> needed, std::span<const double> free) const {
    const Kernels& kernel = kernels();
    const auto size = std::ssize(needed);
    const auto dot = [&](const auto& a, const auto& b) { return kernel.dot(a.data(), b.data(), size); };
    const auto add = [&](std::vector<double>& out, double factor, const std::vector<double>& values) {
        kernel.add_columns({values.data(), 1, 0}, &factor, size, out.data());
    };
    std::vector<double> expected(size);
    std::vector<std::pair<Step, double>> basis;  // With the sum of the squared falls.
    for (Step step : steps_) {
        step.fall.resize(size);
        step.surprise.resize(size);
        kernel.multiply(step.fall.data(), free.data(), nullptr, size, step.fall.data());
        const double whole = dot(step.fall, step.fall);
        for (const auto& [later, squares] : basis) {
            const double factor = -dot(later.fall, step.fall) / squares;
            add(step.fall, factor, later.fall);
            add(step.surprise, factor, later.surprise);
        }
        const double squares = dot(step.fall, step.fall);
        if (!(squares > 1e-4 * whole)) continue;
        add(expected, dot(step.fall, needed) / squares, step.surprise);
        basis.emplace_back(std::move(step), squares);
    }
    return expected;
}

}  // namespace mnm
