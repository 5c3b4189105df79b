#pragma once

#include <string>
#include <vector>

namespace mnm::input {

/// A change to the user's command.
struct Remedy {
    std::string option;        ///< Without dashes.
    std::vector<int> columns;  ///< Of the table; they stand before the value, as in q1,q2=99.
    std::string value;
    bool remove = false;  ///< Whether the columns are to leave the option's list instead.

    bool operator==(const Remedy&) const = default;
};

/// Something to tell the user about the data.
struct Finding {
    enum class Level { note, warning, obstacle };
    /// What it depends on. A remedy waits for those of earlier stages, which may make it needless.
    enum class Stage { columns, gaps, rows };

    Level level = Level::warning;
    std::string text;              ///< With the remedy in words. Empty if it has been said elsewhere.
    std::vector<Remedy> remedies;  ///< For the ready command; none where only the user can decide.
    Stage stage = Stage::columns;
};

/// Columns as an option takes them: by name, by number where a name is long or awkward, and many neighbours as a range.
[[nodiscard]] std::string column_list(const std::vector<std::string>& names, std::vector<int> columns);
/// The option's value: "q1,q2=99".
[[nodiscard]] std::string remedy_value(const std::vector<std::string>& names, const Remedy& remedy);
/// One remedy for all those that differ only in their columns.
[[nodiscard]] std::vector<Remedy> merged(const std::vector<Remedy>& remedies);

}  // namespace mnm::input
