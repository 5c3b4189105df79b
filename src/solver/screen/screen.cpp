#include "solver/screen/screen.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "solver/kernels/kernels.hpp"
#include "solver/screen/projection.hpp"
#include "solver/screen/ranking.hpp"
#include "solver/screen/rounded.hpp"
#include "solver/screen/third_moments.hpp"

namespace mnm {
namespace {

constexpr double at_bound = 1 - 1e-6;  // Covers the single precision of a cell's factor.
constexpr double near_bound = 0.92;    // Such a term is likely to violate once the violators are in.

}  // namespace

class Screen::Engine {
public:
    Engine(const Design& design, const TermSet& terms, double product_penalty, int responses)
        : design_(design), grid_(design, terms, product_penalty), basis_(design_), responses_(responses) {}

    void start(std::span<const double> residuals) {
        for (Index t = 0; t < std::ssize(residuals) / design_.rows; ++t) {
            start_with(scan(design_, grid_, basis_.add(residuals.data() + t * design_.rows)));
        }
    }

    void start(const ThirdMomentsView& moments, int node) {
        start_with(recall_scan(moments, node, design_, grid_, basis_.add(design_.column(node))));
        omitted_ = *std::max_element(scans_[0].omitted.begin(), scans_[0].omitted.end());
    }

    std::vector<Term> strongest(Index count) {
        return hand_out(rank_scans(std::min(responses_, scan_count()), count, 0));
    }

    Verdict check(std::span<const double> residuals, std::span<const double> bounds, Index limit) {
        const Index count = std::ssize(bounds);
        for (Index scans = 0; count > 0; ++scans) {
            const Projection projection = basis_.project(residuals);
            Index worst = 0;
            const auto doubt = [&](Index t) {
                const double omitted = std::abs(projection.factors[t]) * omitted_;
                return (projection.remainders[t] + omitted) / (bounds[t] + 1e-300);
            };
            for (Index t = 1; t < count; ++t) worst = doubt(t) > doubt(worst) ? t : worst;
            const bool scan_is_no_help = doubt(worst) < 0.02 || (count == 1 && scans > 0);
            if (const auto suspects = find_suspects(projection, bounds, !scan_is_no_help)) {
                return examine(*suspects, residuals, projection, bounds, limit);
            }
            if (scans == 3 * responses_) return check_halves(residuals, bounds, limit);

            const Index chosen = responses_ == 1 ? basis_.best_addition(residuals, projection, bounds, worst) : worst;
            add_scan(residuals.data() + chosen * design_.rows, bounds[chosen]);
            const std::vector<Index> leading = rank_scans(1, limit, near_bound * bounds[chosen]);
            if (!leading.empty() && std::abs(scans_.back().gradients[leading.front()]) > bounds[chosen]) {
                return {hand_out(leading), 0};
            }
        }
        return {};
    }

private:
    using Suspect = Kernels::Doubt;

    [[nodiscard]] Index scan_count() const { return std::ssize(scans_); }

    void start_with(Scan first) {
        levels_.push_back(kernels().largest(first.gradients.data(), std::ssize(grid_.factors)));
        scans_.push_back(std::move(first));
    }

    /// `level` is the size from which that residual's gradients matter.
    void add_scan(const double* residual, double level) {
        if (scan_count() == 2 + 4 * responses_) {  // Memory stays bounded on a long path.
            scans_.erase(scans_.begin() + responses_);
            levels_.erase(levels_.begin() + responses_);
            basis_.remove(responses_);
        }
        scans_.push_back(scan(design_, grid_, basis_.add(residual)));
        levels_.push_back(static_cast<float>(level));
    }

    [[nodiscard]] std::vector<Index> rank_scans(Index latest, Index count, double floor) const {
        Ranking ranking(count, static_cast<float>(floor));
        rank_cells(std::span(scans_).last(latest), std::ssize(grid_.factors), ranking);
        return ranking.cells();
    }

    std::vector<Term> hand_out(const std::vector<Index>& cells) {
        std::vector<Term> terms;
        for (const Index cell : cells) {
            terms.push_back(grid_.term(cell));
            grid_.factors[cell] = 0;
            for (const Scan& scan : scans_) scan.gradients[cell] = 0;
        }
        return terms;
    }

    /// The cells that the scans do not clear; nothing if `thrifty` and computing them would cost more than a scan.
    [[nodiscard]] std::optional<std::vector<Suspect>> find_suspects(const Projection& projection,
                                                                    std::span<const double> bounds,
                                                                    bool thrifty) const {
        // Costs are in processor cycles per row of the data.
        double budget = 0.8 * (static_cast<double>(grid_.factors.size()) / 22 + static_cast<double>(grid_.rows.size()));
        const Index count = projection.count;
        const float* norms = column_norms(design_, grid_);
        std::vector<Suspect> suspects;
        std::vector<float> slack(count);
        std::vector<Kernels::ScannedRow> scanned(scans_.size());
        const Buffer<Suspect> found(grid_.width);
        float penalty = 0;
        float safe = 0;
        for (std::size_t i = 0; i < grid_.rows.size(); ++i) {
            const TermGrid::Row& row = grid_.rows[i];
            if (row.penalty != penalty) {
                penalty = row.penalty;
                for (Index t = 0; t < count; ++t) {
                    slack[t] = static_cast<float>(at_bound * bounds[t] - projection.remainders[t] / penalty);
                }
                safe = safe_share(projection, slack);
            }
            const Index start = row.offset + row.begin;
            for (Index s = 0; s < scan_count(); ++s) {
                scanned[s] = {&scans_[s].gradients[start], scans_[s].errors[i], scans_[s].omitted[i],
                              levels_[s] + 1e-20F};
            }
            const Index doubts = kernels().find_doubts(
                {scanned.data(), scan_count(), &grid_.factors[start], norms + row.begin, grid_.width - row.begin},
                {projection.factors.data(), slack.data(), count, safe}, found.data());
            for (const auto [cell, first, last] : std::span(found.data(), doubts)) {
                suspects.push_back({start + cell, first, last});
                budget -= 0.1 + 0.4 * (last - first + 1);
            }
            if (thrifty && budget < 0) return std::nullopt;
        }
        return suspects;
    }

    /// A cell whose gradient is below this share of each scan's level is clear at every residual.
    [[nodiscard]] float safe_share(const Projection& projection, const std::vector<float>& slack) const {
        float share = 1e30F;
        for (Index t = 0; t < projection.count; ++t) {
            float reach = 1e-20F;
            for (Index s = 0; s < scan_count(); ++s) {
                reach += std::abs(projection.factors[s * projection.count + t]) * (levels_[s] + 1e-20F);
            }
            share = std::min(share, slack[t] / reach);
        }
        return share;
    }

    Verdict examine(const std::vector<Suspect>& suspects, std::span<const double> residuals,
                    const Projection& projection, std::span<const double> bounds, Index limit) {
        const Index rows = design_.rows;
        std::vector<std::optional<RoughResidual>> rough(projection.count);
        const Buffer<double> column(rows);
        Ranking ranking(limit, near_bound);
        Index proven = projection.count;
        for (const auto& [cell, first, last] : suspects) {
            const Term term = grid_.term(cell);
            double worst = 0;
            for (Index t = first; t <= last; ++t) {
                const double* residual = &residuals[t * rows];
                const double scale = grid_.factors[cell] / std::max(bounds[t], 1e-12);
                if (!rough[t]) rough[t].emplace(design_, residual, projection.means[t]);
                const auto [value, error] = rough[t]->times(term);
                double share = std::abs(value) * scale;
                if (std::abs(share - at_bound) <= error * scale) {
                    write_term(design_, term, 0, rows, true, column.data());
                    const double mean = std::reduce(column.data(), column.data() + rows);
                    share = std::abs(kernels().dot(column.data(), residual, rows) - mean * projection.means[t]) * scale;
                }
                if (share >= at_bound) proven = std::min(proven, t);
                worst = std::max(worst, share);
            }
            ranking.offer(static_cast<float>(worst), cell);
        }
        if (proven == projection.count) return {{}, proven};
        return {hand_out(ranking.cells()), proven};
    }

    Verdict check_halves(std::span<const double> residuals, std::span<const double> bounds, Index limit) {
        const Index half = std::ssize(bounds) / 2;
        Verdict verdict = check(residuals.first(half * design_.rows), bounds.first(half), limit);
        if (!verdict.terms.empty()) return verdict;
        verdict = check(residuals.subspan(half * design_.rows), bounds.subspan(half), limit);
        verdict.proven += half;
        return verdict;
    }

    Design design_;
    TermGrid grid_;
    ResidualBasis basis_;
    Index responses_;
    std::vector<Scan> scans_;
    std::vector<float> levels_;
    float omitted_ = 0;  ///< The largest gradient that the first scan may have left out.
};

Screen::Screen(const Design& design, const TermSet& terms, double product_penalty, int responses)
    : engine_(std::make_unique<Engine>(design, terms, product_penalty, responses)) {}

Screen::~Screen() = default;

void Screen::start(std::span<const double> residuals) {
    engine_->start(residuals);
}

void Screen::start(const ThirdMomentsView& moments, int node) {
    engine_->start(moments, node);
}

std::vector<Term> Screen::strongest(Index count) {
    return engine_->strongest(count);
}

Screen::Verdict Screen::check(std::span<const double> residuals, std::span<const double> bounds, Index limit) {
    return engine_->check(residuals, bounds, limit);
}

}  // namespace mnm
