#include "results/model/pictures/pictures.hpp"

#include <fmt/format.h>

#include <numeric>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "model/fixed_value.hpp"
#include "model/regression_rows.hpp"
#include "plot/canvas/lettering.hpp"
#include "plot/charts/histogram.hpp"
#include "plot/charts/scatter.hpp"
#include "report/effects.hpp"
#include "results/bootstrap/file.hpp"
#include "results/model/pictures/curve.hpp"
#include "results/model/pictures/differences.hpp"
#include "results/model/pictures/estimates.hpp"
#include "results/model/pictures/repeated.hpp"
#include "results/shared/node_groups.hpp"
#include "results/shared/picture_options.hpp"

namespace mnm {
namespace {

/// Keeps the first `most` panels, and returns a note on the others or nothing.
template <class T>
std::vector<std::string> keep_first(std::vector<T>& panels, std::size_t most, std::string_view which,
                                    std::string_view noun) {
    if (panels.size() <= most) return {};
    const std::size_t rest = panels.size() - most;
    panels.resize(most);
    return {fmt::format("Showing the {} {}. Left out: {}.", which, counted(most, noun), counted(rest, noun))};
}

Picture with_notes(plot::Figure figure, const std::vector<std::string>& notes) {
    figure.notes.insert(figure.notes.end(), notes.begin(), notes.end());
    return {std::move(figure)};
}

/// The pictures of a model and its bootstraps.
class ModelPictures {
public:
    ModelPictures(const std::vector<ResultFile>& files, const Arguments& arguments)
        : arguments_(arguments),
          file_(files.front().name()),
          results_(plot::read_model_results(files, arguments)),
          options_(read_network_options(arguments, results_.whole, read_excerpt(arguments, model()))) {
        const std::vector<std::string> names = names_of(measured_variables(model().variables));
        if (arguments.has("by"))
            by_ = plot::first_predictor(model(), find_variable(names, arguments.text("by"), "--by"));
        if (arguments.has("variables")) {
            variables_ = find_variables(names, arguments.text("variables"), "--variables");
            const std::vector<std::string> typed = arguments.list("variables");
            // A variable can predict itself, and so be named twice.
            if (lagged() && typed.size() == variables_.size() + 1)
                variables_.push_back(find_variable(names, typed.back(), "--variables"));
        }
        require_free(model(), by_, "--by");
        if (!arguments.has("predictability")) return;
        if (!model().fixed.empty()) arguments.refuse("predictability", "needs the fitted model, not a conditioned one");
        if (model().options.bandwidth > 0)
            arguments.refuse("predictability", "would judge the model of one time by the rows of all. Use mnm predict");
        require_rows("--predictability");
        options_.rings = plot::ring_shares(predictability_of(results_));
    }

    Picture network(plot::NetworkKind kind) {
        if (lagged() && kind != plot::NetworkKind::edges) {
            throw InputError(
                "A lagged effect has only one regression, so a factor graph would add nothing to its arrow. Use --kind "
                "network.");
        }
        options_.kind = kind;
        plot::Graph graph = dressed(plot::graph_of(model()), options_);
        auto [figure, arrangement] = network_figure(graph, options_);
        return {std::move(figure), std::move(graph), std::move(arrangement)};
    }

    [[nodiscard]] Picture networks() const {
        if (!results_.beside.empty()) return networks_picture(results_, options_);
        throw InputError(
            fmt::format("--kind networks draws those of a fit with --lags or --person side by side, but here '{}' "
                        "gives only one. Use --kind network.",
                        file_));
    }

    [[nodiscard]] Picture conditioned() const {
        const int moderator = by_ >= 0 ? by_ : results_.by >= 0 ? results_.by : usual_moderator();
        if (moderator == options_.excerpt.around) {
            arguments_.refuse("around", "names the variable that the networks are conditioned on. Name another");
        }
        std::vector<FixedValue> values;
        for (const std::string& text : arguments_.list("values"))
            values.push_back(parse_fixed_value(model(), moderator, text));
        if (values.empty()) values = typical_values(model(), moderator);
        return panels_picture(plot::conditioned_panels(model(), values), options_);
    }

    [[nodiscard]] Picture curves() const {
        for (const int variable : variables_) require_free(model(), variable, "--variables");
        if (lagged()) check_arrow();
        if (variables_.size() + (by_ >= 0 ? 1 : 0) > 3 || std::count(variables_.begin(), variables_.end(), by_) > 0) {
            throw InputError("A curve is of a pair and a third variable: give --variables A,B --by C, or fewer names.");
        }
        std::vector<ModeratedPair> pairs = plot::moderated_pairs(model(), variables_, by_);
        if (pairs.empty()) {
            throw InputError(
                fmt::format("The model in '{}' has no {}moderation effect, so no strength changes. To draw a "
                            "pair all the same, give --variables A,B --by C.",
                            file_, by_ >= 0 || !variables_.empty() ? "such " : ""));
        }
        const auto notes = keep_first(pairs, options_.excerpt.top_or(9), "strongest", "moderated pair");
        return with_notes(curves_figure(results_, pairs), notes);
    }

    [[nodiscard]] Picture intervals() const {
        if (results_.bootstrap) return {bootstrap_intervals_figure(*results_.bootstrap, options_.excerpt)};
        if (model().options.select == Selection::fdr) return {confidence_intervals_figure(model(), options_.excerpt)};
        throw InputError(
            fmt::format("'{}' has no intervals. Plot a result of `mnm bootstrap`, or fit with --select fdr.", file_));
    }

    [[nodiscard]] Picture differences() const {
        return {plot::effect_differences_figure(require_bootstrap(), options_.excerpt)};
    }

    [[nodiscard]] Picture centrality() const {
        require_bridges(arguments_, model());
        return {centrality_figure(results_, options_.excerpt)};
    }

    [[nodiscard]] Picture centrality_differences() const {
        require_bridges(arguments_, model());
        const std::vector<Measure> known = measures_of(model());
        std::vector<std::string> names;
        names.reserve(known.size());
        for (const Measure measure : known) names.emplace_back(measure_name(measure));
        std::vector<Measure> measures;
        for (const std::string& name : arguments_.list("measure")) {
            const auto place = std::ranges::find(names, name) - names.begin();
            if (place == std::ssize(names)) {
                throw InputError(fmt::format("--measure: this model has no '{}'. Choose from {}.{}", name,
                                             join(names, ", "),
                                             has_bridges(model()) ? "" : " Bridge centralities need --node-group."));
            }
            measures.push_back(known[place]);
        }
        if (measures.empty()) measures = plot::usual_compared_measures(model());
        return {plot::centrality_differences_figure(require_bootstrap(), measures, options_.excerpt)};
    }

    [[nodiscard]] Picture stability() const {
        require_bridges(arguments_, model());
        if (results_.case_drop) return {plot::stability_figure(*results_.case_drop)};
        throw InputError(
            fmt::format("'{}' has no stability analysis. Plot a result of `mnm bootstrap --drop-cases`.", file_));
    }

    [[nodiscard]] Picture histograms() const {
        const Dataset& data = require_rows("--kind histograms");
        if (!variables_.empty()) return with_notes(plot::histograms_figure(data, variables_), row_notes());
        std::vector<int> variables(measured_count(model().variables));
        std::iota(variables.begin(), variables.end(), 0);
        auto notes = keep_first(variables, 40, "first", "variable");
        for (const std::string& note : row_notes()) notes.push_back(note);
        return with_notes(plot::histograms_figure(data, variables), notes);
    }

    [[nodiscard]] Picture scatter() const {
        const Dataset& data = require_rows("--kind scatter");
        if (lagged()) return arrow_scatter(data);
        std::vector<Effect> triples = plot::strongest_first(model().effects);
        std::erase_if(triples, [](const Effect& effect) { return effect.variables.size() < 3; });
        std::stable_partition(triples.begin(), triples.end(), [](const Effect& effect) { return effect.conflict; });
        const std::vector<int> triple = variables_.empty() && !triples.empty() ? triples.front().variables : variables_;
        if (triple.size() != 3) throw InputError("--kind scatter needs three variables. Give --variables A,B,C.");
        std::erase_if(triples, [&](const Effect& effect) {
            return !std::is_permutation(triple.begin(), triple.end(), effect.variables.begin());
        });
        return with_notes(with_notes(plot::scatter_figure(data, triple), row_notes()).figure,
                          conflict_notes(plot::graph_of(model()), triples, ""));
    }

private:
    [[nodiscard]] const Model& model() const { return results_.model; }

    [[nodiscard]] bool lagged() const { return is_lagged(model().variables); }

    void check_arrow() const {
        if (variables_.size() < 2) return;
        if (is_exogenous(model().options, variables_.back())) {
            throw InputError(fmt::format(
                "--variables: the last one is the response, but nothing predicts '{}'. Name the predictor first.",
                model().variables[variables_.back()].name));
        }
        if (by_ >= 0 && measured_index(model().variables, by_) == variables_.front()) {
            throw InputError("--by names the predictor itself. Give --variables FROM,TO and another moderator.");
        }
    }

    [[nodiscard]] Picture arrow_scatter(const Dataset& data) const {
        check_arrow();
        const std::vector<ModeratedPair> pairs = variables_.empty() || variables_.size() == 3
                                                     ? plot::moderated_pairs(model(), variables_, -1)
                                                     : std::vector<ModeratedPair>{};
        if (pairs.empty())
            throw InputError("--kind scatter needs three variables. Give --variables PREDICTOR,MODERATOR,RESPONSE.");
        const auto [response, predictor, moderator] = pairs.front();
        return with_notes(plot::scatter_figure(data, {response, moderator, predictor}, true), row_notes());
    }

    /// How the rows of repeated measures differ from those of the data file.
    [[nodiscard]] std::vector<std::string> row_notes() const {
        std::vector<std::string> notes;
        if (model().options.network == Network::between) return {"Each row is one person's means."};
        if (model().row_use.people > 0)
            notes.emplace_back("Continuous variables that change within people count from the person's mean.");
        if (lagged()) notes.emplace_back("Only the rows that have an earlier row at every lag are shown.");
        if (model().options.bandwidth > 0) notes.emplace_back("The rows are those of all times.");
        return notes;
    }

    [[nodiscard]] const Bootstrap& require_bootstrap() const {
        if (results_.bootstrap) return *results_.bootstrap;
        throw InputError(
            fmt::format("'{}' has no difference tests. Plot a result of `mnm bootstrap` without --drop-cases.", file_));
    }

    const Dataset& require_rows(std::string_view option) const {
        if (results_.data) return *results_.data;
        if (model().options.network == Network::contemporaneous) {
            throw InputError(
                fmt::format("{} needs the analysed rows. Those of a contemporaneous network are residuals, which '{}' "
                            "does not hold. Use the temporal network.",
                            option, file_));
        }
        throw InputError(
            fmt::format("{} needs the analysed rows, which '{}' does not hold. Use a model that was fitted "
                        "without --no-store-data.",
                        option, file_));
    }

    [[nodiscard]] int usual_moderator() const {
        const std::vector<int> moderators = plot::moderators_of(model());
        if (!moderators.empty() && !arguments_.has("values")) return moderators.front();
        if (moderators.size() == 1) return moderators.front();
        throw InputError("Name the variable to condition on with --by.");
    }

    const Arguments& arguments_;
    std::string file_;
    plot::ModelResults results_;
    plot::NetworkOptions options_;
    int by_ = -1;
    std::vector<int> variables_;
};

PictureKind model_picture(const std::string& name, const std::string& takes, auto draw) {
    return {name, takes, [draw](const ResultFiles& files, const Arguments& arguments) {
                return std::invoke(draw, ModelPictures(files, arguments));
            }};
}

}  // namespace

std::vector<PictureKind> model_pictures() {
    const auto network = [](const std::string& name, plot::NetworkKind kind) {
        return model_picture(name, network_takes + " predictability",
                             [kind](ModelPictures&& pictures) { return pictures.network(kind); });
    };
    return {network("network", plot::NetworkKind::edges),
            network("factors", plot::NetworkKind::factors),
            network("nodewise", plot::NetworkKind::nodewise),
            model_picture("networks", network_takes, &ModelPictures::networks),
            model_picture("conditioned", network_takes + " by values", &ModelPictures::conditioned),
            model_picture("curve", "top by variables", &ModelPictures::curves),
            model_picture("intervals", "top around", &ModelPictures::intervals),
            model_picture("differences", "top around", &ModelPictures::differences),
            model_picture("stability", "node-group", &ModelPictures::stability),
            model_picture("centrality", "top node-group", &ModelPictures::centrality),
            model_picture("centrality-differences", "top node-group measure", &ModelPictures::centrality_differences),
            model_picture("histograms", "variables", &ModelPictures::histograms),
            model_picture("scatter", "variables", &ModelPictures::scatter)};
}

std::string usual_model_picture(const ResultFile& file, const Arguments& arguments) {
    if (arguments.has("variables")) return "curve";
    if (arguments.has("measure")) return "centrality-differences";
    if (arguments.has("by") || arguments.has("values")) return "conditioned";
    if (file.kind() == "model") return read_models_file(file, WithData::no).by >= 0 ? "conditioned" : "";
    if (asks_for_network(arguments) || arguments.has("predictability")) return "";
    if (lower_case(arguments.path("output").extension().string()) == ".graphml") return "";
    return read_bootstrap(file).options.drop_cases ? "stability" : "intervals";
}

}  // namespace mnm
