#include <mutex>
#include <stdexcept>

#include "api/translate.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "commands/fit.hpp"
#include "commands/list.hpp"
#include "data/defects.hpp"
#include "data/names.hpp"
#include "model/slopes.hpp"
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

/// Runs a command's jobs on threads of this process, without a progress bar.
class OnThreads final : public Runtime {
public:
    std::unique_ptr<Run> start(const RunOptions& options) override {
        const std::vector<int> mask = affinity_mask();
        const int threads = options.threads > 0 ? options.threads : share_of_cores(mask, mask, 1).threads;
        RunOptions quiet = options;
        quiet.progress = false;
        return std::make_unique<Dispatcher>(quiet, Workforce{threads, nullptr, counted(threads, "thread")});
    }

    [[nodiscard]] int ranks() const override { return 1; }
};

Console console_into(Output& output) {
    return {[&](std::string_view text) { output.text += text; },
            [&](std::string_view text) { output.messages += text; }};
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
        const std::array<double, 3> slopes = moderator_slopes(model, own);
        if (own.variables.size() == 3) effect.slopes.assign(slopes.begin(), slopes.end());
        effect.doubtful = own.doubtful;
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
        if (options.threads < 0) throw InputError("threads must be 0, for all cores, or more.");
        Arguments arguments(command_named("fit"));
        if (options.threads > 0) arguments.add("threads", std::to_string(options.threads));
        Dataset rows = to_dataset(data);
        const std::size_t dropped = data.columns.front().values.size() - drop_incomplete_rows(rows).size();
        if (const auto defect = find_defect(rows)) throw InputError(defect->message);
        ModelFile file{.model = {.options = to_fit_options(options, rows)}, .rows_dropped = dropped};
        file.data = std::move(rows);

        OnThreads runtime;
        Output unread;
        const Console console = console_into(unread);
        Context context(arguments, runtime, console);
        fit_model(file, context);
        if (!options.store_data) file.data.reset();
        Provenance provenance = context.provenance("model");
        provenance.command = "mnm::api::fit";
        provenance.seed = options.seed;
        return std::make_shared<const Model::Content>(Model::Content{std::move(file), std::move(provenance)});
    }));
}

Output run(const std::string& command, const std::vector<std::string>& arguments) {
    return with_standard_errors([&] {
        if (command == "run")
            throw InputError("a job file changes the working folder. Call run for each of its steps.");
        const std::lock_guard lock(hdf5_mutex);
        OnThreads runtime;
        Output output;
        run_command(parse_arguments(command_named(command), arguments), runtime, console_into(output));
        return output;
    });
}

std::string version() {
    return mnm::version();
}

}  // namespace mnm::api
