#include "solver/kernels/kernels.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "base/random.hpp"

namespace mnm {
namespace {

TEST(RowKernels, AgreeWithTheStandardLibrary) {
    constexpr Kernels::Size count = 1003;
    Random random(1, Purpose::test);
    std::vector<double> x(count);
    std::vector<double> y(count);
    for (Kernels::Size i = 1; i < count; ++i) {
        x[i] = std::tanh(random.normal()) * std::pow(300, 2 * random.uniform() - 1);
        y[i] = static_cast<double>(random.below(2));
    }
    std::vector<double> exps(count);
    std::vector<double> logs(count);
    std::vector<double> means(count);
    std::vector<double> losses(count);
    kernels().exp(x.data(), count, exps.data());
    kernels().log(exps.data(), count, logs.data());
    kernels().logistic(x.data(), y.data(), count, means.data(), losses.data());
    for (Kernels::Size i = 0; i < count; ++i) {
        EXPECT_NEAR(exps[i] / std::exp(x[i]), 1, 1e-15) << x[i];
        EXPECT_NEAR(logs[i], std::log(exps[i]), 1e-15 * std::abs(x[i])) << x[i];
        EXPECT_NEAR(means[i] * (1 + std::exp(-x[i])), 1, 1e-15) << x[i];
        EXPECT_NEAR(losses[i], std::log1p(std::exp(y[i] == 1 ? -x[i] : x[i])), 1e-15 * (1 + std::abs(x[i]))) << x[i];
    }
}

TEST(RowKernels, HugeArgumentsStayFinite) {
    std::vector<double> x = {1e300, -1e300};
    kernels().exp(x.data(), 2, x.data());
    EXPECT_NEAR(std::log(x[0]), 300, 1e-12);
    EXPECT_NEAR(std::log(x[1]), -300, 1e-12);
}

}  // namespace
}  // namespace mnm
