#include "commands/job/job_file.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <iterator>

#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/list.hpp"
#include "parallel/duration.hpp"

namespace mnm {
namespace {

constexpr std::int64_t job_format = 1;
constexpr const char* step_example = "[[step]]\ncommand = \"fit\"\ndata = \"data.csv\"\noutput = \"model.h5\"";

bool is_long_command(std::string_view name) {
    return name == "fit" || name == "bootstrap" || name == "test" || name == "compare" || name == "study" ||
           name == "power";
}

std::string scalar_as_typed(const toml::node& node, std::string_view key) {
    if (const auto* text = node.as_string()) return text->get();
    if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
    if (const auto* number = node.as_floating_point()) return fmt::format("{}", number->get());
    throw InputError(fmt::format("'{}' takes a number or a text in quotes.", key));
}

/// An array stands for the items between commas.
std::string value_as_typed(const toml::node& node, std::string_view key) {
    if (!node.is_array()) return scalar_as_typed(node, key);
    std::vector<std::string> items;
    for (const toml::node& item : *node.as_array()) items.push_back(scalar_as_typed(item, key));
    return join(items, ",");
}

const Option& option_for_key(const Command& command, std::string_view key) {
    if (key == "restart") {
        throw InputError("'restart' in a job file would keep the step from ever resuming. Use 'mnm run --restart'.");
    }
    if (const Option* option = command.find(key)) return *option;
    std::vector<std::string> keys;
    for (const Option& option : command.options) {
        if (option.name != "restart") keys.push_back(option.name);
    }
    throw InputError(fmt::format("{} has no key '{}'.{} Its keys are {}.", command.name, key, suggestion(key, keys),
                                 join(keys, ", ")));
}

/// Puts the file of `mnm run --data` in the place of {data} in a path, and its name in the place of {name}.
std::string path_for_data(const std::string& path, const Option& option, const std::filesystem::path& data) {
    if (data.empty()) {
        if (path.find("{data}") == std::string::npos) return path;
        throw InputError("{data} stands for a data file. Name one with 'mnm run --data FILE'.");
    }
    std::string filled;
    for (std::size_t at = 0; at < path.size();) {
        const std::string_view mark = std::string_view(path).substr(at, 6);
        const bool is_mark = mark == "{data}" || mark == "{name}";
        filled += !is_mark ? path.substr(at, 1) : (mark == "{data}" ? data : data.stem()).string();
        at += is_mark ? mark.size() : 1;
    }
    if (option.kind == OptionKind::output && filled == path && path != "-" && !path.starts_with("/dev/")) {
        throw InputError(
            "with --data, every output needs {name} in its path, or each data file's result would replace the last. "
            "Write it like \"results/{name}/model.h5\".");
    }
    return filled;
}

void add_value(Arguments& arguments, const Option& option, const toml::node& value, const std::filesystem::path& data) {
    const auto add = [&](const toml::node& node) {
        const std::string typed = value_as_typed(node, option.name);
        const bool is_path = option.kind == OptionKind::input || option.kind == OptionKind::output;
        arguments.add(option.name, is_path ? path_for_data(typed, option, data) : typed);
    };
    if (option.kind == OptionKind::flag) {
        if (!value.is_boolean()) throw InputError(fmt::format("'{}' takes true or false.", option.name));
        if (value.as_boolean()->get()) arguments.add(option.name);
    } else if (value.is_array() && option.repeated) {
        for (const toml::node& item : *value.as_array()) add(item);
    } else if (value.is_array() && option.kind != OptionKind::list && option.kind != OptionKind::text) {
        throw InputError(fmt::format("'{}' takes one value, not a list.", option.name));
    } else {
        add(value);
    }
    if (option.name == "time-limit") (void)parse_duration(arguments.text(option.name));
}

class JobReader {
public:
    JobReader(const std::filesystem::path& file, const Arguments& overrides) : file_(file), overrides_(overrides) {
        if (overrides.has("data")) data_ = std::filesystem::absolute(overrides.path("data"));
    }

    std::vector<Step> read() {
        const toml::table document = parse();
        try {
            for (const auto& [key, value] : document) read_entry(key.str(), value);
        } catch (const InputError& error) {
            throw InputError(fmt::format("{}, line {}: {}", file_.string(), line_, error.what()));
        }
        if (steps_.empty()) {
            throw InputError(fmt::format("{} has no steps. Write each like this:\n{}", file_.string(), step_example));
        }
        const auto reads_data = [&](const Step& step) {
            const auto inputs = step.arguments.inputs();
            return std::find(inputs.begin(), inputs.end(), data_) != inputs.end();
        };
        if (!data_.empty() && std::none_of(steps_.begin(), steps_.end(), reads_data)) {
            throw InputError(file_.string() + " has no step that reads the file of --data. Write data = \"{data}\".");
        }
        return std::move(steps_);
    }

private:
    [[nodiscard]] toml::table parse() const {
        std::error_code ignored;
        const bool folder = std::filesystem::is_directory(file_, ignored);
        std::ifstream stream(file_, std::ios::binary);
        if (folder || !stream) {
            throw InputError(fmt::format("cannot read the job file {}: {}.", file_.string(),
                                         std::strerror(folder ? EISDIR : errno)));
        }
        try {
            return toml::parse(std::string(std::istreambuf_iterator<char>(stream), {}));
        } catch (const toml::parse_error& error) {
            throw InputError(
                fmt::format("{}, line {}, column {}: this is not valid TOML. {}.{}", file_.string(),
                            error.source().begin.line, error.source().begin.column, error.description(),
                            error.description().ends_with("utf-8 sequence") ? " Save the file as UTF-8." : ""));
        }
    }

    void read_entry(std::string_view key, const toml::node& value) {
        line_ = value.source().begin.line;
        if (key == "format_version") {
            if (!value.is_integer()) throw InputError("'format_version' takes a whole number, without quotes.");
            if (value.value_exact<std::int64_t>() == job_format) return;
            throw InputError(
                fmt::format("this mnm reads job files of format_version {}. Use a newer one.", job_format));
        }
        if (key != "step" || !value.is_array_of_tables()) {
            throw InputError(fmt::format("'{}' has no meaning here. A job file holds steps, each like this:\n{}", key,
                                         step_example));
        }
        for (const toml::node& step : *value.as_array()) read_step(*step.as_table());
    }

    void read_step(const toml::table& table) {
        line_ = table.source().begin.line;
        const std::optional<std::string> name = table["command"].value<std::string>();
        if (!name) throw InputError("this step needs a command, such as command = \"fit\".");
        if (*name == "run") throw InputError("a job cannot run another job. Copy its steps.");
        const Command& command = command_named(*name);
        Arguments arguments(command);
        for (const auto& [key, value] : table) {
            if (key == "command") continue;
            line_ = value.source().begin.line;
            const Option& option = option_for_key(command, key.str());
            Arguments overridden(command);  // Checked all the same.
            add_value(is_overridden(option.name) ? overridden : arguments, option, value, data_);
        }
        for (const Option& option : command.options) {
            if (is_overridden(option.name)) arguments.add(option.name, overrides_.text(option.name));
        }
        line_ = table.source().begin.line;
        for (const Option& option : command.options) {
            if (!arguments.lacks(option)) continue;
            throw InputError(fmt::format("this step needs the key '{}' ({}).", option.name, option.help));
        }
        if (is_long_command(*name) && !arguments.has("output")) {
            throw InputError("this step needs the key 'output', by which the job knows that it is finished.");
        }
        steps_.push_back({arguments, fmt::format("{}, step {} ({})", file_.string(), steps_.size() + 1, *name)});
    }

    [[nodiscard]] bool is_overridden(const std::string& name) const {
        return overrides_.has(name) && !Arguments::decides_result(*overrides_.command().find(name));
    }

    const std::filesystem::path& file_;
    const Arguments& overrides_;
    std::filesystem::path data_;
    std::vector<Step> steps_;
    toml::source_index line_ = 1;
};

}  // namespace

std::vector<Step> read_job_file(const std::filesystem::path& file, const Arguments& overrides) {
    return JobReader(file, overrides).read();
}

}  // namespace mnm
