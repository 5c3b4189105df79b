#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "input/recipe/steps.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// `model` with each star replaced by what the same star of `pattern` matches in the name, which is as little as it
/// can. Nothing if the name does not match.
std::optional<std::string> name_by_pattern(std::string_view name, const std::string& pattern,
                                           const std::string& model) {
    const std::vector<std::string> parts = split(pattern, '*');
    const std::vector<std::string> fresh = split(model, '*');
    if (!name.starts_with(parts.front())) return std::nullopt;
    name.remove_prefix(parts.front().size());
    std::string result = fresh.front();
    for (std::size_t k = 1; k < parts.size(); ++k) {
        const bool last = k + 1 == parts.size();
        if (last && !name.ends_with(parts[k])) return std::nullopt;
        const std::size_t at = last ? name.size() - parts[k].size() : name.find(parts[k]);
        if (at == std::string_view::npos) return std::nullopt;
        if (k < fresh.size()) result.append(name.substr(0, at)).append(fresh[k]);
        name.remove_prefix(at + parts[k].size());
    }
    return std::string(trimmed(result));
}

/// Enters what one OLD=NEW makes of the `names` into `fresh`.
void read_rename(const std::vector<std::string>& names, const std::string& item, std::vector<std::string>& fresh) {
    const std::size_t sign = item.rfind('=');
    const std::string old(trimmed(item.substr(0, sign)));
    const std::string name(trimmed(item.substr(sign + 1)));
    const bool single = lookup_name(names, old).has_value();
    if (sign == std::string::npos || old.empty() || name.empty() || (!single && old.find('=') != std::string::npos)) {
        throw InputError(fmt::format("--rename takes one OLD=NEW and can be repeated; not {}.", excerpt(item)));
    }
    if (single || old.find('*') == std::string::npos) {
        fresh[find_variable(names, old, "--rename")] = name;
        return;
    }
    bool any = false;
    for (std::size_t j = 0; j < names.size(); ++j) {
        const auto made = name_by_pattern(names[j], old, name);
        if (!made || made->empty()) continue;
        fresh[j] = *made;
        any = true;
    }
    if (!any) throw InputError(fmt::format("--rename: no name is like {}. 'mnm check' lists them.", excerpt(old)));
}

const RawColumn* codebook_column(const RawTable& codebook, const std::vector<std::string>& headings) {
    for (const std::string& heading : headings) {
        for (const RawColumn& column : codebook.columns) {
            if (lower_case(column.name) == heading) return &column;
        }
    }
    return nullptr;
}

/// A codebook never means a column's number.
std::optional<int> described_column(const std::vector<std::string>& names, const std::string& name) {
    const auto j = lookup_name(names, name);
    return j && names[*j].starts_with(name) ? j : std::nullopt;
}

}  // namespace

void rename_columns(RawTable& table, const std::vector<std::string>& items) {
    if (items.empty()) return;
    const std::vector<std::string> names = table.names();
    std::vector<std::string> fresh = names;
    for (const std::string& item : items) read_rename(names, item, fresh);
    std::set<std::string> taken;
    for (std::size_t j = 0; j < names.size(); ++j) {
        if (!taken.insert(fresh[j]).second) {
            throw InputError(fmt::format("--rename: two columns would be called {}. Give each a name of its own.",
                                         excerpt(fresh[j])));
        }
        if (fresh[j] == names[j]) continue;
        RawColumn& column = table.columns[j];
        column.name = fresh[j];
        table.steps.push_back({StepKind::rename, fresh[j], {names[j]}});
        if (!column.text.empty() || names[j].find(' ') == std::string::npos) continue;
        column.text = names[j].substr(names[j].starts_with(fresh[j] + ". ") ? fresh[j].size() + 2 : 0);
    }
}

void apply_codebook(RawTable& table, const RawTable& codebook, const std::vector<std::string>& former) {
    const RawColumn* keys = codebook_column(codebook, {"name", "variable", "column", "item"});
    const RawColumn* texts = codebook_column(codebook, {"text", "label", "question", "description"});
    const RawColumn* groups = codebook_column(codebook, {"group", "scale"});
    if (keys == nullptr || (texts == nullptr && groups == nullptr)) {
        throw InputError(
            fmt::format("--codebook: {} needs a header with 'name', and 'text' or 'group' or both; it has {}.",
                        codebook.file, first_few(codebook.names())));
    }
    const std::vector<std::string> names = table.names();
    std::set<int> described;
    std::vector<std::string> unknown;
    for (std::size_t i = 0; i < codebook.rows(); ++i) {
        const std::string name = keys->label(keys->cells[i]);
        if (name.empty()) continue;
        auto j = described_column(names, name);
        if (!j) j = described_column(former, name);
        if (!j) {
            unknown.push_back(excerpt(name));
            continue;
        }
        if (!described.insert(*j).second) {
            throw InputError(fmt::format("--codebook: {} describes {} a second time in {}. Keep one.", codebook.file,
                                         excerpt(name), codebook.place(i)));
        }
        if (texts != nullptr && !is_missing(texts->cells[i])) table.columns[*j].text = texts->label(texts->cells[i]);
        if (groups != nullptr) table.columns[*j].group = groups->label(groups->cells[i]);
    }
    if (described.empty()) {
        throw InputError(fmt::format("--codebook: {} names no column of {}. It has {}, and the data have {}.",
                                     codebook.file, table.file, first_few(unknown), first_few(names)));
    }
    if (!unknown.empty()) table.notes.push_back(fmt::format("Only in the codebook: {}.", first_few(unknown)));
}

}  // namespace mnm::input
