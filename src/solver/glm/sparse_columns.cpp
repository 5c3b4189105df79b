#include <algorithm>
#include <cstring>

#include "solver/glm/columns.hpp"
#include "solver/kernels/buffer.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

/// The tables here have one row for each row of the data or each column, and in it a number for each predictor or each
/// pair of predictors. Columns are standardised in the sums alone, so that their zeros and ones remain.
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
        Stored column{{rows.data(), rows.data() + count}};
        double mean_square = 0;
        double mean = 0;
        for (Index k = 0; k < count; ++k) {
            const double value = values[k] = values[rows[k]];
            mean += design_.weights[rows[k]] * value;
            mean_square += design_.weights[rows[k]] * value * value;
        }
        const TermScale scale = scale_from_moments(mean, mean_square);
        if (scale.sd == 0) return scale;
        if (std::any_of(values.data(), values.data() + count, [](double value) { return value != 1; }))
            column.values.assign(values.data(), values.data() + count);
        column.mean = mean;
        column.inverse_sd = 1 / scale.sd;
        columns_.push_back(std::move(column));
        ones_.resize(std::max(ones_.size(), columns_.size()), 1);
        return scale;
    }

    void predict(std::span<const Direction> directions, std::span<const double> x, double* eta) const override {
        Block<double> coefficients(columns_.size() * width_);
        std::vector<char> used(columns_.size());
        std::vector<double> intercepts(predictors_);
        for (std::size_t c = 0; c < x.size(); ++c) {
            const auto [column, predictor] = directions[c];
            const double value = coefficients[column * width_ + predictor] = x[c] * columns_[column].inverse_sd;
            intercepts[predictor] -= value * columns_[column].mean;
            if (x[c] != 0) used[column] = 1;
        }
        const Buffer<double> table(rows_ * width_);
        std::fill_n(table.data(), rows_ * width_, 0.0);
        for (std::size_t j = 0; j < columns_.size(); ++j) {
            if (used[j] != 0)
                kernels().scatter_rows(view(columns_[j]), 1, &coefficients[j * width_], width_, table.data());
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
        std::vector<double> totals(predictors_);
        for (int k = 0; k < predictors_; ++k) totals[k] = kernels().dot(scores + k * rows_, ones_.data(), rows_);
        const Buffer<double> sums(std::ssize(columns_) * width_);
        std::vector<char> known(columns_.size());
        for (std::size_t c = 0; c < directions.size(); ++c) {
            const auto [column, predictor] = directions[c];
            const Stored& own = columns_[column];
            if (known[column] == 0) kernels().gather_rows(view(own), table.data(), width_, &sums[column * width_]);
            known[column] = 1;
            result[c] = (sums[column * width_ + predictor] - own.mean * totals[predictor]) * own.inverse_sd;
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
        total_curvature_.assign(pairs_, 0);
        kernels().add_columns({curvatures_.data(), rows_, pairs_}, ones_.data(), pairs_, total_curvature_.data());
        for (const int column : listed_) columns_[column].place = -1;
        listed_.clear();
        places_.clear();
        means_.clear();
        centred_.clear();
        inverse_sds_.clear();
        row_counts_.assign(rows_, 0);
        row_values_.clear();
    }

    void hessian(std::span<const Direction> directions, Index first, double* matrix, Index stride) override {
        const Index count = std::ssize(directions);
        std::vector<std::vector<Index>> added(columns_.size());
        std::vector<Index> positions(count);
        for (Index c = 0; c < count; ++c) {
            const auto [column, predictor] = directions[c];
            if (columns_[column].place < 0) list(column);
            if (c >= first) added[column].push_back(c);
            positions[c] = columns_[column].place * predictors_ * predictors_ + predictor;
        }
        const Buffer<double> entries(std::ssize(listed_) * predictors_ * predictors_);
        for (const int column : listed_) {
            if (added[column].empty()) continue;
            unfold(columns_[column].place, entries.data());
            for (const Index c : added[column]) {
                const double* own = &entries[directions[c].predictor * predictors_];
                for (Index d = 0; d < count; ++d) matrix[c * stride + d] = own[positions[d]];
            }
        }
        for (Index d = 0; d < first; ++d) {
            for (Index c = first; c < count; ++c) matrix[d * stride + c] = matrix[c * stride + d];
        }
    }

    [[nodiscard]] double steps_per_hessian(double directions) const override { return 10 + directions / 30; }

private:
    static constexpr Index strip = 128;  // Rows of a table that stay in the first-level cache.

    /// A column's non-zero values.
    struct Stored {
        std::vector<int> indices;
        std::vector<double> values;  ///< Empty if all are 1.
        double mean = 0;
        double inverse_sd = 1;
        Index place = -1;  ///< In `listed_`.
    };

    [[nodiscard]] Kernels::Sparse view(const Stored& column) const {
        return {column.indices.data(), (column.values.empty() ? ones_ : column.values).data(),
                std::ssize(column.indices)};
    }

    /// Sums u * v * curvature for this column u and each listed one v, over only those rows in which both are non-zero.
    void list(int column) {
        Stored& u = columns_[column];
        u.place = std::ssize(listed_);
        listed_.push_back(column);
        places_.push_back(static_cast<int>(u.place));
        means_.push_back(u.mean);
        inverse_sds_.push_back(u.inverse_sd);
        std::vector<double> own(pairs_);
        kernels().gather_rows(view(u), curvatures_.data(), pairs_, own.data());
        for (Index k = 0; k < pairs_; ++k) centred_.push_back(own[k] - u.mean * total_curvature_[k]);
        if (u.place == std::ssize(blocks_)) blocks_.emplace_back((u.place + 1) * pairs_);
        double* sums = blocks_[u.place].data();
        std::fill_n(sums, (u.place + 1) * pairs_, 0.0);
        const Kernels::Sparse rows = view(u);
        if (!u.values.empty()) row_values_.resize(row_places_.size(), 1);
        for (Index k = 0; k < rows.count; ++k) {
            const Index row = rows.indices[k];
            if (row_counts_[row] == row_room_) widen_rows();
            const Index at = row * row_room_ + row_counts_[row]++;
            row_places_[at] = static_cast<int>(u.place);
            if (!row_values_.empty()) row_values_[at] = rows.values[k];
        }
        const auto scatter_rows = kernels().scatter_rows;
        for (Index k = 0; k < rows.count; ++k) {
            const Index row = rows.indices[k];
            const double* values = row_values_.empty() ? ones_.data() : &row_values_[row * row_room_];
            scatter_rows({&row_places_[row * row_room_], values, row_counts_[row]}, rows.values[k],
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
        if (!row_values_.empty()) widen(row_values_);
        row_room_ = room;
    }

    /// For each listed column, its Hessian with the column at `place`: a symmetric matrix over the predictors, whose
    /// rows sum to 0. Its size is a constant, so that the loops unroll.
    template <int Size = 3>
    void unfold(Index place, double* entries) const {
        if constexpr (Size < most_sparse_predictors) {
            if (Size < predictors_) return unfold<Size + 1>(place, entries);
        }
        const Index count = std::ssize(listed_);
        const auto block = [&](Index other) {
            return &blocks_[std::max(place, other)][std::min(place, other) * pairs_];
        };
        for (Index other = 0; other < count; ++other, entries += Size * Size) {
            for (Index k = 0; k < pairs_; k += 8) __builtin_prefetch(block(std::min(other + 8, count - 1)) + k);
            const double* sums = block(other);
            const double scale = inverse_sds_[place] * inverse_sds_[other];
            double diagonal[Size] = {};
#pragma GCC unroll 6
            for (int a = 1; a < Size; ++a) {
#pragma GCC unroll 6
                for (int b = 0; b < a; ++b) {
                    const double sum = entries[a * Size + b] = entries[b * Size + a] = scale * *sums++;
                    diagonal[a] -= sum;
                    diagonal[b] -= sum;
                }
            }
            for (int a = 0; a < Size; ++a) entries[a * Size + a] = diagonal[a];
        }
    }

    Design design_;
    Index rows_;
    int predictors_;
    Index width_;
    Index pairs_;
    Block<double> curvatures_;  ///< Per row, the loss's second derivative in each pair of different predictors.
    std::vector<double> ones_ = std::vector<double>(rows_, 1.0);  ///< At least one for each row, and for each column.
    std::vector<double> total_curvature_;
    std::vector<Stored> columns_;

    // The columns in the Hessian, by their place.
    std::vector<int> listed_;
    std::vector<int> places_;  ///< 0, 1, 2, ...
    std::vector<double> means_;
    std::vector<double> inverse_sds_;
    std::vector<double> centred_;         ///< The sum of the centred values times `curvatures_`.
    std::vector<Buffer<double>> blocks_;  ///< The same for the products with the columns up to it.

    // The listed columns again, row by row.
    Index row_room_ = 16;
    std::vector<int> row_counts_;
    Block<int> row_places_ = Block<int>(rows_ * row_room_);
    Block<double> row_values_;  ///< Empty while all are 1.
};

}  // namespace

std::unique_ptr<GlmColumns> sparse_columns(const Design& design, int predictors) {
    return std::make_unique<SparseColumns>(design, predictors);
}

}  // namespace mnm
