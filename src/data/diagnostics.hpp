#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "data/dataset.hpp"

/// Signs that the model may be misspecified or unstable, after the paper's sections on misspecification and on
/// correlations between lower- and higher-order terms. They concern Gaussian variables as the fit sees them, that is,
/// transformed, and ignore row weights. In a product a gap counts as the mean. Variables are indices of the data's
/// columns.
namespace mnm {

struct Skewness {
    int variable = 0;
    double value = 0;  ///< m3 / m2^1.5.
    bool two_valued = false;
};

struct NearDuplicate {
    int first = 0;
    int second = 0;
    double correlation = 0;
};

/// cor(x, y * z) of z-scores. The lasso tends to select only one of two terms that correlate strongly.
struct ProductCorrelation {
    int variable = 0;
    int first = 0;
    int second = 0;
    double correlation = 0;
};

/// Each list runs from the largest size down.
struct Diagnostics {
    std::vector<Skewness> skewness;
    std::vector<NearDuplicate> near_duplicates;  ///< Correlations of 0.95 or more in size.
    std::vector<ProductCorrelation> products;    ///< The largest of each variable searched.
    std::size_t searched = 0;                    ///< The most skewed variables, among which products were searched.
};

/// All products of k variables take n k^3 / 2 multiplications, so they are searched among the most skewed variables:
/// a third moment, and with it such a correlation, vanishes in symmetric data. Near-duplicates are screened by the
/// signs of 64 random projections (SimHash) in O(n p + p^2), and the candidates are then computed exactly.
enum class Search {
    no_products,
    quick,     ///< At most 8 variables, of skewness 1 or more: less work than one regression on them.
    thorough,  ///< As many variables as 10^9 multiplications allow: 100 at n = 2000.
};

[[nodiscard]] Diagnostics diagnose(const Dataset& data, Search search);

/// The serious findings, with remedies: skewness of 2, near-duplicates, and product correlations of 0.7 or more.
[[nodiscard]] std::vector<std::string> diagnostic_warnings(const Dataset& data, const Diagnostics& diagnostics);

}  // namespace mnm
