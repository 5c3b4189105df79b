#include "input/advice/usual_scales.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "base/text.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// From low to high, with `<` between steps and `|` between wordings of one step. Wordings whose order is open to
/// doubt share a step, so that a scale with both gets no order.
constexpr std::array usual_scales{
    "strongly disagree|disagree strongly|completely disagree|totally disagree|definitely disagree<disagree|moderately "
    "disagree|mostly disagree<somewhat disagree|disagree somewhat|slightly disagree|disagree slightly|disagree a "
    "little|mildly disagree|tend to disagree|rather disagree<neutral|neither agree nor disagree|neither agree or "
    "disagree|neither disagree nor agree|neither|undecided|uncertain|not sure<somewhat agree|agree somewhat|slightly "
    "agree|agree slightly|agree a little|mildly agree|tend to agree|rather agree<agree|moderately agree|mostly "
    "agree<strongly agree|agree strongly|completely agree|totally agree|definitely agree",
    "never|not at all<almost never|hardly ever|very rarely<rarely|seldom<occasionally|once in a while<sometimes|some "
    "of the time<about half the time<fairly often<often|frequently<very often|very frequently|usually|most of the "
    "time<almost always|nearly always<always|all the time|all of the time",
    "none of the time<a little of the time<some of the time<a good bit of the time<most of the time<all of the time",
    "not at all<several days<more than half the days<nearly every day",
    "never<less than monthly|less than once a month<monthly|once a month<several times a month|a few times a "
    "month<weekly|once a week<several times a week|a few times a week<daily|every day|daily or almost daily",
    "not at all|very slightly or not at all<slightly|a little|a little bit<somewhat<moderately<quite a bit<very|very "
    "much|a lot<extremely",
    "none<minimal<mild<moderate<severe<very severe|extreme",
    "very poor|very bad<poor|bad<fair|average<good<very good<excellent",
    "very low<low<medium|moderate|average<high<very high",
    "extremely dissatisfied<very dissatisfied<dissatisfied<somewhat dissatisfied|slightly dissatisfied<neutral|neither "
    "satisfied nor dissatisfied<somewhat satisfied|slightly satisfied<satisfied<very satisfied<extremely satisfied",
    "extremely unlikely<very unlikely<unlikely<somewhat unlikely<neutral|neither likely nor unlikely<somewhat "
    "likely<likely<very likely<extremely likely",
    "very inaccurate<moderately inaccurate<slightly inaccurate<neither accurate nor inaccurate<slightly "
    "accurate<moderately accurate<very accurate",
    "not true<somewhat true<certainly true",
    "stimme überhaupt nicht zu|stimme gar nicht zu<stimme nicht zu<stimme eher nicht zu<weder noch|teils/teils|teils "
    "teils|neutral<stimme eher zu<stimme zu<stimme voll zu|stimme voll und ganz zu|stimme völlig zu",
    "trifft überhaupt nicht zu|trifft gar nicht zu<trifft nicht zu<trifft eher nicht zu<weder noch|teils/teils|teils "
    "teils<trifft eher zu<trifft zu<trifft voll zu|trifft voll und ganz zu|trifft völlig zu",
    "nie<fast nie<selten<manchmal|gelegentlich<oft|häufig<sehr oft|sehr häufig|meistens<fast immer<immer",
    "helemaal oneens|helemaal mee oneens|zeer oneens<oneens|mee oneens<neutraal<eens|mee eens<helemaal eens|helemaal "
    "mee eens|zeer eens",
    "nooit<bijna nooit<zelden<soms<regelmatig<vaak<heel vaak|meestal<bijna altijd<altijd"};

}  // namespace

std::optional<std::vector<std::string>> in_usual_order(const std::vector<std::string>& words) {
    for (const char* scale : usual_scales) {
        const std::vector<std::string> steps = split(scale, '<');
        std::map<std::size_t, std::string> ranked;
        for (const std::string& word : words) {
            const auto step = std::ranges::find_if(steps, [key = answer_key(word)](const std::string& wordings) {
                return std::ranges::count(split(wordings, '|'), key) > 0;
            });
            if (step == steps.end() || !ranked.emplace(step - steps.begin(), word).second) break;
        }
        if (ranked.size() < words.size()) continue;
        std::vector<std::string> ordered;
        ordered.reserve(ranked.size());
        for (const auto& [rank, word] : ranked) ordered.push_back(word);
        return ordered;
    }
    return std::nullopt;
}

}  // namespace mnm::input
