#include "solver/kernels/kernels.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <vector>

namespace mnm {
namespace {

using Size = Kernels::Size;
using Numbers = std::vector<double>;

template <class T = double>
std::vector<T> drawn(Size count, unsigned seed, double limit = 1) {
    std::mt19937 engine(seed);
    std::vector<T> values(count);
    for (T& value : values) value = static_cast<T>(std::uniform_real_distribution<>(-limit, limit)(engine));
    return values;
}

/// At every length, each kernel set is within `tolerance` of the plain one, and all the tuned sets have the same bits.
void expect_twins(Size step, double tolerance, const auto& run) {
    const std::vector<const Kernels*> sets = supported_kernels();
    for (Size length = step; length <= 140 + 16 * step; length += step) {
        const Numbers plain = run(plain_kernels, length);
        for (const Kernels* set : sets) {
            if (set == &plain_kernels) continue;
            SCOPED_TRACE(testing::Message() << set->name << " at length " << length);
            const Numbers tuned = run(*set, length);
            ASSERT_EQ(tuned, run(*sets.back(), length));
            ASSERT_EQ(tuned.size(), plain.size());
            for (std::size_t i = 0; i < plain.size(); ++i) ASSERT_NEAR(tuned[i], plain[i], tolerance) << i;
        }
    }
}

TEST(Kernels, OfLinearAlgebraMatchTheirPlainTwins) {
    const Numbers a = drawn(4000, 1);
    const Numbers b = drawn(4000, 2);
    expect_twins(1, 1e-13, [&](const Kernels& set, Size length) {
        Numbers out = drawn(1000, 3);
        set.cross({a.data() + 1, 1 + length % 14, 161}, {b.data(), 1 + length % 19, 163}, length, out.data(), 20,
                  false);
        set.add_columns({a.data(), length % 5, 161}, b.data(), length, &out[300]);
        set.multiply(a.data(), b.data(), length % 2 == 0 ? nullptr : &a[7], length, &out[500]);
        set.scale(0.3, length, &out[700]);
        out.push_back(set.dot(a.data(), b.data() + 3, length));
        out.push_back(static_cast<double>(set.count_above(a.data(), length, 0.5)));
        return out;
    });
    expect_twins(8, 1e-13, [&](const Kernels& set, Size length) {
        const std::vector<int> rows = {3, 0, 7, 8, 2, 9, 5};
        const Kernels::Sparse sparse{rows.data(), b.data(), length / 8 % 8};
        Numbers out = a;
        set.scatter_rows(sparse, 0.7, &b[9], length, out.data());
        set.gather_rows(sparse, b.data(), length, &out[3000]);
        const Numbers penalties(length, 1.5);
        out[3998] = static_cast<double>(set.next_entry(a.data(), b.data(), penalties.data(), length, 0.1, &out[3999]));
        return out;
    });
}

TEST(Kernels, OfLikelihoodsMatchTheirPlainTwins) {
    const Numbers eta = drawn(500, 1, 4);
    const Numbers y = drawn(500, 2);
    expect_twins(1, 1e-13, [&](const Kernels& set, Size length) {
        Numbers out(8 * length + 1);
        set.exp(eta.data(), length, out.data());
        set.log(out.data(), length, &out[length]);
        set.logistic(eta.data(), y.data(), length, &out[2 * length], &out[3 * length]);
        set.softmax(eta.data(), y.data(), 3, length, &out[4 * length], &out[7 * length]);
        return out;
    });
}

TEST(Kernels, OfScreeningMatchTheirPlainTwins) {
    const auto a = drawn<float>(2000, 1);
    const auto b = drawn<std::int16_t>(2000, 2, 32767);
    expect_twins(16, 1, [&](const Kernels& set, Size length) {  // Rounding to integers may differ by one.
        std::vector<std::int16_t> rounded(length);
        const float unit = set.round_product(a.data(), b.data(), length, rounded.data());
        Numbers out(rounded.begin(), rounded.end());
        out.insert(out.end(), {1e4 * unit, 1e-4 * set.rough_sum(a.data(), b.data(), &b[5], length)});
        return out;
    });
    expect_twins(16, 1e-5, [&](const Kernels& set, Size length) {
        std::vector<float> sum(length, 1);
        set.add_floats(0.3F, &a[7], length, sum.data());
        set.add_product(1e-4F, a.data(), b.data(), length, sum.data());
        return Numbers(sum.begin(), sum.end());
    });
    expect_twins(16, 0, [&](const Kernels& set, Size length) {
        const std::vector<Kernels::ScannedRow> scans = {{a.data(), 0.01F, 0, 1}, {&a[500], 0.02F, 0, 1}};
        const std::vector<float> ones(length, 1);
        const std::vector<float> shares = {1, 0.5, 0.25, 0, 0.5, -1};
        const std::vector<float> margins = {0.9F, 0.7F, 1};
        std::vector<Kernels::Suspect> found(length);
        found.resize(set.find_suspects({scans.data(), 2, ones.data(), ones.data(), length},
                                       {shares.data(), margins.data(), 3, 0.7F}, found.data()));
        Numbers out = {set.largest(a.data(), length),
                       static_cast<double>(set.next_reaching(a.data(), length / 7, length, 0.99F))};
        for (const auto [entry, first, last] : found)
            out.insert(out.end(), {static_cast<double>(entry), 1.0 * first, 1.0 * last});
        return out;
    });
}

TEST(Kernels, ScanExactly) {
    constexpr Size length = 48;
    const auto left = drawn<std::int16_t>(13 * Kernels::scan_stride, 1, 6000);
    const auto panels = drawn<std::int16_t>(Kernels::scan_width * length, 2, 6000);
    for (const Kernels* set : supported_kernels()) {
        for (Size shape = 0; shape < Size{13} * 32; ++shape) {
            const Size count = 1 + shape % 13;
            const Size end = 1 + shape % 32;
            const Size begin = shape % 3 * end / 3;
            std::vector<float> out(count * Kernels::scan_width);
            set->scan_panels(left.data(), count, panels.data(), begin, end, length, out.data());
            for (Size i = 0; i < count; ++i) {
                for (Size j = begin; j < end; ++j) {
                    int sum = 0;
                    for (Size k = 0; k < length; ++k)
                        sum += left[i * Kernels::scan_stride + k] *
                               panels[j / 16 * 16 * length + k / 2 * 32 + j % 16 * 2 + k % 2];
                    ASSERT_EQ(out[i * Kernels::scan_width + j], static_cast<float>(sum)) << set->name << " " << shape;
                }
            }
        }
    }
}

}  // namespace
}  // namespace mnm
