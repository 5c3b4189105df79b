#include "results/study/view.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "methods/study/study.hpp"
#include "methods/study/words.hpp"
#include "model/runs.hpp"
#include "results/model/stored_options.hpp"
#include "results/model/view.hpp"
#include "results/study/file.hpp"
#include "results/study/gap_design.hpp"
#include "results/study/size_table.hpp"

namespace mnm {
namespace {

/// A table for each effect type, with a line for each curve.
std::string curve_tables(const std::vector<StudyCell>& cells, const StudyOptions& options) {
    std::string text;
    const auto type_of = [](const StudyCell& cell) { return cell.effect_type; };
    for_each_run(std::span(cells), type_of, [&](std::span<const StudyCell> of_type) {
        Table table = size_table({"measure", "method"}, options.sizes);
        const std::size_t sizes = options.sizes.size();
        for (std::size_t first = 0; first + sizes <= of_type.size(); first += sizes) {
            const StudyCell& head = of_type[first];
            std::vector<Cell> row{first > 0 && of_type[first - 1].measure == head.measure ? "" : head.measure,
                                  head.method};
            for (const StudyCell& cell : of_type.subspan(first, sizes)) {
                row.push_back(shown_cell(cell.estimate, options.replications));
            }
            table.add(std::move(row));
        }
        text += fmt::format("\n{}, by sample size\n{}", effect_type_title(of_type.front().effect_type), to_text(table));
    });
    return text;
}

Table cell_table(const std::vector<StudyCell>& cells) {
    Table table{{"effect_type", "method", "n", "measure", "value", "se", "replications"}};
    for (const auto& [type, method, n, measure, estimate] : cells) {
        table.add({type, method, n, measure, estimate.value, estimate.se, estimate.replications});
    }
    return table;
}

class StudyView final : public View {
public:
    explicit StudyView(const ResultFile& file) : study_(read_study(file)) {}

    [[nodiscard]] std::string summary(std::size_t /*top*/) const override { return study_summary(study_); }

    [[nodiscard]] std::vector<NamedTable> tables() const override {
        const NamedTable errors{"errors", [this] { return cell_table(study_.errors); }};
        if (study_.recovery.empty()) return {errors};
        return {{"recovery", [this] { return cell_table(study_.recovery); }}, errors};
    }

    [[nodiscard]] Manuscript manuscript(const std::string& name, Table table) const override {
        return study_manuscript(study_, name, std::move(table));
    }

    void add_json(Json& json) const override {
        const StudyOptions& options = study_.options;
        Json& shown = json["options"];
        shown["design"] = design_words(options.design);
        for (const StudyMethod method : options.methods) shown["methods"].push_back(study_method_words(method));
        shown["sizes"] = options.sizes;
        shown["replications"] = options.replications;
        shown["as_published"] = options.as_published;
        shown["effect_size"] = options.effect_size;
        shown["variables"] = options.variables;
        shown["edges_per_type"] = options.edges_per_type;
        shown["permutations"] = options.permutations;
        shown["fit"] = options_json(options.fit, {});
        add_gap_design_json(options.gaps, study_names(options), shown);
        json["rejected"] = study_.rejected;
        json["unfitted"] = study_.unfitted;
        json["recovery"] = table_json(cell_table(study_.recovery));
        json["errors"] = table_json(cell_table(study_.errors));
    }

private:
    StudyResult study_;
};

}  // namespace

std::string describe_design(const StudyOptions& options) {
    switch (options.design) {
        case StudyDesign::paper:
            return fmt::format("random graphs of {} variables, {} of each type, effects of {}", options.variables,
                               counted(options.edges_per_type, "edge"), options.effect_size);
        case StudyDesign::isolated:
            return fmt::format("8 variables with isolated effects of {}", options.effect_size);
        case StudyDesign::neighbors:
            return fmt::format("20 variables, the first with 1 to 4 neighbours, effects of {}", options.effect_size);
        default:
            return fmt::format("{} independent skewed items with five answers", options.variables);
    }
}

std::string effect_type_title(const std::string& type) {
    static const std::map<std::string, std::string> titles{
        {"pairwise_unmoderated", "Pairwise effects of unmoderated edges"},
        {"pairwise_moderated", "Pairwise effects of partly moderated edges"},
        {"moderation_partial", "Moderation effects of partly moderated edges"},
        {"moderation_full", "Moderation effects of fully moderated edges"},
        {"neighbors_1", "Edges of a variable with 1 neighbour"},
        {"neighbors_2", "Edges of a variable with 2 neighbours"},
        {"neighbors_3", "Edges of a variable with 3 neighbours"},
        {"neighbors_4", "Edges of a variable with 4 neighbours"},
        {"pairwise", "Errors in pairwise effects"},
        {"moderation", "Errors in moderation effects"}};
    const auto title = titles.find(type);
    return title == titles.end() ? printable(type) : title->second;
}

std::unique_ptr<View> study_view(const ResultFile& file) {
    return std::make_unique<StudyView>(file);
}

std::string study_summary(const StudyResult& study) {
    const StudyOptions& options = study.options;
    const auto [least, most] = std::minmax_element(study.rejected.begin(), study.rejected.end());
    std::string text = fmt::format("Simulation study, {}\n", counted(options.replications, "replication"));
    text += fact("Design", describe_design(options));
    text += gap_design_fact(options.gaps, options.fit, study_names(options));
    text += fact("Scoring", options.as_published ? "as the authors' code did" : "as the paper's text says");
    text += fact("MNM", describe_estimation(options.fit));
    text += fact("Rejected", fmt::format("{:.1f}% to {:.1f}% of a model's chains", 100 * *least, 100 * *most));
    text += curve_tables(study.recovery, options);
    // The paper's own methods are described by its tables; the error rates are for those that promise one, and for
    // gaps.
    const auto has_coverage = [](const StudyCell& cell) { return cell.measure == "coverage"; };
    if (study.recovery.empty() || options.gaps.share > 0 ||
        std::any_of(study.errors.begin(), study.errors.end(), has_coverage)) {
        text += curve_tables(study.errors, options);
    }
    return text + '\n' +
           wrapped(fmt::format("1: the true moderator is given. 2: each variable is tried in turn. 3: all moderators "
                               "at once. A blank is defined in fewer than {} replications. 'mnm export' gives the "
                               "standard errors.",
                               std::min(fewest_shown_replications, options.replications)));
}

}  // namespace mnm
