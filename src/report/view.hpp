#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "report/json.hpp"
#include "report/manuscript.hpp"
#include "report/table.hpp"
#include "store/result_file.hpp"

namespace mnm {

struct Model;

/// The rows of a list that a summary shows unless told otherwise.
inline constexpr std::size_t usual_top = 20;

struct NamedTable {
    std::string name;  ///< For `export --table`.
    std::function<Table()> make;
    std::string caveat;  ///< What the table has no room to say, if anything; `export` prints it as a warning.
};

/// A result as `show` and `export` present it. Each `ResultKind` has one.
class View {
public:
    virtual ~View() = default;

    /// Lines for a researcher to read, with at most `top` rows in any list. The file's warnings are not part of it.
    [[nodiscard]] virtual std::string summary(std::size_t top) const = 0;
    /// The first is the default. They are valid as long as the view.
    [[nodiscard]] virtual std::vector<NamedTable> tables() const = 0;
    /// One of those tables, by its name and as it was made, in the form that a paper needs.
    [[nodiscard]] virtual Manuscript manuscript(const std::string& name, Table table) const = 0;
    /// Lets `change` set the groups of each model's variables, for bridge centrality. By default an InputError.
    virtual void regroup(const std::function<void(Model&)>& change);
    /// Adds the whole result to an object that has the keys common to all kinds: kind, format_version,
    /// program_version, command, seed and warnings.
    virtual void add_json(Json& json) const = 0;
    /// The effect among two or three variables, as the user named them. By default an InputError.
    [[nodiscard]] virtual std::string explain(const std::vector<std::string>& names) const;
};

/// The whole result as JSON text.
[[nodiscard]] std::string json_text(const ResultFile& file, const View& view);

}  // namespace mnm
