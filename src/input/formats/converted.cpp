#include "input/formats/converted.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/version.hpp"
#include "base/words.hpp"
#include "input/prepare/typing.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

constexpr int converted_version = 1;
constexpr Words<Declared, 3> declared_words{{"numbers", "factor", "date"}};
constexpr Words<VariableType, 3> stated_types{{"gaussian", "count", "categorical"}};

/// A column with texts is stored as the numbers of its distinct values, from 1.
RawColumn coded(const RawColumn& column) {
    const std::vector<double> distinct = distinct_cells(column);
    RawColumn codes;
    for (const int index : cell_indices(column, distinct)) codes.cells.push_back(index < 0 ? missing_cell : index + 1);
    for (const double cell : distinct) codes.labels.emplace(codes.labels.size() + 1, column.label(cell));
    return codes;
}

}  // namespace

void write_converted(const RawTable& table, const OutputFile& output) {
    hdf5::create(output, [&](const hdf5::Group& root) {
        root.set<std::string>("kind", "data");
        root.set("format_version", converted_version);
        root.set<std::string>("program_version", version());
        root.write("names", table.names());
        const hdf5::Group all_labels = root.create_group("labels");
        all_labels.write_each<std::string>("text", table.columns, &RawColumn::text);
        all_labels.write_each<std::string>("group", table.columns, &RawColumn::group);
        const std::size_t width = table.columns.size();
        std::vector<double> matrix(table.rows() * width);
        for (std::size_t j = 0; j < width; ++j) {
            const RawColumn& given = table.columns[j];
            const bool text = std::any_of(given.cells.begin(), given.cells.end(), is_text);
            const RawColumn codes = text ? coded(given) : RawColumn{};
            const RawColumn& column = text ? codes : given;
            for (std::size_t i = 0; i < column.cells.size(); ++i) matrix[i * width + j] = column.cells[i];
            if (column.labels.empty() && column.declared == Declared::nothing && !given.type) continue;
            const hdf5::Group group = all_labels.create_group(std::to_string(j));
            group.set<std::string>("kind", text ? "text" : declared_words(column.declared));
            if (given.ordered) group.set("ordered", true);
            if (given.type) group.set("type", stated_types(*given.type));
            group.write_each<double>("value", column.labels, [](const auto& entry) { return entry.first; });
            group.write_each<std::string>("label", column.labels, [](const auto& entry) { return entry.second; });
        }
        root.write("data", matrix, {table.rows(), width});
    });
}

void check_converted(const hdf5::Group& root) {
    if (const auto kind = root.get<std::string>("kind"); kind != "data") {
        throw InputError(fmt::format("it is a result file ({}), not data. 'mnm show' prints it.", excerpt(kind)));
    }
    if (const int format = root.get<int>("format_version"); format > converted_version) {
        throw InputError(fmt::format("it has format {}, and this program reads formats up to {}. Install a newer mnm.",
                                     format, converted_version));
    }
}

void restore_labels(const hdf5::Group& root, std::vector<ColumnBuilder>& columns) {
    const hdf5::Group all_labels = root.group("labels");
    for (std::size_t j = 0; j < columns.size(); ++j) {
        if (!all_labels.has(std::to_string(j))) continue;
        const hdf5::Group group = all_labels.group(std::to_string(j));
        const auto values = group.read<double>("value");
        const auto labels = group.read<std::string>("label", values.size());
        group.require(std::all_of(values.begin(), values.end(), is_number), "value", "is no number");
        RawColumn& column = columns[j].column;
        for (std::size_t k = 0; k < values.size(); ++k) column.labels[values[k]] = labels[k];
        if (const auto kind = group.get<std::string>("kind"); kind != "text") {
            column.declared = declared_words.value(kind);
            column.ordered = group.has_attribute("ordered");
            if (group.has_attribute("type")) column.type = stated_types.value(group.get<std::string>("type"));
            continue;
        }
        ColumnBuilder texts;
        texts.column.name = column.name;
        for (const double cell : column.cells) texts.add_text(is_number(cell) ? column.label(cell) : "");
        columns[j] = std::move(texts);
    }
    if (!all_labels.has("text")) return;
    const auto texts = all_labels.read<std::string>("text", columns.size());
    const auto groups = all_labels.read<std::string>("group", columns.size());
    for (std::size_t j = 0; j < columns.size(); ++j) {
        columns[j].column.text = texts[j];
        columns[j].column.group = groups[j];
    }
}

}  // namespace mnm::input
