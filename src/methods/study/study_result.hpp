#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "methods/simulate/gap_maker.hpp"
#include "methods/study/estimate.hpp"
#include "model/options.hpp"

namespace mnm {

/// Where the models of a study come from.
enum class StudyDesign {
    paper,      ///< Random graphs with one moderator, the last variable.
    isolated,   ///< One graph of 8 variables in which the types of effect do not touch.
    neighbors,  ///< Gaussian graphical models of 20 variables, the first of which has 1 to 4 neighbours.
    null,       ///< Independent skewed items with five answers.
};

/// In a name, 1 means that the true moderator is given, 2 that each variable is tried in turn and the findings are
/// pooled, and 3 that one model has all moderators.
enum class StudyMethod { mnm1, mnm2, mnm3, nct1, nct2, fgl1, fgl2, fdr1, fdr3 };

/// Everything that decides a study.
struct StudyOptions {
    StudyDesign design = StudyDesign::paper;
    std::vector<StudyMethod> methods;
    std::vector<std::size_t> sizes = {30, 43, 63, 92, 133, 193, 280, 407, 591, 858, 1245, 1808};  ///< Ascending.
    std::size_t replications = 100;
    bool as_published = false;  ///< Scores as the authors' code did, not as their text says.
    double effect_size = 0.2;
    int variables = 13;      ///< Of the designs `paper` and `null`.
    int edges_per_type = 2;  ///< Of the design `paper`: unmoderated, partly moderated and fully moderated edges.
    std::size_t permutations = 1000;
    FitOptions fit;  ///< Each method sets the moderators, and FDR1 and FDR3 the selection. Its seed is the study's.
    GapDesign gaps;

    void fields(auto& visit) {
        visit(design, methods, sizes, replications, as_published, effect_size, variables, edges_per_type, permutations,
              fit, gaps);
    }
};

/// One figure of a study.
struct StudyCell {
    std::string effect_type;  ///< Such as "pairwise_unmoderated" or "moderation_full".
    std::string method;       ///< Such as "MNM1".
    std::size_t n = 0;
    std::string measure;
    MeanShare estimate;
};

struct StudyResult {
    StudyOptions options;
    /// The measures "sensitivity" and "precision", ordered by effect type, measure, method and n, so that a curve is a
    /// run of cells. Empty for the design `null`, which has nothing to find.
    std::vector<StudyCell> recovery;
    /// Likewise for the effect types "pairwise" and "moderation": "false_discovery_share", "any_false_finding" and,
    /// for methods with intervals, "coverage" (of the true effects found) and "coverage_all" (of all findings).
    std::vector<StudyCell> errors;
    std::vector<double> rejected;  ///< Per model, the share of chains that the sampler rejected.
    std::size_t unfitted = 0;      ///< Samples that could not be fitted, which count as finding nothing.
};

}  // namespace mnm
