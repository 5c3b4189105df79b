#include "commands/shared/data_options.hpp"

#include <fmt/core.h>

#include <cctype>

#include "base/error.hpp"
#include "commands/context.hpp"
#include "input/read.hpp"
#include "model/words.hpp"

namespace mnm {
namespace {

char separator_named(const std::string& word) {
    if (word == "comma") return ',';
    if (word == "semicolon") return ';';
    if (word == "tab" || word == "\\t" || word == "\t") return '\t';
    if (word == "space" || word == " ") return ' ';
    if (word.size() == 1 && std::ispunct(static_cast<unsigned char>(word[0])) != 0 &&
        word.find_first_of("\".+-") != 0) {
        return word[0];
    }
    throw InputError(
        fmt::format("--separator takes comma, semicolon, tab, space or one sign such as |, not '{}'.", word));
}

std::pair<std::string, Transform> transform_named(const std::string& item) {
    const std::size_t sign = item.rfind('=');
    try {
        if (sign == std::string::npos) return {"", transform_words.value(item)};
        return {item.substr(0, sign), transform_words.value(item.substr(sign + 1))};
    } catch (const InputError&) {
        throw InputError(
            fmt::format("--transform takes log, sqrt or nonparanormal, alone or for some columns as in "
                        "--transform age,income=log; not '{}'.",
                        item));
    }
}

input::Prepared reported(input::Prepared prepared, Context& context) {
    print_remarks(prepared.notes, prepared.warnings, context);
    if (!prepared.problem.empty()) throw InputError(prepared.problem);
    return prepared;
}

}  // namespace

Options reading_options() {
    using enum OptionKind;
    return grouped(
        "Reading the file (found out unless given)",
        {{.name = "missing",
          .help = "Codes for missing values, such as 99,-77; for some columns only as in age,q*=99",
          .placeholder = "[NAMES=]CODES",
          .repeated = true},
         {.name = "separator",
          .help = "Between fields: comma, semicolon, tab, space or a sign such as |",
          .placeholder = "WORD"},
         {.name = "decimal", .help = "The decimal mark", .choices = {"point", "comma"}},
         {.name = "encoding", .help = "Of the text, such as utf-8 or windows-1250", .placeholder = "NAME"},
         {.name = "skip", .kind = integer, .help = "Lines above the table", .min = 0, .max = 1e6},
         {.name = "header-rows",
          .kind = integer,
          .help = "Rows of the header, the first with the names; 0 for none",
          .min = 0,
          .max = 9},
         {.name = "row-names", .help = "Whether the first column only names the rows", .choices = {"yes", "no"}},
         {.name = "sheet", .help = "The sheet of an .xlsx workbook, by name or number", .placeholder = "NAME"},
         {.name = "dataset",
          .help = "The dataset or group of an HDF5 file, or the table of an R file that holds several",
          .placeholder = "NAME"},
         {.name = "transpose", .kind = flag, .help = "The HDF5 matrix has a row for each variable"}});
}

Options data_options() {
    const auto names = [](const char* name, const char* help) {
        return Option{.name = name, .kind = OptionKind::list, .help = help, .placeholder = "NAMES"};
    };
    return grouped("Columns",
                   {names("columns", "Use only these: names, numbers, ranges (q1:q9) or wildcards ('q*')"),
                    names("exclude", "Leave these out"),
                    names("categorical", "Columns whose values are unordered categories"),
                    names("count", "Columns of counts (Poisson)"),
                    {.name = "reference",
                     .help = "The reference category of a variable",
                     .placeholder = "NAME=LABEL",
                     .repeated = true},
                    names("covariates", "Adjust for these columns, which are no nodes"),
                    {.name = "weights", .help = "The column of row weights", .placeholder = "NAME"},
                    {.name = "transform",
                     .help = "log, sqrt or nonparanormal, for all Gaussian variables or as in age,income=log",
                     .placeholder = "[NAMES=]KIND",
                     .repeated = true}}) +
           reading_options();
}

input::RawTable read_raw_table(const Arguments& arguments) {
    input::ReadOptions options{.encoding = arguments.text("encoding"),
                               .sheet = arguments.text("sheet"),
                               .dataset = arguments.text("dataset"),
                               .transpose = arguments.has("transpose")};
    if (arguments.has("separator")) options.separator = separator_named(arguments.text("separator"));
    if (arguments.has("decimal")) options.decimal = arguments.text("decimal") == "comma" ? ',' : '.';
    if (arguments.has("skip")) options.skip = arguments.integer("skip");
    if (arguments.has("header-rows")) options.header_rows = arguments.integer("header-rows");
    if (arguments.has("row-names")) options.row_names = arguments.text("row-names") == "yes";
    return input::read_table(arguments.path("data"), options);
}

input::Roles read_roles(const Arguments& arguments) {
    const auto text = [&](std::string_view name) {
        if (!arguments.has(name)) return std::string();
        if (arguments.text(name).empty()) throw InputError(fmt::format("--{} is empty. Name a column.", name));
        return arguments.text(name);
    };
    const auto list = [&](std::string_view name) {
        return arguments.has(name) ? arguments.list(name) : std::vector<std::string>{};
    };
    input::Roles roles{.columns = text("columns"),
                       .exclude = text("exclude"),
                       .categorical = text("categorical"),
                       .count = text("count"),
                       .covariates = text("covariates"),
                       .weights = text("weights"),
                       .references = list("reference"),
                       .missing = list("missing")};
    std::size_t for_all = 0;
    for (const std::string& item : list("transform")) {
        roles.transforms.push_back(transform_named(item));
        for_all += roles.transforms.back().first.empty() ? 1 : 0;
    }
    if (for_all > 1) throw InputError("--transform is given twice for all variables. Name columns, as in age=log.");
    return roles;
}

void print_remarks(const std::vector<std::string>& notes, const std::vector<std::string>& warnings, Context& context) {
    for (const std::string& note : notes) context.note(note);
    for (const std::string& warning : warnings) context.warn(warning);
}

input::Prepared read_data(const Arguments& arguments, Context& context, std::string_view group_option) {
    input::Roles roles = read_roles(arguments);
    if (arguments.has(group_option)) {
        roles.group = arguments.text(group_option);
        roles.group_option = fmt::format("--{}", group_option);
    }
    return reported(input::prepare(read_raw_table(arguments), roles), context);
}

input::Prepared read_rows_like(const Arguments& arguments, Context& context, const std::vector<Variable>& variables,
                               const std::vector<Variable>& covariates) {
    return reported(input::prepare_like(read_raw_table(arguments), variables, covariates, arguments.list("missing")),
                    context);
}

}  // namespace mnm
