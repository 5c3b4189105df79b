#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/error.hpp"
#include "data/defects.hpp"
#include "data/occasions.hpp"
#include "methods/fit/repeated/networks.hpp"

namespace mnm {
namespace {

void refuse_if(bool wrong, const char* message) {
    if (wrong) throw InputError(message);
}

void check_repeated_options(const FitOptions& options) {
    const std::vector<std::int64_t>& lags = options.lags;
    refuse_if(
        !lags.empty() && (lags.front() < 1 || std::ranges::adjacent_find(lags, std::greater_equal{}) != lags.end()),
        "--lags takes different whole numbers from 1 on, such as 1 or 1,2.");
    refuse_if(!(options.bandwidth >= 0) || !std::isfinite(options.bandwidth),
              "--bandwidth must be above 0, as a share of the whole time; 0.1 to 0.3 are usual.");
    refuse_if(!lags.empty() && options.sequential,
              "--sequential pools the undirected models of single moderators, so it cannot go with --lags. Name a few "
              "moderators with --moderators instead.");
    refuse_if(!lags.empty() && options.hierarchy != Hierarchy::none,
              "--hierarchy counts the three pairs of a moderation effect, but with --lags its two predictors form no "
              "pair. Drop one of them.");
    refuse_if(options.bandwidth > 0 && !options.person.empty() && options.time.empty(),
              "--bandwidth with --person needs --time, as a row's position in a file of several people is no time. "
              "The column of --day can serve.");
}

void check_rows_to_fit(const RegressionRows& rows) {
    const FitOptions& options = rows.options;
    refuse_if(rows.use.people > 0 && rows.use.people == rows.use.people_with_one_row,
              "--person: nobody has more than one row, so nothing changes within people. Check that column, or drop "
              "--person.");
    refuse_if(rows.table.columns.size() == options.exogenous.size(),
              "--person: no variable is left that changes within people. Check --columns, or drop --person.");
    constexpr double least_weight = 5;
    if (options.bandwidth > 0 && rows.use.total_weight < least_weight) {
        throw InputError(
            fmt::format("--bandwidth {} leaves the model at time {:.3g} a weight of only {:.1f} rows, and a fit needs "
                        "{} at least (and hundreds to find moderation). Give a larger bandwidth, or cv.",
                        options.bandwidth, options.at_time, rows.use.total_weight, least_weight));
    }
    if (const auto defect = find_defect(rows.table)) {
        throw InputError(fmt::format("in the {} rows that can be used: {}", rows.table.rows(), defect->message));
    }
    const std::size_t units = count_numbered(rows.table.clusters);
    const char* unit_name = rows.use.people > 1 ? "people" : "blocks of time";
    constexpr std::size_t fewest_tested = 5;
    if (options.select == Selection::fdr && units > 0 && units < fewest_tested) {
        throw InputError(fmt::format(
            "--select fdr takes its variances from how {} differ, and needs {} at least, not {}. {}", unit_name,
            fewest_tested, units, rows.use.people > 1 ? "Fit each person alone, with --where." : "Use --select ebic."));
    }
    if (options.select == Selection::cv && units > 0 && units < static_cast<std::size_t>(options.folds)) {
        throw InputError(
            fmt::format("--folds {} is more than the {} {} that folds keep whole. Use fewer folds, or "
                        "--select ebic.",
                        options.folds, units, unit_name));
    }
}

}  // namespace

RegressionRows checked_rows_to_fit(const Dataset& data, const FitOptions& options) {
    check_repeated_options(options);
    RegressionRows rows = rows_to_fit(data, options);
    check_rows_to_fit(rows);
    return rows;
}

}  // namespace mnm
