#include "commands/shared/shown_results.hpp"

#include <algorithm>

#include "commands/shared/parts.hpp"
#include "results/list.hpp"

namespace mnm {

ResultFiles open_results(const Arguments& arguments, Context& context) {
    const std::vector<std::string> paths = arguments.list("file");
    ResultFiles files;
    for (const std::string& path : paths) files.emplace_back(path);
    if (arguments.has("network") || arguments.has("at-time")) {
        const auto fitted = std::ranges::find_if(
            files, [](const ResultFile& file) { return file.kind() == "model" || file.kind() == "series"; });
        const auto place = fitted == files.end() ? 0 : fitted - files.begin();
        files[place] = open_part(paths[place], arguments, context);
    }
    return shown_together(std::move(files));
}

}  // namespace mnm
