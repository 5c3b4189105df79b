#include "input/prepare/prepare.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/defects.hpp"
#include "data/names.hpp"
#include "data/occasions.hpp"
#include "input/advice/inspection.hpp"
#include "input/prepare/complete_rows.hpp"
#include "input/prepare/roles.hpp"
#include "input/prepare/typing.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// One call of `prepare`, step by step.
class Preparation {
public:
    Preparation(RawTable table, const Roles& roles)
        : table_(std::move(table)),
          roles_(roles),
          plan_(assign_roles(table_, roles)),
          result_(start_preparing(table_)),
          look_{table_, roles_, plan_, table_.names()} {}

    Prepared run() && {
        const std::vector<Typing> typings = find_types();
        note_types();
        find_suspicions(look_);
        for (const int j : look_.unusable) add_obstacle(look_, j, typings[j]);
        advise_on_gaps(look_, result_.uses);
        build_dataset();
        report_findings();
        return std::move(result_);
    }

private:
    [[nodiscard]] bool is_modelled(std::size_t j) const {
        return plan_[j].role == Role::variable || plan_[j].role == Role::covariate;
    }

    [[nodiscard]] Typing type_of(std::size_t j) const {
        const RawColumn& column = table_.columns[j];
        const bool numeric = plan_[j].role == Role::weights || (column.item && !is_modelled(j));
        Typing typing = find_type(table_, column, numeric ? VariableType::gaussian : plan_[j].type);
        // Found before rows are dropped, since the gaps of such a column would cost rows for nothing.
        if (typing.unusable.empty() && is_modelled(j) && table_.rows() >= fewest_rows && column.is_constant()) {
            typing.unusable = "constant";
            typing.reason = "is constant, so it cannot relate to anything";
            if (result_.uses[j].missing > 0)
                typing.reason += " (if its blanks mean no, as for a tick box, fill them in)";
        }
        return typing;
    }

    /// Also leaves out the empty columns.
    std::vector<Typing> find_types() {
        std::vector<Typing> typings(plan_.size());
        std::vector<int> empty;
        for (int j = 0; j < std::ssize(plan_); ++j) {
            const RawColumn& column = table_.columns[j];
            ColumnUse& use = result_.uses[j];
            if (plan_[j].role == Role::variable && use.missing == table_.rows()) {
                plan_[j].role = Role::unused;
                // A mean of unusable items is empty too.
                if (column.made != Made::mean || look_.unusable.empty()) empty.push_back(j);
            }
            use.role = plan_[j].role;
            use.text = column.text;
            if (!is_modelled(j) && plan_[j].role != Role::weights && !column.item) continue;
            typings[j] = type_of(j);
            use.unusable = typings[j].unusable;
            if (!use.unusable.empty()) {
                const auto value = std::ranges::find_if_not(column.cells, is_missing);
                if (value != column.cells.end()) use.example = excerpt(column.label(*value));
                look_.unusable.push_back(j);
                continue;
            }
            plan_[j].type = use.type = typings[j].type;
            if (plan_[j].role == Role::weights) continue;
            (use.type == VariableType::categorical ? look_.categorical : look_.numeric).push_back(j);
        }
        if (!empty.empty()) look_.warn(fmt::format("left out empty columns: {}.", look_.quoted(empty)));
        return typings;
    }

    void note_types() {
        std::vector<int> guessed;
        std::vector<int> labelled;
        std::ranges::copy_if(look_.categorical, std::back_inserter(guessed), [&](int j) { return !plan_[j].declared; });
        std::ranges::copy_if(look_.numeric, std::back_inserter(labelled), [&](int j) {
            const RawColumn& column = table_.columns[j];
            return is_modelled(j) && !plan_[j].declared && !column.labels.empty() && column.made == Made::no;
        });
        if (!guessed.empty()) result_.notes.push_back(fmt::format("Read as categorical: {}.", look_.quoted(guessed)));
        if (labelled.empty()) return;
        result_.notes.push_back(
            fmt::format("Columns with value labels were read as numbers: {}. Give --categorical "
                        "those whose values have no order.",
                        look_.quoted(labelled)));
    }

    void report_findings() {
        std::vector<std::string> obstacles;
        for (const Finding& finding : look_.findings) {
            if (finding.text.empty()) continue;
            (finding.level == Finding::Level::note      ? result_.notes
             : finding.level == Finding::Level::warning ? result_.warnings
                                                        : obstacles)
                .push_back(finding.text);
        }
        result_.findings = std::move(look_.findings);
        if (obstacles.size() > 1) obstacles.insert(obstacles.begin(), fmt::format("{} obstacles:", obstacles.size()));
        if (!obstacles.empty()) result_.problem = fmt::format("{}: {}", table_.file, join(obstacles, "\n  "));
    }

    [[nodiscard]] Column take_column(std::size_t j) {
        RawColumn& raw = table_.columns[j];
        const Assignment& plan = plan_[j];
        const bool categorical = plan.role == Role::group || plan.type == VariableType::categorical;
        if (plan.reference && !categorical) {
            throw InputError(fmt::format("--reference: '{}' is not categorical. Add --categorical {}.", raw.name,
                                         shell_word(raw.name)));
        }
        if (plan.transform.value_or(Transform::none) != Transform::none && plan.type != VariableType::gaussian) {
            throw InputError(
                fmt::format("--transform: '{}' is {}, and only Gaussian variables can be transformed. "
                            "Take it out of the list.",
                            raw.name, categorical ? "categorical" : "a count"));
        }
        if (categorical) return to_categories(raw, plan.reference);
        Column column{{.name = raw.name, .type = plan.type.value_or(VariableType::gaussian)}, std::move(raw.cells)};
        column.variable.text = raw.text;
        column.variable.group = raw.group;
        for (const auto& [list, transform] : roles_.transforms) {
            if (list.empty() && plan.role == Role::variable && plan.type == VariableType::gaussian) {
                column.variable.transform = transform;
            }
        }
        if (plan.transform) column.variable.transform = *plan.transform;
        return column;
    }

    /// Unused columns of words or whole numbers in which values repeat. Of very many, those named by --exclude and
    /// the first of the others, as each is stored with the model.
    void add_groupings() {
        constexpr std::size_t most_unnamed = 20;
        const std::vector<std::size_t>& kept = result_.kept_rows;
        std::size_t unnamed = 0;
        const auto whole = [](double cell) { return !is_number(cell) || cell == std::floor(cell); };
        for (std::size_t j = 0; j < plan_.size(); ++j) {
            if (plan_[j].role != Role::unused || (!plan_[j].excluded && unnamed == most_unnamed)) continue;
            RawColumn& column = table_.columns[j];
            if (column.item) continue;
            for (std::size_t i = 0; i < kept.size(); ++i) column.cells[i] = column.cells[kept[i]];
            column.cells.resize(kept.size());
            if (!plan_[j].excluded && !std::all_of(column.cells.begin(), column.cells.end(), whole)) continue;
            const std::vector<double> distinct = distinct_cells(column);
            const std::size_t missing = std::count_if(column.cells.begin(), column.cells.end(), is_missing);
            if (distinct.size() < 2 || distinct.size() + missing == column.cells.size()) continue;
            result_.data.groupings.push_back({column.name, cell_indices(column, distinct)});
            unnamed += plan_[j].excluded ? 0 : 1;
        }
    }

    /// Drops the incomplete rows, and with them the categories that only they had.
    void choose_rows() {
        Dataset& data = result_.data;
        // The rows need their group as they need a covariate.
        const auto group = std::ranges::find(plan_, Role::group, &Assignment::role);
        if (group != plan_.end()) data.covariates.push_back(take_column(group - plan_.begin()));
        if (roles_.has("impute")) {
            keep_answered_rows(result_, group != plan_.end() ? data.covariates.back() : Column{});
        } else {
            keep_complete_rows(result_, roles_.offers("impute"));
        }
        for (auto* columns : {&data.columns, &data.covariates}) {
            for (Column& column : *columns) drop_categories(column);
        }
        if (group != plan_.end()) {
            result_.group = std::move(data.covariates.back());
            data.covariates.pop_back();
        }
        add_groupings();
        mark_traits(data);
    }

    void drop_categories(Column& column) const {
        const std::vector<std::string>& labels = column.variable.categories;
        if (labels.empty()) return;
        const std::string first = labels.front();
        drop_unseen_categories(column);
        const auto raw = std::ranges::find(table_.columns, column.variable.name, &RawColumn::name);
        if (!plan_[raw - table_.columns.begin()].reference || labels.empty() || labels.front() == first) return;
        throw InputError(fmt::format("--reference: '{}' has no category {} in the rows used; it has {}.", raw->name,
                                     excerpt(first), first_few(labels)));
    }

    [[nodiscard]] std::string too_few_variables() const {
        if (plan_.size() == 1) {
            return fmt::format(
                "it has only one column, {}, and a network needs at least 2 variables. If it is a text with more, "
                "name their separator with --separator.",
                excerpt(table_.columns.front().name));
        }
        std::vector<std::string> given;
        for (const char* option : {"columns", "exclude", "covariates", "mean"}) {
            if (roles_.has(option)) given.push_back(fmt::format("--{}", option));
        }
        return fmt::format("a network needs at least 2 variables, but there is {}. {}.",
                           result_.data.columns.empty() ? "none" : "only 1",
                           given.empty() ? "Supply more columns" : "Check " + join(given, " and "));
    }

    /// Of the usable columns, so that their defects are told together with the other obstacles.
    void build_dataset() {
        Dataset& data = result_.data;
        data.preparation = std::move(table_.steps);
        data.occasions = read_occasions(table_, roles_.occasions);
        for (std::size_t j = 0; j < plan_.size(); ++j) {
            if (!result_.uses[j].unusable.empty()) continue;
            if (plan_[j].role == Role::variable) data.columns.push_back(take_column(j));
            if (plan_[j].role == Role::covariate) data.covariates.push_back(take_column(j));
            if (plan_[j].role == Role::weights) data.weights = take_column(j).values;
        }
        if (plan_.size() == 1 || (data.columns.size() < 2 && look_.unusable.empty())) {
            look_.findings.push_back({Finding::Level::obstacle, too_few_variables()});
        }
        if (data.columns.empty()) return;
        mark_traits(data);  // To tell missed prompts; it is repeated on the rows that remain.
        choose_rows();
        inspect_rows(look_, result_);
    }

    RawTable table_;
    const Roles& roles_;
    std::vector<Assignment> plan_;
    Prepared result_;
    Inspection look_;
};

}  // namespace

Prepared prepare(RawTable table, const Roles& roles) {
    return Preparation(std::move(table), roles).run();
}

RawTable select_columns(RawTable table, const Roles& roles) {
    const std::vector<Assignment> plan = assign_roles(table, roles);
    std::vector<RawColumn> chosen;
    for (std::size_t j = 0; j < plan.size(); ++j) {
        RawColumn& column = table.columns[j];
        if (column.item || (plan[j].role != Role::unused && (column.is_doubtful() || column.made != Made::no))) {
            if (const Typing typing = find_type(table, column, VariableType::gaussian); !typing.unusable.empty()) {
                throw InputError(fmt::format("{}: column '{}' {}{}.", table.file, column.name, typing.reason,
                                             column.item ? "" : ", or give --exclude " + shell_word(column.name)));
            }
        }
        if (plan[j].role == Role::unused) continue;
        chosen.push_back(std::move(column));
    }
    if (chosen.empty()) throw InputError("--exclude leaves no column. Name fewer.");
    table.columns = std::move(chosen);
    return table;
}

}  // namespace mnm::input
