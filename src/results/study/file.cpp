#include "results/study/file.hpp"

#include <algorithm>
#include "methods/study/study.hpp"
#include "methods/study/words.hpp"
#include "results/model/file.hpp"
#include "results/model/stored_options.hpp"
#include "results/study/gap_design.hpp"

namespace mnm {
namespace {

void store_shares(const auto& column, const auto&... path) {
    column("value", path..., &MeanShare::value);
    column("se", path..., &MeanShare::se);
    column("replications", path..., &MeanShare::replications);
}

/// What the options of a study and of a power analysis share.
void store_trials(const Archive& file, auto& options, std::size_t variables) {
    file.list("sizes", options.sizes);
    const bool positive = !options.sizes.empty() && to_stored(options.sizes.front()) > 0;
    file->require(positive && std::ranges::is_sorted(options.sizes), "sizes", "are not ascending sample sizes");
    file("replications", options.replications);
    store_fit_options(file["fit"], options.fit, variables);
}

void store_cells(const Archive& table, std::vector<StudyCell>& cells, const std::vector<std::size_t>& sizes) {
    const auto column = table.rows(cells, "n");
    column("effect_type", &StudyCell::effect_type);
    column("method", &StudyCell::method);
    column("n", &StudyCell::n);
    column("measure", &StudyCell::measure);
    store_shares(column, &StudyCell::estimate);
    table->require(cells.size() % sizes.size() == 0, "n", "has the wrong size");
    for (std::size_t i = 0; i < cells.size(); ++i) {
        table->require(cells[i].n == sizes[i % sizes.size()], "n", "does not follow the study's sizes");
    }
}

void store_study(const Archive& file, StudyResult& study) {
    const Archive options = file["options"];
    store_trials(options, study.options, 0);
    options("design", study.options.design, design_words);
    options.rows(study.options.methods, "methods").word("methods", study_method_words);
    options("as_published", study.options.as_published);
    options("effect_size", study.options.effect_size);
    options("variables", study.options.variables);
    options->require(study.options.variables <= 5000, "variables", "is out of range");
    options("edges_per_type", study.options.edges_per_type);
    options("permutations", study.options.permutations);
    store_gap_design(options, study.options.gaps, study_names(study.options).size());
    store_cells(file["recovery"], study.recovery, study.options.sizes);
    store_cells(file["errors"], study.errors, study.options.sizes);
    file.list("rejected", study.rejected);
    file->require(!study.rejected.empty(), "rejected", "is empty");
    file("unfitted", study.unfitted);
}

/// A table of curves over the sizes, one after another. The column `key` names the curve of each row.
template <class Key>
void store_curves(const Archive& table, const char* key, const std::vector<std::size_t>& sizes,
                  const std::vector<std::pair<Key, std::vector<MeanShare>*>>& curves) {
    std::vector<Key> keys;
    std::vector<std::size_t> n;
    std::vector<MeanShare*> shares;
    for (const auto& [name, curve] : curves) {
        keys.insert(keys.end(), sizes.size(), name);
        n.insert(n.end(), sizes.begin(), sizes.end());
        curve->resize(sizes.size());
        for (MeanShare& share : *curve) shares.push_back(&share);
    }
    table.list(key, keys);
    table.list("n", n);
    store_shares(table.rows(shares));
}

void store_test_power(const Archive& file, PowerResult& power) {
    const auto column = file["tests"].rows(power.tests, "moderator");
    column.convert(
        "moderator", [](const PowerCurve& test) { return test.variables.front(); },
        [&](PowerCurve& test, int moderator) {
            file->require(moderator >= 0 && moderator < std::ssize(power.variables), "tests",
                          "has an index out of range");
            test = {{moderator}, NAN};
        });
    column("rows_needed", &PowerCurve::rows_needed);
    std::vector<std::pair<int, std::vector<MeanShare>*>> curves;
    for (PowerCurve& test : power.tests) curves.emplace_back(curves.size(), &test.power);
    store_curves(file["test_power"], "test", power.options.sizes, curves);
}

void store_diary(const Archive& file, PowerResult& power) {
    DiaryDesign& design = power.options.diary;
    file("people", design.people);
    file("days", design.days);
    file("beeps", design.beeps);
    file("missed", design.missed);
    store_variables(file, power.lagged);
    const std::vector<Variable>& variables = power.lagged;
    const auto has_source = [&](const Variable& one) {
        return one.lag == 0 || (one.source >= 0 && one.source < std::ssize(power.variables));
    };
    file->require(variables.size() > power.variables.size() && std::ranges::is_sorted(variables, {}, &Variable::lag) &&
                      std::ranges::all_of(variables, has_source),
                  "variables", "has a lagged copy without its source");
}

void store_power(const Archive& file, PowerResult& power) {
    file["variables"].list("name", power.variables);
    const Archive options = file["options"];
    store_trials(options, power.options, power.variables.size());
    store_gap_design(options, power.options.gaps, power.variables.size());
    const std::vector<std::size_t>& sizes = power.options.sizes;
    if (file.holds("diary", !power.lagged.empty())) store_diary(file["diary"], power);
    const auto column = file["effects"].rows(power.effects, "weight");
    column.variables(std::max(power.variables.size(), power.lagged.size()));
    column("weight", &PowerCurve::weight);
    column("rows_needed", &PowerCurve::rows_needed);
    std::vector<std::pair<int, std::vector<MeanShare>*>> curves;
    for (PowerCurve& effect : power.effects) curves.emplace_back(curves.size(), &effect.power);
    store_curves(file["power"], "effect", sizes, curves);
    store_curves<std::string>(file["precision"], "effect_type", sizes,
                              {{"pairwise", &power.pairwise_precision}, {"moderation", &power.moderation_precision}});
    if (file.holds("tests", !power.tests.empty())) store_test_power(file, power);
    file.list("unfitted", power.unfitted);
    file->require(power.unfitted.size() == sizes.size(), "unfitted", "has the wrong size");
    file("rejected", power.rejected);
}

}  // namespace

void write_study(const OutputFile& output, const Provenance& provenance, const StudyResult& study) {
    write_result(output, provenance, study, store_study);
}

StudyResult read_study(const ResultFile& file) {
    return read_result(file, "study", store_study);
}

void write_power(const OutputFile& output, const Provenance& provenance, const PowerResult& power) {
    write_result(output, provenance, power, store_power);
}

PowerResult read_power(const ResultFile& file) {
    return read_result(file, "power", store_power);
}

}  // namespace mnm
