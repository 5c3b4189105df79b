#include <fmt/core.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/picture_options.hpp"
#include "commands/shared/pictures.hpp"
#include "plot/graphml.hpp"
#include "plot/layout_file.hpp"
#include "plot/render.hpp"
#include "results/bootstrap/file.hpp"
#include "results/study/file.hpp"

namespace mnm {
namespace {

struct PictureKind {
    std::string name;
    std::string source;  ///< The kind of file; a bootstrap counts as a model.
    std::string takes;   ///< The options that it heeds, besides those of every picture.
};

/// The first of each source is its usual picture.
const std::vector<PictureKind>& picture_kinds() {
    static const std::string drawn = "top around node-group layout save-layout edge-labels";
    static const std::vector<PictureKind> kinds = {{"network", "model", drawn + " predictability"},
                                                   {"factors", "model", drawn + " predictability"},
                                                   {"nodewise", "model", drawn + " predictability"},
                                                   {"conditioned", "model", drawn + " by values"},
                                                   {"curve", "model", "top by variables"},
                                                   {"intervals", "model", "top around"},
                                                   {"stability", "model", ""},
                                                   {"centrality", "model", "top"},
                                                   {"histograms", "model", "variables"},
                                                   {"scatter", "model", "variables"},
                                                   {"groups", "compare", drawn + " by"},
                                                   {"differences", "compare", "top around by"},
                                                   {"permutations", "compare", "by"},
                                                   {"recovery", "study", ""},
                                                   {"errors", "study", ""},
                                                   {"power", "power", "top around"}};
    return kinds;
}

bool heeds(const PictureKind& kind, const std::string& option) {
    return (" " + kind.takes + " ").find(" " + option + " ") != std::string::npos;
}

std::vector<std::string> kind_names(const auto& wanted) {
    std::vector<std::string> names;
    for (const PictureKind& kind : picture_kinds()) {
        if (wanted(kind)) names.push_back(kind.name);
    }
    return names;
}

/// What the options and the file suggest, if that is not the source's usual picture.
std::string implied_kind(const Arguments& arguments, const ResultFile& file, const std::string& format) {
    if (file.kind() == "study") return read_study(file).recovery.empty() ? "errors" : "";
    if (file.kind() != "model" && file.kind() != "bootstrap") return "";
    if (arguments.has("variables")) return "curve";
    if (arguments.has("by") || arguments.has("values")) return "conditioned";
    if (file.kind() == "model" && read_model_file(file, WithData::no).by >= 0) return "conditioned";
    for (const char* option : {"node-group", "layout", "save-layout", "edge-labels", "predictability"}) {
        if (arguments.has(option)) return "";
    }
    if (file.kind() == "model" || format == ".graphml") return "";
    return read_bootstrap(file).options.drop_cases ? "stability" : "intervals";
}

/// Throws an InputError if the kind does not suit the file, or an option does not suit the kind.
std::string chosen_kind(const Arguments& arguments, const ResultFile& file, const std::string& format) {
    const std::string source = file.kind() == "bootstrap" ? "model" : file.kind();
    const std::vector<std::string> possible =
        kind_names([&](const PictureKind& kind) { return kind.source == source; });
    if (possible.empty()) file.require_kind({"model", "bootstrap", "compare", "study", "power"});
    std::string name = arguments.has("kind") ? arguments.text("kind") : implied_kind(arguments, file, format);
    if (name.empty()) name = possible.front();
    if (std::find(possible.begin(), possible.end(), name) == possible.end()) {
        throw InputError(
            fmt::format("--kind {} does not suit '{}'. Choose from {}.", name, file.name(), join(possible, ", ")));
    }
    for (const Option& option : arguments.command().options) {
        const auto takers = kind_names([&](const PictureKind& kind) { return heeds(kind, option.name); });
        if (takers.empty() || std::find(takers.begin(), takers.end(), name) != takers.end()) continue;
        arguments.refuse(option.name, fmt::format("does not apply to --kind {}, only to {}", name, join(takers, ", ")));
    }
    if (format == ".graphml" && name != "network" && name != "factors" && name != "nodewise") {
        throw InputError(
            fmt::format("GraphML holds one network of a model (--kind network, factors or nodewise), and "
                        "not --kind {}. Write that as .svg, .png or .pdf.",
                        name));
    }
    return name;
}

/// The ending of the output's name; SVG for a pipe.
std::string format_of(const OutputFile& output, const Arguments& arguments) {
    std::string format = output.is_regular() && output.path() != "/dev/stdout" ? output.path().extension() : ".svg";
    for (char& letter : format) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    if (format == ".png" || format == ".pdf") {
        plot::require_renderer();
    } else if (format != ".svg" && format != ".graphml") {
        throw InputError(fmt::format("-o: the name '{}' tells no format. End it in .svg, .png, .pdf or .graphml.",
                                     output.path().string()));
    }
    if (format != ".png") arguments.refuse("dpi", "applies only to .png");
    return format;
}

void run_plot(const Arguments& arguments, Context& context) {
    const OutputFile output = context.output();
    const std::string format = format_of(output, arguments);
    std::optional<OutputFile> layout;
    if (arguments.has("save-layout")) {
        std::vector<std::filesystem::path> taken = arguments.inputs();
        taken.push_back(output.path());
        layout.emplace(arguments.path("save-layout"), taken);
        if (weakly_canonical(absolute(layout->path())) == weakly_canonical(absolute(output.path()))) {
            arguments.refuse("save-layout", "names the same file as -o. Give it another name");
        }
    }
    const std::vector<ResultFile> files = open_results(arguments);
    Picture picture = draw_picture(chosen_kind(arguments, files.front(), format), files, arguments);
    picture.figure.title = arguments.text("title");

    if (format == ".graphml" && picture.arrangement) {
        output.write(to_graphml(picture.graph, *picture.arrangement));
    } else {
        const std::string svg = to_svg(picture.figure);
        output.write(format == ".png"   ? plot::render_png(svg, arguments.number("dpi"))
                     : format == ".pdf" ? plot::render_pdf(svg)
                                        : "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + svg);
    }
    if (layout && picture.arrangement) layout->write(layout_text(picture.graph, picture.arrangement->positions));
    for (const std::string& note : picture.graph.notes) context.note(note);
    if (picture.graph.effects.size() > plot::legible_effects && !arguments.has("top") && format != ".graphml") {
        context.note(fmt::format("{} effects are many for one page; --top N or --around NAME draws fewer.",
                                 picture.graph.effects.size()));
    }
}

}  // namespace

Command plot_command() {
    const Options picture = {
        {.name = "kind",
         .help = "What to draw; by default what suits the file and the other options",
         .placeholder = "KIND",
         .choices = kind_names([](const PictureKind&) { return true; })},
        {.name = "by", .help = "The moderator, or the split of a comparison", .placeholder = "NAME"},
        {.name = "values",
         .kind = OptionKind::list,
         .help = "The moderator's values, such as 20,40,60 or -2sd,2sd; by default its categories or -1, 0 and 1 sd",
         .placeholder = "VALUES"},
        {.name = "variables",
         .kind = OptionKind::list,
         .help = "The pair of a curve, the three of a scatter plot, or those of histograms",
         .placeholder = "NAMES"},
        {.name = "dpi",
         .kind = OptionKind::number,
         .help = "Resolution of a PNG",
         .fallback = "300",
         .min = 24,
         .max = 2400}};
    const Options network = {
        {.name = "save-layout", .kind = OptionKind::output, .help = "Also write the nodes' positions, as JSON"},
        {.name = "edge-labels", .kind = OptionKind::flag, .help = "Write each weight on its edge"},
        {.name = "predictability", .kind = OptionKind::flag, .help = "Show as a ring how well each node is predicted"}};
    return {.name = "plot",
            .summary = "Draw a result as SVG, PNG or PDF, or export its graph",
            .description =
                "Draws the network of a model, the intervals or stability of a bootstrap, the two networks of a "
                "comparison, or the curves of a study or power analysis. With --by it draws the network at several "
                "values of a moderator, and with --variables a pair's strength against its moderator.",
            .examples = {"mnm plot model.h5 -o network.svg", "mnm plot model.h5 --by V13 -o conditioned.pdf",
                         "mnm plot bootstrap.h5 --variables V1,V12 -o curve.png"},
            .options = picture_file_options("The picture: .svg, .png, .pdf or .graphml") + picture +
                       grouped("Networks", network_options() + network),
            .run = run_plot};
}

}  // namespace mnm
