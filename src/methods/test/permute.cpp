#include "methods/test/permute.hpp"

#include <algorithm>
#include <memory>
#include <numeric>
#include <tuple>

#include "base/random.hpp"
#include "data/sums.hpp"
#include "methods/fit/inference/matrix.hpp"
#include "methods/test/correction.hpp"

namespace mnm::test {
namespace {

constexpr std::uint32_t tile_side = 64;

/// The edges of up to `tile_side` responses and predictors, from these on.
struct Tile {
    std::uint32_t response = 0;
    std::uint32_t predictor = 0;

    void fields(auto& visit) { visit(response, predictor); }
};

struct DrawSettings {
    DrawOptions options;
    bool directed = false;
    bool reverse = false;   ///< Whether units get random signs, and not each other's contrasts.
    double correction = 1;  ///< Of the first draw's variances.
    std::uint64_t rows = 0;
    std::vector<int> starts;
    std::uint32_t end_of_predictors = 0;
    std::vector<Tile> tiles;
    std::uint64_t draws_per_task = 1;

    void fields(auto& visit) {
        visit(options, directed, reverse, correction, rows, starts, end_of_predictors, tiles, draws_per_task);
    }
    [[nodiscard]] std::size_t units() const { return starts.empty() ? rows : starts.size() - 1; }
    [[nodiscard]] std::size_t first_draw(std::size_t task) const { return task / tiles.size() * draws_per_task; }
};

void keep_largest(std::vector<RankedEdge>& edges, std::size_t count) {
    const auto end = edges.begin() + static_cast<std::ptrdiff_t>(std::min(count, edges.size()));
    std::partial_sort(edges.begin(), end, edges.end(), [](const RankedEdge& a, const RankedEdge& b) {
        return std::tie(b.statistic, a.response, a.predictor) < std::tie(a.statistic, b.response, b.predictor);
    });
    edges.erase(end, edges.end());
}

/// Columns over the units, several for each draw or edge, and for each the sum of their squares.
struct WithSquares {
    Matrix plain;
    Matrix squares;

    void resize(Index units, Index count, Index each) {
        plain.rows = squares.rows = units;
        plain.columns = count * each;
        squares.columns = count;
        plain.values.resize(units * count * each);
        squares.values.assign(units * count, 0);
    }
    void add_square(std::size_t item, std::span<const double> column) {
        const std::span<double> sum = squares[item];
        for (std::size_t unit = 0; unit < sum.size(); ++unit) sum[unit] += column[unit] * column[unit];
    }
};

class DrawTasks {
public:
    explicit DrawTasks(const JobInput& input)
        : settings_(unpack<DrawSettings>(input.settings)),
          errors_(settings_.rows, numbers_in<double>(input.blocks[0])),
          unique_(settings_.rows, numbers_in<double>(input.blocks[1])),
          loadings_(settings_.rows, numbers_in<double>(input.blocks[2])),
          contrasts_(settings_.units(), numbers_in<double>(input.blocks[3])),
          balance_(settings_.rows, numbers_in<double>(input.blocks[4])) {}

    Bytes operator()(std::size_t task) const {
        const std::size_t first = settings_.first_draw(task);
        const std::size_t count = std::min(settings_.draws_per_task, settings_.options.permutations + 1 - first);
        const WithSquares contrasts = shuffled(first, count);
        std::vector<RankedEdge> edges = edges_of(settings_.tiles[task % settings_.tiles.size()]);
        Draws draws{Values(count), Values(count), Values(count)};
        const std::size_t at_once = std::clamp<std::size_t>(1'000'000 / loadings_.values.size(), 3, 48);
        WithSquares scores;
        for (std::size_t at = 0; at < edges.size(); at += at_once) {
            const std::span some(&edges[at], std::min(at_once, edges.size() - at));
            find_scores(some, scores);
            add_edges(draws, some, scores, contrasts);
        }
        if (first == 0) draws.edges = std::move(edges);
        keep_largest(draws.edges, settings_.options.kept_edges);
        return pack(draws);
    }

private:
    [[nodiscard]] std::vector<RankedEdge> edges_of(Tile tile) const {
        std::vector<RankedEdge> edges;
        const std::uint32_t end = std::min(tile.predictor + tile_side, settings_.end_of_predictors);
        for (std::uint32_t i = tile.response; i < tile.response + tile_side && i < errors_.columns; ++i) {
            for (std::uint32_t j = tile.predictor; j < end; ++j) {
                if (settings_.directed || j < i) edges.push_back({i, j});
            }
        }
        return edges;
    }

    [[nodiscard]] WithSquares shuffled(std::size_t first, std::size_t count) const {
        WithSquares result;
        result.resize(contrasts_.rows, count, contrasts_.columns);
        std::vector<std::uint32_t> order(contrasts_.rows);
        for (std::size_t draw = 0; draw < count; ++draw) {
            const bool observed = first + draw == 0;
            Random random(settings_.options.seed, Purpose::permutation, first + draw, settings_.options.stream);
            std::iota(order.begin(), order.end(), 0);
            if (!observed && !settings_.reverse) random.shuffle(std::span(order));
            for (Index k = 0; k < contrasts_.columns; ++k) {
                const auto from = contrasts_[k];
                const auto to = result.plain[draw * contrasts_.columns + k];
                for (std::size_t unit = 0; unit < to.size(); ++unit) to[unit] = from[order[unit]];
                if (!observed && settings_.reverse) {
                    for (double& sign : to) sign = random.below(2) == 0 ? -1 : 1;
                }
                result.add_square(draw, to);
            }
            if (!observed) continue;
            for (double& square : result.squares[draw]) square *= settings_.correction;
        }
        return result;
    }

    void find_scores(std::span<const RankedEdge> edges, WithSquares& scores) const {
        const std::vector<int>& starts = settings_.starts;
        const std::size_t units = settings_.units();
        scores.resize(units, edges.size(), loadings_.columns);
        Values influence(settings_.rows);
        for (std::size_t e = 0; e < edges.size(); ++e) {
            edge_influence(errors_, unique_, settings_.directed, edges[e].response, edges[e].predictor, influence);
            if (balance_.columns > 0) {
                influence = times(influence, times(balance_[edges[e].response], balance_[edges[e].predictor]));
            }
            for (Index k = 0; k < loadings_.columns; ++k) {
                const auto loading = loadings_[k];
                const auto score = scores.plain[e * loadings_.columns + k];
                if (starts.empty()) {
                    for (std::size_t row = 0; row < units; ++row) score[row] = loading[row] * influence[row];
                }
                for (std::size_t unit = 0; unit + 1 < starts.size(); ++unit) {
                    const std::size_t size = starts[unit + 1] - starts[unit];
                    score[unit] =
                        dot(loading.subspan(starts[unit], size), std::span(influence).subspan(starts[unit], size));
                }
                if (!settings_.reverse) {
                    const double mean = sum_over(units, [&](std::size_t unit) { return score[unit]; }) / units;
                    for (double& value : score) value -= mean;
                }
                scores.add_square(e, score);
            }
        }
    }

    /// Also gives the edges their statistics in the first of the draws.
    void add_edges(Draws& draws, std::span<RankedEdge> edges, const WithSquares& scores,
                   const WithSquares& contrasts) const {
        const Values changes = cross_products(contrasts.plain, scores.plain).values;
        const Values variances = cross_products(contrasts.squares, scores.squares).values;
        const std::size_t count = draws.changes.size();
        for (std::size_t e = 0; e < edges.size(); ++e) {
            const auto squares = scores.squares[e];
            const double scale = 1 / sum_over(squares.size(), [&](std::size_t unit) { return squares[unit]; });
            if (!(scale < 1e20)) continue;  // No unit has any influence on it.
            for (std::size_t draw = 0; draw < count; ++draw) {
                double change = 0;
                for (Index l = 0; l < loadings_.columns; ++l) {
                    const double* own = &changes[((e * loadings_.columns + l) * count + draw) * contrasts_.columns];
                    for (Index k = 0; k < contrasts_.columns; ++k) change += own[k] * own[k];
                }
                const double variance = variances[e * count + draw];
                const double statistic = variance > 0 ? change / variance : 0;
                draws.changes[draw] += change * scale;
                draws.variances[draw] += variance * scale;
                draws.largest[draw] = std::max(draws.largest[draw], statistic);
                if (draw == 0) edges[e].statistic = statistic;
            }
        }
    }

    DrawSettings settings_;
    MatrixView errors_;
    MatrixView unique_;
    MatrixView loadings_;
    MatrixView contrasts_;
    MatrixView balance_;
};

const JobKind draw_job{"test draws", [](const JobInput& input) -> TaskFunction { return DrawTasks(input); }};

}  // namespace

void add_draws(Draws& draws, const Sample& sample, const Moderator& moderator, const Residuals& residuals,
               std::size_t lag_index, const DrawOptions& options, Executor& executor) {
    const auto first = static_cast<std::uint32_t>(lag_index * residuals.predictors.size());
    const std::size_t count = options.permutations + 1;
    // Enough draws to make up for finding the scores in each task, and few enough to stay near 30 MB.
    const std::size_t most = std::clamp<std::size_t>(2'000'000 / moderator.contrasts.values.size(), 4, 256);
    const std::size_t blocks = (count + most - 1) / most;
    DrawSettings settings{.options = options,
                          .directed = !sample.lags.empty(),
                          .reverse = moderator.shuffle == Shuffle::within,
                          .correction = variance_correction(sample, moderator, residuals),
                          .rows = sample.rows(),
                          .starts = sample.starts,
                          .end_of_predictors = static_cast<std::uint32_t>(first + residuals.predictors.size()),
                          .draws_per_task = (count + blocks - 1) / blocks};
    for (std::uint32_t i = 0; i < residuals.responses.size(); i += tile_side) {
        for (std::uint32_t j = first; j < settings.end_of_predictors; j += tile_side) {
            if (settings.directed || j <= i) settings.tiles.push_back({i, j});
        }
    }
    JobInput input{pack(settings)};
    for (const Matrix* block :
         {&residuals.errors, &residuals.unique, &moderator.loadings, &moderator.contrasts, &residuals.balance}) {
        input.blocks.push_back(std::as_bytes(std::span(block->values)));
    }
    for (Values* figures : {&draws.changes, &draws.variances, &draws.largest}) figures->resize(count);
    const std::size_t tasks = settings.tiles.size() * ((count - 1) / settings.draws_per_task + 1);
    executor.run({draw_job, "sets of permutations", tasks, std::move(input)}, [&](std::size_t task, ByteView bytes) {
        const auto part = unpack<Draws>(bytes);
        for (std::size_t own = 0, draw = settings.first_draw(task); own < part.changes.size(); ++own, ++draw) {
            draws.changes[draw] += part.changes[own];
            draws.variances[draw] += part.variances[own];
            draws.largest[draw] = std::max(draws.largest[draw], part.largest[own]);
        }
        if (part.edges.empty()) return;
        draws.edges.insert(draws.edges.end(), part.edges.begin(), part.edges.end());
        keep_largest(draws.edges, options.kept_edges);
    });
}

}  // namespace mnm::test
