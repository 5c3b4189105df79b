#include "model/words.hpp"
#include "results/model/file.hpp"
#include "store/columns.hpp"

namespace mnm {
namespace {

/// The options that are attributes, for writing and for reading.
void visit_single_options(auto& options, const auto& value, const auto& word) {
    word("moderation", options.moderation, moderation_words);
    value("sequential", options.sequential);
    word("hierarchy", options.hierarchy, hierarchy_words);
    value("overparameterize", options.overparameterize);
    word("select", options.select, selection_words);
    value("gamma", options.gamma);
    value("folds", options.folds);
    value("fdr", options.fdr);
    value("alpha", options.alpha);
    word("rule", options.rule, rule_words);
    word("threshold", options.threshold, threshold_words);
    word("combine", options.combine, combine_words);
    word("path", options.path, path_words);
}

}  // namespace

void write_fit_options(const hdf5::Group& group, const FitOptions& options) {
    visit_single_options(
        options, [&](const char* name, auto field) { group.set(name, field); },
        [&](const char* name, auto field, const auto& words) { group.set(name, words(field)); });
    group.set("seed", static_cast<std::int64_t>(options.seed));
    group.write("moderation_penalty", options.moderation_penalty);
    group.write("moderators", options.moderators);
    std::vector<int> triples;
    for (const auto& triple : options.triples) triples.insert(triples.end(), triple.begin(), triple.end());
    group.write("triples", triples, {options.triples.size(), 3});
}

FitOptions read_fit_options(const hdf5::Group& group, std::size_t variables) {
    FitOptions options;
    visit_single_options(
        options, [&]<class T>(const char* name, T& field) { field = group.get<T>(name); },
        [&](const char* name, auto& field, const auto& words) {
            field = stored_word(group, name, group.get<std::string>(name), words);
        });
    options.seed = group.get<std::int64_t>("seed");
    options.moderation_penalty = group.read<double>("moderation_penalty");
    group.require(!options.moderation_penalty.empty(), "moderation_penalty", "is empty");
    options.moderators = group.read_indices("moderators", 0, variables);
    const std::vector<int> triples = group.read_indices("triples", 0, variables);
    group.require(triples.size() % 3 == 0, "triples", "has the wrong size");
    for (std::size_t i = 0; i < triples.size(); i += 3) {
        options.triples.push_back({triples[i], triples[i + 1], triples[i + 2]});
    }
    return options;
}

}  // namespace mnm
