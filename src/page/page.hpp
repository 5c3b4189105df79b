#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <optional>
#include "plot/canvas/figure.hpp"
#include "report/view.hpp"

namespace mnm::page {

struct PageTable {
    std::string caption;
    Table table;
    std::vector<std::vector<int>> effects;  ///< By row, the effect that its first cell opens; or empty.
};

/// A command or an option to try, and what it is good for.
struct Advice {
    std::string command;
    std::string purpose;
};

/// What to try when no moderation is found. `arguments` follow "mnm test".
[[nodiscard]] Advice test_advice(const std::string& arguments);
[[nodiscard]] Advice power_advice();

/// What a report opens with.
struct Findings {
    std::vector<std::string> paragraphs;
    std::vector<Advice> advice;
    std::optional<plot::Figure> figure;
};

/// A self-contained web page, filled from top to bottom. Whatever it is given as text stays text. Findings and
/// warnings come first and the commands last, whenever they were added.
class Page {
public:
    std::string title;
    Findings findings;

    /// Takes a result's name, warnings and commands.
    void add_source(const ResultFile& file);
    /// Of the first command.
    [[nodiscard]] std::string source_version() const { return steps().front().program_version; }
    void warn(const std::string& text);
    /// Whether some warning starts with these words.
    [[nodiscard]] bool warns_of(std::string_view start) const;

    /// Starts a section, which also gets a link at the top of the page.
    void section(std::string_view heading);
    void subheading(std::string_view text);
    void paragraph(std::string_view text);
    void preformatted(std::string_view text);
    void markup(std::string_view html) { body_ += html; }

    /// With buttons to download it.
    void figure(const plot::Figure& figure);
    /// The page's script makes it sortable and searchable. Columns without any value are left out.
    void table(const PageTable& table);
    /// The summary of `show`, and those tables of `export` that are named.
    void view(const View& view, const std::vector<std::string>& tables);
    /// JSON for the page's script, in an element with this id.
    void data(std::string_view id, std::string_view json);

    [[nodiscard]] std::string html() const;

private:
    /// Each after those that made its input. A result that is also an input has the name under which it was read.
    [[nodiscard]] std::vector<Origin> steps() const;

    std::vector<Origin> results_;  ///< The files of the report.
    std::vector<Origin> inputs_;   ///< Those that they build on.
    std::vector<std::string> warnings_;
    std::string links_;
    std::string body_;
};

}  // namespace mnm::page
