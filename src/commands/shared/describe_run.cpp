#include "commands/shared/describe_run.hpp"

#include <fstream>

#include "base/text.hpp"
#include "options/usage.hpp"

namespace mnm {

std::string content_of(const std::filesystem::path& path) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) return path.string();
    std::ifstream file(path, std::ios::binary);
    std::string piece(std::size_t{1} << 16, '\0');
    std::string checksums;
    while (file.read(piece.data(), std::ssize(piece)).gcount() > 0) {
        checksums += checksum(std::as_bytes(std::span(piece).first(file.gcount())));
    }
    return "a file with checksum " + checksum(std::as_bytes(std::span(checksums))).substr(0, 16);
}

std::vector<RunField> describe_run(const Arguments& arguments) {
    std::vector<RunField> fields{{"command", arguments.command().name}};
    for (const Option& option : arguments.command().options) {
        if (!Arguments::decides_result(option)) continue;
        std::vector<std::string> values = arguments.list(option.name);
        for (std::string& value : values) {
            if (option.kind == OptionKind::flag) value = "given";
            if (option.kind == OptionKind::input) value = content_of(value);
        }
        if (!values.empty()) fields.push_back({option_label(option), join(values, ",")});
    }
    return fields;
}

}  // namespace mnm
