#include <fmt/format.h>

#include <algorithm>
#include <ctime>
#include <fstream>

#include <optional>
#include "base/error.hpp"
#include "base/memory.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/check_report.hpp"
#include "commands/shared/data_options.hpp"
#include "commands/shared/gap_report.hpp"
#include "commands/shared/ready_command.hpp"
#include "commands/shared/repeated.hpp"
#include "data/names.hpp"
#include "methods/fit/repeated/networks.hpp"
#include "methods/impute/estimate.hpp"
#include "methods/series/series.hpp"
#include "model/option_table.hpp"
#include "report/table.hpp"

namespace mnm {
namespace {

Overhead overhead_so_far(const Dataset& data) {
    Overhead overhead{.seconds = static_cast<double>(std::clock()) / CLOCKS_PER_SEC};
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;) {
        double kilobytes = 0;
        if (word == "VmRSS:" && status >> kilobytes) overhead.resident_bytes = 1024 * kilobytes;
        if (word == "VmHWM:" && status >> kilobytes) overhead.peak_bytes = 1024 * kilobytes;
    }
    // The cost of a fit includes the data.
    const auto data_bytes =
        static_cast<double>(sizeof(double) * data.rows() * (data.columns.size() + data.covariates.size()));
    overhead.resident_bytes = std::max(0.0, overhead.resident_bytes - data_bytes);
    // Writing the model, which holds the data too.
    overhead.seconds += 8e-3 + 1e-9 * data_bytes;
    overhead.resident_bytes += 3e6;
    return overhead;
}

/// The rows that --impute would use, if the command drops some of them; else none.
Dataset answered_rows(Arguments arguments, const input::RawTable& table) {
    const auto has_gap = [](const input::RawColumn& column) {
        return std::ranges::any_of(column.cells, input::is_missing);
    };
    if (arguments.has("impute") || arguments.has("imputation-column") || std::ranges::none_of(table.columns, has_gap)) {
        return {};
    }
    arguments.add("impute", "");
    return prepare_for_fit(arguments, table).data;
}

void run_check(const Arguments& arguments, Context& context) {
    if (arguments.has("output")) static_cast<void>(context.output());
    std::optional<Dataset> answered;  // Of the command as given, and not of those that follow the advice.
    const auto [prepared, ready] = examine_data(
        arguments,
        [&](const Arguments& tried, input::RawTable table) {
            if (!answered) answered = answered_rows(tried, table);
            return prepare_for_fit(tried, std::move(table));
        },
        [&](const input::RawTable& table) { context.print(reading_section(table)); });
    const Dataset& with_gaps = answered->columns.empty() ? prepared.data : *answered;
    const std::string gaps = gaps_section(with_gaps);
    if (!prepared.problem.empty()) {
        context.print(columns_section(prepared, {}) + gaps);
        print_remarks(prepared.notes, prepared.warnings, context);
        throw InputError(prepared.problem);
    }
    const Dataset& data = prepared.data;
    const Overhead overhead = overhead_so_far(data);
    const FitOptions options = read_fit_options(arguments, names_of(data.columns));
    check_options(data, options);
    std::optional<RegressionRows> rows;
    if (is_repeated(data, options)) rows = rows_to_fit(data, options);
    if (options.bandwidth > 0) check_series(data, options);
    const FitCost cost = rows ? repeated_cost(*rows) : estimation_cost(data, options, prepared.imputations.size());
    const Dataset present = rows ? present_columns(rows->table) : Dataset{};
    const Dataset& seen = rows ? present : data;
    const int threads = context.executor().workers();
    const Diagnostics diagnostics =
        diagnose(seen, options.moderation == Moderation::none ? Search::no_products : Search::thorough);

    context.print(columns_section(prepared, diagnostics) + gaps + (rows ? repeated_section(*rows) : "") +
                  diagnostics_section(data, diagnostics) + cost_section(cost, overhead, threads));
    print_remarks(prepared.notes, prepared.warnings, context);
    if (rows) remark_on_repeated(*rows, context);
    print_remarks({}, diagnostic_warnings(seen, diagnostics), context);
    if (const MemoryLimit limit = memory_limit(); bytes_needed(cost, overhead, threads) > limit.bytes) {
        context.warn(
            fmt::format("the fit needs more memory than the {} that {}.", bytes_in_words(limit.bytes), limit.source));
    }
    context.print(fmt::format("\nTo fit{}:\n  {}\n", ready.empty() ? "" : ", following the advice",
                              printable(ready.empty() ? command_to_run(arguments) : ready)));
}

}  // namespace

Command check_command() {
    Options options = fit_command().options;
    for (Option& option : options) {
        if (option.name == "output") option.help = "Check that the model could be written to this file";
    }
    return {.name = "check",
            .summary = "Tell how a file is read, what may mislead, and what a fit needs",
            .description =
                "Takes the options of fit, but fits and writes nothing. Prints how the file was read, each "
                "column's type, signs of misspecification, the size of the model, and the time and memory "
                "of the fit with a SLURM request. Lists every obstacle, and ends with a fit command that follows its "
                "advice. Exits with 2 if fit would refuse the data.",
            .examples = {"mnm check data.csv", "mnm check data.csv --moderators V13 --transform nonparanormal"},
            .options = options,
            .run = run_check};
}

}  // namespace mnm
