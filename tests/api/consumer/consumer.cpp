// Fits the three columns of numbers on standard input, saves the model, prints what it loads again, and
// runs commands on it.

#include <cstdio>
#include <mnm/mnm.hpp>
#include <stdexcept>

int main() {
    mnm::api::Data data{{{"a", {}}, {"b", {}}, {"c", {}}}};
    for (double row[3]; std::scanf("%lf,%lf,%lf", &row[0], &row[1], &row[2]) == 3;) {
        for (int k = 0; k < 3; ++k) data.columns[k].values.push_back(row[k]);
    }
    mnm::api::Options options;
    options.gamma = 0.25;
    mnm::api::fit(data, options).save("api.h5");
    for (const mnm::api::Effect& effect : mnm::api::Model::load("api.h5").effects()) {
        for (const std::string& name : effect.variables) std::printf("%s", name.c_str());
        std::printf(" %.17g\n", effect.weight);
    }
    mnm::api::run("condition", {"api.h5", "--at", "b=1sd", "-o", "high.h5"});
    std::fputs(mnm::api::run("export", {"high.h5"}).text.c_str(), stderr);
    try {
        (void)mnm::api::Model::load("absent.h5");
    } catch (const std::invalid_argument& error) {
        std::fputs(error.what(), stderr);
    }
}
