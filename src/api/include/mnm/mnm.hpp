#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <vector>

/// Moderated Network Models from C++17: data and options in, a model out. Link `mnm::mnm` after `find_package(mnm)`.
///
/// Bad data, options or files throw std::invalid_argument, with the message that the program would print; other
/// failures throw another std::exception. Everything may be called from several threads. MPI is not used.
#pragma GCC visibility push(default)
namespace mnm::api {

enum class Type { gaussian, count, categorical };

struct Column {
    std::string name;
    std::vector<double> values;  ///< NaN is missing, and drops its row. A category is its index in `categories`.
    Type type = Type::gaussian;
    std::vector<std::string> categories = {};  ///< The first is the reference.
};

struct Data {
    std::vector<Column> columns;
    std::vector<Column> covariates = {};  ///< Adjusted for, and no part of the network.
    std::vector<double> weights = {};     ///< One for each row, or none.
};

/// The main options of `mnm fit`, with the same words and defaults. `run` takes all of them.
struct Options {
    std::vector<std::string> moderators = {"all"};         ///< {"all"}, {"none"}, or names.
    std::vector<std::array<std::string, 3>> triples = {};  ///< If any, these replace `moderators`.
    bool sequential = false;
    std::string hierarchy = "none";
    bool overparameterize = false;
    std::string select = "ebic";
    double gamma = 0.5;
    int folds = 10;
    double fdr = 0.05;
    double alpha = 1;
    std::vector<double> moderation_penalty = {1};
    std::string rule = "and";
    std::string threshold = "lw";
    std::string combine = "magnitude";
    std::string path = "early";
    std::uint32_t seed = 1;
    int threads = 0;         ///< 0 for all the cores that the process may use.
    bool store_data = true;  ///< Whether a saved model holds the rows, as `mnm bootstrap` needs.
    std::vector<std::string> exogenous = {};
};

/// A pairwise effect (two variables) or a moderation effect (three).
struct Effect {
    std::vector<std::string> variables;
    double weight = 0;  ///< Signed; the size alone where `sign` is 0.
    int sign = 0;
    double slope = 0;              ///< As `weight`, but of the plain product. To report, use `slopes`.
    bool conflict = false;         ///< The nodewise estimates differ in sign, so that the weight misleads.
    std::vector<double> nodewise;  ///< The estimate in each variable's regression; NaN for an exogenous variable.
    double lower = std::numeric_limits<double>::quiet_NaN();  ///< With `select` "fdr": the 95% interval...
    double upper = std::numeric_limits<double>::quiet_NaN();
    double p_value = std::numeric_limits<double>::quiet_NaN();  ///< ...and the adjusted p-value.
    /// Of a moderation effect: for each variable as the moderator, the change in the weight of the other two per sd,
    /// unit or category of it.
    std::vector<double> slopes = {};
    bool doubtful = false;  ///< With `select` "fdr": a curved relation can explain it.
};

/// A fitted model. It never changes, and copies are cheap.
class Model {
public:
    /// Reads a model file of the program or of `save`.
    [[nodiscard]] static Model load(const std::string& path);
    /// Writes a file that every command of the program reads.
    void save(const std::string& path) const;

    [[nodiscard]] std::size_t rows() const;
    [[nodiscard]] std::vector<std::string> variables() const;
    /// The present effects, pairwise ones first.
    [[nodiscard]] std::vector<Effect> effects() const;
    [[nodiscard]] std::vector<std::string> warnings() const;
    /// The text that `mnm fit` prints.
    [[nodiscard]] std::string summary() const;

private:
    struct Content;
    friend Model fit(const Data& data, const Options& options);
    explicit Model(std::shared_ptr<const Content> content);

    std::shared_ptr<const Content> content_;
};

[[nodiscard]] Model fit(const Data& data, const Options& options = {});

/// What a command has printed.
struct Output {
    std::string text;      ///< Its standard output.
    std::string messages;  ///< Its notes and warnings.
};

/// Runs any command of the program but `run`, with all of its options, on files:
/// `run("bootstrap", {"model.h5", "-o", "boot.h5"})`. Calls from several threads take turns.
Output run(const std::string& command, const std::vector<std::string>& arguments);

[[nodiscard]] std::string version();

}  // namespace mnm::api
#pragma GCC visibility pop
