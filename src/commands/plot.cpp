#include <fmt/format.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/parts.hpp"
#include "commands/shared/shown_results.hpp"
#include "plot/canvas/render.hpp"
#include "plot/layout/layout_file.hpp"
#include "plot/network/graphml.hpp"
#include "results/list.hpp"
#include "results/shared/picture_options.hpp"

namespace mnm {
namespace {

bool heeds(const PictureKind& kind, const std::string& option) {
    return (" " + kind.takes + " ").find(" " + option + " ") != std::string::npos;
}

std::vector<std::string> kind_names(const auto& wanted) {
    std::vector<std::string> names;
    for (const ResultKind& result : result_kinds()) {
        for (const PictureKind& kind : result.pictures) {
            if (wanted(result, kind) && std::find(names.begin(), names.end(), kind.name) == names.end())
                names.push_back(kind.name);
        }
    }
    return names;
}

/// Throws an InputError if the kind does not suit the file, or an option does not suit the kind.
const PictureKind& chosen_kind(const Arguments& arguments, const ResultFile& file, const std::string& format) {
    const ResultKind& source = kind_of(file);
    std::string name = arguments.text("kind");
    if (name.empty() && source.usual_picture) name = source.usual_picture(file, arguments);
    if (name.empty()) name = source.pictures.front().name;
    const auto chosen = std::ranges::find(source.pictures, name, &PictureKind::name);
    if (chosen == source.pictures.end()) {
        const auto possible =
            kind_names([&](const ResultKind& result, const PictureKind&) { return &result == &source; });
        throw InputError(
            fmt::format("--kind {} does not suit '{}'. Choose from {}.", name, file.name(), join(possible, ", ")));
    }
    for (const Option& option : arguments.command().options) {
        const auto takers =
            kind_names([&](const ResultKind&, const PictureKind& kind) { return heeds(kind, option.name); });
        if (takers.empty() || heeds(*chosen, option.name)) continue;
        arguments.refuse(option.name, fmt::format("does not apply to --kind {}, only to {}", name, join(takers, ", ")));
    }
    if (format == ".graphml" && name != "network" && name != "factors" && name != "nodewise") {
        throw InputError(
            fmt::format("GraphML holds one network of a model (--kind network, factors or nodewise), and "
                        "not --kind {}. Write that as .svg, .png or .pdf.",
                        name));
    }
    return *chosen;
}

/// The ending of the output's name; SVG for a pipe.
std::string format_of(const OutputFile& output, const Arguments& arguments) {
    const bool named = output.is_regular() && output.path() != "/dev/stdout";
    std::string format = named ? lower_case(output.path().extension().string()) : ".svg";
    if (format == ".png" || format == ".pdf") {
        plot::require_renderer();
    } else if (format != ".svg" && format != ".graphml") {
        throw InputError(fmt::format("-o: the name '{}' tells no format. End it in .svg, .png, .pdf or .graphml.",
                                     output.path().string()));
    }
    if (format != ".png") arguments.refuse("dpi", "applies only to .png");
    if (format == ".graphml") arguments.refuse("greyscale", "does not apply to GraphML, which has no colours");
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
    const std::vector<ResultFile> files = open_results(arguments, context);
    Picture picture = chosen_kind(arguments, files.front(), format).draw(files, arguments);
    picture.figure.title = arguments.text("title");

    if (format == ".graphml" && picture.arrangement) {
        output.write(to_graphml(picture.graph, *picture.arrangement));
    } else {
        const std::string svg =
            arguments.has("greyscale") ? plot::in_grey(to_svg(picture.figure)) : to_svg(picture.figure);
        output.write(format == ".png"   ? plot::render_png(svg, arguments.number("dpi"))
                     : format == ".pdf" ? plot::render_pdf(svg)
                                        : "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + svg);
    }
    if (layout && picture.arrangement) layout->write(layout_text(picture.arrangement->places));
    for (const std::string& note : picture.graph.notes) context.note(note);
    if (picture.graph.effects.size() > plot::legible_effects && !arguments.has("top") && format != ".graphml") {
        context.note(
            fmt::format("{} effects are many for one page; --min-weight X, --top N or --around NAME draws fewer.",
                        picture.graph.effects.size()));
    }
}

}  // namespace

Command plot_command() {
    const Options picture = {
        {.name = "kind",
         .help = "What to draw; by default what suits the file and the other options",
         .placeholder = "KIND",
         .choices = kind_names([](const ResultKind&, const PictureKind&) { return true; })},
        {.name = "by", .help = "The moderator, or the split of a comparison", .placeholder = "NAME"},
        {.name = "values",
         .kind = OptionKind::list,
         .help = "The moderator's values, such as 20,40,60 or -2sd,2sd; by default its categories or -1, 0 and 1 sd. "
                 "Of a time-varying model, times from 0 to 1",
         .placeholder = "VALUES"},
        {.name = "variables",
         .kind = OptionKind::list,
         .help = "The pair of a curve, the three of a scatter plot, or those of histograms. In a lagged model the "
                 "response comes last",
         .placeholder = "NAMES"},
        {.name = "measure",
         .kind = OptionKind::list,
         .help = "The centralities whose differences are drawn; by default strength and any bridge centralities",
         .placeholder = "NAMES"},
        {.name = "greyscale", .kind = OptionKind::flag, .help = "Draw without colour, for print"},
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
                "values of a moderator, and with --variables a pair's strength against its moderator. A lagged model "
                "has arrows, and --kind networks draws its other networks beside them. A time-varying model has its "
                "effects against time.",
            .examples = {"mnm plot model.h5 -o network.svg", "mnm plot model.h5 --by V13 -o conditioned.pdf",
                         "mnm plot bootstrap.h5 --variables V1,V12 -o curve.png"},
            .options = picture_file_options("The picture: .svg, .png, .pdf or .graphml") + picture +
                       grouped("Networks", network_options() + network) + part_options(),
            .run = run_plot};
}

}  // namespace mnm
