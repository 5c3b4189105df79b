#include "store/written_model.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <fstream>
#include <map>
#include <set>
#include <system_error>

#include "base/error.hpp"
#include "base/text.hpp"
#include "methods/simulate/diary.hpp"
#include "model/directed.hpp"

namespace mnm {
namespace {

constexpr int written_version = 1;

constexpr std::int64_t most_written_variables = 100'000;
/// Of bounds, weights and intercepts. Chains run in single precision, which holds every count up to here.
constexpr double largest_written_number = 1e6;

using Names = std::vector<std::string>;

class WrittenModel {
public:
    explicit WrittenModel(const std::filesystem::path& path) : file_(path.string()) {
        std::ifstream stream(path, std::ios::binary);
        if (!stream || std::filesystem::is_directory(path)) {
            throw InputError(fmt::format("cannot read {}: {}. Name a model written in TOML, or a fitted one.", file_,
                                         std::generic_category().message(stream ? EISDIR : errno)));
        }
        try {
            // The parser seeks in a stream, which a pipe does not allow.
            root_ = toml::parse(std::string(std::istreambuf_iterator<char>(stream), {}));
        } catch (const toml::parse_error& error) {
            throw InputError(fmt::format("{}, line {}: {}. A model is a TOML file in UTF-8, or a result of 'mnm fit'.",
                                         file_, error.source().begin.line, error.description()));
        }
    }

    Generator read() {
        const toml::node* version = root_.get("format_version");
        if (version && !version->is_integer())
            fail(*version, "'format_version' must be a whole number, without quotes.");
        if (version && version->value_exact<std::int64_t>() != written_version) {
            fail(*version, fmt::format("this program reads format_version {}. Use a newer one.", written_version));
        }
        check_keys(root_, {"format_version", "variables", "variable", "effects", "copies", "bound"});
        read_variables();
        if (const toml::node* settings = root_.get("variable")) {
            for (const auto& [name, node] : table(*settings, "variable")) {
                read_settings(table(node, name.str()), block_[index_of(std::string(name.str()), node)]);
            }
        }
        if (const toml::node* effects = root_.get("effects")) {
            for (const toml::node& effect : list(*effects, "effects")) read_effect(table(effect, "each effect"));
        }
        if (!arrows_.empty()) return lagged();
        if (diary_setting_ != nullptr)
            fail(*diary_setting_,
                 "'trait' and 'between' apply only to a lagged model, whose effects have a 'response'.");
        const toml::node* copies = root_.get("copies");
        return repeat(copies ? whole_number(*copies, "copies", most_written_variables / block_.size()) : 1);
    }

private:
    [[noreturn]] void fail(const toml::node& node, std::string_view problem) const {
        throw InputError(fmt::format("{}, line {}: {}", file_, node.source().begin.line, problem));
    }

    void check_keys(const toml::table& keys, const Names& known) const {
        for (const auto& [key, node] : keys) {
            if (std::find(known.begin(), known.end(), key.str()) != known.end()) continue;
            fail(node, fmt::format("unknown key '{}'.{} The keys here are {}.", key.str(), suggestion(key.str(), known),
                                   join(known, ", ")));
        }
    }

    const toml::node& required(const toml::table& keys, std::string_view key) const {
        if (!keys.contains(key)) fail(keys, fmt::format("the key '{}' is missing.", key));
        return *keys.get(key);
    }

    const toml::table& table(const toml::node& node, std::string_view what) const {
        if (!node.is_table()) fail(node, fmt::format("{} must be a table of keys and values.", what));
        return *node.as_table();
    }

    const toml::array& list(const toml::node& node, std::string_view key) const {
        if (!node.is_array()) fail(node, fmt::format("'{}' must be a list in square brackets.", key));
        return *node.as_array();
    }

    int whole_number(const toml::node& node, std::string_view key, std::int64_t most) const {
        const std::int64_t value = node.value_exact<std::int64_t>().value_or(0);
        if (value < 1 || value > most) fail(node, fmt::format("'{}' must be a whole number from 1 to {}.", key, most));
        return static_cast<int>(value);
    }

    double number(const toml::node& node, std::string_view key, double largest = largest_written_number) const {
        const double value = node.is_number() ? node.value_or(std::nan("")) : std::nan("");
        if (!(std::abs(value) <= largest)) {
            fail(node, fmt::format("'{}' must be a number of size at most {:g}.", key, largest));
        }
        return value;
    }

    double positive(const toml::node& node, std::string_view key, double largest) const {
        const double value = number(node, key, largest);
        if (value <= 0) fail(node, fmt::format("'{}' must be above 0.", key));
        return value;
    }

    /// Distinct names. A whole number stands for its digits.
    Names names(const toml::node& node, std::string_view key) const {
        Names found;
        std::set<std::string> seen;
        for (const toml::node& item : list(node, key)) {
            const auto digits = item.value_exact<std::int64_t>();
            found.push_back(digits ? std::to_string(*digits) : item.value_or(std::string()));
            if (found.back().empty()) fail(item, fmt::format("'{}' must hold names in quotes, none empty.", key));
            if (!seen.insert(found.back()).second) fail(item, fmt::format("'{}' has '{}' twice.", key, found.back()));
        }
        return found;
    }

    void read_variables() {
        const toml::node& node = required(root_, "variables");
        numbered_ = !node.is_array();
        if (numbered_) {
            block_ = gaussian_generator(whole_number(node, "variables", most_written_variables)).conditionals;
        } else {
            for (const std::string& name : names(node, "variables")) block_.emplace_back().variable.name = name;
            if (block_.empty()) fail(node, "'variables' is empty. List their names, or give their number.");
        }
        const toml::node* bound = root_.get("bound");
        for (std::size_t v = 0; v < block_.size(); ++v) {
            indices_[block_[v].variable.name] = static_cast<int>(v);
            if (bound) block_[v].bound = positive(*bound, "bound", largest_written_number);
        }
    }

    int index_of(const std::string& name, const toml::node& place) const {
        if (const auto found = indices_.find(name); found != indices_.end()) return found->second;
        Names known;
        for (std::size_t v = 0; v < block_.size(); ++v) {
            if (name == std::to_string(v + 1)) return static_cast<int>(v);
            known.push_back(block_[v].variable.name);
        }
        fail(place, fmt::format("'{}' is not among 'variables'.{}", name, suggestion(name, known)));
    }

    void read_settings(const toml::table& keys, Conditional& conditional) {
        const std::string type = keys.contains("type") ? keys["type"].value_or(std::string()) : "gaussian";
        if (type == "categorical") {
            check_keys(keys, {"type", "categories", "intercepts", "trait"});
            read_categories(keys, conditional);
        } else if (type == "count") {
            check_keys(keys, {"type", "intercept", "trait"});
            conditional.variable.type = VariableType::count;
            conditional.bound = largest_written_number;
        } else if (type == "gaussian") {
            constexpr double largest_unit = 1e100;
            check_keys(keys, {"type", "intercept", "location", "scale", "trait", "between"});
            Scaling& scaling = conditional.scaling;
            if (const toml::node* node = keys.get("location")) scaling.mean = number(*node, "location", largest_unit);
            if (const toml::node* node = keys.get("scale")) scaling.sd = positive(*node, "scale", largest_unit);
        } else {
            fail(*keys.get("type"), R"('type' must be "gaussian", "categorical" or "count".)");
        }
        if (const toml::node* node = keys.get("intercept")) conditional.intercepts = {number(*node, "intercept")};
        if (const toml::node* node = keys.get("trait")) {
            if (!node->is_boolean()) fail(*node, "'trait' must be true or false.");
            conditional.variable.trait = node->value_or(false);
            diary_setting_ = node;
        }
        if (const toml::node* node = keys.get("between")) {
            conditional.between = positive(*node, "between", largest_written_number);
            diary_setting_ = node;
        }
    }

    void read_categories(const toml::table& keys, Conditional& conditional) const {
        const toml::node& labels = required(keys, "categories");
        conditional.variable.type = VariableType::categorical;
        conditional.variable.categories = names(labels, "categories");
        const std::size_t count = conditional.variable.categories.size();
        if (count < 2) fail(labels, "'categories' needs at least two labels.");
        conditional.intercepts.assign(count, 0);
        if (const toml::node* node = keys.get("intercepts")) {
            const toml::array& values = list(*node, "intercepts");
            if (values.size() != count)
                fail(*node, fmt::format("'intercepts' needs {} numbers, one a category.", count));
            for (std::size_t k = 0; k < count; ++k) conditional.intercepts[k] = number(values[k], "intercepts");
        }
    }

    /// NAME or NAME=CATEGORY. A binary variable alone stands for its second category.
    Factor read_factor(const std::string& text, const toml::node& place) const {
        const std::size_t equals = indices_.contains(text) ? std::string::npos : text.find('=');
        const int index = index_of(text.substr(0, equals), place);
        const Variable& variable = block_[index].variable;
        const Names& labels = variable.categories;
        if (equals == std::string::npos) {
            if (labels.size() <= 2) return {index, labels.empty() ? 0 : 1};
            fail(place, fmt::format("'{0}' has {1} categories. Name one, as in \"{0}={2}\".", variable.name,
                                    labels.size(), labels[1]));
        }
        if (labels.empty()) fail(place, fmt::format("'{}' has no categories. Give its name alone.", variable.name));
        const auto label = std::find(labels.begin(), labels.end(), text.substr(equals + 1));
        if (label == labels.end()) {
            fail(place, fmt::format("'{}' has no category '{}'. It has {}.", variable.name, text.substr(equals + 1),
                                    join(labels, ", ")));
        }
        return {index, static_cast<int>(label - labels.begin())};
    }

    void read_arrow(const toml::table& keys, const toml::node& response, std::vector<Factor> factors) {
        constexpr int longest_lag = 100;
        if (factors.empty() || factors.size() > 2 ||
            (factors.size() == 2 && factors[0].variable == factors[1].variable)) {
            fail(response, "a lagged effect needs one predictor in 'variables', or two different ones (moderation).");
        }
        std::sort(factors.begin(), factors.end());
        if (!response.is_string()) fail(response, "'response' must be a name in quotes.");
        factors.insert(factors.begin(), read_factor(response.value_or(std::string()), response));
        if (block_[factors[0].variable].variable.trait)
            fail(response, "a trait does not change, so it cannot be a 'response'.");
        const int lag = keys.contains("lag") ? whole_number(*keys.get("lag"), "lag", longest_lag) : 1;
        if (!arrows_.emplace(std::pair(lag, factors), number(required(keys, "weight"), "weight")).second)
            fail(response, "this effect is listed twice.");
    }

    /// The effects without a response are partial correlations of the noise.
    [[nodiscard]] Generator lagged() const {
        for (const char* key : {"copies", "bound"}) {
            if (const toml::node* node = root_.get(key))
                fail(*node, fmt::format("'{}' does not apply to a lagged model. Remove it.", key));
        }
        Generator generator{block_};
        std::set<int> lags;
        for (const auto& [arrow, weight] : arrows_) lags.insert(arrow.first);
        add_lagged_copies(generator, {lags.begin(), lags.end()});
        const std::vector<Variable> variables = variables_of(generator);
        for (const auto& [arrow, weight] : arrows_) {
            std::vector<Factor> factors = arrow.second;
            for (std::size_t k = 1; k < factors.size(); ++k)
                factors[k].variable = predictor_at(variables, factors[k].variable, arrow.first);
            add_arrow(generator, std::move(factors), weight);
        }
        if (weights_.empty()) return generator;
        const std::size_t count = block_.size();
        std::vector<double> precision(count * count);
        for (std::size_t v = 0; v < count; ++v) precision[v * count + v] = 1;
        const auto has_noise = [&](Factor factor) {
            return variables[factor.variable].type == VariableType::gaussian && !variables[factor.variable].trait;
        };
        for (const auto& [factors, weight] : weights_) {
            if (factors.size() > 2 || !std::ranges::all_of(factors, has_noise)) {
                fail(*root_.get("effects"),
                     "in a lagged model, an effect without a 'response' is contemporaneous, and must join two Gaussian "
                     "variables that are no traits.");
            }
            precision[factors[0].variable * count + factors[1].variable] = -weight;
            precision[factors[1].variable * count + factors[0].variable] = -weight;
        }
        generator.noise = noise_factor(precision, true);
        if (generator.noise.empty())
            fail(*root_.get("effects"), "no distribution has these contemporaneous effects. Use smaller ones.");
        return generator;
    }

    void read_effect(const toml::table& keys) {
        check_keys(keys, {"variables", "weight", "response", "lag"});
        const toml::node& node = required(keys, "variables");
        std::vector<Factor> factors;
        std::set<int> distinct;
        for (const std::string& text : names(node, "variables")) {
            factors.push_back(read_factor(text, node));
            distinct.insert(factors.back().variable);
        }
        if (const toml::node* response = keys.get("response")) return read_arrow(keys, *response, std::move(factors));
        if (const toml::node* lag = keys.get("lag")) fail(*lag, "an effect with a 'lag' needs a 'response'.");
        if (factors.size() < 2 || factors.size() > 3 || distinct.size() != factors.size()) {
            fail(node, "an effect needs two different variables (pairwise) or three (moderation).");
        }
        std::sort(factors.begin(), factors.end());
        if (!weights_.emplace(factors, number(required(keys, "weight"), "weight")).second) {
            fail(node, "this effect is listed twice. The order of its variables makes no difference.");
        }
    }

    [[nodiscard]] Generator repeat(int copies) const {
        Generator generator;
        for (int copy = 1; copy <= copies; ++copy) {
            const int offset = static_cast<int>(generator.conditionals.size());
            for (Conditional conditional : block_) {
                std::string& name = conditional.variable.name;
                if (numbered_) name = fmt::format("V{}", generator.conditionals.size() + 1);
                if (!numbered_ && copies > 1) name += fmt::format("_{}", copy);
                generator.conditionals.push_back(std::move(conditional));
            }
            for (const auto& [factors, weight] : weights_) {
                std::vector<Factor> shifted = factors;
                for (Factor& factor : shifted) factor.variable += offset;
                add_term(generator, std::move(shifted), weight);
            }
        }
        return generator;
    }

    std::string file_;
    toml::table root_;
    bool numbered_ = false;
    std::vector<Conditional> block_;  ///< The variables of one copy.
    std::map<std::string, int> indices_;
    std::map<std::vector<Factor>, double> weights_;
    std::map<std::pair<int, std::vector<Factor>>, double> arrows_;  ///< By lag, and the response with its predictors.
    const toml::node* diary_setting_ = nullptr;
};

}  // namespace

Generator read_written_model(const std::filesystem::path& path) {
    return WrittenModel(path).read();
}

}  // namespace mnm
