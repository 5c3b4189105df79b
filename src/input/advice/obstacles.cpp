#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "base/text.hpp"
#include "data/defects.hpp"
#include "data/names.hpp"
#include "input/advice/inspection.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

using Level = Finding::Level;
using Stage = Finding::Stage;

/// For a message: a cure that another finding has spelt out.
std::string advised_cure(const std::vector<Remedy>& cure) {
    const auto main = std::ranges::find_if(cure, [](const Remedy& remedy) { return remedy.option != "missing"; });
    if (main->remove) return fmt::format("Take it out of --{}.", main->option);
    return fmt::format("Give --{}, as advised.", main->option);
}

int place_of(const Inspection& look, const std::string& name) {
    return static_cast<int>(std::ranges::find(look.names, name) - look.names.begin());
}

/// The rows of each category, less those without weight.
std::vector<std::size_t> category_sizes(const Dataset& data, const Column& column) {
    std::vector<std::size_t> sizes(column.variable.categories.size());
    for (std::size_t i = 0; i < column.values.size(); ++i) {
        if (std::isnan(column.values[i]) || (!data.weights.empty() && data.weights[i] == 0)) continue;
        ++sizes[static_cast<std::size_t>(column.values[i])];
    }
    return sizes;
}

/// Categories of fewer than 2 rows are declared missing, unless that costs a tenth of the rows or all the variation.
void add_lone_categories(Inspection& look, const Column& column, const std::vector<std::size_t>& sizes) {
    const int j = place_of(look, column.variable.name);
    std::vector<std::string> labels;
    std::vector<std::string> shown;
    for (std::size_t k = 0; k < sizes.size(); ++k) {
        if (sizes[k] >= 2) continue;
        labels.push_back(column.variable.categories[k]);
        shown.push_back(excerpt(labels.back()));
    }
    std::vector<Remedy> remedies = look.cure_of(j);
    std::string advice;
    if (!remedies.empty()) {
        advice = advised_cure(remedies);
    } else if (!look.leaving_out(j).empty() &&
               (sizes.size() < labels.size() + 2 || 10 * labels.size() > column.values.size())) {
        remedies = look.leaving_out(j);
        advice = fmt::format("Merge categories, or leave the column out with {}.", look.spelt(remedies));
    } else {
        remedies = declaring_missing(j, labels);
        advice = fmt::format("Merge categories, or make them gaps with {}.", look.spelt(remedies));
    }
    const bool one = labels.size() == 1;
    const bool weightless = std::ranges::count(sizes, 0) > 0;
    look.findings.push_back({Level::obstacle,
                             fmt::format("{} {} of {} {} in {}1 row, and a category needs at least 2. {}",
                                         one ? "category" : "categories", first_few(shown), excerpt(look.names[j]),
                                         one ? "occurs" : "each occur", weightless ? "at most " : "", advice),
                             remedies, Stage::rows});
}

/// Returns the names of the columns that it found an obstacle in.
std::set<std::string> inspect_categories(Inspection& look, const Dataset& data) {
    constexpr std::size_t few_rows = 8;  // Where glmnet, and with it mgm, starts to warn.
    std::set<std::string> refused;
    std::vector<std::string> rare;
    std::vector<Remedy> remedies;
    for (const auto* columns : {&data.columns, &data.covariates}) {
        for (const Column& column : *columns) {
            const std::string& name = column.variable.name;
            if (column.variable.categories.size() < 2) continue;
            const std::vector<std::size_t> sizes = category_sizes(data, column);
            if (std::ranges::min(sizes) < 2) {
                add_lone_categories(look, column, sizes);
                refused.insert(name);
                continue;
            }
            if (columns != &data.columns || std::ranges::min(sizes) >= few_rows) continue;
            if (!look.cure_of(place_of(look, name)).empty()) continue;
            const int j = place_of(look, name);
            std::vector<std::string> labels;
            for (std::size_t k = 0; k < sizes.size(); ++k) {
                if (sizes[k] >= few_rows) continue;
                labels.push_back(column.variable.categories[k]);
                rare.push_back(fmt::format("{} of {} ({} rows)", excerpt(labels.back()), excerpt(name), sizes[k]));
            }
            // In a small sample most categories are rare, and only more rows help.
            if (column.values.size() < 5 * few_rows) continue;
            const bool varies = sizes.size() >= labels.size() + 2;
            std::ranges::copy(varies ? declaring_missing(j, labels) : look.leaving_out(j),
                              std::back_inserter(remedies));
        }
    }
    if (rare.empty()) return refused;
    // Whether a small group of people may be left out is not for the ready command to decide.
    look.warn(fmt::format(
        "categories with fewer than {} rows: {}. Chance alone can give them large effects. Merge "
        "them with others, or {}.",
        few_rows, first_few(rare, 10), remedies.empty() ? "supply more rows" : "give " + look.spelt(remedies)));
    return refused;
}

/// For each k, the rows that are complete once the first k of the columns are left out.
std::vector<std::size_t> complete_without_first(const RawTable& table, const std::vector<int>& columns) {
    std::vector<std::size_t> last_gap(table.rows());
    for (std::size_t k = 0; k < columns.size(); ++k) {
        const std::vector<double>& cells = table.columns[columns[k]].cells;
        for (std::size_t i = 0; i < cells.size(); ++i) last_gap[i] = is_missing(cells[i]) ? k + 1 : last_gap[i];
    }
    std::vector<std::size_t> complete(columns.size() + 1);
    for (const std::size_t k : last_gap) ++complete[k];
    std::partial_sum(complete.begin(), complete.end(), complete.begin());
    return complete;
}

/// Branches of a questionnaire leave no row complete. They are sought among the columns with the most gaps.
void find_branches(Inspection& look, const std::vector<int>& gappy) {
    for (std::size_t b = 1; b < std::min<std::size_t>(gappy.size(), 20); ++b) {
        for (std::size_t a = 0; a < b; ++a) {
            if (complete_without_first(look.table, {gappy[a], gappy[b]}).front() > 0) continue;
            return look.warn(fmt::format("{} and {} are never answered together, so no row can be complete.",
                                         excerpt(look.names[gappy[a]]), excerpt(look.names[gappy[b]])));
        }
    }
}

}  // namespace

void add_obstacle(Inspection& look, int column, const Typing& typing) {
    std::vector<Remedy> remedies = look.cure_of(column);
    std::string advice;
    if (!remedies.empty()) {
        advice = " " + advised_cure(remedies);
    } else if (!typing.codes.empty()) {
        remedies = declaring_missing(column, typing.codes);
        advice = fmt::format(" Correct it, or declare it missing with {}.", look.spelt(remedies));
    } else if (const Made made = look.table.columns[column].made; made == Made::no || typing.unusable == "constant") {
        remedies = look.leaving_out(column);
        if (!remedies.empty()) advice = fmt::format(" Leave it out with {}.", look.spelt(remedies));
    }
    look.findings.push_back({Level::obstacle,
                             fmt::format("column {} {}.{}", excerpt(look.names[column]), typing.reason, advice),
                             std::move(remedies)});
}

void advise_on_gaps(Inspection& look, const std::vector<ColumnUse>& uses) {
    if (look.roles.has("impute")) {
        // It promises to use every row, so those that the reader skipped deserve a word.
        for (const auto& [aspect, skipped] : look.table.reading) {
            if (aspect == "skipped") look.findings.push_back({Level::note, "Left out " + skipped + "."});
        }
        return;
    }
    const std::size_t rows = look.table.rows();
    std::vector<int> gappy;
    std::size_t modelled = 0;
    for (int j = 0; j < std::ssize(uses); ++j) {
        if ((uses[j].role != Role::variable && uses[j].role != Role::covariate) || !uses[j].unusable.empty()) continue;
        ++modelled;
        if (uses[j].missing > 0) gappy.push_back(j);
    }
    if (gappy.empty()) return;
    std::ranges::stable_sort(gappy, std::greater<>(), [&](int j) { return uses[j].missing; });
    const std::vector<std::size_t> complete = complete_without_first(look.table, gappy);
    if (10 * (rows - complete.front()) < rows) return;
    if (complete.front() == 0) find_branches(look, gappy);

    // A few columns that most people skipped are branches or remarks. Where most are like that, it is by design.
    std::size_t out = std::ranges::count_if(gappy, [&](int j) { return 2 * uses[j].missing >= rows; });
    if (2 * out > modelled) out = 0;
    const bool can_impute = look.roles.offers("impute");
    while (!can_impute && complete.front() < fewest_rows && out < gappy.size() && 2 * complete[out] <= rows) ++out;
    gappy.resize(out + 2 <= modelled ? out : 0);
    std::vector<Remedy> remedies;
    for (const int j : gappy) std::ranges::copy(look.leaving_out(j), std::back_inserter(remedies));
    Finding finding{.stage = Stage::gaps};
    if (!remedies.empty()) {
        finding.text = fmt::format("most gaps are in {}: {} leaves {}.", look.quoted(gappy), look.spelt(remedies),
                                   counted(complete[gappy.size()], "complete row"));
        finding.remedies = std::move(remedies);
    } else if (can_impute) {
        finding.remedies = {{"impute"}};
    }
    look.findings.push_back(std::move(finding));
}

void inspect_rows(Inspection& look, const Prepared& prepared) {
    const Dataset& data = prepared.data;
    const std::vector<Defect> defects = find_defects(data);
    if (!defects.empty() && defects.front().column.empty()) {
        std::string text = defects.front().message;
        if (data.rows() < fewest_rows && prepared.file_rows >= fewest_rows) {
            text = fmt::format("too few rows: only {} of {} are complete, and a fit needs at least {}.{}", data.rows(),
                               prepared.file_rows, fewest_rows,
                               look.roles.offers("impute") ? " Add --impute to use them all." : "");
        }
        look.findings.push_back({Level::obstacle, std::move(text), {}, Stage::rows});
        return;
    }
    const std::set<std::string> refused = inspect_categories(look, data);
    for (const Defect& defect : defects) {
        if (refused.contains(defect.column)) continue;
        const int j = place_of(look, defect.column);
        const std::vector<Remedy> cure = look.cure_of(j);
        look.findings.push_back(
            {Level::obstacle, cure.empty() ? defect.message : fmt::format("{}. {}", defect.cause, advised_cure(cure)),
             cure.empty() ? look.leaving_out(j) : cure, Stage::rows});
    }
}

}  // namespace mnm::input
