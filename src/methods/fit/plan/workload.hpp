#pragma once

#include "methods/fit/plan/plan.hpp"

/// The cost model, in seconds on one core. The topic `estimates` of tests/benchmark/run.py checks it.
namespace mnm {

[[nodiscard]] double gram_seconds(double rows, double terms);

/// How much dearer regressions are than those of an EBIC fit on sparse data.
struct Effort {
    double screening = 1;
    double gram_paths = 1;
    double glm = 1;
};

/// The regressions of one model, and what each way to run them costs.
class Workload {
public:
    Workload(const Coding& coding, Index rows, const FitOptions& options);

    [[nodiscard]] double seconds(GramUse use, const Effort& effort = {}) const;

    [[nodiscard]] bool screens(GramUse use) const {
        return glm_ > 0 || use == GramUse::none || (use == GramUse::common && moderators_.count > 0);
    }

    [[nodiscard]] bool has_gaussian_nodes() const { return moderators_.count + others_.count > 0; }

    /// The width of the Gram matrix.
    [[nodiscard]] double gram_terms(GramUse use) const {
        return use == GramUse::none ? 0 : use == GramUse::common ? common_terms_ : every_terms_;
    }
    /// The most cells that one scan fills.
    [[nodiscard]] double widest() const { return widest_; }

private:
    struct Group {
        double count = 0;
        double seconds = 0;

        void add(double node_seconds) {
            ++count;
            seconds += node_seconds;
        }
    };

    double rows_;
    double columns_;
    double common_terms_ = 0;
    double every_terms_ = 0;
    double widest_ = 0;
    Group moderators_;
    Group others_;
    double glm_ = 0;
};

/// The options of a typical model of the fit.
[[nodiscard]] FitOptions one_model(const Coding& coding, const FitOptions& options);

}  // namespace mnm
