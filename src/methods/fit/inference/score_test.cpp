#include "methods/fit/inference/score_test.hpp"

#include <algorithm>
#include <cmath>

#include <map>
#include <utility>
#include "base/assert.hpp"
#include "methods/fit/inference/partials.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

constexpr double null_sandwich_share = 0.75;

double trace(const Matrix& square) {
    double sum = 0;
    for (Index j = 0; j < square.columns; ++j) sum += square[j][j];
    return sum;
}

/// The sums over the rows that the test of one effect needs. Its regressions add their parts in a stretch of rows, and
/// `end_stretch` then joins them.
class ScoreSums {
public:
    ScoreSums(const Refits& refits, Index size)
        : refits_(refits),
          size_(size),
          parts_(2 * size * Stretch::most),
          without_(refits.sandwich(size)),
          with_(refits.sandwich(size)) {}

    /// Returns its number.
    std::size_t add_regression(const Partials& partials) {
        evidence_.push_back({&partials, partials.size() - 1, Matrix(size_, size_)});
        return evidence_.size() - 1;
    }

    void add(std::size_t regression, const Partials::Rows& rows, Stretch stretch, Block<double>& scratch) {
        Evidence& one = evidence_[regression];
        scratch.resize(std::max(scratch.size(), rows.columns.values.size()));
        for (std::size_t start = 0; start < rows.columns.values.size(); start += stretch.rows) {
            kernels().multiply(&rows.columns.values[start], &refits_.design.weights[stretch.first], nullptr,
                               stretch.rows, &scratch[start]);
        }
        add_cross_products(one.variance, MatrixView(rows.columns.rows, size_, scratch.data()), rows.columns);
        const std::span<double> own = std::span(scratch).first(stretch.rows);
        const double factor = one.factor();
        for (Index j = 0; j < size_; ++j) {
            row_products(rows.columns[j], rows.residual, own);
            one.squares += dot(own, own);
            add_multiple(std::span(parts_).subspan(j * stretch.rows, stretch.rows), factor, own);
            row_products(rows.columns[j], rows.refitted, own);
            add_multiple(std::span(parts_).subspan((size_ + j) * stretch.rows, stretch.rows), factor, own);
        }
    }

    void end_stretch(Stretch stretch) {
        const MatrixView parts(stretch.rows, 2 * size_, parts_.data());
        const MatrixView without = parts.some(0, size_);
        squares_ += dot(without.values, without.values);
        without_.add(without, stretch.first);
        with_.add(parts.some(size_, size_), stretch.first);
        std::ranges::fill(parts_, 0.0);
    }

    [[nodiscard]] Statistic test() const {
        std::vector<double> score(size_);
        for (const Evidence& one : evidence_) {
            if (std::isinf(one.partial().inflation)) return {};
            add_multiple(score, 1 / one.partial().dispersion, one.partial().score);
        }
        Statistic least = quadratic_form(model_variance(), score);
        least.chi_square = std::min(least.chi_square / agreement(),
                                    quadratic_form(without_.value(), score).chi_square / null_sandwich_share);
        const Statistic with = quadratic_form(with_.value(), score);
        // A perfect fit has no variance.
        if (with.df == least.df) least.chi_square = std::min(least.chi_square, with.chi_square);
        least.error_df = refits_.error_df();
        return least;
    }

private:
    /// The effect in one of its regressions.
    struct Evidence {
        const Partials* partials;
        Index hypothesis;
        Matrix variance;     ///< Of its scores by the model, per unit of dispersion.
        double squares = 0;  ///< Of the rows' parts in its scores.

        [[nodiscard]] const Partials::Partial& partial() const { return (*partials)[hypothesis]; }
        [[nodiscard]] double factor() const { return std::sqrt(partial().inflation) / partial().dispersion; }
    };

    /// The variance of the sum if the regressions' scores were perfectly correlated: with t_v the root of the trace of
    /// V_v, it is at most sum(t_v) sum(V_v / t_v).
    [[nodiscard]] Matrix model_variance() const {
        Matrix total(size_, size_);
        double spread = 0;
        for (const Evidence& one : evidence_) {
            const double dispersion = one.partial().dispersion;
            const double sd = std::sqrt(trace(one.variance) / dispersion);
            spread += sd;
            if (sd > 0) add_multiple(total.values, 1 / (dispersion * sd), one.variance.values);
        }
        for (double& value : total.values) value *= spread;
        return total;
    }

    /// The variance of the rows' parts as a share of what it would be if the regressions' scores were perfectly
    /// correlated; no less than if they were independent.
    [[nodiscard]] double agreement() const {
        double spread = 0;
        for (const Evidence& one : evidence_) spread += one.factor() * std::sqrt(one.squares);
        return spread > 0 ? std::max(squares_ / (spread * spread), 1 / static_cast<double>(evidence_.size())) : 1;
    }

    const Refits& refits_;
    Index size_;
    std::vector<Evidence> evidence_;
    Block<double> parts_;  ///< Each row's part in the summed scores: without the effect fitted, and then with it.
    double squares_ = 0;   ///< Of the former.
    SandwichVariance without_;
    SandwichVariance with_;
};

/// A regression's hypotheses, and for each the place of its effect and the regression's number there.
struct Tester {
    Partials partials;
    std::vector<std::pair<std::size_t, std::size_t>> uses;
};

void sum_rows(std::map<int, Tester>& testers, std::vector<ScoreSums>& sums, Index rows) {
    Partials::Scratch scratch;
    Block<double> products;
    for (const Stretch stretch : stretches(rows)) {
        for (auto& [node, tester] : testers) tester.partials.add_rows(stretch, scratch);
    }
    for (auto& [node, tester] : testers) tester.partials.solve();
    for (const Stretch stretch : stretches(rows)) {
        for (const auto& [node, tester] : testers) {
            tester.partials.load(stretch, scratch);
            for (Index hypothesis = 0; const auto& [effect, regression] : tester.uses)
                sums[effect].add(regression, tester.partials.rows(hypothesis++, stretch, scratch), stretch, products);
        }
        for (ScoreSums& one : sums) one.end_stretch(stretch);
    }
}

}  // namespace

std::vector<int> testing_nodes(const Refits& refits, EffectKey effect) {
    std::vector<int> nodes = responses_among(refits.options, variables_of(effect));
    const auto is_gaussian = [&](int node) { return refits.coding.types[node] == VariableType::gaussian; };
    if (std::ranges::any_of(nodes, is_gaussian)) std::erase_if(nodes, [&](int node) { return !is_gaussian(node); });
    return nodes;
}

std::vector<Statistic> score_tests(const Refits& refits, std::span<const EffectKey> effects) {
    std::vector<Statistic> tests;
    while (tests.size() < effects.size()) {
        std::map<int, Tester> testers;
        std::vector<ScoreSums> sums;
        for (Index columns = 0; tests.size() + sums.size() < effects.size() && columns < Partials::columns_at_once;) {
            const std::size_t place = sums.size();
            const EffectKey effect = effects[tests.size() + place];
            for (const int node : testing_nodes(refits, effect)) {
                const Hypothesis hypothesis = hypothesis_of(refits.coding, effect, node);
                if (sums.size() == place) sums.emplace_back(refits, std::ssize(hypothesis.block));
                Tester& tester = testers.try_emplace(node, Tester{Partials(refits.of(node))}).first->second;
                columns += tester.partials.add(hypothesis);
                tester.uses.emplace_back(place, sums[place].add_regression(tester.partials));
            }
            MNM_ASSERT(sums.size() > place);
        }
        sum_rows(testers, sums, refits.design.rows);
        for (const ScoreSums& one : sums) tests.push_back(one.test());
    }
    return tests;
}

std::vector<Statistic> rough_tests(const Refit& refit, Index rows, std::span<const Hypothesis> hypotheses) {
    std::vector<Statistic> tests;
    Partials::Scratch scratch;
    while (tests.size() < hypotheses.size()) {
        Partials partials(refit);
        Index columns = 0;
        for (std::size_t next = tests.size(); next < hypotheses.size() && columns < Partials::columns_at_once / 4;
             ++next)
            columns += partials.add(hypotheses[next]);
        for (const Stretch stretch : stretches(rows)) partials.add_rows(stretch, scratch);
        for (Index hypothesis = 0; hypothesis < partials.size(); ++hypothesis)
            tests.push_back(partials.rough_test(hypothesis));
    }
    return tests;
}

}  // namespace mnm
