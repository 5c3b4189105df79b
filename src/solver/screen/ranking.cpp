#include "solver/screen/ranking.hpp"

#include <cmath>
#include <limits>

#include "solver/kernels/kernels.hpp"

namespace mnm {

void rank_cells(std::span<const Scan> scans, Index cells, Ranking& ranking) {
    std::vector<Index> next(scans.size(), -1);  // For each scan, no cell before this one stands out.
    for (Index cell = 0;; ++cell) {
        const float floor = std::max(ranking.floor(), std::numeric_limits<float>::min());
        for (std::size_t s = 0; s < scans.size(); ++s) {
            if (next[s] < cell) next[s] = kernels().next_reaching(scans[s].gradients.data(), cell, cells, floor);
        }
        cell = *std::min_element(next.begin(), next.end());
        if (cell == cells) return;
        float score = 0;
        for (const Scan& scan : scans) score = std::max(score, std::abs(scan.gradients[cell]));
        ranking.offer(score, cell);
    }
}

}  // namespace mnm
