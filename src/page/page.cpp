#include "page/page.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include "base/text.hpp"
#include "base/version.hpp"
#include "data/names.hpp"
#include "page/assets.hpp"
#include "plot/canvas/lettering.hpp"
#include "report/json.hpp"

namespace mnm::page {
namespace {

using plot::escaped;

/// The policy lets the browser itself make sure that the page asks nothing of the network.
constexpr std::string_view page_frame = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data: blob:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="mnm {version}">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<header><h1>{title}</h1><p>{names}</p><nav aria-label="Sections">{links}</nav></header>
<main>
<noscript><p class="warnings">Sliders and tables need JavaScript. Save this file and open it in a browser.</p></noscript>
{body}</main>
<script type="module">
{script}</script>
</body>
</html>
)";

/// "network" for "Network"; also the name of a downloaded figure.
std::string slug_of(std::string_view words) {
    std::string slug;
    for (const unsigned char letter : words)
        slug += std::isalnum(letter) != 0 ? static_cast<char>(std::tolower(letter)) : '-';
    return slug;
}

/// In JSON a "<" can stand only in a string, where its escape means the same and cannot end the element.
std::string json_element(std::string_view attributes, std::string_view json) {
    std::string element = fmt::format(R"(<script type="application/json" {}>)", attributes);
    for (const char letter : json) {
        letter == '<' ? element += "\\u003c" : element += letter;
    }
    return element + "</script>\n";
}

void add_commands(Page& page, const std::vector<Origin>& steps) {
    std::vector<std::string> lines;
    std::vector<std::string> versions;
    for (const auto& [command, file, made_by] : steps) {
        lines.push_back(command + " -o " + shell_word(file));
        if (std::find(versions.begin(), versions.end(), made_by) == versions.end()) versions.push_back(made_by);
    }
    page.section("Reproduce");
    page.paragraph(
        fmt::format("Made by mnm {}, as follows. Where a command names no seed, it is 1.", join(versions, " and ")));
    page.preformatted(join(lines, "\n"));
}

void add_findings(Page& page, const Findings& findings, std::size_t warnings) {
    page.section("Findings");
    page.markup(R"(<div class="findings"><div>)");
    for (const std::string& text : findings.paragraphs) {
        if (!text.empty()) page.paragraph(text);
    }
    if (!findings.advice.empty()) {
        page.markup("<p>What to try:</p><ul>");
        for (const auto& [command, purpose] : findings.advice)
            page.markup("<li><code>" + escaped(command) + "</code> " + escaped(purpose) + "</li>\n");
        page.markup("</ul>");
    }
    if (warnings > 0) {
        page.markup(fmt::format(R"(<p>Before you rely on this, read the <a href="#warnings">{}</a> below.</p>)",
                                warnings == 1 ? "warning" : counted(warnings, "warning")));
    }
    page.markup("</div>");
    if (findings.figure) page.figure(*findings.figure);
    page.markup("</div>\n");
}

Json cell_json(const Cell& cell) {
    const auto convert = []<class T>(const T& value) {
        if constexpr (std::is_same_v<T, std::monostate>) {
            return Json();
        } else {
            return Json(value);
        }
    };
    return std::visit(convert, cell.value);
}

}  // namespace

Advice test_advice(const std::string& arguments) {
    return {"mnm test " + arguments,
            "asks whether the network changes with a moderator at all. It can find many small changes of which none "
            "stands out alone."};
}

Advice power_advice() {
    return {"mnm power MODEL.toml",
            "tells how many rows it takes to find a moderation effect of the size that you expect, once you have "
            "written that into a model."};
}

void Page::add_source(const ResultFile& file) {
    const Provenance& provenance = file.provenance();
    for (const Origin& step : provenance.history) {
        if (std::find(inputs_.begin(), inputs_.end(), step) == inputs_.end()) inputs_.push_back(step);
    }
    results_.push_back({provenance.command, std::filesystem::path(file.name()).filename(), provenance.program_version});
    for (const std::string& warning : provenance.warnings) warn(warning);
}

std::vector<Origin> Page::steps() const {
    std::vector<Origin> steps = inputs_;
    for (const Origin& result : results_) {
        const auto same = [&](const Origin& input) { return input.command == result.command; };
        if (std::none_of(inputs_.begin(), inputs_.end(), same)) steps.push_back(result);
    }
    return steps;
}

void Page::warn(const std::string& text) {
    if (!text.empty() && std::find(warnings_.begin(), warnings_.end(), text) == warnings_.end())
        warnings_.push_back(text);
}

bool Page::warns_of(std::string_view start) const {
    return std::any_of(warnings_.begin(), warnings_.end(),
                       [&](const std::string& text) { return text.starts_with(start); });
}

void Page::section(std::string_view heading) {
    links_ += fmt::format(R"(<a href="#{}">{}</a> )", slug_of(heading), escaped(heading));
    body_ += fmt::format("<h2 id=\"{}\">{}</h2>\n", slug_of(heading), escaped(heading));
}

void Page::subheading(std::string_view text) {
    body_ += "<h3>" + escaped(text) + "</h3>\n";
}

void Page::paragraph(std::string_view text) {
    body_ += "<p>" + escaped(text) + "</p>\n";
}

void Page::preformatted(std::string_view text) {
    body_ += "<pre>" + escaped(text) + "</pre>\n";
}

void Page::figure(const plot::Figure& figure) {
    body_ += fmt::format("<figure data-name=\"{}\"><div class=\"canvas\">{}</div></figure>\n",
                         slug_of(figure.description), to_svg(figure));
}

void Page::table(const PageTable& table) {
    Json headings = Json::array();
    for (const Heading& heading : table.table.headings) {
        const std::size_t column = headings.size();
        const bool real = std::ranges::any_of(table.table.rows, [&](const std::vector<Cell>& row) {
            return std::holds_alternative<double>(row[column].value);
        });
        headings.push_back({{"name", heading.name.size() < 2 ? heading.name : heading_text(heading.name)},
                            {"decimals", real ? heading.decimals : 0}});
        if (heading.style == NumberStyle::fixed) continue;
        for (const std::vector<Cell>& row : table.table.rows) {
            const double number = row[column].number();
            headings.back()["texts"].push_back(
                std::isnan(number) ? "" : plot::with_true_minus(number_text(number, heading)));
        }
    }
    Json rows = Json::array();
    for (const std::vector<Cell>& row : table.table.rows) {
        Json& cells = rows.emplace_back(Json::array());
        for (const Cell& cell : row) cells.push_back(cell_json(cell));
    }
    const Json json = {{"caption", table.caption}, {"headings", headings}, {"rows", rows}, {"effects", table.effects}};
    body_ += json_element(R"(class="table")", json_text(json));
}

void Page::view(const View& view, const std::vector<std::string>& tables) {
    section("Summary");
    preformatted(view.summary(usual_top));
    section("Tables");
    for (const NamedTable& named : view.tables()) {
        if (std::find(tables.begin(), tables.end(), named.name) == tables.end()) continue;
        const Table made = named.make();
        if (!made.rows.empty()) table({heading_text(named.name), made});
    }
}

void Page::data(std::string_view id, std::string_view json) {
    body_ += json_element(fmt::format(R"(id="{}")", id), json);
}

std::string Page::html() const {
    Page whole;
    if (!findings.paragraphs.empty()) add_findings(whole, findings, warnings_.size());
    if (!warnings_.empty()) {
        whole.section("Warnings");
        whole.markup(R"(<ul class="warnings">)");
        for (const std::string& warning : warnings_) whole.markup("<li>" + escaped(warning) + "</li>\n");
        whole.markup("</ul>\n");
    }
    whole.links_ += links_;
    whole.body_ += body_;
    add_commands(whole, steps());
    std::vector<std::string> names;
    names.reserve(results_.size());
    for (const Origin& result : results_) names.push_back(result.file);
    return fmt::format(page_frame, fmt::arg("version", version()), fmt::arg("title", escaped(title)),
                       fmt::arg("names", escaped(join(names, ", "))), fmt::arg("links", whole.links_),
                       fmt::arg("body", whole.body_), fmt::arg("style", style_sheet), fmt::arg("script", script));
}

}  // namespace mnm::page
