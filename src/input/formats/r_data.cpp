#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "input/formats/formats.hpp"
#include "input/formats/r_value.hpp"
#include "input/table/column_builder.hpp"
#include "input/table/limits.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

std::size_t r_count(double number) {
    if (!(std::abs(number) < 1e18)) refuse_damaged_r_file();
    return static_cast<std::size_t>(std::abs(number));
}

bool is_r_frame(const RValue& value) {
    return value.kind == RValue::Kind::list && value.inherits("data.frame");
}

bool is_r_matrix(const RValue& value) {
    return (value.is_numeric() || value.kind == RValue::Kind::text) && value.attribute("dim").size == 2;
}

/// Plain row numbers are stored as NA and their count.
std::size_t r_rows(const RValue& table) {
    if (is_r_matrix(table)) return r_count(table.attribute("dim").number(0));
    const RValue& names = table.attribute("row.names");
    if (names.is_numeric() && names.size == 2 && !is_number(names.number(0))) return r_count(names.number(1));
    return names.size > 0 || table.items.empty() ? names.size : table.items.front().size;
}

struct RTable {
    std::string name;  ///< As R would write it: survey, or waves$first.
    const RValue* value;
    bool listed;          ///< Whether it lies in a list.
    const RValue* owner;  ///< That list, if the table is its item `data`.
};

/// Lists with a class are not searched: the matrices and model frames of a fit are not its owner's data.
void find_r_tables(const RValue& value, const std::string& name, int depth, std::vector<RTable>& tables,
                   const RValue* owner = nullptr) {
    constexpr int deepest = 3;
    if (is_r_frame(value) || (is_r_matrix(value) && value.attribute("dim").number(1) > 1 && !value.inherits("table"))) {
        tables.push_back({name, &value, depth > 0, owner});
    } else if (value.kind == RValue::Kind::list && value.attribute("class").size == 0 && depth < deepest) {
        for (std::size_t k = 0; k < value.size; ++k) {
            const std::string own = value.attribute("names").text(k);
            const std::string item = own.empty() ? std::to_string(k + 1) : own;
            find_r_tables(value.items[k], name.empty() ? item : fmt::format("{}${}", name, item), depth + 1, tables,
                          own == "data" ? &value : nullptr);
        }
    }
}

/// The texts of a list's item; none if it has no such item.
std::vector<std::string> item_texts(const RValue& list, std::string_view name) {
    for (std::size_t k = 0; k < list.items.size(); ++k) {
        if (list.attribute("names").text(k) == name) return list.items[k].texts;
    }
    return {};
}

/// The package mgm keeps data as list(data, type, level, names), with the types "g", "p" and "c".
bool is_mgm_list(const RTable& table) {
    if (table.owner == nullptr) return false;
    const std::vector<std::string> types = item_texts(*table.owner, "type");
    return !types.empty() && std::ranges::all_of(types, [](const std::string& type) {
        return type == "g" || type == "p" || type == "c";
    });
}

/// Names and types from the list around the table. Names that the table has itself stay.
void follow_r_list(const RTable& chosen, RawTable& table) {
    const std::size_t width = table.columns.size();
    std::set<std::vector<std::string>> lists;
    for (const char* item : {"names", "colnames", "labels"}) {
        const std::vector<std::string> texts = item_texts(*chosen.owner, item);
        if (texts.size() == width && (lists.empty() || item != std::string_view("labels"))) lists.insert(texts);
    }
    if (lists.size() > 1) {
        table.warnings.emplace_back(
            "the list's 'names' and 'colnames' differ, so neither was used. In R, set the colnames of its data.");
    }
    const std::vector<std::string> types = item_texts(*chosen.owner, "type");
    const bool typed = is_mgm_list(chosen) && types.size() == width;
    if (is_mgm_list(chosen) && !typed) {
        table.warnings.push_back(
            fmt::format("the list has {} for {}, so they were not used. Give --categorical and --count.",
                        counted(types.size(), "type"), counted(width, "column")));
    }
    for (std::size_t j = 0; j < width; ++j) {
        RawColumn& column = table.columns[j];
        if (lists.size() == 1 && column.name != lists.begin()->at(j)) {
            (column.name == fmt::format("V{}", j + 1) ? column.name : column.text) = lists.begin()->at(j);
        }
        if (typed && types[j] != "g") column.type = types[j] == "c" ? VariableType::categorical : VariableType::count;
    }
    if (lists.size() == 1) table.reading.emplace_back("names", "from the list around the data");
    if (typed) table.notes.emplace_back("The variables have the types that the list gives them, as in mgm.");
}

/// The one that is wanted, the only one, or the only one outside lists.
RTable choose_r_table(const std::vector<RValue>& objects, const std::string& wanted, RawTable& table) {
    std::vector<RTable> tables;
    for (const RValue& object : objects) find_r_tables(object, object.tag, 0, tables);
    if (tables.empty()) throw InputError("it holds no data frame or matrix. In R, save one with saveRDS.");
    const auto outside = std::stable_partition(tables.begin(), tables.end(), [](auto& each) { return !each.listed; });
    // The other matrices of an mgm data list, such as its layout, only describe the data.
    const auto first_rank =
        (outside != tables.begin() ? outside : std::stable_partition(tables.begin(), tables.end(), is_mgm_list)) -
        tables.begin();
    std::vector<std::string> names;
    std::vector<std::string> shown;
    for (const RTable& each : tables) {
        if (!wanted.empty() && each.name == wanted) return each;
        names.push_back(each.name);
        shown.push_back(excerpt(each.name));
    }
    if (wanted.empty() && (tables.size() == 1 || first_rank == 1)) {
        if (tables.size() > 1) {
            table.notes.push_back(fmt::format("Read {} of {}; --dataset chooses another.", shown[0], first_few(shown)));
        }
        return tables.front();
    }
    if (names.front().empty()) throw InputError("it holds a single object without a name. Leave out --dataset.");
    throw InputError(fmt::format("it holds {}{}. Choose with --dataset NAME.{}", first_few(shown, 20),
                                 wanted.empty() ? "" : fmt::format(", but no data frame or matrix '{}'", wanted),
                                 wanted.empty() ? "" : suggestion(wanted, names)));
}

/// Turns a data frame or a matrix into columns, as write.csv would see them.
class RColumns {
public:
    std::vector<ColumnBuilder> builders;
    std::size_t declared_missing = 0;

    RColumns(std::size_t rows, std::size_t file_bytes) : rows_(rows), file_bytes_(file_bytes) {}

    /// A column may itself be a data frame or a matrix, as scale() returns; its parts are then called name.part.
    void add(const RValue& value, const std::string& name) {
        check_cell_size(name.size());
        const auto part = [&](const RValue& names, std::size_t j) {
            const std::string own = names.text(j);
            if (name.empty()) return own.empty() && is_r_matrix(value) ? fmt::format("V{}", j + 1) : own;
            return fmt::format("{}.{}", name, own.empty() ? std::to_string(j + 1) : own);
        };
        if (is_r_frame(value)) {
            for (std::size_t j = 0; j < value.size; ++j) add(value.items[j], part(value.attribute("names"), j));
        } else if (is_r_matrix(value) && value.size != rows_) {
            const std::size_t width = r_count(value.attribute("dim").number(1));
            check_table_size(rows_, width);
            if (r_rows(value) != rows_ || rows_ * width != value.size) refuse_damaged_r_file();
            const std::vector<RValue>& names = value.attribute("dimnames").items;
            const RValue none;
            for (std::size_t j = 0; j < width; ++j) {
                add_column(value, j * rows_, part(names.size() == 2 ? names[1] : none, j));
            }
        } else if ((value.is_numeric() || value.kind == RValue::Kind::text) && value.size == rows_) {
            add_column(value, 0, name);
        } else {
            RawColumn& column = start_column(value, name).column;
            column.cells.assign(rows_, 0);
            if (column.declared != Declared::date)
                column.doubt = "is a list or of another unusable type. In R, make it a plain vector";
        }
    }

private:
    ColumnBuilder& start_column(const RValue& value, const std::string& name) {
        constexpr std::array dates{"Date", "POSIXt", "hms", "ITime", "times", "yearmon", "yearqtr"};
        count_bytes(rows_ * sizeof(double) + name.size());
        check_table_size(rows_, builders.size() + 1);
        ColumnBuilder& builder = builders.emplace_back();
        builder.column.name = name;
        count_bytes((builder.column.text = value.attribute("label").text(0)).size());
        builder.column.cells.reserve(rows_);
        if (std::any_of(dates.begin(), dates.end(), [&](const char* date) { return value.inherits(date); })) {
            builder.column.declared = Declared::date;
        }
        return builder;
    }

    /// A sequence takes no room in the file, however long it is.
    void count_bytes(std::size_t bytes) { check_unpacked_size(bytes_ += bytes, file_bytes_); }

    void add_column(const RValue& value, std::size_t from, const std::string& name) {
        ColumnBuilder& builder = start_column(value, name);
        if (value.inherits("factor")) {
            add_factor(value, from, builder);
        } else if (value.kind == RValue::Kind::text) {
            const std::vector<std::string>& codes = value.attribute("na_values").texts;
            for (std::size_t i = from; i < from + rows_; ++i) {
                const bool declared = std::find(codes.begin(), codes.end(), value.texts[i]) != codes.end();
                declared_missing += declared ? 1 : 0;
                builder.add_text(declared ? std::string_view() : value.texts[i]);
            }
        } else {
            add_numbers(value, from, builder);
        }
    }

    /// A level such as "", which read.csv makes of a blank cell, is missing as it is in a text file.
    void add_factor(const RValue& value, std::size_t from, ColumnBuilder& builder) {
        const RValue& levels = value.attribute("levels");
        RawColumn& column = builder.column;
        column.declared = Declared::factor;
        column.ordered = value.inherits("ordered");
        for (std::size_t k = 0; column.ordered && k < levels.size; ++k) {
            count_bytes(sizeof(double) + (column.labels[static_cast<double>(k + 1)] = levels.text(k)).size());
        }
        for (std::size_t i = from; i < from + rows_; ++i) {
            const double code = value.number(i);
            if (!is_number(code)) {
                builder.add_number(missing_cell);
                continue;
            }
            if (code < 1 || code > static_cast<double>(levels.size)) refuse_damaged_r_file();
            const auto [level, fresh] = column.labels.try_emplace(code);
            if (fresh) count_bytes((level->second = levels.text(r_count(code) - 1)).size());
            builder.add_number(spells_missing(trimmed(level->second)) ? missing_cell : code);
        }
    }

    /// With the value labels and missing codes that haven and foreign take from SPSS and Stata files.
    void add_numbers(const RValue& value, std::size_t from, ColumnBuilder& builder) {
        RawColumn& column = builder.column;
        if (value.kind == RValue::Kind::logical) {
            column.declared = Declared::factor;
            column.labels = {{0, "FALSE"}, {1, "TRUE"}};
        }
        for (const char* attribute : {"labels", "value.labels"}) {
            const RValue& labels = value.attribute(attribute);
            for (const auto& [k, code] : numbers_in(labels)) {
                const std::string label = labels.attribute("names").text(k);
                count_bytes(label.size());
                if (!label.empty()) column.labels[code] = label;
            }
        }
        std::set<double> codes;
        for (const auto& [k, code] : numbers_in(value.attribute("na_values"))) codes.insert(code);
        const double low = value.attribute("na_range").number(0);
        const double high = value.attribute("na_range").number(1);
        const bool wide = value.inherits("integer64");  // The bits of each double are an integer; the lowest is NA.
        for (std::size_t i = from; i < from + rows_; ++i) {
            double number = value.number(i);
            if (const auto whole = std::bit_cast<std::int64_t>(number); wide) {
                number = whole == INT64_MIN ? missing_cell : static_cast<double>(whole);
            }
            const bool declared = is_number(number) && (codes.contains(number) || (low <= number && number <= high));
            declared_missing += declared ? 1 : 0;
            builder.add_number(declared ? missing_cell : number);
        }
    }

    /// The places and values of those elements that are numbers or spell one.
    std::vector<std::pair<std::size_t, double>> numbers_in(const RValue& codes) {
        count_bytes(codes.size * sizeof(double));
        std::vector<std::pair<std::size_t, double>> numbers;
        for (std::size_t k = 0; k < codes.size; ++k) {
            const auto spelt = k < codes.texts.size() ? spelt_number(trimmed(codes.texts[k])) : std::nullopt;
            if (const double code = spelt ? spelt->value : codes.number(k); is_number(code)) {
                numbers.emplace_back(k, code);
            }
        }
        return numbers;
    }

    std::size_t rows_;
    std::size_t file_bytes_;
    std::size_t bytes_ = 0;
};

}  // namespace

void read_r(std::string_view content, const ReadOptions& options, RawTable& table) {
    const std::vector<RValue> objects = read_r_values(content, options.encoding);
    const RTable chosen = choose_r_table(objects, options.dataset, table);
    table.reading.emplace_back("format", is_r_frame(*chosen.value) ? "R data frame" : "R matrix");
    if (!chosen.name.empty()) table.reading.emplace_back("object", excerpt(chosen.name));
    RColumns columns(r_rows(*chosen.value), content.size());
    columns.add(*chosen.value, "");
    ColumnBuilder::finish(columns.builders, {.given = options.decimal}, table);
    table.note_declared_missing(columns.declared_missing);
    if (chosen.owner != nullptr) follow_r_list(chosen, table);
    // The package foreign keeps the variable labels with the frame.
    for (const char* attribute : {"variable.labels", "var.labels"}) {
        const RValue& labels = chosen.value->attribute(attribute);
        for (std::size_t j = 0; labels.size == table.columns.size() && j < labels.size; ++j) {
            const std::string name = labels.attribute("names").text(j);
            if (name.empty() || name == table.columns[j].name) table.columns[j].text = labels.text(j);
        }
    }
}

}  // namespace mnm::input
