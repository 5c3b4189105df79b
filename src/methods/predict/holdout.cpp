#include "methods/predict/holdout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>
#include <optional>
#include <utility>

#include <cmath>
#include "base/error.hpp"
#include "data/defects.hpp"
#include "data/folds.hpp"
#include "data/occasions.hpp"
#include "methods/impute/estimate.hpp"
#include "methods/refit/refits.hpp"
#include "model/candidates.hpp"

namespace mnm {
namespace {

enum class Part { training, held_out };

std::vector<std::size_t> rows_of(const std::vector<int>& fold_of_row, int fold, Part part) {
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < fold_of_row.size(); ++row) {
        if ((fold_of_row[row] == fold) == (part == Part::held_out)) rows.push_back(row);
    }
    return rows;
}

/// Whether two columns could come from the same rows. Categories may be in another order, or stand for numbers.
bool same_rows(const Column& a, const Column& b) {
    const bool numeric = a.variable.categories.empty() && b.variable.categories.empty();
    std::map<double, double> partners;
    for (std::size_t row = 0; row < a.values.size(); ++row) {
        const double x = a.values[row];
        const double y = b.values[row];
        if (std::isnan(x) != std::isnan(y)) return false;
        if (!std::isnan(x) && (numeric ? x : partners.try_emplace(x, y).first->second) != y) return false;
    }
    return true;
}

/// The categorical columns of all candidates by name, which are also checked to hold the same rows.
Dataset strata_of(const std::vector<Candidate>& candidates) {
    const auto refuse = [](const Candidate& a, const Candidate& b, const std::string& difference) {
        throw InputError(
            fmt::format("{} and {} were fitted to different rows ({}), so they cannot share folds. Fit "
                        "them to the same rows, or compare them on new rows with DATA.",
                        a.name, b.name, difference));
    };
    const Candidate& first = candidates.front();
    std::map<std::string, std::pair<const Candidate*, const Column*>> seen;
    for (const Candidate& candidate : candidates) {
        if (candidate.data.rows() != first.data.rows()) {
            refuse(first, candidate, fmt::format("{} and {}", first.data.rows(), candidate.data.rows()));
        }
        for (const auto* columns : {&candidate.data.columns, &candidate.data.covariates}) {
            for (const Column& column : *columns) {
                auto& [owner, known] = seen.try_emplace(column.variable.name, &candidate, &column).first->second;
                if (!same_rows(*known, column)) refuse(*owner, candidate, "'" + column.variable.name + "' differs");
                if (known->variable.categories.empty()) known = &column;
            }
        }
    }
    Dataset strata{.columns = {first.data.columns.front()}, .clusters = first.data.clusters};
    strata.columns.front().variable = {};  // It only tells the number of rows.
    for (const auto& [name, found] : seen) {
        if (!found.second->variable.categories.empty()) strata.columns.push_back(*found.second);
    }
    return strata;
}

/// Why some candidate cannot be fitted without some fold.
std::optional<std::string> fold_problem(const std::vector<Candidate>& candidates, const std::vector<int>& fold_of_row,
                                        int folds) {
    for (int fold = 0; fold < folds; ++fold) {
        const std::vector<std::size_t> rows = rows_of(fold_of_row, fold, Part::training);
        if (rows.size() == fold_of_row.size()) return "a fold stays empty. Use fewer folds.";
        for (const auto& [name, model, data] : candidates) {
            const Dataset training = take_rows(data, rows);
            const auto without_fold = [&name = name](const std::string& reason) {
                return fmt::format("{} cannot be fitted without one of the folds: {}", name, reason);
            };
            if (const auto defect = find_defect(training)) {
                return without_fold(defect->cause +
                                    ". Merge rare categories, leave out columns that hardly vary, or "
                                    "use more folds.");
            }
            try {
                check_options(training, model.options);
            } catch (const InputError& error) {
                return without_fold(error.what());
            }
        }
    }
    return std::nullopt;
}

struct Refitted {
    Dataset data;
    FitOptions options;
    std::vector<Scaling> scalings;

    void fields(auto& visit) { visit(data, options, scalings); }
};

struct HoldoutInput {
    std::vector<Refitted> models;
    std::vector<int> fold_of_row;
    int folds = 0;

    void fields(auto& visit) { visit(models, fold_of_row, folds); }
};

Predictions predict_fold(const Refitted& full, const std::vector<int>& fold_of_row, int fold, Executor& executor) {
    const Model model =
        estimate_model(take_rows(full.data, rows_of(fold_of_row, fold, Part::training)), full.options, executor);
    Predictions predictions = predict(model, take_rows(full.data, rows_of(fold_of_row, fold, Part::held_out)));
    for (std::size_t node = 0; node < predictions.size(); ++node) {
        if (model.variables[node].type != VariableType::gaussian) continue;
        const Scaling& from = model.scalings[node];
        const Scaling& to = full.scalings[node];
        for (double& value : predictions[node]) value = (value * from.sd + (from.mean - to.mean)) / to.sd;
    }
    return predictions;
}

RefitFunction make_folds(ByteView bytes) {
    return [input = std::make_shared<const HoldoutInput>(unpack<HoldoutInput>(bytes))](std::size_t index,
                                                                                       Executor& executor) {
        const int fold = static_cast<int>(index % input->folds);
        return pack(predict_fold(input->models[index / input->folds], input->fold_of_row, fold, executor));
    };
}

const RefitsBy<make_folds> fold_refits("fold");

}  // namespace

std::vector<int> shared_folds(const std::vector<Candidate>& candidates, int folds, std::uint64_t seed) {
    const Dataset strata = strata_of(candidates);
    if (std::cmp_greater(folds, strata.rows())) {
        throw InputError(fmt::format("--folds {} is more than the {} rows. Use fewer folds.", folds, strata.rows()));
    }
    if (const std::size_t units = count_numbered(strata.clusters); units > 0 && std::cmp_greater(folds, units)) {
        throw InputError(fmt::format(
            "--folds {} is more than the {} people or blocks of time that folds keep whole. Use fewer folds.", folds,
            units));
    }
    constexpr int most_divisions = 20;
    for (int attempt = 1;; ++attempt) {
        std::vector<int> fold_of_row = assign_folds(strata, folds, Random(seed, Purpose::holdout, attempt));
        const auto problem = fold_problem(candidates, fold_of_row, folds);
        if (!problem) return fold_of_row;
        if (attempt == most_divisions) throw InputError(fmt::format("--folds {}: {}", folds, *problem));
    }
}

std::vector<Predictions> held_out_predictions(const std::vector<Candidate>& candidates,
                                              const std::vector<int>& fold_of_row, Executor& executor) {
    HoldoutInput input{.fold_of_row = fold_of_row,
                       .folds = *std::max_element(fold_of_row.begin(), fold_of_row.end()) + 1};
    std::vector<Predictions> predictions;
    FitCost largest;
    for (const auto& [name, model, data] : candidates) {
        input.models.push_back({data, model.options, model.scalings});
        Predictions& whole = predictions.emplace_back(model.variables.size());
        for (const int node : responses(model.options, whole.size())) whole[node].resize(data.rows());
        const FitCost cost = estimation_cost(data, model.options);
        if (cost.seconds >= largest.seconds) largest = cost;
    }
    const auto place = [&](std::size_t index, ByteView bytes) {
        const auto rows = rows_of(fold_of_row, static_cast<int>(index % input.folds), Part::held_out);
        const auto of_fold = unpack<Predictions>(bytes);
        Predictions& whole = predictions[index / input.folds];
        for (std::size_t node = 0; node < whole.size(); ++node) {
            for (std::size_t i = 0; i < of_fold[node].size(); ++i) whole[node][rows[i]] = of_fold[node][i];
        }
    };
    run_refits(fold_refits, pack(input), candidates.size() * input.folds, largest, executor, place);
    return predictions;
}

}  // namespace mnm
