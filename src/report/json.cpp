#include "report/json.hpp"

#include <nlohmann/json.hpp>

#include "base/text.hpp"

namespace mnm {
namespace {

std::string compact_json(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string json_rows(const Json& json, const std::string& indent) {
    if (!json.is_array() || json.empty() || !json.front().is_structured()) return compact_json(json);
    std::string text;
    for (const Json& row : json) text += (text.empty() ? "[\n  " : ",\n  ") + indent + compact_json(row);
    return text + "\n" + indent + "]";
}

Json cell_json(const Cell& cell) {
    return std::visit(
        []<class T>(const T& value) {
            if constexpr (std::is_same_v<T, std::monostate>) {
                return Json();
            } else {
                return Json(value);
            }
        },
        cell.value);
}

}  // namespace

Json table_json(const Table& table) {
    Json rows = Json::array();
    for (const std::vector<Cell>& row : table.rows) {
        // Appending skips the search for each key, which would be quadratic in the width of a matrix.
        Json::object_t object;
        object.reserve(row.size());
        for (std::size_t i = 0; i < row.size(); ++i) object.emplace_back(table.headings[i].name, cell_json(row[i]));
        rows.push_back(std::move(object));
    }
    return rows;
}

std::string json_text(const Json& json) {
    if (!json.is_object()) return json_rows(json, "") + "\n";
    std::vector<std::string> entries;
    for (const auto& [key, value] : json.items()) entries.push_back(compact_json(key) + ": " + json_rows(value, "  "));
    return "{\n  " + join(entries, ",\n  ") + "\n}\n";
}

std::string json_text(const Table& table) {
    return json_text(table_json(table));
}

}  // namespace mnm
