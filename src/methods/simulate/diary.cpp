#include "methods/simulate/diary.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/random.hpp"
#include "model/directed.hpp"
#include "model/regression_rows.hpp"

namespace mnm {
namespace {

constexpr std::size_t unrecorded_steps = 50;
/// In sds of the noise, or of the fitted data. No stable chain comes near it.
constexpr double exploded = 25;
constexpr double largest_count_mean = 1e4;
constexpr std::size_t most_attempts = 100;

struct DiarySettings {
    Generator generator;
    std::uint64_t seed = 1;

    void fields(auto& visit) { visit(generator, seed); }
};

struct DrawnPerson {
    Dataset rows;
    std::size_t chains = 0;
    std::size_t rejected = 0;

    void fields(auto& visit) { visit(rows, chains, rejected); }
};

/// The arrivals of a Poisson process, counted until its time is up.
double poisson_count(double mean, Random& random) {
    int count = -1;
    for (double time = 0; time <= mean; ++count) time -= std::log1p(-random.uniform());
    return count;
}

/// One person's values of all variables, lagged copies included, on the model's scale.
class PersonChain {
public:
    PersonChain(const Generator& generator, const Random& random)
        : generator_(generator),
          random_(random),
          variables_(variables_of(generator)),
          measured_(measured_count(variables_)),
          state_(variables_.size()),
          past_(variables_.back().lag, std::vector<double>(measured_)),
          normals_(measured_),
          means_(measured_) {
        const double row = random_.uniform();
        for (std::size_t v = 0; v < measured_; ++v) {
            means_[v] = generator.conditionals[v].between * random_.normal();
            if (variables_[v].trait) state_[v] = draw(v, random_.normal(), row);
        }
    }

    /// Adds the rows of a day, or with one prompt a day of all days. Returns false, and adds none, if it explodes.
    bool run(std::size_t steps, std::vector<std::vector<double>>& rows) {
        for (std::vector<double>& earlier : past_) std::ranges::fill(earlier, 0);
        const std::size_t before = rows.size();
        for (std::size_t step = 0; step < unrecorded_steps + steps; ++step) {
            if (!advance()) {
                rows.resize(before);
                return false;
            }
            if (step >= unrecorded_steps) rows.push_back(past_.front());
        }
        return true;
    }

    [[nodiscard]] double in_data_units(std::size_t v, double value) const {
        return to_data_units(variables_[v], generator_.conditionals[v].scaling, value + means_[v]);
    }

private:
    bool advance() {
        for (std::size_t v = measured_; v < state_.size(); ++v)
            state_[v] = past_[variables_[v].lag - 1][variables_[v].source];
        for (double& normal : normals_) normal = random_.normal();
        const double row = random_.uniform();
        for (std::size_t v = 0; v < measured_; ++v) {
            if (variables_[v].trait) continue;
            double noise = normals_[v];
            if (!generator_.noise.empty())
                noise =
                    std::inner_product(normals_.data(), normals_.data() + v + 1, &generator_.noise[v * measured_], 0.0);
            state_[v] = draw(v, noise, row);
            if (std::isnan(state_[v])) return false;
        }
        std::rotate(past_.rbegin(), past_.rbegin() + 1, past_.rend());
        std::copy_n(state_.begin(), measured_, past_.front().begin());
        return true;
    }

    [[nodiscard]] double column(Factor factor) const {
        if (factor.variable < 0) return 1;
        const double value = state_[factor.variable];
        return variables_[factor.variable].categories.empty() ? value : static_cast<double>(value == factor.level);
    }

    /// NaN if the chain has exploded. `row`, from 0 to 1, chooses among the observed values of an exogenous variable.
    double draw(std::size_t v, double noise, double row) {
        const Conditional& conditional = generator_.conditionals[v];
        if (!conditional.observed.empty())
            return conditional
                .observed[static_cast<std::size_t>(row * static_cast<double>(conditional.observed.size()))];
        linear_ = conditional.intercepts;
        for (const auto& [first, second, category, slope] : conditional.influences)
            linear_[category] += slope * column(first) * column(second);
        if (variables_[v].type == VariableType::gaussian) {
            const double value = linear_[0] + conditional.sd * noise;
            return std::abs(value - conditional.intercepts[0]) < exploded ? value : NAN;
        }
        if (variables_[v].type == VariableType::count) {
            const double mean = std::exp(linear_[0]);
            return mean < largest_count_mean ? poisson_count(mean, random_) : NAN;
        }
        for (double& score : linear_) score -= std::log(-std::log(random_.uniform()));  // Gumbel's trick.
        return static_cast<double>(std::ranges::max_element(linear_) - linear_.begin());
    }

    const Generator& generator_;
    Random random_;
    std::vector<Variable> variables_;
    std::size_t measured_;
    std::vector<double> state_;
    std::vector<std::vector<double>> past_;  ///< The latest first.
    std::vector<double> normals_;
    std::vector<double> means_;
    std::vector<double> linear_;
};

DrawnPerson draw_person(const DiarySettings& settings, std::size_t person) {
    const auto [people, days, beeps, missed] = settings.generator.diary;
    PersonChain chain(settings.generator, Random(settings.seed, Purpose::rows, person, 0));
    DrawnPerson drawn{empty_dataset(settings.generator), beeps == 1 ? 1 : days};
    std::vector<std::vector<double>> rows;
    for (std::size_t k = 0; k < drawn.chains; ++k) {
        for (std::size_t attempt = 1; !chain.run(beeps == 1 ? days : beeps, rows); ++attempt, ++drawn.rejected) {
            if (attempt < most_attempts) continue;
            throw Divergence(
                "the lagged effects make the values grow without bound, so the model describes no stable process. Use "
                "smaller effects, above all of a variable on itself.");
        }
    }
    Random answers(settings.seed, Purpose::rows, person, 1);
    Occasions& when = drawn.rows.occasions;
    for (std::size_t prompt = 0; prompt < rows.size(); ++prompt) {
        if (answers.uniform() < missed) continue;
        const std::size_t day = 1 + prompt / beeps;
        if (people > 1) when.person.push_back(static_cast<double>(person + 1));
        if (beeps > 1) when.day.push_back(static_cast<double>(day));
        when.place.push_back(static_cast<double>(beeps > 1 ? 1 + prompt % beeps : day));
        for (std::size_t v = 0; v < rows[prompt].size(); ++v)
            drawn.rows.columns[v].values.push_back(chain.in_data_units(v, rows[prompt][v]));
    }
    return drawn;
}

TaskFunction set_up_diaries(const JobInput& input) {
    return [settings = unpack<DiarySettings>(input.settings)](std::size_t person) {
        return pack(draw_person(settings, person));
    };
}

const JobKind diary_job("simulate diaries", set_up_diaries);

}  // namespace

double stream_diaries(const Generator& generator, const SampleOptions& options, Executor& executor,
                      const RowSink& sink) {
    DiarySettings settings{generator, options.seed};
    DiaryDesign& design = settings.generator.diary;
    if (design.people == 0) design.people = options.rows;
    if (design.days == 0) design.days = options.rows;
    double accepted = 0;
    double rejected = 0;
    executor.run({diary_job, "people", design.people, {pack(settings)}}, [&](std::size_t, ByteView result) {
        const auto drawn = unpack<DrawnPerson>(result);
        accepted += static_cast<double>(drawn.chains);
        rejected += static_cast<double>(drawn.rejected);
        sink(drawn.rows);
    });
    return rejected / (accepted + rejected);
}

Dataset first_of_diaries(const Dataset& sample, const DiaryDesign& design, std::size_t size) {
    const Occasions& when = sample.occasions;
    const std::vector<double>& counted = design.people == 0 ? when.person : design.beeps > 1 ? when.day : when.place;
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < counted.size(); ++row) {
        if (counted[row] <= static_cast<double>(size)) rows.push_back(row);
    }
    return take_rows(sample, rows);
}

FitOptions with_occasions(FitOptions options, const Generator& generator) {
    options.person = generator.diary.people == 1 ? "" : "person";
    options.day = generator.diary.beeps == 1 ? "" : "day";
    options.beep = generator.diary.beeps == 1 ? "day" : "beep";
    options.lags.clear();
    for (const Conditional& conditional : generator.conditionals) {
        if (conditional.variable.lag > options.largest_lag()) options.lags.push_back(conditional.variable.lag);
    }
    return options;
}

void add_lagged_copies(Generator& generator, const std::vector<int>& lags) {
    const std::vector<Variable> measured = variables_of(generator);
    for (const int lag : lags) {
        for (int source = 0; source < std::ssize(measured); ++source) {
            if (measured[source].trait) continue;
            generator.conditionals.push_back({lagged_copy(measured[source], source, lag)});
        }
    }
}

std::vector<double> noise_factor(const std::vector<double>& matrix, bool inverse) {
    const auto size = static_cast<Eigen::Index>(std::lround(std::sqrt(matrix.size())));
    Eigen::LLT<Eigen::MatrixXd> cholesky(Eigen::Map<const Eigen::MatrixXd>(matrix.data(), size, size));
    if (cholesky.info() != Eigen::Success) return {};
    if (inverse) cholesky.compute(Eigen::MatrixXd(cholesky.solve(Eigen::MatrixXd::Identity(size, size))));
    const Eigen::MatrixXd by_rows = cholesky.matrixU();
    return {by_rows.data(), by_rows.data() + by_rows.size()};
}

}  // namespace mnm
