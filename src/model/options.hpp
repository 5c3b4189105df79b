#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <optional>
#include <string>
#include "base/bytes.hpp"

namespace mnm {

enum class Moderation { all, none, listed, triples };
enum class Selection { ebic, cv, none, fdr };
enum class Rule { all_nonzero, any_nonzero };  ///< AND, OR.
enum class Threshold { lw, hw, none };
enum class Combine { magnitude, mean, geometric };
enum class PathExtent { early, full };
enum class Hierarchy { none, weak, strong };
/// The models of repeated measures. The main one is the temporal network, or without lags the within-person one.
enum class Network { main, contemporaneous, between };

/// A kernel of this width weighs all rows nearly alike.
inline constexpr double widest_bandwidth = 1;

/// The effects of the final fit of `Selection::fdr`, as ascending keys (see effect_key.hpp).
struct Shortlist {
    std::vector<std::uint64_t> tested;
    std::vector<std::uint64_t> held;  ///< Adjusted for, but not tested.
    double null_exponent = 1;         ///< The power to which the p-values of triples are raised.

    void fields(auto& visit) { visit(tested, held, null_exponent); }
};

/// Everything besides the data that decides a fit. Variables are indices of the data's columns. Each field has one row
/// in option_table.cpp, from which the command line, job files, result files, JSON and packing follow.
struct FitOptions {
    Moderation moderation = Moderation::all;  ///< Which products are candidates.
    std::vector<int> moderators;              ///< Ascending; for `Moderation::listed`.
    std::vector<std::array<int, 3>> triples;  ///< Each ascending; for `Moderation::triples`.
    std::vector<int> exogenous;               ///< Ascending. These predict and moderate, but have no regression.
    bool sequential = false;                  ///< One model for each moderator alone, combined.
    Selection select = Selection::ebic;       ///< How the penalty, and so the set of effects, is chosen.
    double gamma = 0.5;                       ///< The EBIC's extra price for a term; 0 gives the BIC.
    int folds = 10;                           ///< Of `Selection::cv`.
    double alpha = 1;                         ///< Elastic net mixing: 1 is the lasso, 0 the ridge.
    double fdr = 0.05;                        ///< The false discovery rate of `Selection::fdr`.
    Rule rule = Rule::all_nonzero;            ///< How many of its regressions must have an effect.
    Threshold threshold = Threshold::lw;      ///< The cut-off below which a coefficient counts as zero.
    Combine combine = Combine::magnitude;     ///< How an effect's nodewise estimates become one weight.
    PathExtent path = PathExtent::early;      ///< Whether a path is left once no later penalty can be selected.
    bool overparameterize = false;            ///< An indicator for every category, with no reference.
    Hierarchy hierarchy = Hierarchy::none;    ///< How many of its pairs a moderation effect needs.
    /// Penalty of a product relative to that of a variable. Of several, each regression takes the best by its
    /// criterion.
    std::vector<double> moderation_penalty = {1};
    std::uint64_t seed = 1;  ///< Of the random numbers, such as those that assign folds.
    bool impute = false;     ///< Whether rows with gaps are kept, and so imputed (see methods/impute).
    int imputations = 10;

    // Repeated measures; see regression_rows.hpp.
    std::string person;  ///< The columns from which the data's `Occasions` were read; empty if not given.
    std::string day;
    std::string beep;
    std::string time;
    std::vector<std::int64_t> lags;  ///< Ascending.
    double bandwidth = 0;  ///< The sd of the kernel in time, which runs from 0 to 1; 0 if all rows weigh alike.
    bool choose_bandwidth = false;  ///< Whether the command replaces it by the choice of cross-validation.
    int points = 20;                ///< The models of a time-varying result...
    double at_time = 0;             ///< ...and the time of this one.
    std::vector<double> time_span;  ///< Times 0 and 1 in the data's units. If empty, a fit finds them.
    Network network = Network::main;

    [[nodiscard]] int largest_lag() const { return lags.empty() ? 0 : static_cast<int>(lags.back()); }

    /// No option of users, and in no file: a bootstrap replicate takes its sample's shortlist instead of searching.
    std::optional<Shortlist> shortlist;

    void fields(Packer& visit) const;
    void fields(Unpacker& visit);
};

}  // namespace mnm
