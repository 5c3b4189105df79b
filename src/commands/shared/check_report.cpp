#include "commands/shared/check_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/memory.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "data/sums.hpp"
#include "input/table/spelling.hpp"
#include "model/words.hpp"
#include "report/table.hpp"

namespace mnm {
namespace {

constexpr std::size_t findings_shown = 5;

std::string values_in_words(const Column& column) {
    if (column.values.empty()) return "";
    if (column.variable.type != VariableType::categorical) {
        const auto [low, high] = extremes(column.values);
        return fmt::format("{:.5g} to {:.5g}", low, high);
    }
    std::vector<std::size_t> counts(column.variable.categories.size());
    for (const double value : column.values) {
        if (!std::isnan(value)) ++counts[static_cast<std::size_t>(value)];
    }
    std::vector<std::string> parts;
    parts.reserve(counts.size());
    for (std::size_t k = 0; k < counts.size(); ++k) {
        parts.push_back(fmt::format("{} ({})", input::excerpt(column.variable.categories[k]), counts[k]));
    }
    return first_few(parts);
}

std::string type_in_words(const Variable& variable) {
    return type_words(variable.type) +
           (variable.transform == Transform::none ? "" : ", " + transform_words(variable.transform));
}

std::string seconds_in_words(double seconds) {
    if (seconds < 0.1) return fmt::format("{:.0f} ms", std::ceil(1000 * seconds));
    const auto [amount, unit] = seconds < 100          ? std::pair(seconds, "s")
                                : seconds < 99 * 60    ? std::pair(seconds / 60, "min")
                                : seconds < 72 * 3600. ? std::pair(seconds / 3600, "h")
                                                       : std::pair(seconds / 86400, "days");
    return amount < 10 ? fmt::format("{:.2g} {}", amount, unit) : fmt::format("{:.0f} {}", amount, unit);
}

/// Regressions are not split, so the last round may leave cores idle.
double seconds_on(const FitCost& cost, const Overhead& overhead, double cores) {
    return overhead.seconds + cost.seconds * std::ceil(cost.regressions / cores) / cost.regressions;
}

/// Enough cores to finish in about a quarter of an hour, at most 16 to a node, with three times the estimated time and
/// twice the memory.
std::string slurm_request(const FitCost& cost, const Overhead& overhead) {
    const double useful = std::clamp(std::ceil(cost.seconds / 900), 1.0, 256.0);
    const auto cores =
        std::min(std::bit_ceil(static_cast<unsigned>(useful)), std::bit_floor(static_cast<unsigned>(cost.regressions)));
    const unsigned threads = std::min(cores, 16U);
    const auto minutes = 5 * static_cast<long>(std::ceil(3 * seconds_on(cost, overhead, cores) / 300) + 1);
    const double megabytes = 100 * std::ceil((2 * bytes_needed(cost, overhead, threads) / 1e8 + 1) / threads);
    // The batch scripts have --mem-per-cpu, and sbatch refuses --mem beside it.
    return fmt::format(
        "sbatch --nodes={} --ntasks-per-node=1 --cpus-per-task={} --mem-per-cpu={:.0f}M --time={:02}:{:02}:00",
        cores / threads, threads, megabytes, minutes / 60, minutes % 60);
}

}  // namespace

std::string reading_section(const input::RawTable& table) {
    std::string text = fmt::format("{}: {}, {}\n", printable(table.file), counted(table.rows(), "row"),
                                   counted(table.columns.size(), "column"));
    for (const auto& [aspect, value] : table.reading) text += fmt::format("  {:<14}{}\n", aspect, printable(value));
    return text;
}

std::string columns_section(const input::Prepared& prepared, const Diagnostics& diagnostics) {
    using input::Role;
    const Dataset& data = prepared.data;
    std::vector<Cell> skewness(data.columns.size());
    for (const Skewness& found : diagnostics.skewness) skewness[found.variable] = found.value;
    Table table{{"number", "column", "type", "missing", {"skewness", 2}, "values", "text"}};
    std::size_t variables = 0;
    std::size_t covariates = 0;
    for (const input::ColumnUse& use : prepared.uses) {
        std::string type = use.role == Role::unused     ? "not used"
                           : use.role == Role::weights  ? "weights"
                           : use.role == Role::occasion ? "person or time"
                                                        : type_words(use.type);
        Cell skew;
        Cell values;
        const bool node = use.role == Role::variable && variables < data.columns.size();
        if (!use.unusable.empty()) {
            values = use.example;
        } else if (node || (use.role == Role::covariate && covariates < data.covariates.size())) {
            if (node) skew = skewness[variables];
            const Column& column = node ? data.columns[variables++] : data.covariates[covariates++];
            type = type_in_words(column.variable);
            values = values_in_words(column);
        }
        if (use.role == Role::covariate) type += " covariate";
        if (!use.unusable.empty()) type = "unusable: " + use.unusable;
        table.add({table.rows.size() + 1, use.name, type, use.missing, skew, values, use.text});
    }
    const std::string used =
        data.columns.empty() ? "" : fmt::format(" ({} of {} used)", data.rows(), counted(prepared.file_rows, "row"));
    return fmt::format("\nColumns{}\n{}", used, to_text(table));
}

std::string diagnostics_section(const Dataset& data, const Diagnostics& diagnostics) {
    if (diagnostics.skewness.size() < 2) return "";
    const auto name = [&](int j) { return data.columns[j].variable.name; };
    Table duplicates{{"variable", "with", "r"}};
    for (const auto& [first, second, correlation] : diagnostics.near_duplicates) {
        if (duplicates.rows.size() < 4 * findings_shown) duplicates.add({name(first), name(second), correlation});
    }
    std::string text =
        fmt::format("\nNear-duplicate columns (|r| of 0.95 or more): {}\n",
                    duplicates.rows.empty() ? "none" : counted(diagnostics.near_duplicates.size(), "pair"));
    if (!duplicates.rows.empty()) text += to_text(duplicates);

    Table products{{"variable", "product", "r"}};
    for (const auto& [variable, first, second, correlation] : diagnostics.products) {
        if (products.rows.size() < findings_shown)
            products.add({name(variable), fmt::format("{} x {}", name(first), name(second)), correlation});
    }
    if (products.rows.empty()) return text;
    const bool screened = diagnostics.searched < diagnostics.skewness.size();
    return text + fmt::format("\nLargest correlations between a variable and a product{} (serious from 0.7)\n{}",
                              screened ? fmt::format(", among the {} most skewed variables", diagnostics.searched) : "",
                              to_text(products));
}

double bytes_needed(const FitCost& cost, const Overhead& overhead, double threads) {
    return std::max(overhead.peak_bytes, overhead.resident_bytes + cost.shared_bytes +
                                             cost.worker_bytes * std::min(threads, cost.regressions));
}

std::string cost_section(const FitCost& cost, const Overhead& overhead, int threads) {
    const std::string parallel =
        threads == 1
            ? ""
            : fmt::format(", {} on {} threads", seconds_in_words(seconds_on(cost, overhead, threads)), threads);
    return fmt::format(
        "\nModel\n"
        "  candidates    {:.0f} pairwise and {:.0f} moderation effects\n"
        "  regressions   {:.0f}, the largest with {:.0f} terms\n"
        "  time          about {} on one core{}\n"
        "  memory        about {}\n"
        "  SLURM         {}\n",
        cost.pairs, cost.triples, cost.regressions, cost.largest_terms, seconds_in_words(seconds_on(cost, overhead, 1)),
        parallel, bytes_in_words(bytes_needed(cost, overhead, threads)), slurm_request(cost, overhead));
}

}  // namespace mnm
