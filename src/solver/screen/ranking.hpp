#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "solver/kernels/kernels.hpp"
#include "solver/screen/scan.hpp"

namespace mnm {

/// Keeps the `count` entries of a `TermGrid` with the largest scores above a floor, which rises as better ones come.
class Ranking {
public:
    Ranking(Index count, float floor) : count_(count), floor_(floor) {}

    [[nodiscard]] float floor() const { return floor_; }

    void offer(float score, Index entry) {
        if (score <= floor_) return;
        entries_.emplace_back(-score, entry);
        if (std::ssize(entries_) > 2 * count_) trim();
    }

    /// Offers each of the entries, with its largest gradient in these scans.
    void offer_all(std::span<const Scan> scans, Index entries) {
        std::vector<Index> next(scans.size(), -1);  // For each scan, no entry before this one reaches the floor.
        for (Index entry = 0;; ++entry) {
            const float floor = std::max(floor_, std::numeric_limits<float>::min());
            for (std::size_t s = 0; s < scans.size(); ++s) {
                if (next[s] < entry)
                    next[s] = kernels().next_reaching(scans[s].gradients.data(), entry, entries, floor);
            }
            entry = *std::min_element(next.begin(), next.end());
            if (entry == entries) return;
            float score = 0;
            for (const Scan& scan : scans) score = std::max(score, std::abs(scan.gradients[entry]));
            offer(score, entry);
        }
    }

    /// The largest first.
    std::vector<Index> entries() {
        trim();
        std::sort(entries_.begin(), entries_.end());
        std::vector<Index> entries;
        for (const auto& scored : entries_) entries.push_back(scored.second);
        return entries;
    }

private:
    void trim() {
        if (std::ssize(entries_) <= count_) return;
        std::nth_element(entries_.begin(), entries_.begin() + count_, entries_.end());
        floor_ = -entries_[count_].first;
        entries_.resize(count_);
    }

    Index count_;
    float floor_;
    std::vector<std::pair<float, Index>> entries_;
};

}  // namespace mnm
