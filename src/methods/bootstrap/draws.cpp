#include "methods/bootstrap/draws.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/error.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "data/occasions.hpp"
#include "model/regression_rows.hpp"

namespace mnm {
namespace {

/// Per row, a value that the rows of one cluster share.
std::vector<double> cluster_marks(const Dataset& data, const std::string& name) {
    std::vector<std::string> known;
    for (const auto& [grouping, groups] : data.groupings) {
        known.push_back(grouping);
        if (grouping != name) continue;
        if (const auto missing = std::count(groups.begin(), groups.end(), -1); missing > 0) {
            throw InputError(
                fmt::format("--cluster: '{}' is missing in {} of the analysis. Give every row a cluster, "
                            "or take those rows out of the data.",
                            name, counted(missing, "row")));
        }
        return {groups.begin(), groups.end()};
    }
    for (const auto* columns : {&data.columns, &data.covariates}) {
        for (const auto& [variable, values] : *columns) {
            if (variable.name == name) return values;
            known.push_back(variable.name);
        }
    }
    throw InputError(
        fmt::format("--cluster: the model's data have no column '{}' that forms groups of rows.{} Name "
                    "another, or give bootstrap the data file in place of the model.",
                    name, suggestion(name, known)));
}

/// In the order of their first rows, so that draws do not depend on how the clusters are labelled.
std::vector<std::vector<std::size_t>> clusters_of(const Dataset& data, const std::string& name,
                                                  const FitOptions& options) {
    std::vector<std::vector<std::size_t>> clusters;
    if (name.empty() && !is_repeated(data, options)) return clusters;
    const std::vector<int> units = name.empty() ? independent_units(data, options.largest_lag()) : std::vector<int>{};
    const std::vector<double> marks =
        name.empty() ? std::vector<double>(units.begin(), units.end()) : cluster_marks(data, name);
    std::map<double, std::size_t> cluster_of_mark;
    for (std::size_t row = 0; row < marks.size(); ++row) {
        const auto [found, is_new] = cluster_of_mark.try_emplace(marks[row], clusters.size());
        if (is_new) clusters.emplace_back();
        clusters[found->second].push_back(row);
    }
    if (clusters.size() < 2 && name.empty()) {
        throw InputError("the series is too short to form two blocks of rows, so every draw would be the same.");
    }
    if (clusters.size() < 2) {
        throw InputError(
            fmt::format("--cluster: '{}' puts all rows in one cluster, so every draw would be the same. "
                        "Name a column with many groups, such as schools or persons.",
                        name));
    }
    return clusters;
}

}  // namespace

RowDraws::RowDraws(const Dataset& data, BootstrapOptions options, const FitOptions& fit_options)
    : options_(std::move(options)),
      clusters_(clusters_of(data, options_.cluster, fit_options)),
      units_(clusters_.empty() ? data.rows() : clusters_.size()) {
    if (!is_repeated(data, fit_options)) return;
    const std::vector<int> people = person_numbers(data);
    std::vector<int> unit_of_person(count_numbered(people), -1);
    unit_of_row_.resize(data.rows());
    for (int unit = 0; unit < std::ssize(clusters_); ++unit) {
        for (const std::size_t row : clusters_[unit]) {
            unit_of_row_[row] = unit;
            const int earlier = std::exchange(unit_of_person[people[row]], unit);
            if (unit_of_person.size() == 1 || earlier == -1 || earlier == unit) continue;
            throw InputError(
                fmt::format("--cluster: '{}' divides the rows of a person, but people are drawn whole. Leave it out, "
                            "or name groups of people.",
                            options_.cluster));
        }
    }
}

Dataset RowDraws::draw(const Dataset& data, int replicate, int attempt) const {
    const std::vector<std::size_t> drawn = rows(replicate, attempt);
    return unit_of_row_.empty() ? take_rows(data, drawn) : take_units(data, drawn, unit_of_row_);
}

std::vector<std::size_t> RowDraws::rows(int replicate, int attempt) const {
    Random random(options_.seed, options_.drop_cases ? Purpose::case_drop : Purpose::bootstrap, replicate, attempt);
    std::vector<std::size_t> drawn;
    drawn.reserve(units_);
    if (options_.drop_cases) {
        // Selection sampling: each unit is taken with the chance (still wanted) / (still left).
        const std::size_t wanted = std::lround((1 - drop_share(replicate % drop_levels)) * static_cast<double>(units_));
        for (std::size_t unit = 0; unit < units_; ++unit) {
            if (random.below(units_ - unit) < wanted - drawn.size()) drawn.push_back(unit);
        }
    } else {
        while (drawn.size() < units_) drawn.push_back(random.below(units_));
    }
    if (clusters_.empty()) return drawn;

    std::vector<std::size_t> rows;
    for (const std::size_t unit : drawn) rows.insert(rows.end(), clusters_[unit].begin(), clusters_[unit].end());
    return rows;
}

}  // namespace mnm
