#include "plot/canvas/figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "plot/canvas/lettering.hpp"

namespace mnm::plot {
namespace {

constexpr double legend_size = 12;
constexpr double note_size = 11;

/// Text is measured in the widest font, so the room that it leaves in the others already parts the keys.
double key_width(const Key& key, double size) {
    return key.sample.bounds().width() + 5 + text_width(key.meaning, size) + 9;
}

Drawing draw_legend(const std::vector<std::vector<Key>>& legend, double size, double width) {
    Drawing drawing;
    Point at;
    const auto make_room = [&](double needed) {
        if (at.x > 0 && at.x + needed > width) at = {0, at.y + 1.75 * size};
    };
    for (const auto& keys : legend) {
        double total = 0;
        for (const Key& key : keys) total += key_width(key, size);
        make_room(total);
        for (const Key& key : keys) {
            make_room(key_width(key, size));
            const Box& sample = key.sample.bounds();
            drawing.place(key.sample, at - Point{sample.left, 0});
            drawing.text(at + Point{sample.width() + 5, 0}, key.meaning, {.size = size});
            at.x += key_width(key, size);
        }
        if (!keys.empty()) at.x += 8;
    }
    return drawing;
}

Drawing draw_paragraphs(const std::vector<std::string>& paragraphs, const Font& font, double width) {
    Drawing drawing;
    Point at;
    for (const std::string& paragraph : paragraphs) {
        if (paragraph.empty()) continue;
        for (const std::string& line : wrapped(paragraph, font.size, width)) {
            drawing.text(at, line, font);
            at.y += 1.35 * font.size;
        }
        at.y += 2;
    }
    return drawing;
}

/// The parts that no column may break: a small group, or else an item.
std::vector<Drawing> item_blocks(const std::vector<ItemGroup>& groups, double size, double indent, double width) {
    const double leading = 1.3 * size;
    std::vector<Drawing> blocks;
    for (const auto& [heading, items] : groups) {
        Drawing block;
        double y = 0;
        if (!heading.meaning.empty()) {
            block.place(heading.sample, {-heading.sample.bounds().left, 0});
            for (const std::string& line : wrapped(heading.meaning, 1.13 * size, width - 20)) {
                block.text({heading.sample.bounds().width() + 5, y}, line, {.size = size, .bold = true});
                y += leading;
            }
        }
        for (std::size_t k = 0; k < items.size(); ++k) {
            if (k > 0 && (items.size() > 8 || heading.meaning.empty())) blocks.push_back(std::exchange(block, {}));
            block.text({0, y}, items[k].first, {.size = size, .bold = true});
            for (const std::string& line : wrapped(items[k].second, size, width - indent)) {
                if (!line.empty()) block.text({indent, y}, line, {.size = size});
                y += leading;
            }
        }
        block.reserve(Box::around({0, y}, 0, 0));
        blocks.push_back(std::move(block));
    }
    return blocks;
}

/// In as many columns as fit, which are as even as the blocks allow.
Drawing draw_items(const std::vector<ItemGroup>& groups, double size, double width) {
    double indent = 0;
    double longest = 10 * size;
    std::size_t count = 0;
    for (const ItemGroup& group : groups) {
        count += group.items.size();
        for (const auto& [label, text] : group.items) {
            indent = std::max(indent, 1.13 * text_width(label, size) + 5);
            longest = std::max(longest, text_width(text, size));
        }
    }
    // Many items are worth a further column, even if some then take two lines.
    const double text_room = std::min(longest, (count > 15 && longest < 30 * size ? 16 : 24) * size);
    const double columns = std::max(1.0, std::floor(width / (indent + text_room + size)));
    const std::vector<Drawing> blocks = item_blocks(groups, size, indent, width / columns - size / 2);
    double total = 0;
    for (const Drawing& block : blocks) total += block.bounds().height();
    for (double height = total / columns;; height += size) {
        Drawing drawing;
        Point at;
        for (const Drawing& block : blocks) {
            if (at.y > 0 && at.y + block.bounds().height() > height) at = {at.x + width / columns, 0};
            drawing.place(block, at - Point{0, block.bounds().top});
            at.y += block.bounds().height() + 0.1 * size;
        }
        if (at.x < width - 1) return drawing;
    }
}

}  // namespace

Key line_key(const Pen& pen, std::string meaning) {
    Key key{.meaning = std::move(meaning)};
    key.sample.line({{-13, 0}, {13, 0}}, pen);
    return key;
}

Key mark_key(Shape shape, const Pen& pen, std::string meaning) {
    Key key{.meaning = std::move(meaning)};
    key.sample.mark(shape, {0, shape == Shape::triangle ? 1.5 : 0}, 5.5, pen);
    return key;
}

std::string to_svg(const Figure& figure) {
    const Box& body = figure.body.bounds();
    const double width = std::max(body.width(), figure.items.empty() ? 520.0 : 660.0);
    Drawing centred = figure.body;
    if (!body.empty()) centred.reserve(Box::around(body.centre(), width, 0));

    // Words grow with a wide body, to stay legible once it is fitted to a page. The keys' samples cannot: they are a
    // scale.
    const double zoom = std::max(1.0, width / 1050);
    Drawing page;
    if (!figure.title.empty()) {
        page = draw_paragraphs({figure.title}, {.size = std::round(16 * zoom), .bold = true}, width / 1.13);
    }
    page.append(centred, 14);
    page.append(draw_legend(figure.legend, std::round(legend_size * zoom), width), 20);
    page.append(draw_items(figure.items, std::round(note_size * zoom), width), 12);
    page.append(draw_paragraphs(figure.notes, {.size = std::round(note_size * zoom), .fill = colour::muted}, width),
                10);
    return page.svg(figure.description);
}

std::string in_grey(std::string svg) {
    // Users' text has its quotes escaped, so only attributes match.
    for (const std::string_view start : {" fill=\"#", " stroke=\"#"}) {
        for (std::size_t at = svg.find(start); at != std::string::npos; at = svg.find(start, at)) {
            at += start.size();
            const auto part = [&](std::size_t k) { return std::stoi(svg.substr(at + 2 * k, 2), nullptr, 16); };
            const int light = (30 * part(0) + 59 * part(1) + 11 * part(2)) / 100;
            // Dark colours are darkened further, so that they stand out from grey lines as they did before.
            const bool coloured = std::abs(part(0) - part(2)) > 40;
            svg.replace(at, 6, fmt::format("{0:02x}{0:02x}{0:02x}", coloured && light < 140 ? light / 3 : light));
        }
    }
    return svg;
}

}  // namespace mnm::plot
