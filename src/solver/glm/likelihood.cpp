#include "solver/glm/likelihood.hpp"

#include <algorithm>
#include <cmath>

#include "base/assert.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {

Likelihood::Likelihood(const Design& design, Family family, std::span<const double> response, int categories)
    : family_(family),
      predictors_(family == Family::multinomial && categories > 2 ? categories : 1),
      rows_(design.rows),
      weights_(design.weights.data()),
      observed_(predictors_ * rows_),
      mean_(observed_.size()),
      score_(observed_.size()),
      row_loss_(rows_) {
    MNM_ASSERT(std::ssize(response) == rows_);
    if (predictors_ > 1) {
        for (Index i = 0; i < rows_; ++i) observed_[static_cast<Index>(response[i]) * rows_ + i] = 1;
    } else {
        std::copy(response.begin(), response.end(), observed_.begin());
    }
    if (family == Family::poisson) {
        unit_ = std::max(1.0, kernels().dot(weights_, observed_.data(), rows_));
        for (const double count : response) log_counts_.push_back(count > 0 ? std::log(count) : 0);
    }
}

double Likelihood::null_intercept(int predictor) const {
    const auto safe_log = [](double share) { return std::log(std::max(share, 1e-14)); };
    const double average = kernels().dot(weights_, observed_.data() + predictor * rows_, rows_);
    return safe_log(average) - (is_binary() ? safe_log(1 - average) : 0);
}

double Likelihood::evaluate(std::span<const double> eta) {
    if (family_ == Family::poisson) {
        evaluate_counts(eta.data());
    } else if (is_binary()) {
        kernels().logistic(eta.data(), observed_.data(), rows_, mean_.data(), row_loss_.data());
    } else {
        kernels().softmax(eta.data(), observed_.data(), predictors_, rows_, mean_.data(), row_loss_.data());
    }
    for (Index start = 0; start < predictors_ * rows_; start += rows_) {
        for (Index i = 0; i < rows_; ++i) score_[start + i] = weights_[i] * (observed_[start + i] - mean_[start + i]);
    }
    return kernels().dot(weights_, row_loss_.data(), rows_);
}

void Likelihood::evaluate_counts(const double* eta) {
    kernels().exp(eta, rows_, mean_.data());
    for (Index i = 0; i < rows_; ++i) {
        row_loss_[i] = observed_[i] * (log_counts_[i] - eta[i]) - (observed_[i] - mean_[i]);
    }
}

void Likelihood::append_residuals(std::vector<double>& out) const {
    out.resize(out.size() + mean_.size());
    double* residual = out.data() + (out.size() - mean_.size());
    for (Index start = 0; start < predictors_ * rows_; start += rows_) {
        for (Index i = 0; i < rows_; ++i) {
            const double difference = observed_[start + i] - mean_[start + i];
            residual[start + i] = weights_[i] > 0 ? difference : 0;
        }
    }
}

void Likelihood::variances(std::vector<double>& out) const {
    out.resize(mean_.size());
    const double damping = family_ == Family::poisson ? 0 : 1;
    for (Index start = 0; start < predictors_ * rows_; start += rows_) {
        for (Index i = 0; i < rows_; ++i) {
            out[start + i] = weights_[i] * mean_[start + i] * (1 - damping * mean_[start + i]);
        }
    }
}

}  // namespace mnm
