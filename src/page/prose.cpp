#include "page/prose.hpp"

#include <array>

#include "base/text.hpp"
#include "plot/canvas/lettering.hpp"
#include "report/effects.hpp"

namespace mnm::page {
namespace {

struct Reference {
    const char* citation;
    const char* entry;
};

/// By `Work`.
constexpr std::array<Reference, 16> references = {{
    {"Benjamini & Hochberg, 1995",
     "Benjamini, Y., & Hochberg, Y. (1995). Controlling the false discovery rate: A practical and powerful approach to "
     "multiple testing. Journal of the Royal Statistical Society: Series B, 57(1), 289–300."},
    {"Danaher et al., 2014",
     "Danaher, P., Wang, P., & Witten, D. M. (2014). The joint graphical lasso for inverse covariance estimation "
     "across multiple classes. Journal of the Royal Statistical Society: Series B, 76(2), 373–397."},
    {"Epskamp et al., 2018",
     "Epskamp, S., Borsboom, D., & Fried, E. I. (2018). Estimating psychological networks and their accuracy: A "
     "tutorial paper. Behavior Research Methods, 50(1), 195–212."},
    {"Epskamp, Waldorp, et al., 2018",
     "Epskamp, S., Waldorp, L. J., Mõttus, R., & Borsboom, D. (2018). The Gaussian graphical model in cross-sectional "
     "and time-series data. Multivariate Behavioral Research, 53(4), 453–480."},
    {"Foygel & Drton, 2010",
     "Foygel, R., & Drton, M. (2010). Extended Bayesian information criteria for Gaussian graphical models. Advances "
     "in Neural Information Processing Systems, 23, 604–612."},
    {"Friedman et al., 2008",
     "Friedman, J., Hastie, T., & Tibshirani, R. (2008). Sparse inverse covariance estimation with the graphical "
     "lasso. Biostatistics, 9(3), 432–441."},
    {"Haslbeck et al., 2021",
     "Haslbeck, J. M. B., Borsboom, D., & Waldorp, L. J. (2021). Moderated network models. Multivariate Behavioral "
     "Research, 56(2), 256–287."},
    {"Haslbeck, Bringmann, & Waldorp, 2021",
     "Haslbeck, J. M. B., Bringmann, L. F., & Waldorp, L. J. (2021). A tutorial on estimating time-varying vector "
     "autoregressive models. Multivariate Behavioral Research, 56(1), 120–149."},
    {"Haslbeck & Waldorp, 2018",
     "Haslbeck, J. M. B., & Waldorp, L. J. (2018). How well do network models predict observations? On the importance "
     "of predictability in network models. Behavior Research Methods, 50(2), 853–861."},
    {"Haslbeck & Waldorp, 2020",
     "Haslbeck, J. M. B., & Waldorp, L. J. (2020). mgm: Estimating time-varying mixed graphical models in "
     "high-dimensional data. Journal of Statistical Software, 93(8), 1–46."},
    {"Liu et al., 2009",
     "Liu, H., Lafferty, J., & Wasserman, L. (2009). The nonparanormal: Semiparametric estimation of high dimensional "
     "undirected graphs. Journal of Machine Learning Research, 10, 2295–2328."},
    {"Loh & Wainwright, 2013",
     "Loh, P.-L., & Wainwright, M. J. (2013). Structure estimation for discrete graphical models: Generalized "
     "covariance matrices and their inverses. The Annals of Statistics, 41(6), 3022–3049."},
    {"Meinshausen & Bühlmann, 2006",
     "Meinshausen, N., & Bühlmann, P. (2006). High-dimensional graphs and variable selection with the lasso. The "
     "Annals of Statistics, 34(3), 1436–1462."},
    {"Tibshirani, 1996",
     "Tibshirani, R. (1996). Regression shrinkage and selection via the lasso. Journal of the Royal Statistical "
     "Society: Series B, 58(1), 267–288."},
    {"van Borkulo et al., 2023",
     "van Borkulo, C. D., van Bork, R., Boschloo, L., Kossakowski, J. J., Tio, P., Schoevers, R. A., Borsboom, D., & "
     "Waldorp, L. J. (2023). Comparing network structures on three aspects: A permutation test. Psychological Methods, "
     "28(6), 1273–1285."},
    {"Zou & Hastie, 2005",
     "Zou, H., & Hastie, T. (2005). Regularization and variable selection via the elastic net. Journal of the Royal "
     "Statistical Society: Series B, 67(2), 301–320."},
}};

}  // namespace

void Prose::add(std::string_view sentence) {
    if (!text_.empty()) text_ += ' ';
    text_ += sentence;
}

std::string Prose::cite(Work work) {
    cited_.insert(work);
    return references.at(static_cast<std::size_t>(work)).citation;
}

void Prose::write_to(Page& page) const {
    page.section("Methods");
    page.markup("<p class=\"hint\">A paragraph to adapt for a paper. It follows the settings of this analysis.</p>\n");
    page.markup("<blockquote id=\"methods-text\">" + plot::escaped(text_) +
                "</blockquote>\n<ul class=\"references\">\n");
    for (const Work work : cited_) {
        page.markup("<li>" + plot::escaped(references.at(static_cast<std::size_t>(work)).entry) + "</li>\n");
    }
    page.markup("</ul>\n");
}

std::string in_words(std::vector<std::string> items) {
    if (items.size() < 2 || items.size() > 12) return some_of(items, 12);
    const std::string last = items.back();
    items.pop_back();
    return join(items, ", ") + " and " + last;
}

}  // namespace mnm::page
