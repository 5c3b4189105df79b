#include "plot/network/network.hpp"

#include <fmt/format.h>

#include <array>

#include <algorithm>
#include <cmath>
#include "base/text.hpp"
#include "plot/canvas/lettering.hpp"
#include "plot/charts/chart.hpp"

namespace mnm::plot {
namespace {

/// Paul Tol's light scheme: distinct for the colour-blind, and pale enough for black text.
constexpr std::array<std::string_view, group_colours> group_fills = {
    "#77aadd", "#eedd88", "#ee8866", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#aaaa00", "#dddddd"};
constexpr Pen outline_pen = {.stroke = colour::ink, .width = 1.2, .fill = colour::paper};
constexpr Pen absent_pen = {.stroke = colour::faint, .width = 0.8};
constexpr Pen exogenous_pen = {.stroke = colour::muted, .width = 1};

Pen sign_pen(int sign, double width) {
    if (sign > 0) return {colour::positive, width, Dash::solid};
    return sign < 0 ? Pen{colour::negative, width, Dash::dashed} : Pen{colour::unsigned_effect, width, Dash::dotted};
}

Pen node_pen(int group) {
    Pen pen = outline_pen;
    if (group >= 0) pen.fill = group_fills.at(group);
    return pen;
}

double line_width(double weight, const Proportions& sizes, double scale) {
    return thinnest + (sizes.thickest - thinnest) * std::abs(weight) / scale;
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
    drawing.polygon({tip, base + wing, base - wing}, {.fill = pen.stroke});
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

void draw_effect(Drawing& drawing, const Effect& effect, const Arrangement& arrangement, double scale) {
    const Proportions& sizes = arrangement.sizes;
    const EffectPlace& place = arrangement.effects.at(effect.variables);
    const Point mark = place.mark;
    const bool pair = effect.variables.size() == 2;
    Pen pen = sign_pen(effect.sign, line_width(effect.weight, sizes, scale));
    if (effect.doubtful && !pair) pen.stroke = colour::faint;
    for (std::size_t i = 0; i < place.strokes.size(); ++i) {
        const Point node = place.strokes[i].path.back();
        if (arrangement.kind != NetworkKind::nodewise) {
            draw_stroke(drawing, place.strokes[i], pen);
        } else if (const double estimate = effect.nodewise[i]; estimate == 0 || std::isnan(estimate)) {
            drawing.line({mark, node}, estimate == 0 ? absent_pen : exogenous_pen);
        } else {
            draw_arrow(drawing, mark, node - (sizes.radius + 1) * unit(node - mark),
                       sign_pen(nodewise_sign(effect, i), line_width(estimate, sizes, scale)));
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
        drawing.mark(shape, mark, pair ? 0.85 * sizes.mark : sizes.mark, {.stroke = colour::paper, .fill = pen.stroke});
    }
}

/// Text on a patch of paper, which keeps the lines beneath it faintly visible.
void draw_label(Drawing& drawing, const Box& room, std::string_view text, const Font& font, double opacity) {
    // Most fonts are narrower than the one that the room was measured in.
    const double width = std::min(room.width(), 0.9 * text_width(text, font.size) + 3);
    const double x = font.align == Align::left    ? room.left + width / 2
                     : font.align == Align::right ? room.right - width / 2
                                                  : room.centre().x;
    drawing.rectangle(Box::around({x, room.centre().y}, width, room.height() - 2),
                      {.fill = colour::paper, .opacity = opacity});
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

void draw_node(Drawing& drawing, const Node& node, Point at, const Box& name, const Proportions& sizes) {
    if (!sizes.names_inside) {
        draw_label(drawing, name, node.name, {.size = sizes.font, .align = side_towards(name, at)}, 0.8);
    }
    if (node.ring) draw_ring(drawing, at, sizes.radius, *node.ring, ring_width);
    drawing.mark(Shape::circle, at, sizes.radius - (node.ring ? ring_width : 0), node_pen(node.group));
    if (sizes.names_inside) drawing.text(at, node.name, {.size = sizes.font, .align = Align::centre});
}

/// Calls `visit` with the place and the value of each number of an effect.
void for_numbers(const Effect& effect, const Arrangement& arrangement, const auto& visit) {
    const std::vector<Number>& numbers = arrangement.effects.at(effect.variables).numbers;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        const double value = arrangement.kind == NetworkKind::nodewise ? effect.nodewise[i] : effect.weight;
        if (std::abs(value) > 0) visit(numbers[i], value);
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

/// The number of a square or triangle has its colour, which tells it from those of the lines that pass by.
void draw_numbers(Drawing& drawing, const Effect& effect, const Arrangement& arrangement) {
    const bool at_mark = has_number_at_mark(effect, arrangement.kind);
    for_numbers(effect, arrangement, [&](const Number& number, double value) {
        const Font font = {.size = number_size,
                           .align = side_towards(number.room, number.owner),
                           .fill = at_mark ? sign_pen(effect.sign, 1).stroke : colour::ink,
                           .bold = at_mark};
        draw_label(drawing, number.room, std::abs(value) < 0.005 ? "≈0" : decimal_text(value, 2), font, 0.92);
    });
}

/// Three round sizes, up to nearly the largest.
std::vector<Key> width_keys(const Proportions& sizes, double scale) {
    const double power = std::pow(10.0, std::floor(std::log10(scale)));
    const double largest = std::floor(scale / power + 1e-9) * power;
    const double middle = round_step(largest / 3);
    std::vector<Key> keys = {{.meaning = "size"}};
    for (const double size : {round_step(middle / 3), middle, largest}) {
        keys.push_back(line_key({colour::ink, line_width(size, sizes, scale)}, short_text(size)));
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

}  // namespace

double width_scale(const std::vector<Effect>& effects, NetworkKind kind) {
    double scale = std::max(0.2, largest_weight(effects));
    if (kind != NetworkKind::nodewise) return scale;
    for (const Effect& effect : effects) {
        for (const double estimate : effect.nodewise) scale = std::max(scale, std::abs(estimate));
    }
    return scale;
}

Drawing draw_network(const Graph& graph, const std::vector<Effect>& effects, const Arrangement& arrangement,
                     double scale) {
    std::vector<const Effect*> order;
    for (const Effect& effect : effects) {
        if (arrangement.effects.contains(effect.variables)) order.push_back(&effect);
    }
    // Triangles lie on top, and strong effects above weak ones.
    std::stable_sort(order.begin(), order.end(), [](const Effect* a, const Effect* b) {
        return std::pair(a->variables.size(), std::abs(a->weight)) <
               std::pair(b->variables.size(), std::abs(b->weight));
    });
    Drawing drawing;
    drawing.reserve(arrangement.bounds);
    for (const Effect* effect : order) {
        std::vector<std::string> numbers;
        numbers.reserve(effect->variables.size());
        for (const int v : effect->variables) numbers.push_back(std::to_string(v));
        drawing.open(fmt::format(R"(class="effect" data-variables="{}"{})", join(numbers, " "),
                                 effect->weight == 0 && !effect->conflict ? R"( display="none")" : ""),
                     effect_name(graph, effect->variables) + ": " + decimal_text(effect->weight, 3) +
                         (effect->doubtful ? " (doubtful)" : ""));
        draw_effect(drawing, *effect, arrangement, scale);
        drawing.close();
    }
    for (const Effect* effect : order) draw_number_leaders(drawing, *effect, arrangement);
    const double radius = arrangement.sizes.radius;
    for (std::size_t v = 0; v < graph.nodes.size(); ++v) {
        if (arrangement.names[v].empty()) continue;
        draw_leader(drawing, arrangement.names[v], arrangement.positions[v], radius, 1.5 * radius + 4);
    }
    for (std::size_t v = 0; v < graph.nodes.size(); ++v) {
        if (!graph.nodes[v].shown) continue;
        drawing.open(fmt::format(R"(class="node" data-variable="{}")", v));
        draw_node(drawing, graph.nodes[v], arrangement.positions[v], arrangement.names[v], arrangement.sizes);
        drawing.close();
    }
    for (const Effect* effect : order) draw_numbers(drawing, *effect, arrangement);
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

std::vector<std::vector<Key>> network_legend(const Graph& graph, const Arrangement& arrangement, double scale,
                                             const std::set<int>& signs) {
    std::vector<std::vector<Key>> legend;
    if (!graph.effects.empty()) {
        legend = {sign_keys(signs), width_keys(arrangement.sizes, scale), shape_keys(graph, arrangement.kind)};
    }
    auto& nodes = legend.emplace_back();
    for (std::size_t group = 0; group < graph.groups.size(); ++group) {
        nodes.push_back(mark_key(Shape::circle, node_pen(static_cast<int>(group)), graph.groups[group]));
    }
    if (std::any_of(graph.nodes.begin(), graph.nodes.end(), [](const Node& node) { return node.ring.has_value(); })) {
        Drawing& sample = nodes.emplace_back(Key{.meaning = "predictability"}).sample;
        draw_ring(sample, {}, 8.5, 0.6, 3.5);
        sample.mark(Shape::circle, {}, 5, outline_pen);
    }
    return legend;
}

}  // namespace mnm::plot
