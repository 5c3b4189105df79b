#include "commands/shared/model_source.hpp"

#include <algorithm>

#include "commands/context.hpp"
#include "methods/simulate/fitted.hpp"
#include "store/written_model.hpp"

namespace mnm {

Option model_source_option() {
    return {.name = "model",
            .kind = OptionKind::input,
            .help = "A model written in TOML, or a fitted one",
            .placeholder = "MODEL",
            .positional = true,
            .required = true};
}

ModelSource::ModelSource(const std::filesystem::path& path) {
    if (hdf5::is_hdf5(path) || path.extension() == ".h5") {
        const ResultFile file(path);
        fitted_ = read_model_file(file);
        history_ = history_through(file);
    } else {
        written_ = read_written_model(path);
    }
}

Generator ModelSource::generator(Executor& executor) const {
    return fitted_ ? fitted_generator(fitted_->model, fitted_->data, executor) : written_;
}

std::vector<std::string> ModelSource::names() const {
    std::vector<std::string> names;
    for (const Conditional& conditional : written_.conditionals) names.push_back(conditional.variable.name);
    if (!fitted_) return names;
    const std::vector<int> indices = generator_indices(fitted_->model);
    for (std::size_t v = 0; v < indices.size(); ++v) {
        if (indices[v] >= 0) names.push_back(fitted_->model.variables[v].name);
    }
    return names;
}

FitOptions ModelSource::fit_options() const {
    if (!fitted_) return {};
    FitOptions options = fitted_->model.options;
    options.seed = FitOptions{}.seed;
    const std::vector<int> indices = generator_indices(fitted_->model);
    for (std::vector<int>* list : {&options.moderators, &options.exogenous}) {
        for (int& variable : *list) variable = indices[variable];
        std::erase(*list, -1);
    }
    for (auto& triple : options.triples) {
        for (int& variable : triple) variable = indices[variable];
    }
    std::erase_if(options.triples, [](const auto& triple) { return std::count(triple.begin(), triple.end(), -1) > 0; });
    if (options.moderation != Moderation::all && options.moderators.empty() && options.triples.empty()) {
        options.moderation = Moderation::none;
        options.sequential = false;
        options.moderation_penalty = FitOptions{}.moderation_penalty;
    }
    return options;
}

void ModelSource::note_shrinkage(const Context& context) const {
    if (!fitted_) return;
    const Selection select = fitted_->model.options.select;
    if (select != Selection::ebic && select != Selection::cv) return;
    context.note(
        "The rows have only the model's effects, at their penalised sizes, so they are less correlated than its "
        "data. A model fitted with --select fdr or --select none is not shrunk.");
}

}  // namespace mnm
