#pragma once

#include "page/prose.hpp"
#include "results/model/pictures/model_results.hpp"
#include "results/shared/kind.hpp"

/// What a report adds for repeated measures. A model of independent rows gets no section or sentence.
namespace mnm::page {

/// How to read the network.
void add_reading(Page& page, const Model& model);

/// A section with the contemporaneous and the between-person network.
void add_networks_beside(Page& page, const plot::ModelResults& results, plot::NetworkOptions options);

/// "858 cases", or "2750 rows of 79 people".
[[nodiscard]] std::string sample_words(const Model& model);

/// The sentences on people, lags and time.
void describe_occasions(Prose& prose, const Model& model);

/// The sentences on the networks beside the model.
void describe_networks_beside(Prose& prose, const plot::ModelResults& results);

/// What is resampled whole, and what tests take as independent: "people", "blocks of consecutive days" or "cases".
[[nodiscard]] std::string independent_unit_words(const Model& model);

}  // namespace mnm::page
