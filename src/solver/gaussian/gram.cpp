#include "solver/gaussian/gram.hpp"

#include <algorithm>

#include "base/assert.hpp"
#include "solver/moments.hpp"

namespace mnm {

Gram gram_from_moments(std::vector<Term> terms, Block<double> moments) {
    const Index size = std::ssize(terms);
    MNM_ASSERT(std::ssize(moments) == size * size && terms[0] == constant_term);
    std::vector<TermScale> scales(size);
    std::vector<double> means(size);
    std::vector<double> inverses(size);
    for (Index i = 0; i < size; ++i) {
        scales[i] = scale_from_moments(moments[i], moments[i * size + i]);
        means[i] = scales[i].mean;
        inverses[i] = i > 0 && scales[i].sd > 0 ? 1 / scales[i].sd : 0;
    }
    for (Index i = 0; i < size; ++i) {
        double* row = moments.data() + i * size;
        for (Index j = i; j < size; ++j) row[j] = (row[j] - means[i] * means[j]) * (inverses[i] * inverses[j]);
    }
    constexpr Index strip = 16;  // Mirrored in strips, so that each cache line is fetched once.
    for (Index first = 0; first < size; first += strip) {
        for (Index j = first; j < size; ++j) {
            for (Index i = first; i < std::min(first + strip, j); ++i) moments[j * size + i] = moments[i * size + j];
        }
    }
    return {std::move(terms), std::move(scales), std::move(moments)};
}

Gram extend_gram(const Design& design, const GramView& old, std::span<const Term> added) {
    const Index count = std::ssize(added);
    const Index size = old.size() + count;
    // With the added terms on the left, each old one is formed only once.
    std::vector<Term> right(added.begin(), added.end());
    right.insert(right.end(), old.terms.begin(), old.terms.end());
    std::vector<double> moments(count * size);
    add_moments(design, added, right, true, moments.data(), size);
    if (old.size() == 0) return gram_from_moments(std::move(right), {moments.begin(), moments.end()});

    std::rotate(right.begin(), right.begin() + count, right.end());
    Gram gram{std::move(right), {old.scales.begin(), old.scales.end()}, Block<double>(size * size)};
    for (Index k = 0; k < count; ++k)
        gram.scales.push_back(scale_from_moments(moments[k * size + count], moments[k * size + k]));
    std::vector<double> inverses(size);
    for (Index j = 1; j < size; ++j) inverses[j] = gram.scales[j].sd > 0 ? 1 / gram.scales[j].sd : 0;
    for (Index j = 0; j < size; ++j) {
        double* row = &gram.correlations[j * size];
        if (j < old.size()) std::copy_n(old.row(j), old.size(), row);
        const Index place = j < old.size() ? count + j : j - old.size();
        for (Index k = 0, i = old.size(); k <= std::min(place, count - 1); ++k, ++i) {
            const double covariance = moments[k * size + place] - gram.scales[i].mean * gram.scales[j].mean;
            row[i] = gram.correlations[i * size + j] = covariance * (inverses[i] * inverses[j]);
        }
    }
    return gram;
}

std::vector<Term> gram_terms(const Layout& layout, const TermSet& products) {
    std::vector<Term> terms = {constant_term};
    for (int column = 0; column < layout.columns(); ++column) terms.push_back({column});
    for (const Term term : list_terms(layout, products)) {
        if (term.is_product()) terms.push_back(term);
    }
    return terms;
}

std::vector<double> base_moments(const Design& design) {
    const std::vector<Term> terms = gram_terms(*design.layout, {.response = -1});
    std::vector<double> moments(terms.size() * terms.size());
    add_moments(design, terms, terms, true, moments.data(), std::ssize(terms));
    return moments;
}

Gram moderator_gram(const Design& design, int moderator, std::span<const double> base) {
    const Layout& layout = *design.layout;
    const int first = layout.start[moderator];
    const int levels = layout.start[moderator + 1] - first + 1;  // The moderator's columns, after a column of ones.
    const Index width = layout.columns() + 1;

    // The base moments under the weights w * m_c * m_d. Two indicators of one variable are never both 1.
    std::vector<std::vector<double>> blocks(levels * levels);
    std::vector<const double*> block_of(levels * levels, nullptr);
    block_of[0] = base.data();
    std::vector<double> weights(design.rows);
    Design reweighted = design;
    reweighted.weights = weights;
    for (int level = 1; level < levels; ++level) {
        const int column = first + level - 1;
        for (const int other : {0, level}) {
            write_term(design, {column, other == 0 ? -1 : column}, 0, design.rows, true, weights.data());
            const double* block = (blocks[other * levels + level] = base_moments(reweighted)).data();
            block_of[other * levels + level] = block_of[level * levels + other] = block;
        }
    }

    std::vector<Term> terms = gram_terms(layout, {.response = -1, .moderators = {moderator}});
    const Index size = std::ssize(terms);
    std::vector<int> level_of(size);
    std::vector<Index> base_of(size);
    for (Index i = 0; i < size; ++i) {
        auto [a, b] = terms[i];
        if (b >= 0 && layout.variable[a] == moderator) std::swap(a, b);
        level_of[i] = b < 0 ? 0 : b - first + 1;
        base_of[i] = a + 1;
    }
    Block<double> moments(size * size);
    for (Index i = 0; i < size; ++i) {
        for (Index j = i; j < size; ++j) {
            const double* block = block_of[level_of[i] * levels + level_of[j]];
            const auto [low, high] = std::minmax(base_of[i], base_of[j]);
            if (block != nullptr) moments[i * size + j] = block[low * width + high];
        }
    }
    return gram_from_moments(std::move(terms), std::move(moments));
}

}  // namespace mnm
