#pragma once

#include <span>
#include <vector>

#include "solver/screen/scan.hpp"

namespace mnm {

/// The first scan (see screen.hpp) of every node at a third of the cost.
///
/// With centred columns and no covariates, the first gradient of the product (a, b) in the regression on s is the
/// moment T = mean(x_s x_a x_b) over the product's sd, and T is the same for all three regressions. So slice s scans
/// only s < a < b. The whole tensor would take p^3 / 6 numbers; each slice keeps its largest moments, about 1000 a node
/// in all, and a bound on the gradients of the rest. For designs in which each node has one column and all products
/// count.
struct ThirdMoment {
    int a = 0;
    int b = 0;
    float value = 0;

    void fields(auto& visit) { visit(a, b, value); }
};

struct SliceBounds {
    float error = 0;    ///< Of a moment that was kept.
    float omitted = 0;  ///< The largest gradient that a moment which was not kept can give.

    void fields(auto& visit) { visit(error, omitted); }
};

struct Slice {
    std::vector<ThirdMoment> moments;
    SliceBounds bounds;

    void fields(auto& visit) { visit(moments, bounds); }
};

[[nodiscard]] Slice third_moment_slice(const Design& design, int s);

struct ThirdMomentsView {
    std::span<const SliceBounds> bounds;   ///< Per slice.
    std::span<const Index> starts;         ///< Node v has the moments from starts[v] to before starts[v + 1],
    std::span<const ThirdMoment> moments;  ///< with a < b its two other columns.
};

struct ThirdMoments {
    ThirdMoments() = default;
    explicit ThirdMoments(const std::vector<Slice>& slices);

    std::vector<SliceBounds> bounds;
    std::vector<Index> starts;
    std::vector<ThirdMoment> moments;
};

/// The scan of the node's own column, `weighted`, with the products' gradients taken from the moments.
[[nodiscard]] Scan recall_scan(const ThirdMomentsView& moments, int node, const Design& design, const TermGrid& grid,
                               const double* weighted);

}  // namespace mnm
