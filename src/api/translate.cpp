#include "api/translate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/error.hpp"
#include "data/names.hpp"
#include "model/words.hpp"

namespace mnm::api {
namespace {

mnm::Column checked_column(const Column& column, std::size_t rows) {
    const auto require = [&](bool holds, std::string_view problem) {
        if (!holds) throw InputError(fmt::format("column '{}' {}.", column.name, problem));
    };
    const bool categorical = column.type == Type::categorical;
    const auto categories = static_cast<double>(column.categories.size());
    require(column.values.size() == rows, "has another number of rows than the first");
    require(categorical == (categories > 0), "must have categories if it is categorical, and none otherwise");
    for (const double value : column.values) {
        require(!std::isinf(value), "has an infinite value");
        require(!categorical || std::isnan(value) || (value >= 0 && value < categories && value == std::floor(value)),
                "has a value that is no index of its categories");
    }
    const VariableType type = categorical                  ? VariableType::categorical
                              : column.type == Type::count ? VariableType::count
                                                           : VariableType::gaussian;
    return {{column.name, type, column.categories}, column.values};
}

}  // namespace

Dataset to_dataset(const Data& data) {
    if (data.columns.size() < 2) throw InputError("a network needs at least two columns.");
    const std::size_t rows = data.columns.front().values.size();
    if (!data.weights.empty() && data.weights.size() != rows)
        throw InputError("there must be one weight for each row.");

    Dataset all{.weights = data.weights};
    std::set<std::string> names{""};
    for (const auto& [given, target] : {std::pair{&data.columns, &all.columns}, {&data.covariates, &all.covariates}}) {
        for (const Column& column : *given) {
            if (!names.insert(column.name).second) {
                throw InputError(fmt::format("the column name '{}' is empty or used twice.", column.name));
            }
            target->push_back(checked_column(column, rows));
        }
    }
    return all;
}

FitOptions to_fit_options(const Options& options, const Dataset& data) {
    FitOptions result{.sequential = options.sequential,
                      .select = selection_words.value(options.select),
                      .gamma = options.gamma,
                      .folds = options.folds,
                      .alpha = options.alpha,
                      .fdr = options.fdr,
                      .rule = rule_words.value(options.rule),
                      .threshold = threshold_words.value(options.threshold),
                      .combine = combine_words.value(options.combine),
                      .path = path_words.value(options.path),
                      .overparameterize = options.overparameterize,
                      .hierarchy = hierarchy_words.value(options.hierarchy),
                      .moderation_penalty = options.moderation_penalty,
                      .seed = options.seed};
    const std::vector<std::string> names = names_of(data.columns);
    std::set<int> exogenous;
    for (const std::string& name : options.exogenous) exogenous.insert(find_variable(names, name, "exogenous"));
    result.exogenous.assign(exogenous.begin(), exogenous.end());
    const std::vector<std::string>& who = options.moderators;
    if (!options.triples.empty()) {
        std::set<std::array<int, 3>> triples;
        for (const auto& named : options.triples) {
            std::array<int, 3> triple{};
            for (std::size_t k = 0; k < 3; ++k) triple[k] = find_variable(names, named[k], "triples");
            std::sort(triple.begin(), triple.end());
            triples.insert(triple);
        }
        result.moderation = Moderation::triples;
        result.triples.assign(triples.begin(), triples.end());
    } else if (who.size() == 1 && (who[0] == "all" || who[0] == "none")) {
        result.moderation = moderation_words.value(who[0]);
    } else {
        std::set<int> moderators;
        for (const std::string& name : who) moderators.insert(find_variable(names, name, "moderators"));
        result.moderation = Moderation::listed;
        result.moderators.assign(moderators.begin(), moderators.end());
    }
    return result;
}

}  // namespace mnm::api
