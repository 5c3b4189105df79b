#include "solver/folds/rough_gram.hpp"

#include <algorithm>
#include <cmath>

#include "solver/kernels/kernels.hpp"
#include "solver/screen/rounded.hpp"

namespace mnm {

RoughGram::RoughGram(const Design& design) : design_(design), roots_(round_up(design.rows, 16)) {
    for (Index row = 0; row < design.rows; ++row) roots_[row] = std::sqrt(static_cast<float>(design.weights[row]));
}

void RoughGram::add(std::span<const Term> added) {
    const Index old = size();
    const Index old_width = width();
    terms_.insert(terms_.end(), added.begin(), added.end());
    batches_.push_back(rounded(added));
    Buffer<float> wider(size() * width());
    for (Index j = 0; j < size(); ++j) {
        float* out = &wider[j * width()];
        std::fill(j < old ? std::copy_n(&correlations_[j * old_width], old, out) : out, out + width(), 0);
    }
    correlations_ = std::move(wider);
    add_moments();
    standardise(old);
    for (Index j = std::max<Index>(old, 1); j < size(); ++j) {
        const auto is_twin = [](float correlation) { return std::abs(correlation) > 0.999F; };
        is_sound_ = is_sound_ && std::count_if(row(j), row(j) + width(), is_twin) == 1;
    }
}

RoughGram::Batch RoughGram::rounded(std::span<const Term> terms) const {
    const Index chunks = RowChunk::count(design_);
    Batch batch{std::ssize(terms), Buffer<std::int16_t>(chunks * std::ssize(terms) * Kernels::scan_stride)};
    const Buffer<float> first(Kernels::scan_rows);
    for (Index index = 0; index < chunks; ++index) {
        const RowChunk chunk(design_, index);
        for (const Term term : terms) {
            const RoundedColumn a(design_, chunk, term.first);
            const RoundedColumn b(design_, chunk, term.second);
            std::fill_n(first.data(), chunk.padded, 0);
            kernels().add_product(static_cast<float>(a.unit), &roots_[chunk.row], a.values, chunk.padded, first.data());
            std::int16_t* out = &batch.values[std::ssize(batch.units) * Kernels::scan_stride];
            const float unit = kernels().round_product(first.data(), b.values, chunk.padded, out);
            batch.units.push_back(static_cast<float>(b.unit * unit));
        }
    }
    return batch;
}

/// Writes the moments of the newest batch into its columns of the upper triangle.
void RoughGram::add_moments() {
    constexpr Index tile_height = 24;
    constexpr Index tile_width = Kernels::scan_width;
    float tile[tile_height * tile_width];
    const Batch& added = batches_.back();
    const Index old = size() - added.count;
    const Buffer<std::int16_t> panels(round_up(added.count, 16) * Kernels::scan_rows);
    for (Index index = 0; index < RowChunk::count(design_); ++index) {
        const RowChunk chunk(design_, index);
        write_panels(&added.values[index * added.count * Kernels::scan_stride], added.count, chunk, panels.data());
        Index start = 0;
        for (const Batch& batch : batches_) {
            for (Index first = 0; first < batch.count; first += tile_height) {
                const Index height = std::min(tile_height, batch.count - first);
                const Index at = index * batch.count + first;
                const Index diagonal = start + first - old;
                for (Index j = std::max<Index>(diagonal, 0) / 16 * 16; j < added.count; j += tile_width) {
                    const Index columns = std::min(tile_width, added.count - j);
                    kernels().scan_panels(&batch.values[at * Kernels::scan_stride], height, &panels[j * chunk.padded],
                                          0, columns, chunk.padded, tile);
                    const float* units = &added.units[index * added.count + j];
                    for (Index i = 0; i < height; ++i) {
                        float* out = &correlations_[(start + first + i) * width() + old + j];
                        const float unit = batch.units[at + i];
                        for (Index k = 0; k < columns; ++k) out[k] += tile[i * tile_width + k] * unit * units[k];
                    }
                }
            }
            start += batch.count;
        }
    }
}

/// Turns the moments in the columns from `first` on into correlations, and mirrors them.
void RoughGram::standardise(Index first) {
    const auto entry = [&](Index i, Index j) -> float& { return correlations_[i * width() + j]; };
    if (first == 0) one_ = std::sqrt(entry(0, 0));
    for (Index j = first; j < size(); ++j) {
        const double mean = entry(0, j) / one_;
        const double variance = entry(j, j) - mean * mean;
        scales_.push_back({mean, variance > 0.01 * entry(j, j) ? std::sqrt(variance) : 0});
    }
    std::vector<double> inverses;
    for (const TermScale scale : scales_) inverses.push_back(scale.sd > 0 ? 1 / scale.sd : 0);
    for (Index i = 0; i < size(); ++i) {
        for (Index j = std::max(i, first); j < size(); ++j) {
            const double covariance = entry(i, j) - scales_[i].mean * scales_[j].mean;
            entry(i, j) = entry(j, i) = static_cast<float>(covariance * inverses[i] * inverses[j]);
        }
    }
}

Buffer<double> RoughGram::weighted_sum(std::span<const float> coefficients) const {
    std::vector<double> factors(size());
    for (Index j = 1; j < size(); ++j) {
        if (coefficients[j] == 0) continue;
        factors[j] = coefficients[j] / scales_[j].sd;
        factors[0] -= factors[j] * scales_[j].mean / one_;
    }
    Buffer<double> out(design_.rows);
    const Buffer<float> sum(Kernels::scan_rows);
    for (Index index = 0; index < RowChunk::count(design_); ++index) {
        const RowChunk chunk(design_, index);
        std::fill_n(sum.data(), chunk.padded, 0);
        auto factor = factors.begin();
        for (const Batch& batch : batches_) {
            for (Index at = index * batch.count; at < (index + 1) * batch.count; ++at, ++factor) {
                if (*factor == 0) continue;
                kernels().add_product(static_cast<float>(*factor * batch.units[at]), &roots_[chunk.row],
                                      &batch.values[at * Kernels::scan_stride], chunk.padded, sum.data());
            }
        }
        std::copy_n(sum.data(), chunk.length, &out[chunk.row]);
    }
    return out;
}

}  // namespace mnm
