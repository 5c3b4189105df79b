#include <fmt/format.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "methods/study/words.hpp"
#include "plot/canvas/lettering.hpp"
#include "results/model/page/methods.hpp"
#include "results/shared/picture_options.hpp"
#include "results/study/figures.hpp"
#include "results/study/file.hpp"
#include "results/study/view.hpp"

namespace mnm {
namespace {

using page::in_words;
using page::Prose;
using page::Work;

std::string sizes_in_words(const std::vector<std::size_t>& sizes) {
    std::vector<std::string> words;
    words.reserve(sizes.size());
    for (const std::size_t size : sizes) words.push_back(std::to_string(size));
    return in_words(words);
}

Prose study_methods(const StudyOptions& options, const std::string& version) {
    Prose prose;
    std::vector<std::string> methods;
    methods.reserve(options.methods.size());
    for (const StudyMethod method : options.methods) methods.push_back(study_method_words(method));
    prose.add(fmt::format(
        "We ran a simulation study of moderated network models ({}) with mnm {}, in its design '{}'{}.",
        prose.cite(Work::moderated_networks), version, design_words(options.design),
        options.design == StudyDesign::null ? "" : fmt::format(" with effects of size {}", options.effect_size)));
    prose.add(fmt::format("In each of {} we applied {} to samples of {} cases.",
                          counted(options.replications, "replication"), in_words(methods),
                          sizes_in_words(options.sizes)));
    prose.add(
        "In a method's name, 1 means that the true moderator was given, 2 that each variable was tried in turn, and "
        "3 that one model held all moderators.");
    prose.add(options.as_published
                  ? "Findings were scored as in the code of the published study."
                  : "Sensitivity is the share of true effects that were found, and precision the share of "
                    "findings that were true.");
    return prose;
}

Prose power_methods(const PowerResult& power, const std::string& version) {
    Prose prose;
    prose.add(
        fmt::format("We estimated power by simulation with mnm {}, drawing {} each of {} {} from a moderated "
                    "network model ({}) of {} variables and fitting a model to every sample.",
                    version, counted(power.options.replications, "sample"), sizes_in_words(power.options.sizes),
                    power.lagged.empty() ? "cases" : diary_sizes(power.options.diary) + ",",
                    prose.cite(Work::moderated_networks), power.variables.size()));
    describe_estimator(prose, power.options.fit, power.variables);
    prose.add("An effect's power is the share of samples in which it was found with the right sign.");
    if (!power.tests.empty())
        prose.add("The power of a moderator's permutation test is the share in which it was significant at 0.05.");
    return prose;
}

void add_study(page::Page& page, const ResultFiles& files, const Arguments& arguments) {
    refuse_network_options(arguments);
    const StudyResult study = read_study(files.front());
    page.title = "Simulation study";
    for (const auto& [heading, cells] : {std::pair{"Recovery", &study.recovery}, {"Errors", &study.errors}}) {
        if (cells->empty()) continue;
        page.section(heading);
        page.figure(plot::study_figure(*cells, heading));
    }
    page.view(*study_view(files.front()), {"recovery", "errors"});
    study_methods(study.options, page.source_version()).write_to(page);
}

void add_power(page::Page& page, const ResultFiles& files, const Arguments& arguments) {
    refuse_network_options(arguments);
    const PowerResult power = read_power(files.front());
    page.title = "Power analysis";
    page.section("Power");
    page.figure(plot::power_figure(power, {}));
    page.view(*power_view(files.front()), {"effects", "tests", "precision"});
    power_methods(power, page.source_version()).write_to(page);
}

PictureKind study_picture(const std::string& name, std::vector<StudyCell> StudyResult::*part, const char* other) {
    return {name, "", [=](const ResultFiles& files, const Arguments&) -> Picture {
                const StudyResult study = read_study(files.front());
                if (!(study.*part).empty()) return {plot::study_figure(study.*part, heading_text(name))};
                throw InputError(fmt::format("The study in '{}' has no figures of this kind. Try --kind {}.",
                                             files.front().name(), other));
            }};
}

Picture power_picture(const ResultFiles& files, const Arguments& arguments) {
    const PowerResult power = read_power(files.front());
    plot::Excerpt excerpt = read_excerpt(arguments, power.variables);
    if (excerpt.around >= 0) excerpt.copies = predictors_of(power.lagged, excerpt.around);
    return {power_figure(power, excerpt)};
}

}  // namespace

ResultKind study_kind() {
    return {.name = "study",
            .view = study_view,
            .pictures = {study_picture("recovery", &StudyResult::recovery, "errors"),
                         study_picture("errors", &StudyResult::errors, "recovery")},
            .usual_picture = [](const ResultFile& file,
                                const Arguments&) { return read_study(file).recovery.empty() ? "errors" : ""; },
            .report = add_study};
}

ResultKind power_kind() {
    return {
        .name = "power", .view = power_view, .pictures = {{"power", "top around", power_picture}}, .report = add_power};
}

}  // namespace mnm
