#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "options/command.hpp"

namespace mnm {

/// One command of a job file. Its paths are as written, so they hold in the job file's folder.
struct Step {
    Arguments arguments;
    std::string place;  ///< "job.toml, step 2 (fit)", for messages.

    /// The files that it writes.
    [[nodiscard]] std::vector<std::filesystem::path> outputs() const;
};

/// Throws an InputError if a step reads a file that neither exists nor comes from an earlier step, or would replace
/// one that the job reads or has written. Call it in the job file's folder.
void check_files_of_steps(const std::vector<Step>& steps, const std::filesystem::path& job_file);

/// One spelling for all the ways to name a file.
[[nodiscard]] std::filesystem::path file_identity(const std::filesystem::path& path);

/// What a step's outputs were made from, kept in a hidden file beside the first of them: the options, the checksums
/// of the inputs, and those of the outputs. A step that writes no file, or reads a pipe, is never finished.
class StepRecord {
public:
    /// Reads the inputs as they are now.
    explicit StepRecord(const Step& step);

    /// Whether the outputs are there as this very step left them. The record of an older version lacks the options that
    /// were added since, which is no difference while they have their defaults.
    [[nodiscard]] bool finished() const;
    void mark_finished() const;

private:
    struct Origin {
        std::string line;
        bool is_default = false;
    };

    [[nodiscard]] std::string output_lines() const;

    std::vector<std::filesystem::path> outputs_;
    std::filesystem::path path_;  ///< Empty if the step cannot be recorded.
    std::vector<Origin> origin_;
};

}  // namespace mnm
