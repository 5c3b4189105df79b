#include "data/defects.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <unordered_map>

#include "base/text.hpp"
#include "data/gaps.hpp"
#include "data/names.hpp"
#include "data/scaling.hpp"
#include "data/sums.hpp"

namespace mnm {
namespace {

/// Squares of values, and of their differences, must stay within the range of a double.
constexpr double largest_value = 1e140;

std::optional<Defect> weight_defect(const std::vector<double>& weights) {
    for (const double weight : weights) {
        if (weight >= 0 && std::isfinite(weight)) continue;
        return Defect{"a weight is negative",
                      fmt::format("the column given to --weights holds {}, but weights must be 0 or more. Correct it, "
                                  "or declare it with --missing if it marks a missing value.",
                                  weight)};
    }
    return std::nullopt;
}

std::optional<Defect> category_defect(const Variable& variable, const std::vector<double>& values) {
    std::vector<std::size_t> counts(variable.categories.size());
    for (const double value : values) ++counts.at(static_cast<std::size_t>(value));
    const auto rare = std::find_if(counts.begin(), counts.end(), [](std::size_t count) { return count < 2; });
    if (rare == counts.end()) return std::nullopt;
    const std::string& label = variable.categories[rare - counts.begin()];
    return Defect{fmt::format("category '{}' of '{}' occurs fewer than twice", label, variable.name),
                  fmt::format("category '{}' of '{}' occurs in {}, and a category needs at least 2. Merge it with "
                              "another category, or drop its rows with --missing {}.",
                              label, variable.name, counted(*rare, "row"), shell_word(variable.name + "=" + label))};
}

std::optional<Defect> count_defect(const Column& column) {
    for (const double value : column.values) {
        if (value >= 0 && value == std::floor(value)) continue;
        return Defect{fmt::format("'{}' is no count", column.variable.name),
                      fmt::format("'{}' holds {}, but a count is a whole number, 0 or more (neither negative nor "
                                  "fractional). Correct the value, or leave the column out of --count.",
                                  column.variable.name, value)};
    }
    return std::nullopt;
}

/// The column has no gaps, and `weighted` holds its values in the rows that count.
std::optional<Defect> column_defect(const Column& column, const std::vector<double>& weighted) {
    const std::string& name = column.variable.name;
    const VariableType type = column.variable.type;
    const Transform transform = column.variable.transform;
    if (std::isnan(sum_over(column.values.size(), [&](std::size_t i) { return column.values[i] * 0; }))) {
        return Defect{fmt::format("'{}' is infinite", name),
                      fmt::format("'{}' holds an infinite value. Correct it, or make it missing.", name)};
    }
    if (std::all_of(weighted.begin(), weighted.end(), [&](double value) { return value == weighted.front(); })) {
        const std::string value =
            type == VariableType::categorical
                ? "'" + column.variable.categories.at(static_cast<std::size_t>(weighted.front())) + "'"
                : fmt::format("{}", weighted.front());
        return Defect{fmt::format("'{}' is constant", name),
                      fmt::format("'{}' is constant: it has the same value, {}, in every row used, so it cannot "
                                  "relate to anything. Leave it out with --exclude {}.",
                                  name, value, shell_word(name))};
    }
    if (type == VariableType::categorical) return category_defect(column.variable, weighted);
    const auto [low, high] = extremes(column.values);
    if (!(std::max(-low, high) <= largest_value && high - low >= 1 / largest_value)) {
        return Defect{fmt::format("'{}' is out of range", name),
                      fmt::format("'{}' runs from {} to {}, which is too large or too small to compute with. Change "
                                  "its units, or declare a code for missing values with --missing.",
                                  name, low, high)};
    }
    if (type == VariableType::count) return count_defect(column);
    if (in_domain(transform, low)) return std::nullopt;
    return Defect{
        fmt::format("'{}' cannot be transformed", name),
        fmt::format("'{}' holds {}, but --transform {}. Name other columns for it, or use --transform "
                    "nonparanormal, which takes any value.",
                    name, low, transform == Transform::log ? "log needs values above 0" : "sqrt needs 0 or more")};
}

/// Judges a column by its observed values.
std::optional<Defect> observed_defect(const Column& column, const std::vector<double>& weighted) {
    if (count_gaps(column.values) == 0) return column_defect(column, weighted);
    const std::vector<double> answers = observed(weighted);
    if (answers.size() >= fewest_rows) return column_defect({column.variable, observed(column.values)}, answers);
    const std::string& name = column.variable.name;
    return Defect{fmt::format("'{}' has too few values", name),
                  fmt::format("'{}' has {}, and imputing needs at least {}. Leave it out with --exclude {}.", name,
                              counted(answers.size(), "value"), fewest_rows, shell_word(name))};
}

bool same_or_both_missing(double a, double b) {
    return a == b || (std::isnan(a) && std::isnan(b));
}

std::uint64_t column_hash(const std::vector<double>& values) {
    return sum_over(values.size(), [&](std::size_t i) {
        const auto bits = std::bit_cast<std::uint64_t>(values[i] + 0.0);  // Adding 0 turns -0 into 0.
        return (bits ^ bits >> 32) * (2 * i + 1);
    });
}

void add_duplicates(const std::vector<const Column*>& columns, std::vector<Defect>& defects) {
    std::unordered_multimap<std::uint64_t, const Column*> seen;
    for (const Column* column : columns) {
        const std::uint64_t hash = column_hash(column->values);
        for (auto [other, end] = seen.equal_range(hash); other != end; ++other) {
            if (!std::ranges::equal(other->second->values, column->values, same_or_both_missing)) continue;
            const std::string& first = other->second->variable.name;
            const std::string& second = column->variable.name;
            defects.push_back(
                {fmt::format("'{}' duplicates '{}'", second, first),
                 fmt::format("'{}' duplicates '{}': they are identical in every row used, so their effects "
                             "cannot be told apart. Leave one out with --exclude {}.",
                             second, first, shell_word(second)),
                 second});
            break;
        }
        seen.emplace(hash, column);
    }
}

}  // namespace

std::vector<Defect> find_defects(const Dataset& data) {
    if (auto defect = weight_defect(data.weights)) return {*defect};
    const std::size_t rows = data.rows() - std::count(data.weights.begin(), data.weights.end(), 0.0);
    if (rows < fewest_rows) {
        return {{"too few rows",
                 fmt::format("too few rows: {} can be used{}, and a fit needs at least {} (and hundreds to find "
                             "moderation). Supply more rows.",
                             counted(rows, "row"), rows < data.rows() ? " (have a weight above 0)" : "", fewest_rows)}};
    }
    std::vector<Defect> defects;
    std::vector<const Column*> sound;
    for (const Column* column : all_columns(data)) {
        std::vector<double> weighted;
        for (std::size_t i = 0; rows < data.rows() && i < data.rows(); ++i) {
            if (data.weights[i] > 0) weighted.push_back(column->values[i]);
        }
        if (auto defect = observed_defect(*column, weighted.empty() ? column->values : weighted)) {
            defects.push_back({defect->cause, defect->message, column->variable.name});
        } else {
            sound.push_back(column);
        }
    }
    add_duplicates(sound, defects);
    return defects;
}

std::optional<Defect> find_defect(const Dataset& data) {
    const std::vector<Defect> defects = find_defects(data);
    return defects.empty() ? std::nullopt : std::optional(defects.front());
}

}  // namespace mnm
