#include <fmt/format.h>

#include <cmath>

#include "base/text.hpp"
#include "methods/study/estimate.hpp"
#include "methods/test/result.hpp"
#include "results/model/view.hpp"
#include "results/study/view.hpp"

namespace mnm {
namespace {

/// Empties the figures that are defined in too few replications, as the summary does.
Table without_rare_figures(Table table, const char* figure, std::size_t replications) {
    const auto fewest = static_cast<double>(std::min(fewest_shown_replications, replications));
    for (std::vector<Cell>& row : table.rows) {
        if (row[table.column("replications")].number() < fewest) row[table.column(figure)] = Cell();
    }
    return table;
}

constexpr const char* rare_figures = "A blank figure is defined in too few replications.";

}  // namespace

Manuscript study_manuscript(const StudyResult& study, const std::string& name, Table table) {
    for (std::vector<Cell>& row : table.rows) {
        row.front() = effect_type_title(std::get<std::string>(row.front().value));
        Cell& measure = row[table.column("measure")];
        measure = heading_text(std::get<std::string>(measure.value));
    }
    // The errors include numbers of false findings, which can exceed 1.
    const Heading value{"value", 2, name == "recovery" ? NumberStyle::bounded : NumberStyle::fixed};
    return {.table = without_rare_figures(std::move(table), "value", study.options.replications),
            .title = name == "recovery" ? "Sensitivity and precision by sample size" : "Errors by sample size",
            .columns = {{"measure", "Measure"},
                        {"method", "Method",
                         "In a method's name, 1 means that the true moderator is given, 2 that each variable is tried "
                         "in turn, and 3 that one model has all moderators."},
                        {value, "Sample size", rare_figures}},
            .method = fmt::format("Based on {} of {}.", counted(study.options.replications, "replication"),
                                  describe_design(study.options)),
            .sections = {"effect_type"},
            .across = "n"};
}

Manuscript power_manuscript(const PowerResult& power, const std::string& name, Table table) {
    const PowerOptions& options = power.options;
    const std::string sizes = diary_sizes(options.diary);
    Manuscript manuscript{
        .method = fmt::format("Based on {} of each size. Estimation: {}.{}", counted(options.replications, "sample"),
                              describe_estimation(options.fit), sizes.empty() ? "" : " Sizes count " + sizes + "."),
        .across = "n"};
    if (name == "precision") {
        for (std::vector<Cell>& row : table.rows) row.front() = heading_text(std::get<std::string>(row.front().value));
        manuscript.table = without_rare_figures(std::move(table), "precision", options.replications);
        manuscript.title = "Precision by sample size";
        manuscript.columns = {{"effect_type", "Findings", "Precision is the share of the findings that are true."},
                              {{"precision", 2, NumberStyle::bounded}, "Sample size", rare_figures}};
        return manuscript;
    }
    const bool of_tests = name == "tests";
    manuscript.table = std::move(table);
    manuscript.title = of_tests ? "Power of the permutation test by sample size" : "Power by sample size";
    manuscript.columns = {
        of_tests ? ManuscriptColumn{"moderator", "Moderator"} : ManuscriptColumn{"effect", "Effect"},
        {"weight", "True weight"},
        {"rows_needed", fmt::format("*n* for {:.0f}%", 100 * target_power),
         "That *n* is interpolated; it is the smallest size if this suffices, and blank if the largest does not."},
        {{"power", 2, NumberStyle::bounded},
         "Power by sample size",
         fmt::format("Power is the chance {}; its *SE* is at most {:.2f}.",
                     of_tests ? fmt::format("of a significant test at the {:g}% level", 100 * test_level)
                              : "of finding the effect with the right sign",
                     0.5 / std::sqrt(options.replications))}};
    if (!of_tests) manuscript.sections = {"effect"};
    return manuscript;
}

}  // namespace mnm
