#include "commands/shared/endings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mnm {
namespace {

struct Written {
    std::string formats;
    std::string endings;  ///< Separated by spaces, like the lists below.
    std::string remedy;
};

constexpr std::string_view known_endings =
    "h5 hdf5 hdf he5 csv tsv tab json html htm svg png pdf graphml docx doc odt rtf pages tex md rmd qmd xlsx xls xlsm "
    "ods "
    "numbers pptx ppt odp sav zsav por dta sas7bdat xpt rds rda rdata mat npy npz pkl parquet feather arrow sqlite db "
    "nc omv jasp xml yaml yml toml jpg jpeg gif tif tiff bmp webp eps ps emf wmf gml gexf zip gz bz2 xz zst 7z tar";
constexpr std::string_view plain_endings = "txt text dat data out tmp temp part new log bak";

bool is_among(std::string_view endings, const std::string& ending) {
    return std::ranges::count(split(endings, ' '), ending) > 0;
}

Written written_by(const std::string& command, const std::string& option) {
    static const std::map<std::string, Written> others{
        {"export",
         {"Word tables, CSV or JSON", "docx csv json",
          "End it in .docx, .csv or .json, or give --format to keep this name. Excel, SPSS and R open CSV"}},
        {"predict", {"its predictions as CSV or JSON", "csv json", "End it in .csv or .json"}},
        {"simulate", {"CSV", "csv", "End it in .csv"}},
        {"report", {"a web page", "html htm", "End it in .html; a browser can print that as PDF"}},
        {"plot", {"pictures", "svg png pdf graphml", "End it in .svg, .png, .pdf or .graphml"}},
        {"convert", {"HDF5", "h5 hdf5 hdf he5", "End it in .h5"}},
        {"save-layout", {"a layout as JSON", "json", "End it in .json"}}};
    const auto found = others.find(option == "output" ? command : option);
    if (found != others.end()) return found->second;
    return {"HDF5", "h5 hdf5 hdf he5", "End it in .h5; export, plot and report make other files from that"};
}

/// Unlike the end of effects_0.25 or of a name from mktemp.
bool looks_like_a_format(const std::string& ending) {
    return ending.size() <= 5 && std::ranges::all_of(ending, [](unsigned char c) { return std::isalpha(c) != 0; });
}

}  // namespace

void check_endings(const Arguments& arguments) {
    const std::string& command = arguments.command().name;
    if (command == "export" && arguments.has("format")) return;
    for (const Option& option : arguments.command().options) {
        if (option.kind != OptionKind::output || !arguments.has(option.name)) continue;
        const std::filesystem::path path = arguments.path(option.name);
        std::error_code ignored;
        if (path.extension().string().size() < 2 || std::filesystem::is_other(path, ignored)) continue;
        const std::string ending = lower_case(path.extension().string().substr(1));
        const auto [formats, endings, remedy] = written_by(command == "check" ? "fit" : command, option.name);
        // Export chooses its format by the name, so it must not guess.
        const bool promises = is_among(known_endings, ending) ||
                              (command == "export" && looks_like_a_format(ending) && !is_among(plain_endings, ending));
        if (!promises || is_among(endings, ending)) continue;
        throw InputError(fmt::format("--{}: '{}' ends in .{}, but {} writes {}. {}.", option.name, path.string(),
                                     ending, command == "check" ? "fit" : command, formats, remedy));
    }
}

}  // namespace mnm
