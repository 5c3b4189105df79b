#include "solver/glm/newton.hpp"

#include <algorithm>
#include <cmath>

#include "solver/kernels/kernels.hpp"

namespace mnm {

Newton::Newton(const Design& design, Family family, std::span<const double> response, int categories)
    : rows_(design.rows),
      likelihood_(design, family, response, categories),
      hessian_(design),
      active_(tolerance() / 100, tolerance() / 2),
      ones_(rows_, 1.0),
      eta_(likelihood_.predictors() * rows_) {
    for (int predictor = 0; predictor < likelihood_.predictors(); ++predictor) {
        add({ones_.data(), predictor}, {});
        x_.back() = likelihood_.null_intercept(predictor);
    }
    evaluate();
    renew_hessian();
}

void Newton::add(Direction direction, Shrinkage penalty) {
    directions_.push_back(direction);
    unit_penalty_.push_back(penalty);
    x_.push_back(0);
    gradient_.push_back(gradient(direction));
}

double Newton::gradient(Direction direction) const {
    return kernels().dot(direction.column, likelihood_.score(direction.predictor), rows_);
}

void Newton::keep(std::span<const Index> places) {
    const auto thin = [&](auto& values) {
        for (std::size_t j = 0; j < places.size(); ++j) values[j] = values[places[j]];
        values.resize(places.size());
    };
    thin(directions_);
    thin(unit_penalty_);
    thin(x_);
    thin(gradient_);
    hessian_.keep(places);
    active_.forget();
}

void Newton::move_to(std::vector<double> coefficients) {
    x_ = std::move(coefficients);
    evaluate();
}

void Newton::evaluate() {
    const Kernels& kernel = kernels();
    const int predictors = likelihood_.predictors();
    for (int predictor = 0; predictor < predictors; ++predictor) {
        std::fill_n(eta_.begin() + predictor * rows_, rows_, x_[predictor]);
    }
    for (std::size_t c = predictors; c < x_.size(); ++c) {
        const auto [column, predictor] = directions_[c];
        if (x_[c] != 0) kernel.add_columns({column, 1, rows_}, &x_[c], rows_, eta_.data() + predictor * rows_);
    }
    loss_ = likelihood_.evaluate(eta_);
    for (std::size_t c = 0; c < x_.size(); ++c) gradient_[c] = gradient(directions_[c]);
}

void Newton::renew_hessian() {
    hessian_.reset(likelihood_);
    active_.forget();
    steps_with_hessian_ = 0;
}

double Newton::objective() const {
    double sum = loss_;
    for (std::size_t c = 0; c < x_.size(); ++c) {
        sum += penalty_[c].lasso * std::abs(x_[c]) + penalty_[c].ridge * x_[c] * x_[c] / 2;
    }
    return sum;
}

double Newton::violation() const {
    double worst = 0;
    for (std::size_t c = 0; c < x_.size(); ++c) {
        const double pull = gradient_[c] - penalty_[c].ridge * x_[c];
        const double bound = penalty_[c].lasso;
        worst = std::max(worst, x_[c] == 0 ? std::abs(pull) - bound : std::abs(pull - std::copysign(bound, x_[c])));
    }
    return worst;
}

std::vector<double> Newton::target() {
    hessian_.extend(directions_);
    std::vector<double> minimum = x_;
    active_.minimise(hessian_, gradient_, penalty_, minimum);
    return minimum;
}

/// Halves the step until the objective does not rise by more than its rounding; false if it always does.
bool Newton::step() {
    const double ceiling = objective() + 1e-13 * (likelihood_.unit() + loss_);
    const std::vector<double> start = x_;
    x_ = target();
    ++steps_with_hessian_;
    for (int halvings = 0; halvings < 50; ++halvings) {
        evaluate();
        if (objective() <= ceiling) return true;
        for (std::size_t c = 0; c < x_.size(); ++c) x_[c] = (x_[c] + start[c]) / 2;
    }
    move_to(start);
    return false;
}

bool Newton::minimise(double lambda) {
    penalty_.resize(x_.size());
    for (std::size_t c = 0; c < x_.size(); ++c) {
        const Shrinkage scaled{lambda * unit_penalty_[c].lasso, lambda * unit_penalty_[c].ridge};
        if (scaled.ridge != penalty_[c].ridge) active_.forget();
        penalty_[c] = scaled;
    }
    const auto count = static_cast<double>(x_.size());
    const double steps_per_hessian = count * count / (200 + 8 * count);
    double before = violation();
    for (int steps = 0; steps < 200 && before > tolerance(); ++steps) {
        const bool was_fresh = steps_with_hessian_ == 0;
        if (!step() && was_fresh) return false;
        const double after = violation();
        if (after <= tolerance()) return true;
        // After the first step the fit is close to the optimum, and a new Hessian serves longest.
        const bool is_due = steps == 0 && steps_with_hessian_ > steps_per_hessian;
        if (is_due || after > before / 4) renew_hessian();
        before = after;
    }
    return before <= tolerance();
}

double Newton::next_step_size() {
    renew_hessian();
    const std::vector<double> next = target();
    double largest = 0;
    for (std::size_t c = 0; c < x_.size(); ++c) largest = std::max(largest, std::abs(next[c] - x_[c]));
    return largest;
}

}  // namespace mnm
