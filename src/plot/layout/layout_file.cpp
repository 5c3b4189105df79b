#include "plot/layout/layout_file.hpp"

#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>
#include <tuple>

#include "base/error.hpp"
#include "input/stream/encoding.hpp"
#include "report/effects.hpp"
#include "report/json.hpp"

namespace mnm::plot {
namespace {

constexpr int layout_version = 1;

[[noreturn]] void refuse_layout(const std::filesystem::path& path, const std::string& cause) {
    throw InputError(
        fmt::format("--layout: '{}' {} --save-layout writes a layout to start from.", path.string(), cause));
}

/// As UTF-8, however an editor saved it. Names must match those of the model, so a wrong guess cannot pass unseen.
std::string layout_file_text(const std::filesystem::path& path) {
    std::unique_ptr<input::Source> source = input::open_source(path);
    std::ignore = input::decode_source(source, "");
    const std::string text = source->read_all();
    return input::is_utf8(text) ? text : input::to_utf8(text, "WINDOWS-1252");
}

Json parse_layout(const std::filesystem::path& path) {
    if (std::error_code ignored; path != "-" && !std::filesystem::exists(path, ignored))
        refuse_layout(path, "is neither 'circle' nor the name of a file.");
    const std::string text = layout_file_text(path);
    if (text.empty()) refuse_layout(path, "is empty.");
    Json layout;
    try {
        layout = Json::parse(text, nullptr, /*allow_exceptions=*/true, /*ignore_comments=*/true);
    } catch (const Json::parse_error& error) {
        const std::string_view before = std::string_view(text).substr(0, error.byte - 1);
        refuse_layout(path, fmt::format("is not JSON: it goes wrong in line {}, or at the end of the line before.",
                                        std::count(before.begin(), before.end(), '\n') + 1));
    } catch (const Json::out_of_range&) {
        refuse_layout(path, "has a number that is far too large.");
    }
    if (!layout.is_object() || !layout["positions"].is_array()) refuse_layout(path, "has no list of \"positions\".");
    if (layout.contains("format_version") && layout["format_version"] != layout_version) {
        refuse_layout(path, fmt::format("has the \"format_version\" {}, and this program knows only the number {}.",
                                        layout["format_version"].dump(), layout_version));
    }
    return layout["positions"];
}

double coordinate_of(const Json& entry, const char* key, const std::filesystem::path& path) {
    constexpr double farthest = 1e5;
    if (!entry.contains(key) || !entry[key].is_number() || std::abs(entry[key].get<double>()) > farthest) {
        refuse_layout(path, fmt::format("needs for {} a number \"{}\" from -{} to {}.", entry["name"].dump(), key,
                                        farthest, farthest));
    }
    return entry[key].get<double>();
}

/// The position may be there under a misspelt name.
[[noreturn]] void refuse_absence(const std::filesystem::path& path, const std::string& name,
                                 std::map<std::string, Point> saved, const Graph& graph) {
    for (const Node& node : graph.nodes) saved.erase(node.name);
    std::vector<std::string> strangers;
    strangers.reserve(saved.size());
    for (const auto& entry : saved) strangers.push_back(Json(entry.first).dump());
    refuse_layout(path,
                  fmt::format("has no position for '{}'{}.", name,
                              saved.empty() ? "" : ", but has names that are no variables: " + some_of(strangers)));
}

}  // namespace

std::string layout_text(const Places& places) {
    Table table{{"name", "x", "y"}};
    for (const auto& [name, at] : places) table.add({name, at.x, at.y});
    return json_text(Json{{"format_version", layout_version}, {"positions", table_json(table)}});
}

std::map<std::string, Point> read_layout(const std::filesystem::path& path, const Graph& graph) {
    std::map<std::string, Point> saved;
    for (const Json& entry : parse_layout(path)) {
        if (!entry.contains("name") || !entry["name"].is_string()) {
            refuse_layout(path, fmt::format("has no \"name\" in position {}.", saved.size() + 1));
        }
        const Point at = {coordinate_of(entry, "x", path), coordinate_of(entry, "y", path)};
        const auto [known, fresh] = saved.emplace(entry["name"].get<std::string>(), at);
        if (!fresh) refuse_layout(path, fmt::format("has two positions for '{}'. Keep one.", known->first));
    }
    for (const Node& node : graph.nodes) {
        if (node.shown && !saved.contains(node.name)) refuse_absence(path, node.name, saved, graph);
    }
    return saved;
}

}  // namespace mnm::plot
