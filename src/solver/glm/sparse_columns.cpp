#include <algorithm>
#include <cstring>

#include "solver/glm/columns.hpp"
#include "solver/kernels/buffer.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

/// The tables here have one row for each row of the data or each column, and in it a number for each predictor or each
/// pair of predictors. Columns are centred in the sums alone, so that their zeros remain.
class SparseColumns final : public GlmColumns {
public:
    SparseColumns(const Design& design, int predictors)
        : design_(design),
          rows_(design.rows),
          predictors_(predictors),
          width_(round_up(predictors, 8)),
          pairs_(round_up(predictors * (predictors - 1) / 2, 8)),
          curvatures_(rows_ * pairs_) {
        columns_.emplace_back().mean = -1;  // Zeros less this mean are the intercept's ones.
    }

    TermScale add(Term term) override {
        const Buffer<double> values(rows_);
        const Buffer<int> rows(rows_);
        write_term(design_, term, 0, rows_, false, values.data());
        Index count = 0;
        for (int row = 0; row < rows_; ++row) {
            rows[count] = row;
            count += values[row] != 0 ? 1 : 0;
        }
        Stored column{{rows.data(), rows.data() + count}, std::vector<double>(count)};
        double mean = 0;
        double mean_square = 0;
        for (Index k = 0; k < count; ++k) {
            const double value = column.values[k] = values[rows[k]];
            mean += design_.weights[rows[k]] * value;
            mean_square += design_.weights[rows[k]] * value * value;
        }
        const TermScale scale = scale_from_moments(mean, mean_square);
        if (scale.sd == 0) return scale;
        kernels().scale(1 / scale.sd, count, column.values.data());
        column.mean = mean / scale.sd;
        columns_.push_back(std::move(column));
        return scale;
    }

    void predict(std::span<const Direction> directions, std::span<const double> x, double* eta) const override {
        Block<double> coefficients(columns_.size() * width_);
        std::vector<char> used(columns_.size());
        std::vector<double> intercepts(predictors_);
        for (std::size_t c = 0; c < x.size(); ++c) {
            const auto [column, predictor] = directions[c];
            coefficients[column * width_ + predictor] = x[c];
            intercepts[predictor] -= x[c] * columns_[column].mean;
            if (x[c] != 0) used[column] = 1;
        }
        const Buffer<double> table(rows_ * width_);
        std::fill_n(table.data(), rows_ * width_, 0.0);
        for (std::size_t j = 0; j < columns_.size(); ++j) {
            if (used[j] != 0)
                kernels().scatter_rows(columns_[j].view(), 1, &coefficients[j * width_], width_, table.data());
        }
        for (Index first = 0; first < rows_; first += strip) {
            for (int k = 0; k < predictors_; ++k) {
                const double intercept = intercepts[k];
                for (Index i = first; i < std::min(first + strip, rows_); ++i)
                    eta[k * rows_ + i] = table[i * width_ + k] + intercept;
            }
        }
    }

    [[nodiscard]] std::vector<double> gradients(std::span<const Direction> directions,
                                                const double* scores) const override {
        std::vector<double> result(directions.size());
        if (directions.empty()) return result;
        const Buffer<double> table(rows_ * width_);
        for (Index i = 0; i < rows_; ++i) {
            std::fill_n(&table[(i + 1) * width_ - 8], 8, 0.0);
            for (int k = 0; k < predictors_; ++k) table[i * width_ + k] = scores[k * rows_ + i];
        }
        const std::vector<double> totals = sum_rows(table.data(), width_);
        const Buffer<double> sums(std::ssize(columns_) * width_);
        std::vector<char> known(columns_.size());
        for (std::size_t c = 0; c < directions.size(); ++c) {
            const auto [column, predictor] = directions[c];
            if (known[column] == 0)
                kernels().gather_rows(columns_[column].view(), table.data(), width_, &sums[column * width_]);
            known[column] = 1;
            result[c] = sums[column * width_ + predictor] - columns_[column].mean * totals[predictor];
        }
        return result;
    }

    void set_curvature(const Likelihood& likelihood) override {
        const double* means = likelihood.mean(0);
        for (Index i = 0; i < rows_; ++i) {
            double* entry = &curvatures_[i * pairs_];
            for (int a = 1; a < predictors_; ++a) {
                const double weighted = design_.weights[i] * means[a * rows_ + i];
                for (int b = 0; b < a; ++b) *entry++ = -weighted * means[b * rows_ + i];
            }
        }
        total_curvature_ = sum_rows(curvatures_.data(), pairs_);
        for (const int column : listed_) columns_[column].place = -1;
        listed_.clear();
        places_.clear();
        means_.clear();
        centred_.clear();
        row_counts_.assign(rows_, 0);
    }

    void hessian(std::span<const Direction> directions, Index first, double* matrix, Index stride) override {
        const Index count = std::ssize(directions);
        std::vector<std::vector<Index>> added(columns_.size());
        std::vector<Index> positions(count);
        for (Index c = 0; c < count; ++c) {
            const auto [column, predictor] = directions[c];
            if (columns_[column].place < 0) list(column);
            if (c >= first) added[column].push_back(c);
            positions[c] = columns_[column].place * predictors_ + predictor;
        }
        std::vector<double> entries(listed_.size() * predictors_);
        for (const int column : listed_) {
            for (const Index c : added[column]) {
                unfold(columns_[column].place, directions[c].predictor, entries.data());
                for (Index d = 0; d < count; ++d) matrix[c * stride + d] = entries[positions[d]];
            }
        }
        for (Index d = 0; d < first; ++d) {
            for (Index c = first; c < count; ++c) matrix[d * stride + c] = matrix[c * stride + d];
        }
    }

    [[nodiscard]] double steps_per_hessian(double directions) const override { return 10 + directions / 30; }

private:
    static constexpr Index strip = 128;  // Rows of a table that stay in the first-level cache.

    /// A column's non-zero values. They and the mean are divided by the sd.
    struct Stored {
        std::vector<int> indices;
        std::vector<double> values;
        double mean = 0;
        Index place = -1;  ///< In `listed_`.

        [[nodiscard]] Kernels::Sparse view() const { return {indices.data(), values.data(), std::ssize(indices)}; }
    };

    /// Sums u * v * curvature for this column u and each listed one v, over only those rows in which both are non-zero.
    void list(int column) {
        Stored& u = columns_[column];
        u.place = std::ssize(listed_);
        listed_.push_back(column);
        places_.push_back(static_cast<int>(u.place));
        means_.push_back(u.mean);
        std::vector<double> own(pairs_);
        kernels().gather_rows(u.view(), curvatures_.data(), pairs_, own.data());
        for (Index k = 0; k < pairs_; ++k) centred_.push_back(own[k] - u.mean * total_curvature_[k]);
        if (u.place == std::ssize(blocks_)) blocks_.emplace_back((u.place + 1) * pairs_);
        double* sums = blocks_[u.place].data();
        std::fill_n(sums, (u.place + 1) * pairs_, 0.0);
        for (std::size_t k = 0; k < u.indices.size(); ++k) {
            const Index row = u.indices[k];
            if (row_counts_[row] == row_room_) widen_rows();
            row_places_[row * row_room_ + row_counts_[row]] = static_cast<int>(u.place);
            row_values_[row * row_room_ + row_counts_[row]++] = u.values[k];
        }
        const auto scatter_rows = kernels().scatter_rows;
        for (std::size_t k = 0; k < u.indices.size(); ++k) {
            const Index row = u.indices[k];
            scatter_rows({&row_places_[row * row_room_], &row_values_[row * row_room_], row_counts_[row]}, u.values[k],
                         &curvatures_[row * pairs_], pairs_, sums);
        }
        // Centring subtracts mean_v * sum(u * curvature) + mean_u * sum((v - mean_v) * curvature).
        const double factor = -u.mean;
        scatter_rows({places_.data(), means_.data(), u.place + 1}, -1, own.data(), pairs_, sums);
        kernels().add_columns({centred_.data(), 1, 0}, &factor, std::ssize(centred_), sums);
    }

    void widen_rows() {
        const Index room = row_room_ + round_up(row_room_ / 2, 8);
        const auto widen = [&](auto& table) {
            table.resize(rows_ * room);
            for (Index row = rows_ - 1; row > 0; --row)
                std::memmove(&table[row * room], &table[row * row_room_], row_room_ * sizeof table[0]);
        };
        widen(row_places_);
        widen(row_values_);
        row_room_ = room;
    }

    /// The Hessian's entries of the column at `place` in predictor `a` with every listed column in every predictor.
    /// Over the predictors, each pair of columns has a symmetric matrix whose rows sum to 0.
    void unfold(Index place, int a, double* entries) const {
        for (Index other = 0; other < std::ssize(listed_); ++other, entries += predictors_) {
            const double* sums = &blocks_[std::max(place, other)][std::min(place, other) * pairs_];
            double diagonal = 0;
            for (int b = 0; b < a; ++b) diagonal -= entries[b] = sums[a * (a - 1) / 2 + b];
            for (int b = a + 1; b < predictors_; ++b) diagonal -= entries[b] = sums[b * (b - 1) / 2 + a];
            entries[a] = diagonal;
        }
    }

    [[nodiscard]] std::vector<double> sum_rows(const double* table, Index width) const {
        std::vector<double> sums(width);
        kernels().add_columns({table, rows_, width}, ones_.data(), width, sums.data());
        return sums;
    }

    Design design_;
    Index rows_;
    int predictors_;
    Index width_;
    Index pairs_;
    Block<double> curvatures_;  ///< Per row, the loss's second derivative in each pair of different predictors.
    std::vector<double> ones_ = std::vector<double>(rows_, 1.0);
    std::vector<double> total_curvature_;
    std::vector<Stored> columns_;

    // The columns in the Hessian, by their place.
    std::vector<int> listed_;
    std::vector<int> places_;  ///< 0, 1, 2, ...
    std::vector<double> means_;
    std::vector<double> centred_;         ///< The sum of the centred values times `curvatures_`.
    std::vector<Buffer<double>> blocks_;  ///< The same for the products with the columns up to it.

    // The listed columns again, row by row.
    Index row_room_ = 16;
    std::vector<int> row_counts_;
    Block<int> row_places_ = Block<int>(rows_ * row_room_);
    Block<double> row_values_ = Block<double>(rows_ * row_room_);
};

}  // namespace

std::unique_ptr<GlmColumns> sparse_columns(const Design& design, int predictors) {
    return std::make_unique<SparseColumns>(design, predictors);
}

}  // namespace mnm
