#include "solver/screen/screen.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/assert.hpp"
#include "solver/screen/ranking.hpp"
#include "solver/screen/rounded.hpp"
#include "solver/screen/third_moments.hpp"

namespace mnm {
namespace {

constexpr double at_bound = 1 - 1e-6;  // A gradient this close counts as at its bound; factors have single precision.
constexpr double near_bound = 0.95;    // A term this close will probably violate once the violators have entered.

}  // namespace

void Screen::start(std::span<const double> residuals) {
    for (Index t = 0; t < std::ssize(residuals) / design_.rows; ++t) {
        start_with(scan(design_, grid_, basis_.add(residuals.data() + t * design_.rows)));
    }
}

void Screen::start(const ThirdMomentsView& moments, int node) {
    start_with(recall_scan(moments, node, design_, grid_, basis_.add(design_.column(node))));
    omitted_ = *std::max_element(scans_[0].omitted.begin(), scans_[0].omitted.end());
}

std::vector<Term> Screen::strongest(Index count) {
    return hand_out(rank_scans(std::min(responses_, std::ssize(scans_)), count, 0));
}

Screen::Verdict Screen::check(std::span<const double> residuals, std::span<const double> bounds, Index limit) {
    const Index count = std::ssize(bounds);
    MNM_ASSERT(std::ssize(residuals) == count * design_.rows && !scans_.empty());
    for (Index scans = 0; count > 0; ++scans) {
        const Projection projection = basis_.project(residuals);
        Index worst = 0;
        const auto uncertainty = [&](Index t) {
            const double omitted = std::abs(projection.factors[t]) * omitted_;
            return (projection.remainders[t] + omitted) / (bounds[t] + 1e-300);
        };
        for (Index t = 1; t < count; ++t) worst = uncertainty(t) > uncertainty(worst) ? t : worst;
        const bool scan_is_no_help = uncertainty(worst) < 0.02 || (count == 1 && scans > 0);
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

void Screen::start_with(Scan first) {
    references_.push_back(kernels().largest(first.gradients.data(), std::ssize(grid_.factors)));
    scans_.push_back(std::move(first));
}

void Screen::add_scan(const double* residual, double reference) {
    if (std::ssize(scans_) == 2 + 4 * responses_) {  // Dropping a scan bounds the memory on a long path.
        scans_.erase(scans_.begin() + responses_);
        references_.erase(references_.begin() + responses_);
        basis_.remove(responses_);
    }
    scans_.push_back(scan(design_, grid_, basis_.add(residual)));
    references_.push_back(static_cast<float>(reference));
}

std::vector<Index> Screen::rank_scans(Index latest, Index count, double floor) const {
    Ranking ranking(count, static_cast<float>(floor));
    ranking.offer_all(std::span(scans_).last(latest), std::ssize(grid_.factors));
    return ranking.entries();
}

std::vector<Term> Screen::hand_out(const std::vector<Index>& entries) {
    std::vector<Term> terms;
    for (const Index entry : entries) {
        terms.push_back(grid_.term(entry));
        grid_.factors[entry] = 0;
        for (const Scan& scan : scans_) scan.gradients[entry] = 0;
    }
    return terms;
}

/// Returns nothing if `may_give_up` and computing the suspects one by one would cost more than another scan.
std::optional<std::vector<Kernels::Suspect>> Screen::find_suspects(const Projection& projection,
                                                                   std::span<const double> bounds,
                                                                   bool may_give_up) const {
    // Costs are in processor cycles per row of the data.
    double budget = 0.8 * (static_cast<double>(grid_.factors.size()) / 22 + static_cast<double>(grid_.rows.size()));
    const Index count = projection.count;
    const float* norms = column_norms(design_, grid_);
    std::vector<Kernels::Suspect> suspects;
    std::vector<float> margins(count);
    std::vector<Kernels::ScannedRow> scanned(scans_.size());
    const Buffer<Kernels::Suspect> found(grid_.width);
    float penalty = 0;
    float safe = 0;
    for (std::size_t i = 0; i < grid_.rows.size(); ++i) {
        const TermGrid::Row& row = grid_.rows[i];
        if (row.penalty != penalty) {
            penalty = row.penalty;
            for (Index t = 0; t < count; ++t) {
                margins[t] = static_cast<float>(at_bound * bounds[t] - projection.remainders[t] / penalty);
            }
            safe = safe_fraction(projection, margins);
        }
        const Index start = row.offset + row.begin;
        for (Index s = 0; s < std::ssize(scans_); ++s) {
            scanned[s] = {&scans_[s].gradients[start], scans_[s].errors[i], scans_[s].omitted[i],
                          references_[s] + 1e-20F};
        }
        const Index count_found = kernels().find_suspects(
            {scanned.data(), std::ssize(scans_), &grid_.factors[start], norms + row.begin, grid_.width - row.begin},
            {projection.factors.data(), margins.data(), count, safe}, found.data());
        for (const auto [entry, first, last] : std::span(found.data(), count_found)) {
            suspects.push_back({start + entry, first, last});
            budget -= 0.1 + 0.4 * (last - first + 1);
        }
        if (may_give_up && budget < 0) return std::nullopt;
    }
    return suspects;
}

/// A term whose gradient is below this fraction of every scan's reference size cannot violate the optimality bound.
float Screen::safe_fraction(const Projection& projection, const std::vector<float>& margins) const {
    float share = 1e30F;
    for (Index t = 0; t < projection.count; ++t) {
        float reach = 1e-20F;
        for (Index s = 0; s < std::ssize(scans_); ++s) {
            reach += std::abs(projection.factors[s * projection.count + t]) * (references_[s] + 1e-20F);
        }
        share = std::min(share, margins[t] / reach);
    }
    return share;
}

/// Computes the suspects' gradients from the rounded columns, and in double precision where that is too close to call.
Screen::Verdict Screen::examine(const std::vector<Kernels::Suspect>& suspects, std::span<const double> residuals,
                                const Projection& projection, std::span<const double> bounds, Index limit) {
    const Index rows = design_.rows;
    std::vector<std::optional<RoughResidual>> rough(projection.count);
    const Buffer<double> column(rows);
    Ranking ranking(limit, near_bound);
    Index proven = projection.count;
    for (const auto& [entry, first, last] : suspects) {
        const Term term = grid_.term(entry);
        double worst = 0;
        for (Index t = first; t <= last; ++t) {
            const double* residual = &residuals[t * rows];
            const double scale = grid_.factors[entry] / std::max(bounds[t], 1e-12);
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
        ranking.offer(static_cast<float>(worst), entry);
    }
    if (proven == projection.count) return {{}, proven};
    return {hand_out(ranking.entries()), proven};
}

Screen::Verdict Screen::check_halves(std::span<const double> residuals, std::span<const double> bounds, Index limit) {
    const Index half = std::ssize(bounds) / 2;
    Verdict verdict = check(residuals.first(half * design_.rows), bounds.first(half), limit);
    if (!verdict.terms.empty()) return verdict;
    verdict = check(residuals.subspan(half * design_.rows), bounds.subspan(half), limit);
    verdict.proven += half;
    return verdict;
}

}  // namespace mnm
