#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "solver/screen/scan.hpp"

namespace mnm {

/// The cells with the largest scores above a floor.
class Ranking {
public:
    Ranking(Index count, float floor) : count_(count), floor_(floor) {}

    [[nodiscard]] float floor() const { return floor_; }

    void offer(float score, Index cell) {
        if (score <= floor_) return;
        entries_.emplace_back(-score, cell);
        if (std::ssize(entries_) > 2 * count_) trim();
    }

    /// The largest first.
    std::vector<Index> cells() {
        trim();
        std::sort(entries_.begin(), entries_.end());
        std::vector<Index> cells(entries_.size());
        for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = entries_[i].second;
        return cells;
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

/// Offers each of the cells to the ranking, with its largest gradient in these scans.
void rank_cells(std::span<const Scan> scans, Index cells, Ranking& ranking);

}  // namespace mnm
