#pragma once

#include <numeric>

#include "solver/moments.hpp"
#include "solver/screen/rounded.hpp"
#include "solver/screen/third_moments.hpp"
#include "solver/shapes.hpp"

namespace mnm {

/// A design that owns its memory. Its columns are not centred, which the solver must not rely on.
struct TestDesign {
    TestDesign(shapes::Shape shape, int rows, int nodes, std::uint64_t seed, bool weighted = false, int covariates = 0)
        : weights(weighted ? shapes::uneven_weights(rows, seed) : std::vector<double>(rows, 1)) {
        for (const auto& column : shapes::columns(shape, rows, nodes + covariates, seed)) {
            values.insert(values.end(), column.begin(), column.end());
        }
        layout.start.resize(nodes + 1);
        layout.variable.resize(nodes + covariates);
        std::iota(layout.start.begin(), layout.start.end(), 0);
        std::iota(layout.variable.begin(), layout.variable.end(), 0);
        const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
        for (double& weight : weights) weight /= sum;
        design = {&layout, rows, values, weights, sum};
        prepare_scans();
    }
    TestDesign(const TestDesign&) = delete;

    /// Centres the columns, and gives the design its third moments.
    void share_first_scans() {
        for (int column = 0; column < layout.columns(); ++column) {
            const std::span own(&values[column * design.rows], design.rows);
            const double mean = std::inner_product(own.begin(), own.end(), weights.begin(), 0.0);
            for (double& value : own) value -= mean;
        }
        prepare_scans();
        std::vector<Slice> slices(layout.nodes());
        for (int s = 0; s < layout.nodes(); ++s) slices[s] = third_moment_slice(design, s);
        third = ThirdMoments(slices);
        third_view = {third.bounds, third.starts, third.moments};
        design.third_moments = &third_view;
    }

    void prepare_scans() {
        rounded = round_columns(design, heap_memory());
        inverse_sds = column_inverse_sds(design);
        for (const float inverse : product_inverse_sds(design, 0, layout.nodes())) inverse_sds.push_back(inverse);
        design.rounded = rounded.values;
        design.rounded_units = rounded.units;
        design.inverse_sds = inverse_sds;
    }

    [[nodiscard]] double value(Term term, Index row) const {
        return (term.first < 0 ? 1 : design.column(term.first)[row]) *
               (term.second < 0 ? 1 : design.column(term.second)[row]);
    }

    Layout layout;
    std::vector<double> values;
    std::vector<double> weights;
    RoundedColumns rounded;
    std::vector<float> inverse_sds;
    ThirdMoments third;
    ThirdMomentsView third_view;
    Design design;
};

}  // namespace mnm
