#include "commands/job/step.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <iterator>
#include <map>
#include <set>

#include "base/error.hpp"
#include "base/output_file.hpp"
#include "commands/shared/describe_run.hpp"
#include "options/usage.hpp"

namespace mnm {
namespace {

constexpr const char* record_opening = "mnm step 1\n";

bool is_stream(const std::filesystem::path& path) {
    std::error_code ignored;
    return path == "-" || path == "/dev/stdout" || std::filesystem::is_other(path, ignored);
}

}  // namespace

std::vector<std::filesystem::path> Step::outputs() const {
    std::vector<std::filesystem::path> paths;
    for (const Option& option : arguments.command().options) {
        if (option.kind != OptionKind::output || !arguments.has(option.name)) continue;
        if (!is_stream(arguments.path(option.name))) paths.push_back(arguments.path(option.name));
    }
    return paths;
}

std::filesystem::path file_identity(const std::filesystem::path& path) {
    std::error_code error;
    const std::filesystem::path resolved = std::filesystem::weakly_canonical(std::filesystem::absolute(path), error);
    return error ? path : resolved;
}

void check_files_of_steps(const std::vector<Step>& steps, const std::filesystem::path& job_file) {
    std::map<std::filesystem::path, std::string> roles{{file_identity(job_file), "is the job file"}};
    for (std::size_t number = 1; const Step& step : steps) {
        for (const std::filesystem::path& input : step.arguments.inputs()) {
            const bool is_new = roles.emplace(file_identity(input), fmt::format("step {} reads", number)).second;
            std::error_code ignored;
            if (!is_new || is_stream(input) || std::filesystem::exists(input, ignored)) continue;
            throw InputError(
                fmt::format("{}: {} does not exist, and no earlier step writes it. Paths are relative to "
                            "the job file.",
                            step.place, file_identity(input).string()));
        }
        for (const std::filesystem::path& output : step.outputs()) {
            const auto [role, is_new] = roles.emplace(file_identity(output), fmt::format("step {} writes", number));
            if (is_new) continue;
            throw InputError(fmt::format("{}: it would replace {}, which {}. Choose another output.", step.place,
                                         output.string(), role->second));
        }
        ++number;
    }
}

StepRecord::StepRecord(const Step& step) : outputs_(step.outputs()) {
    const std::vector<std::filesystem::path> inputs = step.arguments.inputs();
    if (outputs_.empty() || std::any_of(inputs.begin(), inputs.end(), is_stream)) return;
    path_ = outputs_[0].parent_path() / ("." + outputs_[0].filename().string() + ".step");
    std::set<std::string> not_given;
    for (const Option& option : step.arguments.command().options) {
        if (!step.arguments.has(option.name)) not_given.insert(option_label(option));
    }
    for (const RunField& field : describe_run(step.arguments))
        origin_.push_back({fmt::format("{}: {}\n", field.name, field.value), not_given.contains(field.name)});
}

std::string StepRecord::output_lines() const {
    std::string text;
    for (const std::filesystem::path& output : outputs_) text += "output: " + content_of(output) + "\n";
    return text;
}

bool StepRecord::finished() const {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path_, ignored)) return false;
    std::ifstream file(path_, std::ios::binary);
    std::string rest(std::istreambuf_iterator<char>(file), {});
    for (const auto& [line, is_default] : origin_) {
        if (const std::size_t at = rest.find('\n' + line); at != std::string::npos) {
            rest.erase(at + 1, line.size());
        } else if (!is_default) {
            return false;
        }
    }
    return rest == record_opening + output_lines();
}

void StepRecord::mark_finished() const {
    if (path_.empty()) return;
    std::string text = record_opening;
    for (const Origin& origin : origin_) text += origin.line;
    OutputFile(path_).write(text + output_lines());
}

}  // namespace mnm
