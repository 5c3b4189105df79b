#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>

#include "base/words.hpp"
#include "store/result_file.hpp"

/// One function describes the layout of a result, and serves for both writing and reading it.
namespace mnm {

/// How a field is stored: a count as a signed integer, an absent number as NaN, and an absent count as -1.
template <class T>
[[nodiscard]] auto to_stored(const T& field) {
    if constexpr (std::is_same_v<T, std::size_t>) {
        return static_cast<std::int64_t>(field);
    } else if constexpr (requires { field.has_value(); }) {
        using Plain = decltype(to_stored(*field));
        return field ? to_stored(*field) : std::is_integral_v<Plain> ? -1 : std::numeric_limits<Plain>::quiet_NaN();
    } else {
        return field;
    }
}

template <class T>
using StoredAs = decltype(to_stored(std::declval<T>()));

template <class T>
void from_stored(T& field, const StoredAs<T>& stored) {
    field = stored;
    if constexpr (std::is_same_v<T, std::optional<double>>) {
        if (std::isnan(stored)) field.reset();
    } else if constexpr (std::is_same_v<T, std::optional<std::size_t>>) {
        if (stored < 0) field.reset();
    }
}

template <class Item>
class Columns;

/// A group of a result file that is being written or read.
class Archive {
public:
    Archive(const hdf5::Group& root, bool reading) : group_(std::shared_ptr<void>(), &root), reading_(reading) {}

    [[nodiscard]] bool reading() const { return reading_; }
    const hdf5::Group* operator->() const { return group_.get(); }
    const hdf5::Group& operator*() const { return *group_; }

    /// A group beneath this one.
    [[nodiscard]] Archive operator[](const std::string& name) const;
    /// For writing tables in parts: these rows follow those of the parts before, which had so many owners (see `rows`).
    [[nodiscard]] Archive continued(std::size_t earlier_owners) const;
    /// Whether to go into an optional group, dataset or attribute: `wanted` when writing, its presence when reading.
    [[nodiscard]] bool holds(const std::string& name, bool wanted = true) const;

    /// A single value, as an attribute.
    template <class T>
    void operator()(const std::string& name, T& field) const {
        reading_ ? from_stored(field, group_->get<StoredAs<T>>(name)) : group_->set(name, to_stored(field));
    }
    template <class Enum, std::size_t N>
    void operator()(const std::string& name, Enum& field, const Words<Enum, N>& words) const {
        std::string word = words(field);
        (*this)(name, word);
        if (reading_) field = static_cast<Enum>(known_word(name, word, words.all()));
    }
    /// The place of a word that was read. Any other word means damage.
    [[nodiscard]] std::size_t known_word(const std::string& name, const std::string& word,
                                         const std::vector<std::string>& words) const;

    /// This group as a table, which is a set of equally long datasets, with a row for each item. When reading, the
    /// dataset `counted` gives their number; without it they must exist already.
    template <class Item>
    [[nodiscard]] Columns<Item> rows(std::vector<Item>& items, const std::string& counted = "") const {
        if (reading_ && !counted.empty()) items.resize(length(counted));
        std::vector<Item*> all(items.size());
        std::transform(items.begin(), items.end(), all.begin(), [](Item& item) { return &item; });
        return {*this, std::move(all)};
    }
    /// A table of the `list` of every owner, such as the categories of all variables. The column `owner` has the
    /// owner's index, and the column `position`, if named, the place within its list.
    template <class Owner, class Item>
    [[nodiscard]] Columns<Item> rows(std::vector<Owner>& owners, std::vector<Item> Owner::*list,
                                     const std::string& owner, const std::string& position = "") const {
        std::vector<std::size_t> sizes(owners.size());
        for (std::size_t i = 0; i < sizes.size(); ++i) sizes[i] = (owners[i].*list).size();
        const std::vector<int> indices = owners_of_rows(sizes, owner, position);
        for (std::size_t i = 0; reading_ && i < sizes.size(); ++i) (owners[i].*list).resize(sizes[i]);
        std::vector<Item*> all(indices.size());
        for (std::size_t row = all.size(); row-- > 0;) all[row] = &(owners[indices[row]].*list)[--sizes[indices[row]]];
        return {*this, std::move(all)};
    }
    /// A dataset of plain values.
    template <class T>
    void list(const std::string& name, std::vector<T>& values) const {
        rows(values, name)(name);
    }
    /// A matrix with a row for each pair or triple of indices, all below `end`.
    template <class T, std::size_t N>
    void tuples(const std::string& name, std::vector<std::array<T, N>>& list, std::size_t end) const {
        std::vector<int> flat = reading_ ? group_->read_indices(name, 0, end) : std::vector<int>();
        for (const auto& tuple : list) flat.insert(flat.end(), tuple.begin(), tuple.end());
        if (!reading_) return group_->write(name, flat, {list.size(), N});
        group_->require(flat.size() % N == 0, name, "has the wrong size");
        list.resize(flat.size() / N);
        for (std::size_t i = 0; i < flat.size(); ++i) list[i / N][i % N] = flat[i];
    }
    /// A dataset of this shape whose numbers, row by row, fill the parts in turn. The parts are equally long.
    void array(const std::string& name, const hdf5::Shape& shape, const std::vector<std::vector<double>*>& parts) const;

private:
    [[nodiscard]] std::size_t length(const std::string& name) const;
    /// Writes the owners of lists of these sizes, or reads the owners and sets the sizes.
    std::vector<int> owners_of_rows(std::vector<std::size_t>& sizes, const std::string& owner,
                                    const std::string& position) const;

    std::shared_ptr<const hdf5::Group> group_;
    bool reading_;
    int earlier_owners_ = 0;
};

/// The columns of a table.
template <class Item>
class Columns {
public:
    Columns(Archive table, std::vector<Item*> rows) : table_(std::move(table)), rows_(std::move(rows)) {}

    [[nodiscard]] std::size_t size() const { return rows_.size(); }
    Item& operator[](std::size_t row) const { return *rows_[row]; }

    /// The field that `path` leads to from each item: `column("level", &Coefficient::first, &Factor::level)`.
    void operator()(const std::string& name, const auto&... path) const {
        convert(
            name, [&](Item& item) { return to_stored(follow(item, path...)); },
            [&](Item& item, const auto& stored) { from_stored(follow(item, path...), stored); });
    }
    /// An enumerator, as its word.
    template <class Enum, std::size_t N>
    void word(const std::string& name, const Words<Enum, N>& words, const auto&... path) const {
        convert(
            name, [&](Item& item) { return words(follow(item, path...)); },
            [&](Item& item, const std::string& word) {
                follow(item, path...) = static_cast<Enum>(table_.known_word(name, word, words.all()));
            });
    }
    /// A column that is written by `get(item)` and read by `set(item, value)`.
    void convert(const std::string& name, const auto& get, const auto& set) const {
        using T = decltype(get(*rows_[0]));
        if (!table_.reading()) return table_->write_each<T>(name, rows_, [&](Item* item) { return get(*item); });
        const std::vector<T> values = table_->read<T>(name, rows_.size());
        for (std::size_t i = 0; i < rows_.size(); ++i) set(*rows_[i], values[i]);
    }
    /// A column for other programs, which is written and never read.
    void derived(const std::string& name, const auto& get) const {
        if (!table_.reading()) convert(name, get, [](Item&, const auto&) {});
    }
    /// The two or three variables of an effect, of `count` in all, as the columns variable_1 to variable_3.
    void variables(std::size_t count) const {
        per_variable("variable", &Item::variables, -1);
        for (std::size_t i = 0; table_.reading() && i < rows_.size(); ++i) {
            std::vector<int>& list = rows_[i]->variables;
            if (list.back() == -1) list.pop_back();
            const bool ascending = std::is_sorted(list.begin(), list.end(), std::less_equal{});
            table_->require(ascending && list.front() >= 0 && std::cmp_less(list.back(), count), "variable_1",
                            "and its neighbours have an index out of range");
        }
    }
    /// A list with an entry for each of those variables, as NAME_1 to NAME_3. The last is `blank` for a pair.
    template <class T, class Owner>
    void per_variable(const std::string& name, std::vector<T> Owner::*list, T blank) const {
        for (std::size_t k = 0; k < 3; ++k) {
            convert(
                name + "_" + std::to_string(k + 1),
                [&](Item& item) { return k < (item.*list).size() ? (item.*list)[k] : blank; },
                [&](Item& item, T value) {
                    if (name == "variable" || k < item.variables.size()) (item.*list).push_back(value);
                });
        }
    }

private:
    static auto& follow(auto& from) { return from; }
    static auto& follow(auto& from, const auto& step, const auto&... rest) {
        return follow(std::invoke(step, from), rest...);
    }

    Archive table_;
    std::vector<Item*> rows_;
};

/// Writes a result file through `layout(archive, result)`, which changes nothing when it writes.
template <class Result>
void write_result(const OutputFile& output, const Provenance& provenance, const Result& result,
                  void (*layout)(const Archive&, Result&)) {
    write_result(output, provenance, [&](const hdf5::Group& root) {
        layout({root, false}, const_cast<Result&>(result));
    });
}

/// Throws an InputError if the file is of another kind.
template <class Result>
[[nodiscard]] Result read_result(const ResultFile& file, const std::string& kind,
                                 void (*layout)(const Archive&, Result&)) {
    file.require_kind({kind});
    Result result;
    layout({file.root(), true}, result);
    return result;
}

}  // namespace mnm
