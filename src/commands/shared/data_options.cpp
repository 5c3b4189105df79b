#include "commands/shared/data_options.hpp"

#include <fmt/format.h>

#include <cctype>
#include <filesystem>
#include <optional>

#include "base/error.hpp"
#include "base/memory.hpp"
#include "commands/context.hpp"
#include "commands/shared/ready_command.hpp"
#include "data/names.hpp"
#include "input/prepare/imputed_table.hpp"
#include "input/read.hpp"
#include "input/recipe/recipe.hpp"
#include "model/model.hpp"
#include "model/option_table.hpp"
#include "model/regression_rows.hpp"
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

input::RawTable read_data_file(const Arguments& arguments) {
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

input::Recipe read_recipe(const Arguments& arguments) {
    const auto list = [&](std::string_view name) {
        return arguments.has(name) ? arguments.list(name) : std::vector<std::string>{};
    };
    input::Recipe recipe{.renames = list("rename"),
                         .missing = list("missing"),
                         .answers = list("answers"),
                         .ordered = arguments.has("ordered") ? arguments.text("ordered") : "",
                         .means = list("mean"),
                         .where = list("where")};
    if (arguments.has("codebook")) {
        recipe.codebook = input::read_table(arguments.path("codebook"), {.row_names = false, .plain = true});
    }
    return recipe;
}

Options preparation_options() {
    const auto repeated = [](const char* name, const char* placeholder, const char* help) {
        return Option{.name = name, .help = help, .placeholder = placeholder, .repeated = true};
    };
    return grouped(
        "Preparation (stored with the model)",
        {repeated("rename", "OLD=NEW", "Rename a column; all other options take the new name"),
         repeated("answers", "[NAMES=]WORDS", "Score these answers as 1, 2, 3, as in 'Never,Sometimes,Often'"),
         {.name = "ordered",
          .kind = OptionKind::list,
          .help = "Score these columns by their own order: an ordered factor, or answers such as '4 - Agree'",
          .placeholder = "NAMES"},
         repeated("mean", "NAME=ITEMS", "Replace items by their mean; a minus reverses one, as in 'anxiety=q1,q2,-q3'"),
         repeated("where", "CONDITION", "Keep only the rows that meet it, such as 'finished=1' or 'age>=18'"),
         {.name = "codebook",
          .kind = OptionKind::input,
          .help = "A table with the columns name, text and group, which describes the variables"}});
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
           preparation_options() + reading_options();
}

input::RawTable read_raw_table(const Arguments& arguments) {
    input::RawTable table = read_data_file(arguments);
    input::follow_recipe(table, read_recipe(arguments));
    return table;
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
                       .moderators = text("moderators")};
    for (const Option& option : arguments.command().options) roles.options[option.name] = arguments.has(option.name);
    roles.occasions = {text("person"), text("day"),           text("beep"),
                       text("time"),   arguments.has("lags"), arguments.has("bandwidth")};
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

ExaminedData examine_data(const Arguments& arguments, const Preparer& preparer,
                          const std::function<void(const input::RawTable&)>& show) {
    input::RawTable table = read_data_file(arguments);
    if (show) show(table);
    const auto bytes = static_cast<double>(sizeof(double) * table.rows() * table.columns.size());
    // Preparing uses the table up. A file is read again if need be, which spares clean data a copy; a pipe cannot be.
    std::optional<input::RawTable> spare;
    if (std::error_code ignored;
        arguments.text("data") == "-" || !std::filesystem::is_regular_file(arguments.path("data"), ignored)) {
        spare = table;
    }
    input::follow_recipe(table, read_recipe(arguments));
    ExaminedData examined{preparer(arguments, std::move(table))};
    input::Prepared& prepared = examined.prepared;

    const ReadyCommand ready = find_ready_command(arguments, prepared, [&](const Arguments& advised) {
        // Rather no command than a fit that runs out of memory for its sake.
        if (3 * bytes > memory_limit().bytes) throw InputError("the data are too large to try a command on them.");
        input::RawTable copy = spare ? *spare : read_data_file(arguments);
        if (!spare && bytes < 1e8) spare = copy;
        input::follow_recipe(copy, read_recipe(advised));
        input::Prepared tried = preparer(advised, std::move(copy));
        // No command is advised whose moderators are not among its variables.
        if (tried.problem.empty() && (advised.has("moderators") || advised.has("triple"))) {
            static_cast<void>(read_fit_options(advised, names_of(tried.data.columns)));
        }
        return tried;
    });
    examined.ready = ready.line;
    for (const std::string& text : ready.further) {
        if (prepared.problem.empty()) {
            prepared.notes.push_back("Once the advice is followed, " + text);
        } else {
            prepared.problem += "\n  After that, " + text;
        }
    }
    if (!prepared.problem.empty() && !ready.line.empty()) {
        prepared.problem += "\nThis command follows the advice and leaves out what cannot be used:\n  " + ready.line;
    }
    return examined;
}

input::Prepared reported(ExaminedData examined, Context& context) {
    print_remarks(examined.prepared.notes, examined.prepared.warnings, context);
    if (!examined.prepared.problem.empty()) throw InputError(examined.prepared.problem);
    if (!examined.ready.empty()) context.note("This command follows the advice:\n  " + examined.ready);
    return std::move(examined.prepared);
}

input::Prepared prepare_for_fit(const Arguments& arguments, input::RawTable table, std::string_view group_option) {
    input::Roles roles = read_roles(arguments);
    if (arguments.has(group_option)) {
        roles.group = arguments.text(group_option);
        roles.group_option = fmt::format("--{}", group_option);
    }
    if (!arguments.has("imputation-column")) return input::prepare(std::move(table), roles);
    arguments.refuse_both("impute", "imputation-column");
    return input::prepare_imputed(std::move(table), roles, arguments.text("imputation-column"));
}

input::Prepared read_data(const Arguments& arguments, Context& context, std::string_view group_option) {
    const auto preparer = [&](const Arguments& tried, input::RawTable table) {
        return prepare_for_fit(tried, std::move(table), group_option);
    };
    return reported(examine_data(arguments, preparer), context);
}

input::Prepared read_rows_like(const Arguments& arguments, Context& context, const Model& model) {
    input::RawTable table = read_data_file(arguments);
    input::repeat_steps(table, model.preparation, read_recipe(arguments));
    const FitOptions& options = model.options;
    const input::OccasionColumns occasions{options.person, options.day,           options.beep,
                                           options.time,   !options.lags.empty(), options.bandwidth > 0};
    return reported({input::prepare_like(std::move(table), measured_variables(model.variables),
                                         measured_variables(model.covariates), options.impute || model.imputation.given,
                                         occasions)},
                    context);
}

}  // namespace mnm
