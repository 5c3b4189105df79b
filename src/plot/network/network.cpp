#include "plot/network/network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <span>
#include <tuple>
#include <utility>
#include "base/text.hpp"
#include "plot/canvas/lettering.hpp"
#include "plot/charts/chart.hpp"

namespace mnm::plot {
namespace {

/// Paul Tol's light scheme: distinct for the colour-blind, and pale enough for black text.
constexpr std::array<std::string_view, 9> group_fills = {"#8db8e3", "#eedd88", "#f19c80", "#62c6a9", "#ffaabb",
                                                         "#99ddff", "#bbcc33", "#aaaa00", "#dddddd"};
constexpr std::array<std::string_view, 3> grey_fills = {"#e6e6e6", "#bebebe", "#949494"};
/// Once the fills are used up, they return with another outline.
constexpr std::size_t group_outlines = 3;
constexpr Pen stress_pen = {.stroke = "#fbeeb8", .width = 15};
constexpr Pen outline_pen = {.stroke = colour::ink, .width = 1.2, .fill = colour::paper};
constexpr Pen absent_pen = {.stroke = colour::faint, .width = 0.8};
constexpr Pen exogenous_pen = {.stroke = colour::muted, .width = 1};

Pen sign_pen(int sign, double width) {
    if (sign > 0) return {colour::positive, width, Dash::solid};
    return sign < 0 ? Pen{colour::negative, width, Dash::dashed} : Pen{colour::unsigned_effect, width, Dash::dotted};
}

std::span<const std::string_view> fills_of(const Graph& graph) {
    return graph.grey ? std::span<const std::string_view>(grey_fills) : group_fills;
}

Pen node_pen(const Graph& graph, int group) {
    if (group < 0) return outline_pen;
    const auto fills = fills_of(graph);
    const std::size_t outline = group / fills.size() % group_outlines;
    return {colour::ink,
            outline == 1   ? 3
            : outline == 2 ? 1.6
                           : outline_pen.width,
            outline == 2 ? Dash::dotted : Dash::solid, fills[group % fills.size()]};
}

double line_width(double weight, const Proportions& sizes, const LineScale& scale) {
    return thinnest + (sizes.thickest - thinnest) * std::pow(std::abs(weight) / scale.thickest, 1.3);
}

/// How an effect stands to the others.
enum class Emphasis { usual, changing, constant };

/// The report's script (page/web/network.js) restyles lines in the same way.
Pen effect_pen(int sign, double weight, std::size_t order, Emphasis emphasis, const Proportions& sizes,
               const LineScale& scale) {
    Pen pen = sign_pen(sign, line_width(weight, sizes, scale));
    if (emphasis == Emphasis::changing) return pen;
    if (order == 3) pen.stroke = moderation_colours.at(sign + 1);
    if (emphasis == Emphasis::constant) pen.stroke = constant_colour;
    pen.opacity = std::lerp(palest, 1, std::min(1.0, std::abs(weight) / scale.opaque[order - 2]));
    return pen;
}

/// The report's script (page/web/network.js) widens heads in the same way.
void draw_stroke(Drawing& drawing, const Stroke& stroke, const Pen& pen) {
    if (!stroke.head) return drawing.line(stroke.path, pen);
    const Point tip = stroke.path.back();
    const double size = 7 + 1.3 * pen.width;
    std::vector<Point> shaft = stopped_short(stroke.path, tip, size - 0.5);
    const Point way = unit(tip - shaft.back());
    const Point base = tip - size * way;
    const Point wing = (3 + 0.8 * pen.width) * Point{-way.y, way.x};
    std::reverse(shaft.begin(), shaft.end());  // So that a dash meets the head.
    drawing.line(shaft, pen);
    drawing.polygon({tip, base + wing, base - wing}, {.fill = pen.stroke, .opacity = pen.opacity});
}

void draw_arrow(Drawing& drawing, Point from, Point tip, const Pen& pen) {
    draw_stroke(drawing, {{from, tip}, true}, pen);
}

void draw_lag(Drawing& drawing, Point at, int lag) {
    drawing.mark(Shape::circle, at, lag_radius, {.stroke = colour::muted, .width = 0.7, .fill = colour::paper});
    drawing.text(at, std::to_string(lag), {.size = 9, .align = Align::centre});
}

void draw_conflict(Drawing& drawing, Shape shape, Point at, double radius) {
    drawing.mark(shape, at, radius, {.stroke = colour::ink, .fill = colour::warning});
    drawing.line({at + Point{0, -0.6 * radius}, at + Point{0, 0.12 * radius}}, {colour::ink, 0.22 * radius});
    drawing.mark(Shape::circle, at + Point{0, 0.4 * radius}, 0.13 * radius, {.fill = colour::ink});
}

void draw_doubt(Drawing& drawing, Shape shape, Point at, double radius) {
    drawing.mark(shape, at, radius, {.stroke = colour::muted, .fill = colour::paper});
    drawing.text(at, "?", {.size = 1.4 * radius, .align = Align::centre, .bold = true});
}

void draw_ring(Drawing& drawing, Point centre, double radius, double share, double width) {
    drawing.mark(Shape::circle, centre, radius, {.stroke = colour::faint, .width = 0.6, .fill = colour::grid});
    constexpr int steps = 48;
    std::vector<Point> arc;
    for (int i = 0; i <= steps; ++i) {
        arc.push_back(centre + (radius - width / 2) * direction(std::clamp(share, 0.0, 1.0) * i / steps));
    }
    drawing.line(arc, {colour::muted, width});
}

void draw_effect(Drawing& drawing, const Effect& effect, Emphasis emphasis, const Arrangement& arrangement,
                 const LineScale& scale) {
    const Proportions& sizes = arrangement.sizes;
    const EffectPlace& place = arrangement.effects.at(effect.variables);
    const Point mark = place.mark;
    const bool pair = effect.variables.size() == 2;
    const auto pen_for = [&](int sign, double weight) {
        return effect_pen(sign, weight, effect.variables.size(), emphasis, sizes, scale);
    };
    Pen pen = pen_for(effect.sign, effect.weight);
    if (effect.doubtful && !pair) pen.stroke = colour::faint;
    for (std::size_t i = 0; i < place.strokes.size(); ++i) {
        const Point node = place.strokes[i].path.back();
        if (arrangement.kind != NetworkKind::nodewise) {
            draw_stroke(drawing, place.strokes[i], pen);
        } else if (const double estimate = effect.nodewise[i]; estimate == 0 || std::isnan(estimate)) {
            drawing.line({mark, node}, estimate == 0 ? absent_pen : exogenous_pen);
        } else {
            draw_arrow(drawing, mark, node - (sizes.radius + 1) * unit(node - mark),
                       pen_for(nodewise_sign(effect, i), estimate));
        }
    }
    if (place.lag > 0) draw_lag(drawing, point_along(place.strokes.back().path, 0.5), place.lag);
    if (is_plain_edge(effect, arrangement.kind)) {
        if (effect.conflict) draw_conflict(drawing, Shape::circle, mark, 0.8 * sizes.mark);
        if (effect.doubtful && !effect.conflict) draw_doubt(drawing, Shape::circle, mark, 0.8 * sizes.mark);
        return;
    }
    const Shape shape = pair ? Shape::square : Shape::triangle;
    if (effect.doubtful) {
        draw_doubt(drawing, shape, mark, 1.1 * sizes.mark);
    } else if (effect.conflict) {
        draw_conflict(drawing, shape, mark, 1.1 * sizes.mark);
    } else {
        drawing.mark(shape, mark, (pair ? 0.75 : 1.1) * sizes.mark, {.stroke = colour::paper, .fill = pen.stroke});
    }
}

/// Text on a patch of paper, which keeps the lines beneath it faintly visible.
void draw_label(Drawing& drawing, const Box& room, std::string_view text, const Font& font) {
    // Most fonts are narrower than the one that the room was measured in.
    const double width = std::min(room.width(), 0.9 * text_width(text, font.size) + 3);
    const double x = font.align == Align::left    ? room.left + width / 2
                     : font.align == Align::right ? room.right - width / 2
                                                  : room.centre().x;
    drawing.rectangle(Box::around({x, room.centre().y}, width, room.height() - 2),
                      {.fill = colour::paper, .opacity = 0.92});
    const double anchor = font.align == Align::left ? room.left + 1 : font.align == Align::right ? room.right - 1 : x;
    drawing.text({anchor, room.centre().y}, text, font);
}

/// The side of its room that a label keeps to, so as to be near its owner.
Align side_towards(const Box& room, Point owner) {
    return room.left > owner.x ? Align::left : room.right < owner.x ? Align::right : Align::centre;
}

/// Ties a label to an owner that is further from it than `near`; the line leaves out the owner's radius.
void draw_leader(Drawing& drawing, const Box& room, Point owner, double radius, double near) {
    const Point end = room.nearest(owner);
    if (length(end - owner) > near) drawing.line({owner + radius * unit(end - owner), end}, {colour::ink, 0.6});
}

void draw_node(Drawing& drawing, const Graph& graph, std::size_t v, const Layout& layout) {
    const Node& node = graph.nodes[v];
    const Point at = layout.positions[v];
    const auto& [label, lines, font] = layout.names[v];
    drawing.open(fmt::format(R"(class="node" data-variable="{}")", v));
    if (node.ring) draw_ring(drawing, at, layout.sizes.radius, *node.ring, ring_width);
    drawing.mark(Shape::circle, at, layout.sizes.radius - (node.ring ? ring_width : 0), node_pen(graph, node.group));
    for (std::size_t k = 0; k < lines.size(); ++k) {
        const double down = (k - (lines.size() - 1) / 2.0) * name_leading * font;
        drawing.text(at + Point{0, down}, lines[k], {.size = font, .align = Align::centre});
    }
    drawing.close();
}

/// Calls `visit` with the place and the value of each number of an effect.
void for_numbers(const Effect& effect, const Arrangement& arrangement, const auto& visit) {
    const std::vector<Number>& numbers = arrangement.effects.at(effect.variables).numbers;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        const double value = arrangement.kind == NetworkKind::nodewise ? effect.nodewise[i] : effect.weight;
        if (!numbers[i].room.empty()) visit(numbers[i], value);
    }
}

bool has_number_at_mark(const Effect& effect, NetworkKind kind) {
    return kind != NetworkKind::nodewise && !is_plain_edge(effect, kind);
}

void draw_number_leaders(Drawing& drawing, const Effect& effect, const Arrangement& arrangement) {
    const double radius = has_number_at_mark(effect, arrangement.kind) ? arrangement.sizes.mark : 0;
    for_numbers(effect, arrangement, [&](const Number& number, double) {
        draw_leader(drawing, number.room, number.owner, 0.8 * radius, 1.42 * radius + 8);
    });
}

/// The number of a square, a triangle or a changing edge has its colour, which tells it from those of other lines.
void draw_numbers(Drawing& drawing, const Effect& effect, Emphasis emphasis, const Arrangement& arrangement) {
    const bool stressed =
        emphasis == Emphasis::changing || (emphasis == Emphasis::usual && has_number_at_mark(effect, arrangement.kind));
    for_numbers(effect, arrangement, [&](const Number& number, double value) {
        const Font font = {.size = arrangement.sizes.number,
                           .align = side_towards(number.room, number.owner),
                           .fill = stressed ? sign_pen(effect.sign, 1).stroke : colour::ink,
                           .bold = stressed};
        draw_label(drawing, number.room,
                   value == 0                ? "0"
                   : std::abs(value) < 0.005 ? "≈0"
                                             : decimal_text(value, 2),
                   font);
    });
}

/// Three round sizes, up to nearly the largest.
std::vector<Key> width_keys(const Proportions& sizes, const LineScale& scale) {
    const double power = std::pow(10.0, std::floor(std::log10(scale.thickest)));
    const double largest = std::floor(scale.thickest / power + 1e-9) * power;
    const double middle = round_step(largest / 3);
    std::vector<Key> keys = {{.meaning = "size"}};
    for (const double size : {round_step(middle / 3), middle, largest}) {
        Pen pen = effect_pen(1, size, 2, Emphasis::usual, sizes, scale);
        pen.stroke = colour::ink;
        keys.push_back(line_key(pen, short_text(size)));
    }
    return keys;
}

std::vector<Key> sign_keys(const std::set<int>& signs) {
    std::vector<Key> keys;
    for (const int sign : {1, -1, 0}) {
        const char* meaning = sign > 0 ? "positive" : sign < 0 ? "negative" : "no sign";
        if (signs.contains(sign)) keys.push_back(line_key(sign_pen(sign, 2.5), meaning));
    }
    return keys;
}

std::vector<Key> shape_keys(const Graph& graph, NetworkKind kind) {
    const auto any = [&](auto test) { return std::any_of(graph.effects.begin(), graph.effects.end(), test); };
    std::vector<Key> keys;
    if (kind != NetworkKind::edges && any([](const Effect& e) { return e.variables.size() == 2; })) {
        keys.push_back(mark_key(Shape::square, {.fill = colour::muted}, "pairwise effect"));
    }
    if (graph.directed()) {
        const int shortest = graph.lagged[measured_count(graph.lagged)].lag;
        draw_arrow(keys.emplace_back(Key{.meaning = fmt::format("predicts at lag {}", shortest)}).sample, {-13, 0},
                   {13, 0}, {colour::ink, 1.5});
        const int longest = graph.lagged.back().lag;
        if (longest > shortest) draw_lag(keys.emplace_back(Key{.meaning = "at this lag instead"}).sample, {}, longest);
    }
    if (any([](const Effect& e) { return e.variables.size() == 3 && !e.doubtful; })) {
        keys.push_back(
            mark_key(Shape::triangle, {.fill = colour::muted},
                     graph.directed() ? "moderation: the product of two variables predicts" : "moderation effect"));
    }
    if (any([](const Effect& e) { return e.doubtful; })) {
        const bool triples = any([](const Effect& e) { return e.doubtful && e.variables.size() == 3; });
        draw_doubt(keys.emplace_back(Key{.meaning = "doubtful: may be curvature"}).sample,
                   triples ? Shape::triangle : Shape::circle, {}, 7);
    }
    if (any([](const Effect& e) { return e.conflict; })) {
        draw_conflict(keys.emplace_back(Key{.meaning = "sign conflict"}).sample, Shape::circle, {}, 7);
    }
    if (kind != NetworkKind::nodewise) return keys;
    draw_arrow(keys.emplace_back(Key{.meaning = "estimate in that variable's regression"}).sample, {-13, 0}, {13, 0},
               {colour::ink, 1.5});
    if (any([](const Effect& e) { return std::count(e.nodewise.begin(), e.nodewise.end(), 0.0) > 0; })) {
        keys.push_back(line_key(absent_pen, "estimate of 0"));
    }
    if (any([](const Effect& e) { return std::ranges::any_of(e.nodewise, [](double x) { return std::isnan(x); }); })) {
        keys.push_back(line_key(exogenous_pen, "exogenous: no regression"));
    }
    return keys;
}

/// The groups that are shown, and the nodes of none last. A node is listed if it has a text or does not bear its name,
/// and also if its group looks like another.
std::vector<ItemGroup> item_groups(const Graph& graph, const Layout& layout) {
    const bool alike = graph.groups.size() > fills_of(graph).size() * group_outlines;
    std::map<std::size_t, ItemGroup> groups;
    for (std::size_t v = 0; v < graph.nodes.size(); ++v) {
        const Node& node = graph.nodes[v];
        if (!node.shown) continue;
        ItemGroup& group = groups[node.group < 0 ? graph.groups.size() : node.group];
        if (node.group >= 0)
            group.heading = mark_key(Shape::circle, node_pen(graph, node.group), graph.groups[node.group]);
        const std::string& label = layout.names[v].label;
        const std::string& name = node.label.empty() || label == node.label ? node.name : node.label;
        const std::string meaning = label == name ? node.text : node.text.empty() ? name : name + ": " + node.text;
        if (alike || !meaning.empty()) group.items.emplace_back(label, meaning);
    }
    std::vector<ItemGroup> list;
    for (auto& [index, group] : groups) {
        if (index == graph.groups.size() && group.items.empty()) continue;
        if (index == graph.groups.size() && !list.empty())
            group.heading = mark_key(Shape::circle, outline_pen, "Other");
        list.push_back(std::move(group));
    }
    return list;
}

}  // namespace

LineScale line_scale(const Graph& graph, NetworkKind kind) {
    double largest = std::max(0.33, largest_weight(graph.effects));
    double moderation = 1e-9;
    for (const Effect& effect : graph.effects) {
        if (effect.variables.size() == 3) moderation = std::max(moderation, std::abs(effect.weight));
        if (kind != NetworkKind::nodewise) continue;
        for (const double estimate : effect.nodewise) largest = std::max(largest, std::abs(estimate));
    }
    const double opaque = std::clamp(0.6 * largest_link(graph), 0.08, 0.3);
    return {largest, {opaque, std::min(opaque, 0.4 * moderation)}};
}

Drawing draw_network(const Graph& graph, const std::vector<Effect>& effects, const Arrangement& arrangement,
                     const LineScale& scale) {
    std::set absent(graph.changing.begin(), graph.changing.end());
    std::vector<std::pair<const Effect*, Emphasis>> order;
    for (const Effect& effect : effects) {
        if (!arrangement.effects.contains(effect.variables)) continue;
        order.emplace_back(&effect, graph.changing.empty()               ? Emphasis::usual
                                    : absent.erase(effect.variables) > 0 ? Emphasis::changing
                                                                         : Emphasis::constant);
    }
    // What changes lies on top, then triangles, and strong effects above weak ones.
    std::ranges::stable_sort(order, {}, [](const auto& one) {
        return std::tuple(one.second == Emphasis::changing, one.first->variables.size(), std::abs(one.first->weight));
    });
    Drawing drawing;
    drawing.reserve(arrangement.bounds);
    for (const std::vector<int>& pair : std::span(graph.changing).first(std::min(most_stressed, graph.changing.size())))
        drawing.line(arrangement.effects.at(pair).strokes.front().path, stress_pen);
    for (const auto& [effect, emphasis] : order) {
        std::vector<std::string> numbers;
        numbers.reserve(effect->variables.size());
        for (const int v : effect->variables) numbers.push_back(std::to_string(v));
        drawing.open(fmt::format(R"(class="effect" data-variables="{}"{})", join(numbers, " "),
                                 effect->weight == 0 && !effect->conflict ? R"( display="none")" : ""),
                     effect_name(graph, effect->variables) + ": " + decimal_text(effect->weight, 3) +
                         (effect->doubtful ? " (doubtful)" : ""));
        draw_effect(drawing, *effect, emphasis, arrangement, scale);
        drawing.close();
    }
    std::vector<Effect> zeros;
    zeros.reserve(absent.size());
    for (const std::vector<int>& pair : absent)
        order.emplace_back(&zeros.emplace_back(Effect{.variables = pair}), Emphasis::changing);
    for (const auto& [effect, emphasis] : order) draw_number_leaders(drawing, *effect, arrangement);
    for (std::size_t v = 0; v < graph.nodes.size(); ++v) {
        if (graph.nodes[v].shown) draw_node(drawing, graph, v, arrangement);
    }
    for (const auto& [effect, emphasis] : order) draw_numbers(drawing, *effect, emphasis, arrangement);
    return drawing;
}

std::set<int> signs_in(const std::vector<Effect>& effects, NetworkKind kind) {
    std::set<int> signs;
    for (const Effect& effect : effects) {
        if (effect.weight != 0) signs.insert(effect.sign);
        for (std::size_t i = 0; i < effect.nodewise.size() && kind == NetworkKind::nodewise; ++i) {
            if (std::abs(effect.nodewise[i]) > 0) signs.insert(nodewise_sign(effect, i));
        }
    }
    return signs;
}

void add_legend(Figure& figure, const Graph& graph, const Arrangement& arrangement, const LineScale& scale,
                const std::set<int>& signs) {
    if (!graph.effects.empty()) {
        figure.legend = {sign_keys(signs), width_keys(arrangement.sizes, scale), shape_keys(graph, arrangement.kind)};
    }
    auto& nodes = figure.legend.emplace_back();
    figure.items = item_groups(graph, arrangement);
    if (std::ranges::all_of(figure.items, [](const ItemGroup& group) { return group.items.empty(); })) {
        for (ItemGroup& group : std::exchange(figure.items, {})) nodes.push_back(std::move(group.heading));
    }
    if (std::any_of(graph.nodes.begin(), graph.nodes.end(), [](const Node& node) { return node.ring.has_value(); })) {
        Drawing& sample = nodes.emplace_back(Key{.meaning = "predictability"}).sample;
        draw_ring(sample, {}, 8.5, 0.6, 3.5);
        sample.mark(Shape::circle, {}, 5, outline_pen);
    }
}

std::vector<Key> change_keys(const std::string& changing, const std::string& others) {
    std::vector keys = {line_key(stress_pen, changing), line_key({constant_colour, 2.5}, others)};
    keys.front().sample.line({{-13, 0}, {13, 0}}, sign_pen(1, 2.5));
    return keys;
}

}  // namespace mnm::plot
