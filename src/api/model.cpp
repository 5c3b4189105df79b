#include <mutex>
#include <stdexcept>

#include "api/translate.hpp"
#include "base/error.hpp"
#include "base/version.hpp"
#include "data/names.hpp"
#include "methods/fit/fit.hpp"
#include "parallel/cores.hpp"
#include "parallel/dispatcher.hpp"
#include "report/effects.hpp"
#include "results/model/file.hpp"
#include "results/model/view.hpp"

namespace mnm::api {

struct Model::Content {
    ModelFile file;
    Provenance provenance;
};

namespace {

std::mutex hdf5_mutex;  // Not every build of HDF5 is safe in threads.

auto with_standard_errors(const auto& action) {
    try {
        return action();
    } catch (const InputError& error) {
        throw std::invalid_argument(error.what());
    }
}

int threads_to_use(int wanted) {
    if (wanted < 0) throw InputError("threads must be 0, for all cores, or more.");
    const std::vector<int> mask = affinity_mask();
    return wanted > 0 ? wanted : share_of_cores(mask, mask, 1).threads;
}

}  // namespace

Model::Model(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

Model Model::load(const std::string& path) {
    return Model(with_standard_errors([&] {
        const std::lock_guard lock(hdf5_mutex);
        const ResultFile file(path);
        return std::make_shared<const Content>(Content{read_model_file(file), file.provenance()});
    }));
}

void Model::save(const std::string& path) const {
    with_standard_errors([&] {
        const std::lock_guard lock(hdf5_mutex);
        write_model_file(OutputFile(path), content_->provenance, content_->file);
    });
}

std::size_t Model::rows() const {
    return content_->file.model.rows;
}

std::vector<std::string> Model::variables() const {
    return names_of(content_->file.model.variables);
}

std::vector<Effect> Model::effects() const {
    const mnm::Model& model = content_->file.model;
    std::vector<Effect> effects;
    for (const mnm::Effect& own : model.effects) {
        Effect& effect = effects.emplace_back(Effect{effect_variables(model.variables, own.variables), own.weight,
                                                     own.sign, own.slope, own.conflict, own.nodewise});
        if (!own.inference) continue;
        effect.lower = own.inference->lower;
        effect.upper = own.inference->upper;
        effect.p_value = own.inference->p_value;
    }
    return effects;
}

std::vector<std::string> Model::warnings() const {
    return content_->provenance.warnings;
}

std::string Model::summary() const {
    return model_summary(content_->file);
}

Model fit(const Data& data, const Options& options) {
    return Model(with_standard_errors([&] {
        Dataset rows = to_dataset(data);
        const FitOptions settings = to_fit_options(options, rows);
        Dispatcher threads({.progress = false}, {.threads = threads_to_use(options.threads)});
        Model::Content content{.file = {.model = mnm::fit(rows, settings, threads),
                                        .rows_dropped = data.columns.front().values.size() - rows.rows()},
                               .provenance = {.kind = "model", .command = "mnm::api::fit", .seed = options.seed}};
        if (std::string warning = convergence_warning(content.file.model); !warning.empty()) {
            content.provenance.warnings.push_back(std::move(warning));
        }
        if (options.store_data) content.file.data = std::move(rows);
        return std::make_shared<const Model::Content>(std::move(content));
    }));
}

std::string version() {
    return mnm::version();
}

}  // namespace mnm::api
