#include "results/test/view.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/error.hpp"
#include "data/names.hpp"
#include "results/test/file.hpp"
#include "results/test/summary.hpp"

namespace mnm {
namespace {

class TestView final : public View {
public:
    explicit TestView(const ResultFile& file) : result_(read_test(file)), names_(result_.variables) {}

    [[nodiscard]] std::string summary(std::size_t top) const override { return test_summary(result_, top); }

    [[nodiscard]] std::vector<NamedTable> tables() const override {
        return {{"tests", [this] { return tests_table(); }},
                {"effects", [this] { return edges_table(false); }},
                {"levels", [this] { return edges_table(true); }}};
    }

    [[nodiscard]] Manuscript manuscript(const std::string& name, Table table) const override {
        return test_manuscript(result_, name, std::move(table));
    }

    void add_json(Json& json) const override {
        json["rows"] = result_.rows;
        json["rows_dropped"] = result_.rows_dropped;
        json["variables"] = names_;
        json["adjusted"] = result_.adjusted;
        json["options"] = {{"permutations", result_.options.permutations},
                           {"unit", result_.unit},
                           {"cluster", result_.cluster.empty() ? Json() : Json(result_.cluster)},
                           {"lags", result_.lags}};
        json["tests"] = table_json(tests_table());
        for (std::size_t t = 0; t < result_.tests.size(); ++t) {
            json["tests"][t]["levels"] = result_.tests[t].levels;
            Json& edges = json["tests"][t]["edges"] = Json::array();
            for (const EdgeChange& edge : result_.tests[t].edges) {
                edges.push_back({{"variables", Json::array({names_[edge.first], names_[edge.second]})},
                                 {"lag", edge.lag},
                                 {"statistic", edge.statistic},
                                 {"p_adjusted", edge.p_adjusted},
                                 {"strengths", edge.strengths}});
            }
        }
    }

    /// Two variables are an edge under every moderator. Of three, any may be the moderator.
    [[nodiscard]] std::string explain(const std::vector<std::string>& names) const override {
        if (names.size() != 2 && names.size() != 3) {
            throw InputError("name the two variables of an edge, with or without a moderator.");
        }
        std::vector<int> named;
        named.reserve(names.size());
        for (const std::string& name : names) named.push_back(find_variable(names_, name, "show"));
        std::string text;
        for (const ModeratorTest* test : by_evidence(result_)) {
            std::vector<EdgeChange> edges = test->edges;
            std::erase_if(edges, [&](const EdgeChange& edge) {
                const std::vector<int> own{edge.first, edge.second, test->moderator};
                return !std::is_permutation(named.begin(), named.end(), own.begin());
            });
            if (edges.empty()) continue;
            text += "By " + printable(names_[test->moderator]) + "\n" +
                    to_text(edges_for_reading(result_, *test, edges)) + "\n";
        }
        return text.empty() ? "That edge was not tested, or is not among those that contribute most.\n"
                            : text + wrapped(edges_meaning(result_));
    }

private:
    [[nodiscard]] Table tests_table() const {
        Table table{{"moderator", "p_value", "p_adjusted", "groups", "shuffle", "units", "edges_tested", "overall",
                     "largest", "closest", "correlation", "caution"}};
        for (const ModeratorTest& test : result_.tests) {
            table.add({names_[test.moderator], test.p_value, test.p_adjusted,
                       test.continuous ? Cell() : Cell(test.levels.size()), shuffle_words(test.shuffle), test.units,
                       test.edges_tested, test.overall, test.largest, names_[test.closest], test.correlation,
                       may_be_curvature(test)});
        }
        return table;
    }

    [[nodiscard]] Table edges_table(bool by_level) const {
        Table table{{"moderator", "variable_1", "variable_2", "lag", by_level ? "level" : "statistic",
                     by_level ? "strength" : "p_adjusted"}};
        for (const ModeratorTest& test : result_.tests) {
            for (const EdgeChange& edge : test.edges) {
                const auto add = [&](const Cell& first, double second) {
                    table.add(
                        {names_[test.moderator], names_[edge.first], names_[edge.second], edge.lag, first, second});
                };
                if (!by_level) add(edge.statistic, edge.p_adjusted);
                for (std::size_t l = 0; by_level && l < test.levels.size(); ++l) add(test.levels[l], edge.strengths[l]);
            }
        }
        return table;
    }

    TestResult result_;
    const std::vector<std::string>& names_;
};

}  // namespace

std::unique_ptr<View> test_view(const ResultFile& file) {
    return std::make_unique<TestView>(file);
}

}  // namespace mnm
