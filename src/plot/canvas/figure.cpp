#include "plot/canvas/figure.hpp"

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
        for (const std::string& line : wrapped(paragraph, font.size, width)) {
            drawing.text(at, line, font);
            at.y += 1.35 * font.size;
        }
        at.y += 2;
    }
    return drawing;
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
    const double width = std::max(body.width(), 480.0);
    Drawing centred = figure.body;
    if (!body.empty()) centred.reserve(Box::around(body.centre(), width, 0));

    // Words grow with a wide body, to stay legible once it is fitted to a page. The keys' samples cannot: they are a
    // scale.
    const double zoom = std::max(1.0, width / 1100);
    Drawing page;
    if (!figure.title.empty()) {
        page = draw_paragraphs({figure.title}, {.size = std::round(16 * zoom), .bold = true}, width / 1.13);
    }
    page.append(centred, 14);
    page.append(draw_legend(figure.legend, std::round(legend_size * zoom), width), 20);
    page.append(draw_paragraphs(figure.notes, {.size = std::round(note_size * zoom), .fill = colour::muted}, width),
                10);
    return page.svg(figure.description);
}

}  // namespace mnm::plot
