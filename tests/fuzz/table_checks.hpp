// sources: base/memory.cpp base/random.cpp base/assert.cpp base/text.cpp data/*.cpp
// sources: input/advice/*.cpp input/prepare/*.cpp input/recipe/*.cpp input/table/*.cpp
// sources: input/stream/encoding.cpp input/stream/source.cpp
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <set>

#include "input/prepare/prepare.hpp"
#include "input/recipe/recipe.hpp"
#include "input/stream/encoding.hpp"
#include "input/table/tidy.hpp"

namespace mnm::input {

inline void insist(bool condition) {
    if (!condition) std::abort();
}

/// Takes a table that a reader accepted on to a dataset, and aborts if a promise made to the later steps is broken.
inline void check_table(RawTable table, const ReadOptions& options, bool categorical) {
    tidy_table(table, options);
    std::set<std::string> names;
    for (const RawColumn& column : table.columns) {
        insist(column.cells.size() == table.rows());
        insist(!column.name.empty() && is_utf8(column.name) && names.insert(column.name).second);
        insist(std::all_of(column.texts.begin(), column.texts.end(), is_utf8));
        for (const double cell : column.cells) insist(!is_text(cell) || text_index(cell) < column.texts.size());
    }
    follow_recipe(table, {.missing = {"99,x"}, .ordered = categorical ? "" : "1"});
    const Prepared prepared = prepare(std::move(table), {.categorical = categorical ? "1" : ""});
    if (!prepared.problem.empty()) return;
    for (const auto& [variable, values] : prepared.data.columns) {
        insist(values.size() == prepared.kept_rows.size());
        const auto categories = static_cast<double>(variable.categories.size());
        for (const double value : values) insist(std::isfinite(value) && (categories == 0 || value < categories));
    }
}

}  // namespace mnm::input
