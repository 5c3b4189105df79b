#include "input/prepare/prepare.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/defects.hpp"
#include "data/names.hpp"
#include "input/prepare/complete_rows.hpp"
#include "input/prepare/roles.hpp"
#include "input/prepare/suspicions.hpp"
#include "input/prepare/typing.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// One call of `prepare`, step by step.
class Preparation {
public:
    Preparation(RawTable table, const Roles& roles) : table_(std::move(table)), roles_(roles) {
        plan_ = assign_roles(table_.names(), roles);
        apply_missing_codes(table_, roles.missing);
        result_ = start_preparing(table_);
    }

    Prepared run() && {
        if (plan_.size() == 1) {
            throw InputError(
                fmt::format("{}: it has only one column, {}, and a network needs at least 2 variables. If "
                            "it is a text with more, name their separator with --separator.",
                            table_.file, excerpt(table_.columns.front().name)));
        }
        leave_out_empty_columns();
        const std::string problem = find_types();
        add_suspicions();
        result_.problem = problem.empty() ? build_dataset() : problem;
        if (!result_.problem.empty()) result_.problem = fmt::format("{}: {}", table_.file, result_.problem);
        return std::move(result_);
    }

private:
    [[nodiscard]] bool is_modelled(std::size_t j) const {
        return plan_[j].role == Role::variable || plan_[j].role == Role::covariate;
    }

    void leave_out_empty_columns() {
        std::vector<std::string> empty;
        for (std::size_t j = 0; j < plan_.size(); ++j) {
            if (plan_[j].role == Role::variable && result_.uses[j].missing == table_.rows()) {
                plan_[j].role = Role::unused;
                empty.push_back(excerpt(table_.columns[j].name));
            }
            result_.uses[j].role = plan_[j].role;
        }
        if (!empty.empty()) result_.warnings.push_back(fmt::format("left out empty columns: {}.", first_few(empty)));
    }

    /// Returns what is wrong with the columns that cannot be used: all at once, so that one more run is enough.
    std::string find_types() {
        std::vector<std::string> reasons;
        std::vector<std::string> removable;
        std::vector<std::string> guessed;
        for (std::size_t j = 0; j < plan_.size(); ++j) {
            const RawColumn& column = table_.columns[j];
            if (plan_[j].role == Role::unused || plan_[j].role == Role::group) continue;
            const Typing typing =
                find_type(table_, column, plan_[j].role == Role::weights ? VariableType::gaussian : plan_[j].type);
            if (typing.unusable.empty()) {
                if (!plan_[j].type && typing.type == VariableType::categorical) guessed.push_back(excerpt(column.name));
                plan_[j].type = result_.uses[j].type = typing.type;
                continue;
            }
            result_.uses[j].unusable = typing.unusable;
            reasons.push_back(fmt::format("column '{}' {}.", column.name, typing.reason));
            if (plan_[j].role == Role::variable) removable.push_back(column.name);
        }
        if (!guessed.empty()) result_.notes.push_back(fmt::format("Read as categorical: {}.", first_few(guessed)));
        if (reasons.empty()) return "";
        if (constexpr std::size_t shown = 10; reasons.size() > shown) {
            reasons[shown] = fmt::format("{} more cannot be used; 'mnm check' lists them.", reasons.size() - shown);
            reasons.resize(shown + 1);
        }
        if (!removable.empty()) {
            const char* them = removable.size() == 1 ? "it" : "them";
            if (!roles_.exclude.empty()) removable.insert(removable.begin(), roles_.exclude);
            reasons.push_back(
                fmt::format("To leave {} out, give --exclude {}", them, shell_word(join(removable, ","))));
        }
        return join(reasons, "\n  ");
    }

    void add_suspicions() {
        std::vector<int> numeric;
        std::vector<int> categorical;
        std::vector<std::string> labelled;
        for (std::size_t j = 0; j < plan_.size(); ++j) {
            if (!is_modelled(j) || !result_.uses[j].unusable.empty()) continue;
            (plan_[j].type == VariableType::categorical ? categorical : numeric).push_back(static_cast<int>(j));
            if (plan_[j].type == VariableType::gaussian && !table_.columns[j].labels.empty()) {
                labelled.push_back(excerpt(table_.columns[j].name));
            }
        }
        if (!labelled.empty()) {
            result_.notes.push_back(
                fmt::format("Columns with value labels were read as numbers: {}. Give --categorical "
                            "those whose values have no order.",
                            first_few(labelled)));
        }
        for (std::string& warning : find_suspicions(table_, numeric, categorical)) {
            result_.warnings.push_back(std::move(warning));
        }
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
        Column column{{raw.name, plan.type.value_or(VariableType::gaussian)}, std::move(raw.cells)};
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
        keep_complete_rows(result_);
        for (auto* columns : {&data.columns, &data.covariates}) {
            for (Column& column : *columns) drop_categories(column);
        }
        if (group != plan_.end()) {
            result_.group = std::move(data.covariates.back());
            data.covariates.pop_back();
        }
        add_groupings();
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

    /// Returns why it cannot be fitted, if so.
    std::string build_dataset() {
        Dataset& data = result_.data;
        for (std::size_t j = 0; j < plan_.size(); ++j) {
            if (plan_[j].role == Role::variable) data.columns.push_back(take_column(j));
            if (plan_[j].role == Role::covariate) data.covariates.push_back(take_column(j));
            if (plan_[j].role == Role::weights) data.weights = take_column(j).values;
        }
        if (data.columns.size() < 2) {
            return fmt::format("a network needs at least 2 variables, but there is {}. Check --columns and --exclude.",
                               data.columns.empty() ? "none" : "only 1");
        }
        choose_rows();
        const auto defect = find_defect(data);
        if (!defect) return "";
        if (data.rows() == result_.file_rows) return defect->message;
        return fmt::format("{} Only {} of {} are complete.", defect->message, data.rows(),
                           counted(result_.file_rows, "row"));
    }

    RawTable table_;
    const Roles& roles_;
    std::vector<Assignment> plan_;
    Prepared result_;
};

}  // namespace

Prepared prepare(RawTable table, const Roles& roles) {
    return Preparation(std::move(table), roles).run();
}

RawTable select_columns(RawTable table, const Roles& roles) {
    const std::vector<Assignment> plan = assign_roles(table.names(), roles);
    apply_missing_codes(table, roles.missing);
    std::vector<RawColumn> chosen;
    for (std::size_t j = 0; j < plan.size(); ++j) {
        RawColumn& column = table.columns[j];
        if (plan[j].role == Role::unused) continue;
        if (column.is_doubtful()) {
            throw InputError(fmt::format("{}: column '{}' {}, or give --exclude {}.", table.file, column.name,
                                         column.doubt, shell_word(column.name)));
        }
        chosen.push_back(std::move(column));
    }
    if (chosen.empty()) throw InputError("--exclude leaves no column. Name fewer.");
    table.columns = std::move(chosen);
    return table;
}

}  // namespace mnm::input
