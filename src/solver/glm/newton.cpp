#include "solver/glm/newton.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mnm {
namespace {

/// More than 60% of the values must be 0, judged by about 100 rows.
bool suits_sparse_columns(const Design& design, int predictors) {
    if (predictors == 1 || predictors > most_sparse_predictors) return false;
    Index balance = 0;
    for (int column = 0; column < design.layout->columns(); ++column) {
        for (Index row = 0; row < design.rows; row += design.rows / 100 + 1)
            balance += design.column(column)[row] == 0 ? 2 : -3;
    }
    return balance > 0;
}

}  // namespace

Newton::Newton(const Design& design, Family family, std::span<const double> response, int categories)
    : likelihood_(design, family, response, categories),
      columns_((suits_sparse_columns(design, likelihood_.predictors()) ? sparse_columns : dense_columns)(
          design, likelihood_.predictors())),
      active_(tolerance() / 100, tolerance() / 2),
      eta_(likelihood_.predictors() * design.rows) {
    for (int predictor = 0; predictor < likelihood_.predictors(); ++predictor) {
        add({0, predictor}, {}, 0);
        x_.back() = likelihood_.null_intercept(predictor);
    }
    evaluate();
    renew_hessian();
}

void Newton::add(Direction direction, Shrinkage penalty, double gradient) {
    directions_.push_back(direction);
    unit_penalty_.push_back(penalty);
    x_.push_back(0);
    gradient_.push_back(gradient);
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
    hessian_size_ = std::lower_bound(places.begin(), places.end(), hessian_size_) - places.begin();
    for (Index j = 0; j < hessian_size_; ++j) {
        for (Index l = 0; l < hessian_size_; ++l) hessian_.row(j)[l] = hessian_.row(places[j])[places[l]];
    }
    active_.forget();
    secants_.clear();
}

void Newton::move_to(std::vector<double> coefficients) {
    secants_.clear();
    x_ = std::move(coefficients);
    evaluate();
}

void Newton::evaluate() {
    columns_->predict(directions_, x_, eta_.data());
    loss_ = likelihood_.evaluate(eta_);
    gradient_ = columns_->gradients(directions_, likelihood_.scores());
}

void Newton::renew_hessian() {
    columns_->set_curvature(likelihood_);
    hessian_size_ = 0;
    active_.forget();
    secants_.clear();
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

/// The gradient plus the surprise that the next step is expected to meet.
std::vector<double> Newton::corrected_gradient() const {
    if (secants_.empty()) return gradient_;
    std::vector<double> needed(x_.size());
    std::vector<double> free(x_.size());
    for (std::size_t c = 0; c < x_.size(); ++c) {
        free[c] = x_[c] != 0 || penalty_[c].lasso == 0 ? 1 : 0;
        needed[c] = gradient_[c] - penalty_[c].ridge * x_[c] - std::copysign(penalty_[c].lasso, x_[c]);
    }
    std::vector<double> result = secants_.expected_surprise(needed, free);

    // A column's gradients sum to 0 over all categories. Any other sum would drive them along their common shift.
    std::vector<std::pair<double, int>> sums(std::ranges::max(directions_, {}, &Direction::column).column + 1);
    for (std::size_t c = 0; c < x_.size(); ++c) {
        sums[directions_[c].column].first += result[c];
        ++sums[directions_[c].column].second;
    }
    for (std::size_t c = 0; c < x_.size(); ++c) {
        const auto [sum, count] = sums[directions_[c].column];
        result[c] += gradient_[c] - (count > 1 && count == likelihood_.predictors() ? sum / count : 0);
    }
    return result;
}

std::vector<double> Newton::target(std::span<const double> gradient) {
    if (hessian_size_ < std::ssize(x_)) {
        hessian_.reserve(std::ssize(x_), hessian_size_);
        columns_->hessian(directions_, hessian_size_, hessian_.row(0), hessian_.stride());
        hessian_size_ = std::ssize(x_);
    }
    std::vector<double> minimum = x_;
    active_.minimise(hessian_, gradient, penalty_, minimum);
    return minimum;
}

/// The objective must not rise by more than its rounding. If it does, the step goes without the secants, and is then
/// halved; false if nothing helps.
bool Newton::step() {
    const double ceiling = objective() + 1e-13 * (likelihood_.unit() + loss_);
    const std::vector<double> start = x_;
    Secants::Step made{gradient_, corrected_gradient()};
    x_ = target(made.surprise);
    ++steps_with_hessian_;
    evaluate();
    if (objective() <= ceiling) {
        for (std::size_t c = 0; c < x_.size(); ++c) {
            made.fall[c] -= gradient_[c];
            made.surprise[c] -= active_.slopes()[c] + made.fall[c];
        }
        secants_.add(std::move(made));
        return true;
    }
    if (!secants_.empty()) {
        move_to(start);
        return step();
    }
    for (int halvings = 0; halvings < 50; ++halvings) {
        for (std::size_t c = 0; c < x_.size(); ++c) x_[c] = (x_[c] + start[c]) / 2;
        evaluate();
        if (objective() <= ceiling) return true;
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
    const double steps_per_hessian = columns_->steps_per_hessian(static_cast<double>(x_.size()));
    // Without a penalty the optimum may lie at infinity, where the curvature falls too fast for an old Hessian.
    const bool on_path = lambda > 0;
    double before = violation();
    for (int steps = 0; steps < 200 && before > tolerance(); ++steps) {
        if (!on_path) secants_.clear();
        const bool was_fresh = steps_with_hessian_ == 0;
        if (!step() && was_fresh) return false;
        const double after = violation();
        if (after <= tolerance()) return true;
        // After the first step the fit is close to the optimum, and a new Hessian serves longest. Along a path, that
        // step's error comes mostly from the bend of the path, and says little of the Hessian.
        const bool is_due = steps == 0 && steps_with_hessian_ > steps_per_hessian;
        const double slow = on_path ? (steps == 0 ? 5 : 0.5) : (steps == 0 ? 0.5 : 0.25);
        if (is_due || after > slow * before) renew_hessian();
        before = after;
    }
    return before <= tolerance();
}

double Newton::next_step_size() {
    renew_hessian();
    const std::vector<double> next = target(gradient_);
    double largest = 0;
    for (std::size_t c = 0; c < x_.size(); ++c) largest = std::max(largest, std::abs(next[c] - x_[c]));
    return largest;
}

}  // namespace mnm
