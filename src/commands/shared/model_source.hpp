#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/executor.hpp"
#include "methods/simulate/generator.hpp"
#include "options/command.hpp"
#include "results/model/file.hpp"

namespace mnm {

/// The positional argument "model" of a command that draws data.
[[nodiscard]] Option model_source_option();

/// --people, --days, --beeps and --missed, for a lagged model.
[[nodiscard]] Options diary_options();

/// A model to draw data from: written in TOML, or fitted.
class ModelSource {
public:
    /// Throws an InputError if the file is neither.
    explicit ModelSource(const std::filesystem::path& path);

    [[nodiscard]] Generator generator(Executor& executor) const;
    [[nodiscard]] bool lagged() const;
    /// What the `diary_options` ask for; `people` and `days` are 0 if they were not given, but a model that was fitted
    /// to one person stays with one. Throws an InputError if they do not suit the model.
    [[nodiscard]] DiaryDesign diary(const Arguments& arguments) const;
    /// Of the generator's variables, without lagged copies.
    [[nodiscard]] std::vector<std::string> names() const;
    /// The options of a fitted model, for the variables of its generator. For a written one, the defaults.
    [[nodiscard]] FitOptions fit_options() const;
    /// The commands that made a fitted model.
    [[nodiscard]] const std::vector<Origin>& history() const { return history_; }
    /// Says so if the model's effects are shrunk, which makes its data differ from the fitted ones.
    void note_shrinkage(const Context& context) const;

private:
    [[nodiscard]] std::vector<Variable> variables() const;

    std::optional<ModelFile> fitted_;
    std::vector<Origin> history_;
    Generator written_;
};

}  // namespace mnm
