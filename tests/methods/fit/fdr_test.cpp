#include "methods/fit/inference/fdr.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "base/random.hpp"
#include "methods/fit/fit.hpp"

namespace mnm {
namespace {

/// Counts the batches of score tests.
class TestCounter final : public Executor {
public:
    void run(const Job& job, const Collect& collect) override {
        if (job.kind.name == "fdr tests") batches += job.tasks;
        SerialExecutor().run(job, collect);
    }
    [[nodiscard]] int workers() const override { return 1; }

    std::size_t batches = 0;
};

/// Items whose spread varies between the rows, so that rough tests pass many triples in vain, and a few true triples of
/// falling strength. `skew` adds a common factor and cuts the items at a floor, which makes all scores lean.
Dataset uneven_items(bool skew, std::uint64_t seed) {
    constexpr int rows = 1200;
    constexpr int items = 36;
    Random random(seed, Purpose::test);
    std::vector<std::vector<double>> x(items, std::vector<double>(rows));
    for (int i = 0; i < rows; ++i) {
        const double spread = std::exp(0.4 * random.normal());
        const double common = skew ? random.normal() : 0;
        for (int j = items - 1; j >= 0; --j) {
            double value = spread * random.normal();
            if (j % 3 == 0 && j < 24) value += (0.4 - 0.012 * j) * x[j + 1][i] * x[j + 2][i];
            x[j][i] = skew && j >= 9 ? std::max(value + 1.5 * common, 0.5) : value;
        }
    }
    Dataset data;
    for (int j = 0; j < items; ++j) data.columns.push_back({{std::to_string(j)}, std::move(x[j])});
    return data;
}

TEST(Fdr, SkippingHopelessTriplesChangesNoFinding) {
    FitOptions options;
    options.select = Selection::fdr;
    for (const bool skew : {false, true}) {
        for (const std::uint64_t seed : {2, 3}) {
            SCOPED_TRACE(testing::Message() << "skew " << skew << ", seed " << seed);
            const Dataset data = uneven_items(skew, seed);
            const Model model = unfitted_model(data, options);
            TestCounter skipping;
            TestCounter thorough;
            // Far fewer first triples than usual, so that a small model has some to skip.
            const Shortlist quick = shortlist_effects(data, model, skipping, 50);
            const Shortlist whole = shortlist_effects(data, model, thorough, 1'000'000);
            EXPECT_LT(skipping.batches, thorough.batches);
            EXPECT_GE(std::ranges::count_if(whole.tested, is_moderation), 3);
            // The findings follow from these two alone.
            EXPECT_EQ(quick.tested, whole.tested);
            EXPECT_NEAR(quick.null_exponent, whole.null_exponent, 1e-9);
        }
    }
}

}  // namespace
}  // namespace mnm
